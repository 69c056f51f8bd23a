// Some loggers fill a file with NULs ahead of time, and then write over them. Such a file grows
// where its NULs begin, and not at its end.
import { readSync } from 'node:fs';
import { nextDataOffset } from '../../../system/libc';
import { firstWhere } from '../../core/bisect';

const CHUNK_BYTES = 64 * 1024;
const NULS = Buffer.alloc(CHUNK_BYTES);

/** The offset after the last byte of a chunk that is not NUL, if it has one. */
function textEndIn(fd: number, from: number, to: number): number | undefined {
  const buffer = Buffer.allocUnsafe(to - from);
  const bytes = buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, from));
  if (bytes.equals(NULS.subarray(0, bytes.length))) return undefined;
  return from + bytes.findLastIndex((byte) => byte !== 0) + 1;
}

function searchForward(fd: number, known: number, size: number): number {
  let end = known;
  for (let at = known; at < size; at += CHUNK_BYTES) {
    const found = textEndIn(fd, at, Math.min(size, at + CHUNK_BYTES));
    if (found === undefined) break;
    end = found;
  }
  return end;
}

function searchBackward(fd: number, known: number, size: number): number {
  const lastHole = firstWhere(known, size, (offset) => nextDataOffset(fd, offset) >= size);
  for (let to = lastHole; to > known; to -= CHUNK_BYTES) {
    const found = textEndIn(fd, Math.max(known, to - CHUNK_BYTES), to);
    if (found !== undefined) return found;
  }
  return known;
}

/**
 * Returns where a file's trailing NULs begin, given that text reaches at least to `known`. Text beyond a
 * long run of NULs is found only with `searchesAll`, which may read all the padding.
 */
export function startOfPadding(
  fd: number,
  known: number,
  size: number,
  searchesAll: boolean,
): number {
  if (size <= known || textEndIn(fd, size - 1, size) !== undefined) return size;
  const end = known === 0 && searchesAll ? known : searchForward(fd, known, size);
  return end === known && searchesAll ? searchBackward(fd, known, size) : end;
}
