// Caches the few spellings of levels that a log uses, so that two 32-bit loads recognise one.
import { kernel } from '../../text/kernel/kernel';

const MOST_SPELLINGS = 16;
const LONGEST_SPELLING = 8;
/** The integers stored for a spelling: its two halves, their masks, its level and its length. */
const WORDS = 6;

export class KnownLevels {
  /** After `levelAt`, this is the length that was learnt with the level. */
  length = 0;

  private readonly memory = new DataView(kernel().bytes.buffer);
  private readonly spellings = new Int32Array(MOST_SPELLINGS * WORDS);
  private end = 0;

  /** The level whose spelling starts at an address in the kernel's memory, or 0. */
  levelAt(start: number): number {
    const { spellings, memory } = this;
    const low = memory.getInt32(start, true);
    const high = memory.getInt32(start + 4, true);
    for (let at = 0; at < this.end; at += WORDS) {
      if (
        (low & spellings[at + 2]) !== spellings[at] ||
        (high & spellings[at + 3]) !== spellings[at + 1]
      )
        continue;
      this.length = spellings[at + 5];
      return spellings[at + 4];
    }
    return 0;
  }

  /** The bytes from `start` to `end` must be all that decided the level. */
  learn(start: number, end: number, level: number, length: number): void {
    if (
      end - start > LONGEST_SPELLING ||
      this.end === this.spellings.length ||
      this.levelAt(start) !== 0
    )
      return;
    const maskOf = (bytes: number): number => (bytes >= 4 ? -1 : ~(-1 << (8 * Math.max(0, bytes))));
    const lowMask = maskOf(end - start);
    const highMask = maskOf(end - start - 4);
    const low = this.memory.getInt32(start, true) & lowMask;
    const high = this.memory.getInt32(start + 4, true) & highMask;
    this.spellings.set([low, high, lowMask, highMask, level, length], this.end);
    this.end += WORDS;
  }
}
