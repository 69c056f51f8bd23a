// Tells what an operand stands for: a file, a pipe, a command or a journal, here or on another host.
import { fullPath, isAddress, splitHost } from '../../system/file-names';
import type { FormatOverrides } from '../../text/core/origins';
import { statsOf } from '../../text/input/raw/file-input';
import { descriptorNamed } from '../../text/input/reading/open';

export interface Operand extends FormatOverrides {
  /** A path, an address such as `web1:/var/log` or `journal:`, or the text of a command. */
  readonly path: string;
  readonly isCommand?: boolean;
  /** The name of the operand's source. For a folder or an archive, the prefix of its sources' names. */
  readonly label?: string;
}

export interface Address {
  readonly kind: 'file' | 'pipe' | 'command' | 'journal';
  /** As ssh takes it, with the user if one was given. */
  readonly host?: string;
  /** The path on that host, the command, or the journal's unit, which may be empty. */
  readonly path: string;
}

const JOURNAL = 'journal:';

export function isPipe(path: string): boolean {
  return descriptorNamed(path) !== undefined || !!statsOf(path)?.isFIFO();
}

/** A local file wins over a journal or a host of the same name. */
export function addressOf({ path: name, isCommand }: Operand): Address {
  if (isCommand) return { kind: 'command', path: name };
  if (!isAddress(name)) return { kind: isPipe(name) ? 'pipe' : 'file', path: name };
  const { host, path } = name.startsWith(JOURNAL)
    ? { host: undefined, path: name }
    : splitHost(name);
  if (!path.startsWith(JOURNAL)) return { kind: 'file', host, path };
  return { kind: 'journal', host, path: path.slice(JOURNAL.length) };
}

/** Whether the operand is a file or a pipe of this machine. */
export function isLocal({ path, isCommand }: Operand): boolean {
  return !isCommand && !isAddress(path);
}

/** Makes the operand's path absolute, so that it works from any folder. */
export function withFullPath(operand: Operand): Operand {
  return operand.isCommand ? operand : { ...operand, path: fullPath(operand.path) };
}
