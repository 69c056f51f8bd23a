// Interns byte strings, numbering them in order of arrival. They are kept in flat arrays, since a million
// strings in a Map would take several times the memory and the time.

/** A table as plain data, which can be sent to another thread. */
export interface PackedValues {
  /** A few spare bytes follow the last value. */
  readonly bytes: Uint8Array;
  /** Where each value starts, and then where the last one ends. */
  readonly starts: Uint32Array;
}

const SPARE_BYTES = 4;
const NUMBER = new DataView(new ArrayBuffer(8 + SPARE_BYTES));

/** Returns `items` if it can hold `length` items, or else a larger copy. */
export function grown<
  Items extends Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array,
>(items: Items, length: number): Items {
  if (length <= items.length) return items;
  const larger = new (items.constructor as new (length: number) => Items)(
    Math.max(length, Math.ceil(1.5 * items.length)),
  );
  larger.set(items);
  return larger;
}

/** The last one to three bytes of a value, or 0. */
function tailOf(view: DataView, at: number, end: number): number {
  return view.getInt32(at, true) & ((1 << (8 * (end - at))) - 1);
}

function mixWord(hash: number, word: number): number {
  return Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x9e3779b1);
}

/** Hashes two words at a time into separate accumulators, so that the processor can overlap them. */
function hashOf(view: DataView, at: number, end: number): number {
  let even = end - at;
  let odd = 0x27d4eb2f;
  for (; at + 8 <= end; at += 8) {
    even = mixWord(even, view.getInt32(at, true));
    odd = mixWord(odd, view.getInt32(at + 4, true));
  }
  if (at + 4 <= end) {
    even = mixWord(even, view.getInt32(at, true));
    at += 4;
  }
  const hash = mixWord(even ^ (even >>> 16), mixWord(odd, tailOf(view, at, end)));
  const mixed = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return mixed ^ (mixed >>> 16);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function textsOf({ bytes, starts }: PackedValues): string[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: starts.length - 1 }, (_, index) =>
    buffer.toString('utf8', starts[index], starts[index + 1]),
  );
}

/** A value is given as a range of a view, which must have four more bytes after it. */
export class ValueTable {
  size = 0;
  /** Set once a limit has been reached. From then on every new value is refused. */
  isFull = false;

  private bytes: Uint8Array = new Uint8Array(1024);
  private view: DataView = viewOf(this.bytes);
  private buffer: Buffer = Buffer.from(this.bytes.buffer);
  private starts = new Uint32Array(64);
  private hashes = new Int32Array(64);
  /** Each slot holds a value's number plus one. At most half are in use. */
  private slots = new Int32Array(128);

  constructor(
    private readonly mostValues: number = Infinity,
    private readonly mostBytes: number = Infinity,
  ) {}

  /** Gives the value's number, or -1 if it is new and there is no room for it. */
  add(view: DataView, start: number, end: number): number {
    const hash = hashOf(view, start, end);
    const slot = this.slotOf(hash, view, start, end);
    return this.slots[slot] > 0 ? this.slots[slot] - 1 : this.append(slot, hash, view, start, end);
  }

  addText(text: string): number {
    const bytes = Buffer.from(`${text}    `);
    return this.add(viewOf(bytes), 0, bytes.length - SPARE_BYTES);
  }

  /** Gives the value's number, or -1 if it has not been added. */
  find(view: DataView, start: number, end: number): number {
    return this.slots[this.slotOf(hashOf(view, start, end), view, start, end)] - 1;
  }

  findText(text: string): number {
    const bytes = Buffer.from(`${text}    `);
    return this.find(viewOf(bytes), 0, bytes.length - SPARE_BYTES);
  }

  /** Adds a number, as eight bytes. */
  addNumber(number: number): number {
    NUMBER.setFloat64(0, number + 0, true);
    return this.add(NUMBER, 0, 8);
  }

  number(index: number): number {
    return this.view.getFloat64(this.starts[index], true);
  }

  /** Returns the number that this table's value `index` has in `other`, or -1. */
  indexIn(other: ValueTable, index: number): number {
    const { view, starts } = this;
    return (
      other.slots[other.slotOf(this.hashes[index], view, starts[index], starts[index + 1])] - 1
    );
  }

  text(index: number): string {
    return this.buffer.toString('utf8', this.starts[index], this.starts[index + 1]);
  }

  /** Orders two values by their bytes, as `LC_ALL=C sort` does. */
  compare(a: number, b: number): number {
    const { bytes, starts } = this;
    const lengthOfA = starts[a + 1] - starts[a];
    const lengthOfB = starts[b + 1] - starts[b];
    for (let at = 0; at < lengthOfA && at < lengthOfB; at++) {
      const difference = bytes[starts[a] + at] - bytes[starts[b] + at];
      if (difference !== 0) return difference;
    }
    return lengthOfA - lengthOfB;
  }

  /** Forgets the values, and keeps the memory for the next. */
  clear(): void {
    this.size = 0;
    this.isFull = false;
    this.slots.fill(0);
  }

  /** Copies out the values numbered [from, to), by default all of them. */
  pack(from: number = 0, to: number = this.size): PackedValues {
    const first = this.starts[from];
    const starts = this.starts.slice(from, to + 1);
    return {
      bytes: this.bytes.slice(first, this.starts[to] + SPARE_BYTES),
      starts: first === 0 ? starts : starts.map((start) => start - first),
    };
  }

  /** The slot that holds the value, or the free one where it belongs. */
  private slotOf(hash: number, view: DataView, start: number, end: number): number {
    const { slots, hashes } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (
      slots[slot] !== 0 &&
      !(hashes[slots[slot] - 1] === hash && this.holds(slots[slot] - 1, view, start, end))
    )
      slot = (slot + 1) & mask;
    return slot;
  }

  private holds(index: number, view: DataView, at: number, end: number): boolean {
    const own = this.view;
    let ownAt = this.starts[index] | 0;
    if ((this.starts[index + 1] | 0) - ownAt !== end - at) return false;
    for (; at + 8 <= end; at += 8) {
      const low = view.getInt32(at, true) ^ own.getInt32(ownAt, true);
      if ((low | (view.getInt32(at + 4, true) ^ own.getInt32(ownAt + 4, true))) !== 0) return false;
      ownAt += 8;
    }
    for (; at < end; at++) if (view.getUint8(at) !== own.getUint8(ownAt++)) return false;
    return true;
  }

  private append(slot: number, hash: number, view: DataView, start: number, end: number): number {
    const from = this.starts[this.size] | 0;
    const to = from + end - start;
    this.isFull ||= this.size >= this.mostValues || to > this.mostBytes;
    if (this.isFull) return -1;
    if (to + SPARE_BYTES > this.bytes.length) {
      this.bytes = grown(this.bytes, to + SPARE_BYTES);
      this.view = viewOf(this.bytes);
      this.buffer = Buffer.from(this.bytes.buffer);
    }
    for (let at = 0; at < end - start; at += 4)
      this.view.setInt32(from + at, view.getInt32(start + at, true), true);
    if (this.size + 2 > this.starts.length) {
      this.starts = grown(this.starts, this.size + 2);
      this.hashes = grown(this.hashes, this.starts.length);
    }
    this.hashes[this.size] = hash;
    this.starts[++this.size] = to;
    this.slots[slot] = this.size;
    if (2 * this.size > this.slots.length) this.doubleSlots();
    return this.size - 1;
  }

  private doubleSlots(): void {
    const slots = (this.slots = new Int32Array(2 * this.slots.length));
    for (let index = 0; index < this.size; index++) {
      let slot = this.hashes[index] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = index + 1;
    }
  }
}
