// The standard streams. They are written directly: Node's own wrappers take time to load, and
// would make a pipe non-blocking for every other program that shares it.
import { fstatSync } from 'node:fs';
import { UserError, errorCode, reasonOf } from '../system/errors';
import { writeAll } from '../system/files';

let commandName = 'xpg';

export function setCommandName(name: string): void {
  commandName = name;
}

/** Ends the process quietly if the reader has gone. */
export function print(content: string | Uint8Array): void {
  try {
    writeAll(1, typeof content === 'string' ? Buffer.from(content) : content);
  } catch (error) {
    if (errorCode(error) === 'EPIPE' || errorCode(error) === 'ECONNRESET') process.exit(0);
    throw new UserError(`Cannot write the output: ${reasonOf(error)}.`);
  }
}

export function complain(problem: unknown): void {
  try {
    writeAll(2, Buffer.from(`${commandName}: ${reasonOf(problem)}\n`));
  } catch {
    // There is nowhere else to say it.
  }
}

export async function hasTerminal(): Promise<boolean> {
  const { isatty } = await import('node:tty');
  return [0, 1, 2].some(isatty);
}

/** Whether text is piped or redirected in. A terminal and /dev/null are devices. */
export function hasInput(): boolean {
  const stats = fstatSync(0);
  return stats.isFIFO() || stats.isSocket() || stats.isFile();
}
