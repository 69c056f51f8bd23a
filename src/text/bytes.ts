// The one kind of input that the engine sees. It is read with pread, because a mapped file that is
// truncated kills the process.
import { readSync } from 'node:fs';
import { UserError } from '../system/errors';

export const LF = 0x0a;
export const CR = 0x0d;

/** Seekable bytes, at one moment's size. Plain data, so that it can be sent to a worker. */
export interface TextBytes {
  readonly fd: number;
  /** Bytes before the text, such as a byte-order mark. Offsets do not count them. */
  readonly skip: number;
  readonly size: number;
  readonly blockSize: number;
}

export class FileChangedError extends UserError {
  constructor() {
    super('The file changed while it was being read.');
  }
}

/** Reads the bytes from `from` to `to` into `target`, at `address`. */
export function readInto(
  text: Pick<TextBytes, 'fd' | 'skip'>,
  from: number,
  to: number,
  target: Uint8Array,
  address: number = 0,
): void {
  for (let at = from; at < to;) {
    const count = readSync(text.fd, target, address + at - from, to - at, text.skip + at);
    if (count === 0) throw new FileChangedError();
    at += count;
  }
}

export function readBytes(text: Pick<TextBytes, 'fd' | 'skip'>, from: number, to: number): Buffer {
  const bytes = Buffer.allocUnsafe(to - from);
  readInto(text, from, to, bytes);
  return bytes;
}

export function blockCount(text: TextBytes): number {
  return Math.ceil(text.size / text.blockSize);
}

export function blockAt(text: TextBytes, offset: number): number {
  return Math.floor(offset / text.blockSize);
}

/** The length of the line end that stops just before `offset`: 0, 1 or 2. */
export function lineEndLengthBefore(text: TextBytes, offset: number): number {
  const bytes = readBytes(text, Math.max(0, offset - 2), offset);
  if (bytes.at(-1) === LF) return bytes.at(-2) === CR ? 2 : 1;
  return bytes.at(-1) === CR ? 1 : 0;
}
