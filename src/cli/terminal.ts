// The standard streams. They are written directly: Node's own wrappers take time to load, and
// would make a pipe non-blocking for every other program that shares it.
import { fstatSync } from 'node:fs';
import type * as Tty from 'node:tty';
import { UserError, errorCode, reasonOf } from '../system/errors';
import { encodeName, printable } from '../system/file-names';
import { writeAll } from '../system/files';
import { loadLate } from '../system/load-late';

let commandName = 'xpg';

export function setCommandName(name: string): void {
  commandName = name;
}

let hasStatus = false;

/** Whether standard error is a terminal on which `showStatus` can redraw a line. */
export function canShowStatus(): boolean {
  return isTerminal(2) && process.env.TERM !== 'dumb';
}

/** Replaces the last line of the terminal on standard error. An empty text clears it. */
export function showStatus(text: string): void {
  if (!hasStatus && text === '') return;
  hasStatus = text !== '';
  try {
    writeAll(2, encodeName(`\r${text}\x1b[K`));
  } catch {
    // A status line that cannot be written is no reason to stop.
  }
}

/** Ends the process quietly if the reader has gone. */
export function print(content: string | Uint8Array): void {
  try {
    writeAll(1, typeof content === 'string' ? encodeName(content) : content);
  } catch (error) {
    if (errorCode(error) === 'EPIPE' || errorCode(error) === 'ECONNRESET') process.exit(0);
    throw new UserError(`Cannot write the output: ${reasonOf(error)}.`);
  }
}

export function complain(problem: unknown): void {
  showStatus('');
  try {
    // A message may quote a program or a file, so only its own line ends stay as they are.
    const message = reasonOf(problem).split('\n').map(printable).join('\n');
    writeAll(2, encodeName(`${commandName}: ${message}\n`));
  } catch {
    // There is nowhere else to say it.
  }
}

/** The `fstat` comes first, so that a file or a pipe does not load node:tty, which is slow. */
export function isTerminal(fd: number): boolean {
  return fstatSync(fd).isCharacterDevice() && loadLate<typeof Tty>('node:tty').isatty(fd);
}

/** The width of the terminal on standard output, or undefined if that is not known. */
export function terminalWidth(): number | undefined {
  return (isTerminal(1) && process.stdout.columns) || undefined;
}

/** Whether any of the standard streams is a terminal. */
export function hasTerminal(): boolean {
  return [0, 1, 2].some(isTerminal);
}

/** Whether text is piped or redirected in. A terminal and /dev/null are devices. */
export function hasInput(): boolean {
  const stats = fstatSync(0);
  return stats.isFIFO() || stats.isSocket() || stats.isFile();
}
