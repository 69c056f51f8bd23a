// Tells text from binary data by a sample of its start.
import { isUtf8 } from 'node:buffer';
import { ODD_CONTROLS, byteOrderMark, detectWideEncoding } from './encoding/detect';
import type { Chunks } from './raw/input';

const SAMPLE_BYTES = 4096;
const NULS = Buffer.alloc(64 * 1024);
/** A crash leaves a run of NULs between lines of text. */
const HOLE_AFTER_TEXT = /(?<=[^\0]{16})\0{16,}(?=[^\0]{16}|[^\0]*$)/g;
/** Sampling gives up after this many leading NULs, and the file is assumed to be text. */
const LONGEST_HOLE = 64 << 20;
/** A line is judged by this many bytes at its start. Shorter lines are ignored. */
const LINE_HEAD_BYTES = 16;
const SHARE_OF_TEXT_LINES = 0.75;

function firstData(chunk: Buffer): number {
  let at = 0;
  while (chunk.subarray(at, at + NULS.length).equals(NULS)) at += NULS.length;
  const found = chunk.subarray(at).findIndex((byte) => byte !== 0);
  return found < 0 ? chunk.length : at + found;
}

export interface TextSample {
  /** The sample starts after any leading NULs, at a multiple of four bytes. */
  readonly bytes: Buffer;
  readonly holeBytes: number;
}

/** Throws only if nothing could be read. Later damage is reported when the whole file is read. */
export async function sampleOf(chunks: Chunks, size: number = SAMPLE_BYTES): Promise<TextSample> {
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

function startsAsText(line: string): boolean {
  // The cut may fall inside a character.
  const head = line.slice(0, LINE_HEAD_BYTES).replace(/[\xc2-\xf4][\x80-\xbf]{0,3}$/, '');
  return head.search(ODD_CONTROLS) < 0 && isUtf8(Buffer.from(head, 'latin1'));
}

/**
 * A log may quote binary data, such as a stray handshake, but its lines still start as text. A binary
 * file may hold long texts, but starts with a header.
 */
function hasLinesOfText(sample: string): boolean {
  const lines = sample.split('\n').filter((line) => line.length >= LINE_HEAD_BYTES);
  const share = lines.filter(startsAsText).length / lines.length;
  return lines.length > 1 && startsAsText(sample) && share >= SHARE_OF_TEXT_LINES;
}

/** A sample is text if at most one byte in 25 is an odd control character, or if its lines start as text. */
export function isText({ bytes, holeBytes }: TextSample): boolean {
  if (bytes.length === 0) return holeBytes === 0 || holeBytes > LONGEST_HOLE;
  if (byteOrderMark(bytes) || detectWideEncoding(bytes)) return true;
  const whole = bytes.toString('latin1').replace(/^\0+/, '');
  if (whole.startsWith('%PDF-')) return false;
  const text =
    whole.includes('\0') && whole.includes('\n') ? whole.replace(HOLE_AFTER_TEXT, '') : whole;
  const odd = text.match(ODD_CONTROLS)?.length ?? 0;
  return odd <= Math.max(text.includes('\n') ? 2 : 0, text.length / 25) || hasLinesOfText(text);
}
