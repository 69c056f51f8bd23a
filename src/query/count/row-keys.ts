// Numbers the combinations of values that a table's rows have, in the order in which they come.
import { grown } from '../../text/core/value-table';

const LEAST_SLOTS = 128;

function hashOf(words: Int32Array, from: number, width: number): number {
  let hash = 0;
  for (let at = from; at < from + width; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

export class RowKeys {
  size = 0;
  /** The key of each row: `width` words, one for each dimension. */
  words: Int32Array = new Int32Array(0);

  private width = 0;
  /** Each slot holds a row's number plus one. At most half are in use. */
  private slots = new Int32Array(LEAST_SLOTS);

  constructor(private readonly mostRows: number) {}

  /** Forgets the rows, and keeps the memory for reuse. */
  reset(width: number): void {
    // Slots that are mostly empty would not stay in the processor's cache.
    const isSparse = this.slots.length > Math.max(LEAST_SLOTS, 8 * this.size);
    this.slots = isSparse ? new Int32Array(this.slots.length / 2) : this.slots.fill(0);
    this.size = 0;
    this.width = width;
  }

  /** Gives the key's row, or -1 if it is new and there is no room for it. */
  add(key: Int32Array): number {
    const { slots, words, width } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(key, 0, width) & mask; ; slot = (slot + 1) & mask) {
      const row = slots[slot] - 1;
      if (row < 0) return this.append(slot, key);
      let at = 0;
      while (at < width && words[row * width + at] === key[at]) at++;
      if (at === width) return row;
    }
  }

  private append(slot: number, key: Int32Array): number {
    const { size: row, width } = this;
    if (row >= this.mostRows) return -1;
    this.words = grown(this.words, (row + 1) * width);
    for (let at = 0; at < width; at++) this.words[row * width + at] = key[at];
    this.slots[slot] = ++this.size;
    if (2 * this.size > this.slots.length) this.doubleSlots();
    return row;
  }

  private doubleSlots(): void {
    const { words, width } = this;
    const slots = (this.slots = new Int32Array(2 * this.slots.length));
    for (let row = 0; row < this.size; row++) {
      let slot = hashOf(words, row * width, width) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = row + 1;
    }
  }
}
