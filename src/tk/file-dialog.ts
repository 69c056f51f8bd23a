// Tk's own file chooser as a promise. It waits with `vwait`, which would stall Node, so it runs in
// a coroutine and its `vwait` yields instead.
import type { Toplevel } from './containers';
import type { Interp } from './interp';
import { optionWords } from './widget';

export interface FileDialogOptions {
  title: string;
  initialdir?: string;
  initialfile?: string;
  defaultextension?: string;
}

const COROUTINE = '::fileDialog';
const ANSWER = '::tk::Priv(selectFilePath)';

function isOpen(interp: Interp): boolean {
  return interp.call('info', 'commands', COROUTINE) !== '';
}

/** Undefined when cancelled. Saving does not ask about a file that exists: the caller does. */
export async function chooseFile(
  parent: Toplevel,
  purpose: 'open' | 'save',
  options: FileDialogOptions,
): Promise<string | undefined> {
  const { interp } = parent;
  if (isOpen(interp)) return undefined;
  const command =
    purpose === 'open' ? ['tk_getOpenFile'] : ['tk_getSaveFile', '-confirmoverwrite', '0'];
  interp.call('auto_load', '::tk::dialog::file::');
  interp.call('interp', 'alias', '', '::tk::dialog::file::vwait', '', 'yield');
  interp.call('coroutine', COROUTINE, ...command, '-parent', parent.path, ...optionWords(options));
  let answered = '';
  await new Promise<void>((resolve: () => void) => {
    answered = interp.createCommand(resolve);
    interp.call('trace', 'add', 'variable', ANSWER, 'write', answered);
    parent.onDestroy(resolve);
  });
  if (!parent.exists) return undefined;
  interp.call('trace', 'remove', 'variable', ANSWER, 'write', answered);
  interp.deleteCommand(answered);
  return interp.call(COROUTINE) || undefined;
}
