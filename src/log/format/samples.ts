// Lines from across a text, on which its format is voted.
import { loadBlock } from '../../text/core/blocks';
import type { Bytes } from '../../text/core/bytes';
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

/** Each is a run of lines that follow each other, as plain text. The first starts the text. */
export function samplesOf(bytes: Bytes): Buffer[][] {
  const text = { ...bytes, blockSize: PIECE_BYTES };
  const blocks = Math.ceil(text.size / PIECE_BYTES);
  const count = Math.min(PIECES, blocks);
  return Array.from({ length: count }, (_, index) => {
    const { address, length, longLine } = loadBlock(
      text,
      Math.round((index * (blocks - 1)) / Math.max(1, count - 1)),
    );
    const plain = Buffer.from(kernel().bytes.subarray(address, address + length));
    const lines: Buffer[] = [];
    for (
      let at = 0;
      at < Math.min(length, MOST_BYTES / count) && lines.length < MOST_LINES / count;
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
