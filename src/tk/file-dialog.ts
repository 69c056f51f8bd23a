// Tk's own file chooser as a promise. The chooser waits with `vwait`, which would block Node, so it runs in a
// Tcl coroutine where `vwait` is an alias of `yield`.
import type { Toplevel } from './containers';
import type { Interp } from './interp';
import { optionWords } from './widget';

export interface FileType {
  readonly name: string;
  /** The extension, with its leading dot. */
  readonly extension: string;
}

export interface FileDialogOptions {
  /** The types that a file may be saved as. The chosen name's extension tells which was picked. */
  types?: readonly FileType[];
  title: string;
  initialdir?: string;
  initialfile?: string;
  defaultextension?: string;
  /** Several files may be chosen to open. */
  multiple?: boolean;
  /** Allows choosing a folder. The desktop's choosers offer either files or folders, so they ignore `too`. */
  folders?: 'too' | 'only';
}

const COROUTINE = '::fileDialog';
const ANSWER = '::tk::Priv(selectFilePath)';
const ON_ENTER = '::tk::dialog::file::ActivateEnt';
const ON_TYPE = '::tk::dialog::file::SetFilter';
const TYPE_PATTERN = '::tk::dialog::file::__tk_filedialog(filter)';
const FOLDER = '::tk::dialog::file::__tk_filedialog(selectPath)';
const ENTRY = '::tk::dialog::file::__tk_filedialog(ent)';
const OK_BUTTON = '::tk::dialog::file::__tk_filedialog(okBtn)';

function isOpen(interp: Interp): boolean {
  return interp.call('info', 'commands', COROUTINE) !== '';
}

/**
 * Hides hidden files the first time, and adds a check box to show them. Later dialogs keep the user's choice.
 */
function hideHiddenFiles(interp: Interp): void {
  if (interp.call('set', '::tk::dialog::file::showHiddenBtn') === '1') return;
  interp.call('set', '::tk::dialog::file::showHiddenBtn', 1);
  interp.call('set', '::tk::dialog::file::showHiddenVar', 0);
}

/** With -multiple, Tk reads the entry as a list, which would break up a typed name with spaces. */
function quoteTypedName(interp: Interp): void {
  const entry = interp.call('set', ENTRY);
  const text = interp.call(entry, 'get');
  const path = interp.call('file', 'join', interp.call('set', FOLDER), text);
  const isList = interp.call('string', 'is', 'list', text) === '1';
  if (text === '' || (isList && interp.call('file', 'exists', path) === '0')) return;
  interp.call(entry, 'delete', 0, 'end');
  interp.call(entry, 'insert', 0, interp.call('list', text));
}

/** Gives the typed name the chosen type's extension, since Tk's menu of types only filters the list. */
function renameForType(interp: Interp, types: readonly FileType[]): void {
  const entry = interp.call('set', ENTRY);
  const name = interp.call(entry, 'get');
  const old = types.find(({ extension }) => name.toLowerCase().endsWith(extension));
  if (name === '') return;
  const stem = name.slice(0, name.length - (old?.extension.length ?? 0));
  interp.call(entry, 'delete', 0, 'end');
  interp.call(entry, 'insert', 0, stem + interp.call('set', TYPE_PATTERN).replace('*', ''));
}

/** Adds a button that chooses the current folder, and returns the button's widget path. */
function offerFolder(interp: Interp, isList: boolean): string {
  const path = `${interp.call('winfo', 'parent', interp.call('set', OK_BUTTON))}.folder`;
  const choose = interp.createCommand(() => {
    const folder = interp.call('set', FOLDER);
    interp.call('set', ANSWER, isList ? interp.call('list', folder) : folder);
  });
  interp.call('ttk::button', path, '-text', 'This folder', '-command', choose);
  interp.call('grid', path, '-row', 2, '-column', 2, '-padx', 4, '-pady', 3, '-sticky', 'ew');
  return path;
}

/** Returns the chosen paths, or none if cancelled. The caller must ask before overwriting a file. */
export async function chooseFiles(
  parent: Toplevel,
  purpose: 'open' | 'save',
  { folders, types, ...options }: FileDialogOptions,
): Promise<string[]> {
  const { interp } = parent;
  if (isOpen(interp)) return [];
  const command =
    purpose === 'open' ? ['tk_getOpenFile'] : ['tk_getSaveFile', '-confirmoverwrite', '0'];
  interp.call('auto_load', '::tk::dialog::file::');
  hideHiddenFiles(interp);
  interp.call('interp', 'alias', '', '::tk::dialog::file::vwait', '', 'yield');
  const filetypes = types?.map(({ name, extension }) => interp.call('list', name, extension));
  interp.call(
    'coroutine',
    COROUTINE,
    ...command,
    '-parent',
    parent.path,
    ...optionWords({ ...options, filetypes }),
  );
  const typed = interp.createCommand(() => types && renameForType(interp, types));
  interp.call('trace', 'add', 'execution', ON_TYPE, 'leave', typed);
  const folderButton = folders && offerFolder(interp, !!options.multiple);
  const entered = interp.createCommand(() => options.multiple && quoteTypedName(interp));
  interp.call('trace', 'add', 'execution', ON_ENTER, 'enter', entered);
  let answered = '';
  await new Promise<void>((resolve: () => void) => {
    answered = interp.createCommand(resolve);
    interp.call('trace', 'add', 'variable', ANSWER, 'write', answered);
    parent.onDestroy(resolve);
  });
  if (!parent.exists) return [];
  interp.call('trace', 'remove', 'execution', ON_ENTER, 'enter', entered);
  interp.deleteCommand(entered);
  interp.call('trace', 'remove', 'execution', ON_TYPE, 'leave', typed);
  interp.deleteCommand(typed);
  if (folderButton) interp.call('destroy', folderButton);
  interp.call('trace', 'remove', 'variable', ANSWER, 'write', answered);
  interp.deleteCommand(answered);
  if (options.multiple) return interp.callForList(COROUTINE);
  return [interp.call(COROUTINE)].filter(Boolean);
}
