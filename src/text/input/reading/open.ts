// Opens a name for reading only, and tells a file from a stream.
import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { UserError, errorCode, reasonOf } from '../../../system/errors';
import { encodeName, printable } from '../../../system/file-names';
import { duplicate, takePosition } from '../../../system/libc';
import { deniedMessage } from '../../../system/permissions';
import { type ArchiveKind, archiveKindOf, mayBeArchive } from '../archive/sniff';
import { type Compression, compressionOf } from '../raw/compression';
import { FINGERPRINT_BYTES, FileInput } from '../raw/file-input';
import { type Chunks, type Input, LARGE_CHUNK_BYTES, STANDARD_INPUT } from '../raw/input';
import { type MemberReader, RangeInput } from '../raw/range-input';
import type { CopyLimit } from '../raw/spool';
import { StreamInput } from '../raw/stream-input';
import {
  READ_FLAGS,
  dispatchByHead,
  descriptorChunks,
  fifoChunks,
  unpackedIfNeeded,
} from '../raw/streams';

export { STANDARD_INPUT };

export interface OpenOptions {
  readonly limit: CopyLimit;
  /** Reads an inherited file from its start, not from the descriptor's current position. */
  readonly isTruncated?: boolean;
  /** The bytes of a file in an archive, which are read in place of the path. */
  readonly member?: MemberReader;
  readonly chunkBytes?: number;
  isFollowed(): boolean;
}

interface Opened {
  readonly input: Input;
  /** Set for a regular file, which can be watched. Unless that is compressed, it is the input too. */
  readonly file?: FileInput;
}

/** The descriptor that a name such as /dev/fd/63 stands for. */
export function descriptorNamed(path: string): number | undefined {
  if (path === STANDARD_INPUT || path === '/dev/stdin') return 0;
  const found = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return found ? Number(found[1]) : undefined;
}

/** Files under /proc report a size of 0, and those under /sys the size of a page. */
function hasTrueSize(fd: number, { size, blocks }: Stats): boolean {
  if (blocks > 0) return true;
  try {
    const count = readSync(fd, Buffer.alloc(1), 0, 1, Math.max(0, size - 1));
    return count === Math.min(1, size) || fstatSync(fd).size !== size;
  } catch {
    return false;
  }
}

/** An inherited descriptor is used as it was given: the user may have no right to open its file. */
function openDescriptor(path: string): number {
  const inherited = descriptorNamed(path);
  if (inherited !== undefined)
    return fstatSync(inherited).isFile() ? duplicate(inherited) : inherited;
  const fd = openSync(encodeName(path), READ_FLAGS);
  if (!fstatSync(fd).isCharacterDevice()) return fd;
  closeSync(fd);
  return openSync(encodeName(path), READ_FLAGS & ~constants.O_NONBLOCK);
}

async function* textOfPacked(
  file: FileInput,
  format: Compression,
  abort: AbortSignal,
  chunkBytes: number,
): Chunks {
  yield* (await import('../raw/unpack')).unpackFile(file, format, abort, chunkBytes);
}

async function* textOfArchive(
  file: FileInput,
  kind: ArchiveKind,
  path: string | undefined,
  abort: AbortSignal,
): Chunks {
  yield* (await import('../archive/only-member')).onlyMemberOfFile(kind, file.bytes, path, abort);
}

/** Yields the text of the only file if the chunks are an archive, or else passes them through. */
function unarchivedIfNeeded(
  chunks: Chunks,
  origin: { readonly path?: string; readonly again?: () => Chunks },
  abort: AbortSignal,
): Chunks {
  return dispatchByHead(chunks, mayBeArchive, async function* (head, whole) {
    const kind = archiveKindOf(head);
    yield* kind
      ? (await import('../archive/only-member')).onlyMemberOfStream(kind, whole, origin, abort)
      : whole;
  });
}

/** `path` is undefined for an inherited descriptor. */
function inputOn(
  fd: number,
  path: string | undefined,
  { limit, isFollowed, isTruncated, chunkBytes = LARGE_CHUNK_BYTES }: OpenOptions,
): Opened {
  const isNamed = path !== undefined;
  const stats = fstatSync(fd);
  if (stats.isDirectory())
    throw new UserError('it is a folder, not a file. With --merge, its files open as one log');
  if (!stats.isFile() || !hasTrueSize(fd, stats)) {
    const read = (abort: AbortSignal): Chunks =>
      isNamed && stats.isFIFO()
        ? fifoChunks(fd, stats, isFollowed, abort)
        : descriptorChunks(fd, stats, abort);
    const text = (abort: AbortSignal): Chunks =>
      unarchivedIfNeeded(unpackedIfNeeded(read(abort), abort, chunkBytes), {}, abort);
    return { input: new StreamInput(text, limit) };
  }
  const start = isNamed || isTruncated ? 0 : takePosition(fd);
  const file = new FileInput(fd, !isFollowed(), start);
  const kind = archiveKindOf(file.head);
  if (kind)
    return {
      input: new StreamInput((abort) => textOfArchive(file, kind, path, abort), limit),
      file,
    };
  const compression = compressionOf(file.head);
  if (!compression) return { input: file, file };
  const text = (abort: AbortSignal): Chunks => {
    const again = (): Chunks => textOfPacked(file, compression, abort, chunkBytes);
    return unarchivedIfNeeded(again(), { path, again }, abort);
  };
  return { input: new StreamInput(text, limit), file };
}

/**
 * A member that is read only once is read in place if possible. A window gets a copy, which cannot change.
 */
function memberInput(member: MemberReader, { limit, chunkBytes }: OpenOptions): Input {
  const range = limit.ringBytes === undefined ? undefined : member.openRange?.();
  if (range) {
    const head = Buffer.alloc(Math.min(range.size, FINGERPRINT_BYTES));
    readSync(range.fd, head, 0, head.length, range.start);
    if (!compressionOf(head)) return new RangeInput(range);
    closeSync(range.fd);
  }
  return new StreamInput((abort) => unpackedIfNeeded(member(abort), abort, chunkBytes), limit);
}

/** Throws a UserError that names the cause. */
export function openInput(path: string, options: OpenOptions): Opened {
  if (options.member) return { input: memberInput(options.member, options) };
  let fd: number | undefined;
  try {
    fd = openDescriptor(path);
    return inputOn(fd, descriptorNamed(path) === undefined ? path : undefined, options);
  } catch (error) {
    if (fd !== undefined && fd > 2) closeSync(fd);
    if (errorCode(error) === 'EACCES' && path !== STANDARD_INPUT)
      throw new UserError(deniedMessage(path));
    const name = path === STANDARD_INPUT ? 'standard input' : printable(path);
    throw new UserError(`Cannot open ${name}: ${reasonOf(error)}.`);
  }
}
