// Caches the few level words that a log uses, so that two 32-bit loads recognise one.
import { kernel } from '../../text/kernel/kernel';

const MOST_WORDS = 16;
const LONGEST_WORD = 8;
/** A word is stored as its low and high four bytes, a mask for each, its level and its length. */
const INTEGERS_PER_WORD = 6;

export class LevelCache {
  /** After `levelAt`, this is the length that was learnt with the level. */
  length = 0;

  private readonly memory = new DataView(kernel().bytes.buffer);
  private readonly words = new Int32Array(MOST_WORDS * INTEGERS_PER_WORD);
  private end = 0;

  /** The level whose word starts at an address in the kernel's memory, or 0. */
  levelAt(start: number): number {
    const { words, memory } = this;
    const low = memory.getInt32(start, true);
    const high = memory.getInt32(start + 4, true);
    for (let at = 0; at < this.end; at += INTEGERS_PER_WORD) {
      if ((low & words[at + 2]) !== words[at] || (high & words[at + 3]) !== words[at + 1]) continue;
      this.length = words[at + 5];
      return words[at + 4];
    }
    return 0;
  }

  /** The bytes from `start` to `end` must be all that decided the level. */
  learn(start: number, end: number, level: number, length: number): void {
    if (end - start > LONGEST_WORD || this.end === this.words.length || this.levelAt(start) !== 0)
      return;
    const maskOf = (bytes: number): number => (bytes >= 4 ? -1 : ~(-1 << (8 * Math.max(0, bytes))));
    const lowMask = maskOf(end - start);
    const highMask = maskOf(end - start - 4);
    const low = this.memory.getInt32(start, true) & lowMask;
    const high = this.memory.getInt32(start + 4, true) & highMask;
    this.words.set([low, high, lowMask, highMask, level, length], this.end);
    this.end += INTEGERS_PER_WORD;
  }
}
