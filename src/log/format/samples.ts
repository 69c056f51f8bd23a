// Lines from across a text, on which its format is voted.
import { loadBlock } from '../../text/core/blocks';
import { type Bytes, blockCount } from '../../text/core/bytes';
import { kernel } from '../../text/kernel/kernel';
import { readPiece } from '../../text/core/plain-text';

const PIECE_BYTES = 16 * 1024;
const PIECES = 24;
const MOST_LINES = 720;
/** Long lines are costly to vote on, so fewer of them are taken. */
const MOST_BYTES = 192 * 1024;

/** At most so many whole numbers from `from` to before `to`, evenly spaced, with both ends. */
export function spread(from: number, to: number, most: number): number[] {
  const count = Math.min(most, to - from);
  return Array.from(
    { length: count },
    (_, index) => from + Math.round((index * (to - from - 1)) / Math.max(1, count - 1)),
  );
}

/** They are plain text, from pieces across the text, of which the first starts it. */
export function samplesOf(bytes: Bytes, mostLines: number = MOST_LINES): Buffer[] {
  const text = { ...bytes, blockSize: PIECE_BYTES };
  const pieces = spread(0, blockCount(text), PIECES);
  const count = pieces.length;
  return pieces.flatMap((piece) => {
    const { address, length, longLine } = loadBlock(text, piece);
    const plain = Buffer.from(kernel().bytes.subarray(address, address + length));
    const lines: Buffer[] = [];
    for (
      let at = 0;
      at < Math.min(length, MOST_BYTES / count) && lines.length < mostLines / count;
    ) {
      const end = plain.indexOf('\n', at);
      lines.push(plain.subarray(at, end));
      at = end + 1;
    }
    if (longLine !== undefined && lines.length === 0)
      lines.push(
        Buffer.from(readPiece({ ...text, blockSize: 8 * PIECE_BYTES }, longLine, text.size).plain),
      );
    return lines;
  });
}
