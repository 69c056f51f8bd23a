// The selectors and the two companion tools.
import { UserError } from '../system/errors';
import { exitAtOnce } from '../system/libc';
import type { Rgb, WishOptions } from '../tk';
import { type CommandLine, parseCommandLine } from './options';
import { print } from './terminal';
import { informationHandlers } from './usage';
import { exitWithLastWindow } from './windows';

/** Words such as `-size` and `-14` are a selector's operands, not options. */
function parseSelectorLine(script: string, args: readonly string[]): CommandLine {
  const other = (word: string, operands: string[]): boolean =>
    !word.startsWith('--') && operands.push(word) > 0;
  return parseCommandLine(args, { handlers: informationHandlers(script), other });
}

/** Prints the result and exits at once, since the caller is waiting and a help window may still be open. */
function answer(text: string | undefined): never {
  if (text !== undefined) print(`${text}\n`);
  return exitAtOnce(0);
}

export async function colorSelector(script: string, args: readonly string[]): Promise<number> {
  const { wish, operands } = parseSelectorLine(script, args);
  const { CLASSIC_BLUE, parseChannel, toHex } = await import('../kit');
  const words = operands.join(' ').split(/\s+/).filter(Boolean);
  const channels: readonly (number | undefined)[] =
    words.length === 0 ? CLASSIC_BLUE : words.map(parseChannel);
  if (channels.length !== 3 || channels.includes(undefined)) {
    throw new UserError(`"${words.join(' ')}" is not a colour. Give R G B, each from 0 to 255.`);
  }
  const { selectColor } = await import('../selectors');
  const { showHelp } = await import('../gui/viewer');
  const color = await selectColor(channels as Rgb, { wish, showHelp, script });
  return answer(color && `${color.join(' ')} ${toHex(color).slice(1)}`);
}

/** A shell splits `-family {DejaVu Sans}` at the space, but keeps `-family "DejaVu Sans"` whole. */
function fontDescription(words: readonly string[]): string {
  if (words.length === 1 || words.some((word: string) => /[{}]/.test(word))) return words.join(' ');
  return words.map((word: string) => `{${word}}`).join(' ');
}

export async function fontSelector(script: string, args: readonly string[]): Promise<number> {
  const { wish, operands } = parseSelectorLine(script, args);
  const { selectFont } = await import('../selectors');
  const { showHelp } = await import('../gui/viewer');
  const choice = await selectFont(fontDescription(operands).trim() || undefined, {
    wish,
    showHelp,
    script,
  });
  return answer(choice?.description);
}

interface ToolLine {
  readonly wish: WishOptions;
  /** The tool's state from a saved session. */
  readonly state?: string;
}

function parseToolLine(script: string, args: readonly string[]): ToolLine {
  let state: string | undefined;
  const handlers = {
    ...informationHandlers(script),
    '--state': (value: string): unknown => (state = value),
  };
  const { wish, operands } = parseCommandLine(args, { handlers });
  if (operands.length > 0)
    throw new UserError(`This command takes no argument such as "${operands[0]}". Try --help.`);
  return { wish, state };
}

export async function titleBlock(script: string, args: readonly string[]): Promise<number> {
  const { wish, state } = parseToolLine(script, args);
  (await import('../gui/title-block')).openTitleBlock(wish, state);
  return exitWithLastWindow(0);
}

export async function imageFinder(script: string, args: readonly string[]): Promise<number> {
  const { wish, state } = parseToolLine(script, args);
  (await import('../gui/image-finder')).openImageFinder(wish, state);
  return exitWithLastWindow(0);
}
