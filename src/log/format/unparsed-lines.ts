// Estimates how many lines look like the start of an entry but fit no format. Such lines are read as part of
// the entry before them, so the user is warned if there are many.
import { type TextBytes, FileChangedError, blockAt, blockCount } from '../../text/core/bytes';
import { headOfLine, isTraceLine } from '../line/trace-line';
import type { LogFormat } from '../record/format';
import { BlockWalker } from '../record/walk';
import { PIECES, PIECE_BYTES, spread } from './samples';

/** Only a run of more unrecognised lines than this counts, since a message may have several lines. */
const LONGEST_MESSAGE = 10;
const REAL_SHARE = 0.1;
const BYTES_PER_SAMPLE = 1 << 20;

export class UnparsedLines {
  private knownBytes = 0;
  private lines = 0;
  private unparsed = 0;

  constructor(private readonly format: LogFormat) {}

  get note(): string | undefined {
    if (this.unparsed < REAL_SHARE * this.lines || this.unparsed === 0) return undefined;
    const share = Math.round((10 * this.unparsed) / this.lines) * 10;
    return `About ${share}% of its lines fit no format that xpg knows, and are read as part of the entry before them. --parse can describe them.`;
  }

  /** Samples the appended text, once there is BYTES_PER_SAMPLE of it or the text is final. */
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
        // A stream's ring buffer may have dropped the text before it is sampled.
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
        this.unparsed += weight * (run === LONGEST_MESSAGE + 1 ? run : 1);
    });
    this.lines += weight * count;
  }
}
