// At log-in xsm copies each command into a buffer of 256 bytes, and a longer one crashes it. So
// for xsm such a command's arguments go into a file, which xargs reads.
import { mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeAtomically, xdgHome } from '../system/files';

export const XSM_VENDOR = 'SAMPLE-SM';

const MOST_BYTES = 230;

function fileOf(id: string): string {
  return join(xdgHome('STATE'), 'xpg/sessions', id.replace(/\W/g, ''));
}

function fits(command: readonly string[]): boolean {
  return Buffer.byteLength(command.join(' ')) <= MOST_BYTES;
}

/** Returns a short command that does the same. Rejects if even that command would be too long. */
export async function shortCommand(
  id: string,
  command: readonly string[],
): Promise<readonly string[]> {
  if (fits(command)) return command;
  const [program, ...args] = command;
  const path = fileOf(id);
  const short = ['xargs', '-0', '-a', path, program];
  if (!fits(short)) throw new Error(`${path} is too long a name for xsm`);
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  await writeAtomically(path, Buffer.from(args.join('\0')));
  return short;
}

export function discardCommand(id: string): void {
  try {
    rmSync(fileOf(id));
  } catch {
    // A command that was short enough has no file.
  }
}
