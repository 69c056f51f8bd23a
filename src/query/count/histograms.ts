// How often each number occurs in each row of a table, in bounded memory.
import { firstWhere } from '../../text/core/bisect';

/** Past this many distinct pairs of a row and a number, numbers within 1/128 of each other share a bin. */
export const MOST_EXACT_BINS = 1_000_000;
export const MOST_BINS = 6_000_000;

/** The precision does not depend on the order in which the numbers came. */
export type Precision = 'exact' | 'rounded' | 'lost';

export interface PackedHistograms {
  readonly precision: Precision;
  /** Each slot has a row, the least number of its bin, and a count. The count is 0 in a free slot. */
  readonly slots: Float64Array;
}

const SLOT = 3;
const FULLEST = 0.75;
const FIRST_SLOTS = 64;
/** The mask keeps a double's sign, its exponent and the first seven bits of its fraction. */
const ROUNDING_MASK = ~0x1fff;
const DOUBLE = new DataView(new ArrayBuffer(8));

/** The 1-based rank of a percentile by the nearest-rank method, which never interpolates. */
export function nearestRank(share: number, total: number): number {
  return Math.max(1, Math.ceil(share * total));
}

function roundedBits(number: number): number {
  DOUBLE.setFloat64(0, number, true);
  return DOUBLE.getInt32(4, true) & ROUNDING_MASK;
}

export class Histograms {
  precision: Precision = 'exact';

  private slots = new Float64Array(SLOT * FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private size = 0;
  /** The slots in use, sorted by row, and where each row starts. The index is built when first needed. */
  private index?: { readonly order: Uint32Array; readonly starts: Uint32Array };

  add(row: number, number: number, count: number): void {
    if (this.precision === 'lost') return;
    this.index = undefined;
    if (!this.put(row, number, count)) return;
    if (this.size > MOST_BINS) this.lower('lost');
    else if (this.size > MOST_EXACT_BINS && this.precision === 'exact') this.lower('rounded');
    else if (this.size > FULLEST * this.mask) this.refill(2 * (this.mask + 1));
  }

  /** Adds pairs of a row and a number. `rows` maps each pair's row to a row here, or to -1 to skip it. */
  addPairs(pairs: Float64Array, rows: Int32Array): void {
    for (let at = 0; at < pairs.length; at += 2)
      if (rows[pairs[at]] >= 0) this.add(rows[pairs[at]], pairs[at + 1], 1);
  }

  /** Merges other histograms into these. `rows` maps each of their rows to a row here, or to -1 to skip it. */
  absorb({ precision, slots }: PackedHistograms, rows: Int32Array): void {
    if (precision !== 'exact' && this.precision !== 'lost') this.lower(precision);
    for (let at = 0; at < slots.length; at += SLOT)
      if (slots[at + 2] > 0 && rows[slots[at]] >= 0)
        this.add(rows[slots[at]], slots[at + 1], slots[at + 2]);
  }

  pack(): PackedHistograms {
    return { precision: this.precision, slots: this.slots.slice() };
  }

  /** The percentiles of a non-empty row, for `shares` from 0 to 1. They are NaN once the precision is lost. */
  percentiles(row: number, shares: readonly number[]): number[] {
    if (this.precision === 'lost') return shares.map(() => NaN);
    const { slots } = this;
    const { order, starts } = (this.index ??= this.indexed());
    const bins = order.subarray(starts[row], starts[row + 1]);
    bins.sort((a, b) => slots[a + 1] - slots[b + 1]);
    const ranks: number[] = [];
    let total = 0;
    for (const at of bins) ranks.push((total += slots[at + 2]));
    return shares.map((share) => {
      const rank = nearestRank(share, total);
      return slots[bins[firstWhere(0, ranks.length, (at) => ranks[at] >= rank)] + 1];
    });
  }

  private slotOf(row: number, number: number): number {
    const rounded = roundedBits(number);
    const bits =
      this.precision === 'exact'
        ? DOUBLE.getInt32(4, true) ^ Math.imul(DOUBLE.getInt32(0, true), 0x27d4eb2f)
        : rounded;
    let hash = Math.imul(bits ^ (bits >>> 15) ^ Math.imul(row, 0x9e3779b1), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    return (hash ^ (hash >>> 16)) & this.mask;
  }

  /** Tells whether the bin is new. */
  private put(row: number, number: number, count: number): boolean {
    const { slots, mask } = this;
    const isExact = this.precision === 'exact';
    const rounded = isExact ? 0 : roundedBits(number);
    for (let slot = this.slotOf(row, number); ; slot = (slot + 1) & mask) {
      const at = SLOT * slot;
      if (slots[at + 2] === 0) {
        slots[at] = row;
        slots[at + 1] = number;
        slots[at + 2] = count;
        this.size++;
        return true;
      }
      const held = slots[at + 1];
      if (slots[at] !== row || (held !== number && (isExact || roundedBits(held) !== rounded)))
        continue;
      if (number < held) slots[at + 1] = number;
      slots[at + 2] += count;
      return false;
    }
  }

  private lower(precision: Precision): void {
    this.precision = precision;
    if (precision === 'lost') this.slots = new Float64Array(0);
    else this.refill(this.mask + 1);
  }

  private refill(length: number): void {
    const old = this.slots;
    this.slots = new Float64Array(SLOT * length);
    this.mask = length - 1;
    this.size = 0;
    for (let at = 0; at < old.length; at += SLOT)
      if (old[at + 2] > 0) this.put(old[at], old[at + 1], old[at + 2]);
  }

  private indexed(): { order: Uint32Array; starts: Uint32Array } {
    const { slots } = this;
    let lastRow = 0;
    for (let at = 0; at < slots.length; at += SLOT) lastRow = Math.max(lastRow, slots[at]);
    const starts = new Uint32Array(lastRow + 2);
    for (let at = 0; at < slots.length; at += SLOT) if (slots[at + 2] > 0) starts[slots[at]]++;
    for (let row = 1; row < starts.length; row++) starts[row] += starts[row - 1];
    const order = new Uint32Array(this.size);
    for (let at = 0; at < slots.length; at += SLOT)
      if (slots[at + 2] > 0) order[--starts[slots[at]]] = at;
    return { order, starts };
  }
}
