// Tells text from binary data by a sample of its start.
import { byteOrderMark, detectWideEncoding } from '../../text/input/encoding/detect';
import type { Chunks } from '../../text/input/raw/input';

const SAMPLE_BYTES = 4096;
const NULS = Buffer.alloc(64 * 1024);
const ODD_CONTROLS = /[\0-\x06\x0e-\x1a\x1c-\x1f]/g;
/** A crash leaves a run of NULs between lines of text. */
const HOLE_AFTER_TEXT = /(?<=[^\0]{16})\0{16,}(?=[^\0]{16}|[^\0]*$)/g;
/** A hole this long is no proof of anything, and is not read to its end. */
const LONGEST_HOLE = 64 << 20;

function firstData(chunk: Buffer): number {
  let at = 0;
  while (chunk.subarray(at, at + NULS.length).equals(NULS)) at += NULS.length;
  const found = chunk.subarray(at).findIndex((byte) => byte !== 0);
  return found < 0 ? chunk.length : at + found;
}

export interface Sample {
  /** From the first four bytes that are not all NULs. */
  readonly bytes: Buffer;
  readonly holeBytes: number;
}

/** Damage after the first bytes is left for the reader of the whole to report. */
export async function sampleOf(chunks: Chunks, size: number = SAMPLE_BYTES): Promise<Sample> {
  let bytes = Buffer.alloc(0);
  let holeBytes = 0;
  try {
    for await (const chunk of chunks) {
      const first = bytes.length > 0 ? 0 : firstData(chunk);
      const from = first === chunk.length ? first : first - (first % 4);
      holeBytes += from;
      bytes = Buffer.concat([bytes, chunk.subarray(from, from + size - bytes.length)]);
      if (bytes.length === size || holeBytes > LONGEST_HOLE) break;
    }
  } catch (error) {
    if (bytes.length === 0) throw error;
  }
  return { bytes, holeBytes };
}

export function isText({ bytes, holeBytes }: Sample): boolean {
  if (bytes.length === 0) return holeBytes === 0 || holeBytes > LONGEST_HOLE;
  if (byteOrderMark(bytes) || detectWideEncoding(bytes)) return true;
  const whole = bytes.toString('latin1').replace(/^\0+/, '');
  if (whole.startsWith('%PDF-')) return false;
  const text = whole.includes('\n') ? whole.replace(HOLE_AFTER_TEXT, '') : whole;
  const odd = text.match(ODD_CONTROLS)?.length ?? 0;
  return odd <= Math.max(text.includes('\n') ? 2 : 0, text.length / 25);
}
