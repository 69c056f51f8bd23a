// Samples lines from across a text, for format detection.
import { loadBlock } from '../../text/core/blocks';
import { type Bytes, type TextBytes, blockCount } from '../../text/core/bytes';
import { kernel } from '../../text/kernel/kernel';
import { readPiece } from '../../text/core/plain-text';

export const PIECE_BYTES: number = 16 * 1024;
export const PIECES = 24;
const HEAD_BYTES = 64 * 1024;
const HEAD_LINES = 1500;
const MOST_LINES = 720;
/** Long lines are costly to vote on, so fewer of them are taken. */
const MOST_BYTES = 192 * 1024;

/** Up to `most` evenly spaced integers from `from` to `to - 1`, including both. */
export function spread(from: number, to: number, most: number): number[] {
  const count = Math.min(most, to - from);
  return Array.from(
    { length: count },
    (_, index) => from + Math.round((index * (to - from - 1)) / Math.max(1, count - 1)),
  );
}

/** The first lines of one piece of a text, as plain text. */
function linesOf(text: TextBytes, piece: number, mostBytes: number, mostLines: number): Buffer[] {
  const { address, length, longLine } = loadBlock(text, piece);
  const plain = Buffer.from(kernel().bytes.subarray(address, address + length));
  const lines: Buffer[] = [];
  for (let at = 0; at < Math.min(length, mostBytes) && lines.length < mostLines;) {
    const end = plain.indexOf('\n', at);
    lines.push(plain.subarray(at, end));
    at = end + 1;
  }
  if (longLine === undefined || lines.length > 0) return lines;
  return [
    Buffer.from(readPiece({ ...text, blockSize: 8 * PIECE_BYTES }, longLine, text.size).plain),
  ];
}

/** Samples lines from evenly spaced pieces of the text, beginning with its start. */
export function samplesOf(bytes: Bytes, mostLines: number = MOST_LINES): Buffer[] {
  const text = { ...bytes, blockSize: PIECE_BYTES };
  const pieces = spread(0, blockCount(text), PIECES);
  return pieces.flatMap((piece) =>
    linesOf(text, piece, MOST_BYTES / pieces.length, mostLines / pieces.length),
  );
}

/** The text's first lines, consecutive and not sampled. */
export function headOf(bytes: Bytes): Buffer[] {
  return bytes.size > 0
    ? linesOf({ ...bytes, blockSize: HEAD_BYTES }, 0, HEAD_BYTES, HEAD_LINES)
    : [];
}
