// Makes Tk's file chooser treat paths alike in every Tk version. Commands are overridden only in the
// chooser's namespace, so nothing else is affected.
import { type Interp, TclError } from './interp';
import { tkVersion } from './library';

const CHOOSER = '::tk::dialog::file';

/** Returns undefined for a bad pattern, or if a name cannot be decoded. */
function glob(interp: Interp, words: readonly string[]): string[] | undefined {
  try {
    return interp.callForList('::glob', ...words);
  } catch (error) {
    if (error instanceof TclError) return undefined;
    throw error;
  }
}

/** Globs with Latin-1 as the system encoding, in which every byte is valid, so no name can fail to decode. */
function globBytes(interp: Interp, words: readonly string[]): string[] {
  const asBytes = words.map((word: string) => Buffer.from(word).toString('latin1'));
  interp.call('encoding', 'system', 'iso8859-1');
  try {
    const names = glob(interp, asBytes) ?? [];
    return names.map((name: string) => Buffer.from(name, 'latin1').toString());
  } finally {
    interp.call('encoding', 'system', 'utf-8');
  }
}

/** Overrides the chooser's `glob`. With Tcl's own, one name that is not UTF-8 makes its folder look empty. */
function listAnyNames(interp: Interp): void {
  interp.createCommand(
    (...words: string[]) =>
      interp.call('list', ...(glob(interp, words) ?? globBytes(interp, words))),
    `${CHOOSER}::glob`,
  );
}

/** Expands a leading `~` in a typed name, unless the current folder has a file with exactly that name. */
function expandTilde(interp: Interp): void {
  const join = interp.createCommand((...parts: string[]) => {
    const joined = interp.call('file', 'join', ...parts);
    const typed = parts[parts.length - 1];
    const isHome =
      typed.startsWith('~') &&
      interp.call('file', 'exists', joined) === '0' &&
      interp.succeeds('file', 'tildeexpand', typed);
    return isHome ? interp.call('file', 'tildeexpand', typed) : joined;
  });
  const subcommands = interp.callForList('namespace', 'ensemble', 'configure', '::file', '-map');
  const map = [...subcommands, 'join', join];
  interp.call('namespace', 'ensemble', 'create', '-command', `${CHOOSER}::file`, '-map', map);
}

export function patchChooserPaths(interp: Interp): void {
  const { decodesStrictly, expandsTilde } = tkVersion();
  if (decodesStrictly) listAnyNames(interp);
  if (!expandsTilde) expandTilde(interp);
}
