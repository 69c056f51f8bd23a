import {
  closeSync,
  constants,
  fchmodSync,
  fsync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  writeSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { errorCode } from './errors';
import { waitUntilWritable } from './libc';

const O_TMPFILE = 0o20000000 | constants.O_DIRECTORY;

const XDG_DEFAULTS = { CONFIG: '.config', STATE: '.local/state', DATA: '.local/share' } as const;

export function xdgHome(kind: keyof typeof XDG_DEFAULTS): string {
  const set = process.env[`XDG_${kind}_HOME`];
  return set && isAbsolute(set) ? set : join(homedir(), XDG_DEFAULTS[kind]);
}

/** Expands `~` in a path that was typed into a window, and makes the path absolute. */
export function expandedPath(text: string): string {
  return resolve(text.replace(/^~(?=\/|$)/, () => homedir()));
}

function uniqueName(folder: string): string {
  return join(folder, `.xpg-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

function openUnnamedIn(folder: string): number {
  try {
    return openSync(folder, O_TMPFILE | constants.O_RDWR, 0o600);
  } catch {
    // Not every file system has unnamed files.
    const path = uniqueName(folder);
    const fd = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return fd;
  }
}

/**
 * Opens a private file with no name, so nothing is left even after kill -9. /var/tmp is preferred to /tmp,
 * which is often in memory.
 */
export function openUnnamedFile(): number {
  if (process.env.TMPDIR) return openUnnamedIn(process.env.TMPDIR);
  try {
    return openUnnamedIn('/var/tmp');
  } catch {
    return openUnnamedIn('/tmp');
  }
}

export function writeAll(fd: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      waitUntilWritable(fd);
    }
  }
}

/** Readers see the old file or the whole new one. A file that is replaced keeps its permissions. */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array | ((fd: number) => Promise<void>),
  mode: number = 0o666,
): Promise<void> {
  const temporary = uniqueName(dirname(path));
  const fd = openSync(temporary, 'wx', mode);
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old) fchmodSync(fd, old.mode & (mode | 0o111));
    if (typeof content === 'function') await content(fd);
    else writeAll(fd, Buffer.from(content));
    await promisify(fsync)(fd);
    renameSync(temporary, path);
  } finally {
    closeSync(fd);
    rmSync(temporary, { force: true });
  }
}
