// Runs of bits in 32-bit words, lowest bit first.

export function bitArray(bitCount: number): Uint32Array {
  return new Uint32Array(Math.ceil(bitCount / 32));
}

export function popCount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function hasBit(words: Uint32Array, index: number): boolean {
  return ((words[index >>> 5] >>> index) & 1) === 1;
}

export function setBit(words: Uint32Array, index: number): void {
  words[index >>> 5] |= 1 << index;
}

/** Returns the first set bit at or after `from`, or -1 if there is none. */
export function nextBit(words: Uint32Array, from: number): number {
  let mask = -1 << from;
  for (let index = from >>> 5; index < words.length; index++) {
    const word = words[index] & mask;
    if (word !== 0) return index * 32 + 31 - Math.clz32(word & -word);
    mask = -1;
  }
  return -1;
}

/** Returns the last set bit at or before `from`, or -1 if there is none. */
export function previousBit(words: Uint32Array, from: number): number {
  let mask = -1 >>> (31 - (from & 31));
  for (let index = from >> 5; index >= 0; index--) {
    const word = words[index] & mask;
    if (word !== 0) return index * 32 + 31 - Math.clz32(word);
    mask = -1;
  }
  return -1;
}

/** Counts the set bits before bit `end`. */
export function countBits(words: Uint32Array, end: number): number {
  let count = 0;
  for (let index = 0; index < end >>> 5; index++) {
    if (words[index] !== 0) count += popCount(words[index]);
  }
  return end & 31 ? count + popCount(words[end >>> 5] & ~(-1 << end)) : count;
}

export function fillBits(words: Uint32Array, from: number, to: number, value: boolean): void {
  while (from < to) {
    const count = Math.min(32 - (from & 31), to - from);
    const mask = (-1 >>> (32 - count)) << from;
    words[from >>> 5] = value ? words[from >>> 5] | mask : words[from >>> 5] & ~mask;
    from += count;
  }
}

/** Returns the 32 bits that start at bit `from`. */
function wordFrom(words: Uint32Array, from: number): number {
  const index = from >>> 5;
  const next = (from & 31) !== 0 && index + 1 < words.length ? words[index + 1] << -from : 0;
  return (words[index] >>> from) | next;
}

function copyWholeWords(source: Uint32Array, from: number, target: Uint32Array): void {
  const first = from >>> 5;
  if ((from & 31) === 0) return target.set(source.subarray(first, first + target.length));
  for (let index = 0; index < target.length; index++) {
    target[index] = (source[first + index] >>> from) | (source[first + index + 1] << -from);
  }
}

export function copyBits(
  source: Uint32Array,
  sourceFrom: number,
  target: Uint32Array,
  targetFrom: number,
  bitCount: number,
): void {
  const copyPartOfWord = (done: number, count: number): void => {
    if (count === 0) return;
    const to = targetFrom + done;
    const mask = (-1 >>> (32 - count)) << to;
    target[to >>> 5] =
      (target[to >>> 5] & ~mask) | ((wordFrom(source, sourceFrom + done) << to) & mask);
  };
  const head = Math.min(bitCount, -targetFrom & 31);
  const tail = (bitCount - head) & 31;
  const first = (targetFrom + head) >>> 5;
  copyPartOfWord(0, head);
  copyWholeWords(
    source,
    sourceFrom + head,
    target.subarray(first, first + ((bitCount - head) >>> 5)),
  );
  copyPartOfWord(bitCount - tail, tail);
}

/** Collects bits whose number is not known beforehand. */
export class BitWriter {
  private words: Uint32Array = bitArray(4096);

  set(index: number): void {
    if (index >>> 5 >= this.words.length) this.words = this.take(2 * (index + 1));
    setBit(this.words, index);
  }

  /** Copies the first `count` of `bits` into this writer, starting at `index`. */
  copy(bits: Uint32Array, index: number, count: number): void {
    if (index + count > 32 * this.words.length) this.words = this.take(2 * (index + count));
    copyBits(bits, 0, this.words, index, count);
  }

  has(index: number): boolean {
    return hasBit(this.words, index);
  }

  /** Returns the first set bit at or after `index`, or -1. */
  next(index: number): number {
    return nextBit(this.words, index);
  }

  /** Returns a copy of the words, sized for `bitCount` bits. */
  take(bitCount: number): Uint32Array {
    const words = bitArray(bitCount);
    words.set(this.words.subarray(0, words.length));
    return words;
  }
}

/**
 * Extends each set bit forward up to, but not including, the next bit in `stops`. Changes `bits` in place
 * and returns it. `carry` is the value of the bit before the first.
 */
export function spreadForward(bits: Uint32Array, stops: Uint32Array, carry: boolean): Uint32Array {
  for (let index = 0, last = Number(carry); index < bits.length; index++) {
    const open = ~stops[index];
    const seeds = ((bits[index] << 1) | last) & open;
    // Adding a bit to a run of ones carries it to the run's end.
    bits[index] |= (((seeds + open) ^ open) | seeds) & open;
    last = bits[index] >>> 31;
  }
  return bits;
}
