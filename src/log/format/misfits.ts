// Watches for lines that could start an entry and fit no format, since they are then read as the
// rest of the entry before them, which the user should know if they are many.
import { type TextBytes, FileChangedError, blockAt, blockCount } from '../../text/core/bytes';
import { headOfLine, isTraceLine } from '../line/trace-line';
import type { LogFormat } from '../record/format';
import { BlockWalker } from '../record/walk';
import { PIECES, PIECE_BYTES, spread } from './samples';

/** A message of a few lines is usual. More such lines in a row than this are not. */
const LONGEST_MESSAGE = 10;
const REAL_SHARE = 0.1;
const BYTES_PER_SAMPLE = 1 << 20;

export class Misfits {
  private knownBytes = 0;
  private lines = 0;
  private misfits = 0;

  constructor(private readonly format: LogFormat) {}

  get note(): string | undefined {
    if (this.misfits < REAL_SHARE * this.lines || this.misfits === 0) return undefined;
    const share = Math.round((10 * this.misfits) / this.lines) * 10;
    return `About ${share}% of its lines fit no format that xpg knows, and are read as part of the entry before them. --parse can describe them.`;
  }

  /** Samples what the text has gained, once that is much or the last. */
  extend(whole: TextBytes, isFinal: boolean): void {
    const gained = whole.size - this.knownBytes;
    if (gained === 0 || (!isFinal && this.knownBytes > 0 && gained < BYTES_PER_SAMPLE)) return;
    const text = { ...whole, blockSize: PIECE_BYTES };
    const first = blockAt(text, this.knownBytes);
    const most =
      this.knownBytes === 0 ? PIECES : Math.min(PIECES, 1 + Math.ceil(gained / BYTES_PER_SAMPLE));
    const pieces = spread(first, blockCount(text), most);
    const weight = (blockCount(text) - first) / pieces.length;
    const walker = new BlockWalker(text, this.format);
    this.knownBytes = whole.size;
    for (const piece of pieces) {
      try {
        this.sample(walker, piece, weight);
      } catch (error) {
        // What passes through a ring may be gone by the time that a sample is due.
        if (!(error instanceof FileChangedError)) throw error;
      }
    }
  }

  private sample(walker: BlockWalker, piece: number, weight: number): void {
    let run = 0;
    let joined = 0;
    const count = walker.walk(piece, (record, startsEntry) => {
      const { bytes, start, end, ownsLine } = record.parser;
      if (startsEntry) joined = record.linesJoined;
      if (joined-- > 0 || ownsLine) run = 0;
      else if (
        bytes[start] > 0x20 &&
        !isTraceLine(headOfLine(bytes, start, end)) &&
        ++run > LONGEST_MESSAGE
      )
        this.misfits += weight * (run === LONGEST_MESSAGE + 1 ? run : 1);
    });
    this.lines += weight * count;
  }
}
