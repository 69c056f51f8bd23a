// Opens a name for reading only, and tells a file from a stream.
import { closeSync, constants, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import type { Stats } from 'node:fs';
import type * as Net from 'node:net';
import type { Readable } from 'node:stream';
import { UserError, reasonOf } from '../../system/errors';
import { loadLate } from '../../system/load-late';
import { compressionOf, MAGIC_LENGTH } from './compression';
import { FileInput } from './file-input';
import type { Input } from './input';
import type { CopyLimit } from './spool';
import { StreamInput } from './stream-input';

export const STANDARD_INPUT = '-';

/** The descriptor that a name such as /dev/fd/63 stands for. */
export function descriptorNamed(path: string): number | undefined {
  if (path === STANDARD_INPUT || path === '/dev/stdin') return 0;
  const found = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return found ? Number(found[1]) : undefined;
}

/** Files under /proc say that they are empty, and those under /sys that they hold a page. */
function hasTrueSize(fd: number, { size, blocks }: Stats): boolean {
  if (blocks > 0) return true;
  try {
    const count = readSync(fd, Buffer.alloc(1), 0, 1, Math.max(0, size - 1));
    return count === Math.min(1, size) || fstatSync(fd).size !== size;
  } catch {
    return false;
  }
}

function streamOf(fd: number, stats: Stats): Readable {
  if (!stats.isFIFO() && !stats.isSocket()) return createReadStream('', { fd });
  // A socket waits in the event loop, not in a thread that nothing could wake.
  const { Socket } = loadLate<typeof Net>('node:net');
  return new Socket({ fd, readable: true, writable: false });
}

function openDescriptor(path: string): number {
  const inherited = descriptorNamed(path);
  if (inherited !== undefined && !fstatSync(inherited).isFile()) return inherited;
  // Without O_NONBLOCK, opening a FIFO would wait for its writer.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
  const fd = openSync(inherited === undefined ? path : `/dev/fd/${inherited}`, flags);
  if (!fstatSync(fd).isCharacterDevice()) return fd;
  closeSync(fd);
  return openSync(path, flags & ~constants.O_NONBLOCK);
}

/** `file` is set when the name is a real file, which can be watched and opened again. */
export function openInput(path: string, limit: CopyLimit): { input: Input; file?: FileInput } {
  let fd: number | undefined;
  try {
    fd = openDescriptor(path);
    const stats = fstatSync(fd);
    if (stats.isDirectory()) throw new UserError('it is a folder, not a file');
    if (!stats.isFile() || !hasTrueSize(fd, stats)) {
      return { input: new StreamInput(streamOf(fd, stats), limit) };
    }
    const file = new FileInput(fd, descriptorNamed(path) === undefined ? path : undefined);
    if (!compressionOf(file.head.subarray(0, MAGIC_LENGTH))) return { input: file, file };
    const packed = createReadStream('', { fd: openDescriptor(path), highWaterMark: 1 << 18 });
    return { input: new StreamInput(packed, limit), file };
  } catch (error) {
    if (fd !== undefined && fd > 2) closeSync(fd);
    const name = path === STANDARD_INPUT ? 'standard input' : path;
    throw new UserError(`Cannot open ${name}: ${reasonOf(error)}.`);
  }
}
