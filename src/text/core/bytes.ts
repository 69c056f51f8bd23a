// Seekable bytes, the only input that the engine reads. Files are read with pread, not mmap, because
// truncating a mapped file kills the process.
import { readSync } from 'node:fs';
import { UserError } from '../../system/errors';
import { firstWhere } from './bisect';

export const LF = 0x0a;
export const CR = 0x0d;
const LOOK_BACK_BYTES = 4096;

/** Shared memory that holds the latest bytes of a stream. Each lies at its position modulo the size. */
export interface Ring {
  readonly data: Uint8Array;
  /** A single number: the total of bytes written so far. */
  readonly written: Float64Array;
}

/** An extent says where the bytes from `start` lie, up to the start of the next extent. */
export interface Extent {
  readonly start: number;
  /** The bytes are in the file with this descriptor, or in memory. */
  readonly store: number | Uint8Array | Ring;
  /** The position in `store` of the byte at `start`. */
  readonly offset: number;
}

/** A snapshot of seekable bytes at a fixed size. It is plain data, so it can be sent to a worker. */
export interface Bytes {
  readonly extents: readonly Extent[];
  readonly size: number;
}

export interface TextBytes extends Bytes {
  readonly blockSize: number;
}

export const NO_BYTES: Bytes = { extents: [], size: 0 };

export class FileChangedError extends UserError {
  constructor() {
    super('The file changed while it was being read.');
  }
}

export function bytesIn(store: Extent['store'], offset: number, size: number): Bytes {
  return { extents: [{ start: 0, store, offset }], size };
}

export function textIn(memory: Uint8Array, blockSize: number): TextBytes {
  return { ...bytesIn(memory, 0, memory.length), blockSize };
}

function extentAt({ extents }: Bytes, offset: number): number {
  return firstWhere(0, extents.length, (index) => extents[index].start > offset) - 1;
}

/** Returns `head` followed by the bytes [from, to) of `tail`. No text is copied. */
export function joinBytes(head: Bytes, tail: Bytes, from: number, to: number = tail.size): Bytes {
  if (from >= to) return head;
  const extents = [...head.extents];
  for (let index = extentAt(tail, from); tail.extents[index]?.start < to; index++) {
    const { start, store, offset } = tail.extents[index];
    const first = Math.max(start, from);
    const added = { start: head.size + first - from, store, offset: offset + first - start };
    const last = extents.at(-1);
    const continues =
      last?.store === store && last.offset - last.start === added.offset - added.start;
    if (!continues) extents.push(added);
  }
  return { extents, size: head.size + to - from };
}

/** Reads from a ring like pread. Returns the number of bytes read, or 0 if they have been overwritten. */
function readRing(
  { data, written }: Ring,
  position: number,
  most: number,
  target: Uint8Array,
  address: number,
): number {
  const at = position % data.length;
  const count = Math.min(most, data.length - at);
  // Buffer's fill is a memcpy, where `set` would copy shared memory a word at a time.
  Buffer.from(target.buffer, target.byteOffset + address, count).fill(
    data.subarray(at, at + count),
  );
  return position < written[0] - data.length ? 0 : count;
}

/** Reads the bytes from `from` to `to` into `target`, at `address`. */
export function readInto(
  bytes: Bytes,
  from: number,
  to: number,
  target: Uint8Array,
  address: number = 0,
): void {
  for (let at = from; at < to;) {
    const index = extentAt(bytes, at);
    const { start, store, offset } = bytes.extents[index];
    const position = offset + at - start;
    let count = Math.min(to, bytes.extents[index + 1]?.start ?? to) - at;
    if (typeof store === 'number')
      count = readSync(store, target, address + at - from, count, position);
    else if ('written' in store)
      count = readRing(store, position, count, target, address + at - from);
    else target.set(store.subarray(position, position + count), address + at - from);
    if (count === 0) throw new FileChangedError();
    at += count;
  }
}

export function readBytes(bytes: Bytes, from: number, to: number): Buffer {
  const read = Buffer.allocUnsafe(to - from);
  readInto(bytes, from, to, read);
  return read;
}

export function blockCount(text: TextBytes): number {
  return Math.ceil(text.size / text.blockSize);
}

export function blockAt(text: TextBytes, offset: number): number {
  return Math.floor(offset / text.blockSize);
}

/** Returns the length of the line end that stops just before `offset`: 0, 1 or 2. */
export function lineEndLengthBefore(text: Bytes, offset: number): number {
  const bytes = readBytes(text, Math.max(0, offset - 2), offset);
  if (bytes.at(-1) === LF) return bytes.at(-2) === CR ? 2 : 1;
  return bytes.at(-1) === CR ? 1 : 0;
}

/** The offset of the last CR or LF from `lowest` to before `end`, or -1. */
export function lastLineEnd(text: Bytes, lowest: number, end: number = text.size): number {
  for (let to = end; to > lowest; to -= LOOK_BACK_BYTES) {
    const from = Math.max(lowest, to - LOOK_BACK_BYTES);
    const bytes = readBytes(text, from, to);
    const found = Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR));
    if (found >= 0) return from + found;
  }
  return -1;
}
