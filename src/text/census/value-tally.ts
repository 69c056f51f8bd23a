// How many entries have each value of a field and, where that is asked for, when they occur.
import { ValueTable, grown } from '../value-table';
import type { TimeRange } from './clock';
import { Cell, SLICES } from './occurrences';

export const MOST_VALUES = 1_000_000;
export const MOST_BYTES_OF_VALUES: number = 512 * 2 ** 20;
/** Later values have only their first and last time to be pictured by. */
const MOST_VALUES_PICTURED = 100_000;

/** Once it is full, the counts of the values in it stay exact, and all others go to `unlisted`. */
export class ValueTally {
  readonly table: ValueTable = new ValueTable(MOST_VALUES, MOST_BYTES_OF_VALUES);
  counts: Float64Array = new Float64Array(0);
  total = 0;
  unlisted = 0;

  /** The first and the last time of each value. Both are NaN where it has none. */
  private extremes = new Float64Array(0);
  private slices = new Uint32Array(0);

  /** `axis` is the time that the slices cover. */
  constructor(readonly axis: TimeRange) {}

  /** `index` is what the table gave. */
  count(index: number, count: number): void {
    this.total += count;
    if (index >= this.counts.length) this.counts = grown(this.counts, index + 1);
    if (index < 0) this.unlisted += count;
    else this.counts[index] += count;
  }

  /** Takes in the cell of an Occurrences that starts at `at`. */
  addCell(index: number, cells: Float64Array, at: number): void {
    if (index < 0) return;
    this.widen(index, cells[at + Cell.first], cells[at + Cell.last]);
    if (index < MOST_VALUES_PICTURED)
      this.slices[index * SLICES + cells[at + Cell.slice]] += cells[at + Cell.count];
  }

  /** Adds all that another tally knows of one of its values. */
  absorb(index: number, other: ValueTally, otherIndex: number): void {
    this.count(index, other.counts[otherIndex]);
    const { from, to } = other.timesOf(otherIndex);
    if (index < 0 || Number.isNaN(from)) return;
    this.widen(index, from, to);
    if (index < MOST_VALUES_PICTURED)
      other
        .slicesOf(otherIndex)
        .forEach((count, slice) => (this.slices[index * SLICES + slice] += count));
  }

  timesOf(index: number): TimeRange {
    return { from: this.extremes[2 * index] ?? NaN, to: this.extremes[2 * index + 1] ?? NaN };
  }

  /** It is empty for a value that came too late to be pictured. */
  slicesOf(index: number): number[] {
    return index < MOST_VALUES_PICTURED
      ? [...this.slices.subarray(index * SLICES, (index + 1) * SLICES)]
      : [];
  }

  private widen(index: number, from: number, to: number): void {
    const { length } = this.extremes;
    if (2 * index + 2 > length) {
      this.extremes = grown(this.extremes, 2 * index + 2).fill(NaN, length);
      this.slices = grown(
        this.slices,
        Math.min(MOST_VALUES_PICTURED, Math.ceil(this.extremes.length / 2)) * SLICES,
      );
    }
    const { extremes } = this;
    if (!(extremes[2 * index] <= from)) extremes[2 * index] = from;
    if (!(extremes[2 * index + 1] >= to)) extremes[2 * index + 1] = to;
  }
}
