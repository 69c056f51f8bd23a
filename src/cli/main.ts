// The entry point of every command in scripts/.
import { readClientId } from '../system/client-id';
import { exactArguments } from '../system/file-names';
import { unsealArguments } from '../system/sealed-arguments';
import { complain, setCommandName } from './terminal';
import { colorSelector, fontSelector, imageFinder, titleBlock } from './tool-commands';
import { shofil, showMatches, showNonMatches, xpg } from './viewer-commands';
import { exitWithLastWindow, fail, takeVariable } from './windows';

/** Returns the exit status. */
type Command = (script: string, args: readonly string[]) => Promise<number>;

const COMMANDS: Readonly<Record<string, Command>> = {
  xpg,
  shofil,
  'shofil.tk': shofil,
  'findANDshow_stringsINfile_plusminusNlines.sh': showMatches,
  'findANDshow_NOTstringsINfile.sh': showNonMatches,
  'sho_colorvals_via_sliders3rgb.tk': colorSelector,
  'select_RGBcolor_standAlone.tk': colorSelector,
  'select_tkFont.tk': fontSelector,
  'select_tkFont_standAlone.tk': fontSelector,
  'find_and_imageViewer_FrontEnd.tk': imageFinder,
  'xpg-images': imageFinder,
  'make_titleBlock_fontsANDimages.tk': titleBlock,
  'xpg-title': titleBlock,
};

async function showMessage(message: string): Promise<number> {
  (await import('./background')).closeInheritedDescriptors();
  (await import('../gui/message')).showMessage(message);
  return exitWithLastWindow(0);
}

async function run(script: string, args: readonly string[]): Promise<number> {
  const message = takeVariable('XPG_MESSAGE');
  if (message !== undefined) return showMessage(message).catch(() => 2);
  try {
    return await COMMANDS[script](script, unsealArguments(readClientId(exactArguments(args))));
  } catch (error) {
    if (!args.some((word) => /^--(stdout|explain|count|(count-by|output)(=.*)?)$/.test(word)))
      return fail(error);
    complain(error);
    return 2;
  }
}

export function main(script: string, args: readonly string[]): void {
  setCommandName(script);
  // One window's trouble must not take the others down, and no user needs a stack trace.
  process.on('uncaughtException', (error: Error) => complain(`Unexpected error: ${error.message}`));
  process.exitCode = 2;
  void run(script, args).then((status: number) => process.exit(status));
}
