// Reads descriptors that cannot seek: pipes, FIFOs, devices, and the files of /proc and /sys.
import { closeSync, constants, createReadStream, openSync, type Stats } from 'node:fs';
import { compressionOf, mayBeMagic } from './compression';
import type { Chunks } from './input';
import { pipeChunks } from './pipe';

/** Without O_NONBLOCK, opening a FIFO would wait for its writer. */
export const READ_FLAGS: number = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;

/** Reads to the end, and closes the descriptor. */
export function descriptorChunks(fd: number, stats: Stats, abort: AbortSignal): Chunks {
  return stats.isFIFO() || stats.isSocket() ? pipeChunks(fd, abort) : deviceChunks(fd, abort);
}

async function* deviceChunks(fd: number, abort: AbortSignal): Chunks {
  const stream = createReadStream('', { fd });
  const stop = (): unknown => stream.destroy();
  abort.addEventListener('abort', stop);
  try {
    yield* stream;
  } finally {
    abort.removeEventListener('abort', stop);
  }
}

/** A FIFO ends with each writer. While `isFollowed`, it is opened again to wait for the next. */
export async function* fifoChunks(
  fd: number,
  stats: Stats,
  isFollowed: () => boolean,
  abort: AbortSignal,
): Chunks {
  // One descriptor stays open throughout, so that data written between two openings is not lost.
  const reopen = (open: number): number => openSync(`/dev/fd/${open}`, READ_FLAGS);
  const anchor = reopen(fd);
  try {
    yield* descriptorChunks(fd, stats, abort);
    while (isFollowed() && !abort.aborted) yield* descriptorChunks(reopen(anchor), stats, abort);
  } finally {
    closeSync(anchor);
  }
}

async function* withHead(head: Buffer, rest: AsyncIterator<Buffer>): Chunks {
  yield head;
  yield* { [Symbol.asyncIterator]: () => rest };
}

/** Buffers the first bytes until `isTooShort` is false, and then yields `read(head, whole stream)`. */
export async function* dispatchByHead(
  chunks: Chunks,
  isTooShort: (head: Buffer) => boolean,
  read: (head: Buffer, whole: Chunks) => Chunks,
): Chunks {
  const rest = chunks[Symbol.asyncIterator]();
  try {
    let next = await rest.next();
    if (next.done) return;
    let head = Buffer.from(next.value);
    while (isTooShort(head) && !(next = await rest.next()).done)
      head = Buffer.concat([head, next.value]);
    yield* read(head, withHead(head, rest));
  } finally {
    // This is not awaited, since a read of a silent pipe may be under way.
    rest.return?.().catch(() => undefined);
  }
}

/** Decompresses the chunks if their first bytes show a compression format, or else passes them through. */
export function unpackedIfNeeded(chunks: Chunks, abort: AbortSignal, chunkBytes?: number): Chunks {
  return dispatchByHead(chunks, mayBeMagic, async function* (head, whole) {
    const compression = compressionOf(head);
    yield* compression
      ? (await import('./unpack')).unpack(whole, compression, abort, chunkBytes)
      : whole;
  });
}
