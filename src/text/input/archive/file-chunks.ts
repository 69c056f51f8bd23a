import { closeSync, openSync, readSync } from 'node:fs';
import { encodeName } from '../../../system/file-names';
import { nextDataOffset } from '../../../system/libc';
import { pacer } from '../../../system/pacing';
import { type Bytes, readBytes } from '../../core/bytes';
import type { Chunks } from '../raw/input';
import { READ_FLAGS } from '../raw/streams';

const FIRST_CHUNK_BYTES = 8 * 1024;
const CHUNK_BYTES = 256 * 1024;

/** The chunks share no memory. The first is small, since it is often all that is wanted. */
export async function* chunksOf(
  bytes: Bytes,
  from: number,
  to: number,
  abort: AbortSignal,
): Chunks {
  const pace = pacer(abort);
  const end = Math.min(to, bytes.size);
  for (let at = from, step = FIRST_CHUNK_BYTES; at < end; step = CHUNK_BYTES) {
    await pace();
    yield readBytes(bytes, at, Math.min(end, at + step));
    at += step;
  }
}

/** Reads a file, skipping any leading hole. It reads to EOF, since files in /proc report a wrong size. */
export async function* dataOf(path: string, abort: AbortSignal): Chunks {
  const pace = pacer(abort);
  const fd = openSync(encodeName(path), READ_FLAGS);
  try {
    const first = nextDataOffset(fd, 0);
    let at = Number.isSafeInteger(first) ? first : 0;
    for (let step = FIRST_CHUNK_BYTES; ; step = CHUNK_BYTES) {
      await pace();
      const chunk = Buffer.allocUnsafe(step);
      const count = readSync(fd, chunk, 0, step, at);
      if (count === 0) return;
      at += count;
      yield chunk.subarray(0, count);
    }
  } finally {
    closeSync(fd);
  }
}
