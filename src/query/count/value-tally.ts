// How many entries have each value of a field and, where that is asked for, when they occur.
import { ValueTable, grown } from '../../text/core/value-table';
import type { TimeRange } from './clock';
import type { CountedRows } from './counted-rows';
import { ChangeLog } from './counted-rows';
import { Cell } from './occurrences';
import { Pictures } from './pictures';

export const MOST_VALUES = 1_000_000;
export const MOST_BYTES_OF_VALUES: number = 512 * 2 ** 20;

/** Once it is full, the counts of the values in it stay exact, and all others go to `unlisted`. */
export class ValueTally implements CountedRows {
  readonly table: ValueTable = new ValueTable(MOST_VALUES, MOST_BYTES_OF_VALUES);
  counts: Float64Array = new Float64Array(0);
  total = 0;
  unlisted = 0;

  /** The first and the last time of each value. Both are NaN where it has none. */
  private extremes = new Float64Array(0);
  private readonly changes = new ChangeLog();

  constructor(readonly pictures: Pictures = new Pictures()) {}

  get size(): number {
    return this.table.size;
  }

  get isFull(): boolean {
    return this.table.isFull;
  }

  get version(): number {
    return this.changes.version;
  }

  text(index: number): string {
    return this.table.text(index);
  }

  countOf(index: number): number {
    return this.counts[index];
  }

  compare(a: number, b: number): number {
    return this.table.compare(a, b);
  }

  changedSince(version: number): Uint32Array {
    return this.changes.since(version, this.size);
  }

  /** `index` is what the table gave. */
  count(index: number, count: number): void {
    this.total += count;
    if (index >= this.counts.length) this.counts = grown(this.counts, index + 1);
    if (index < 0) this.unlisted += count;
    else {
      this.counts[index] += count;
      this.changes.note(index);
    }
  }

  /** Takes in the cell of an Occurrences that starts at `at`. */
  addCell(index: number, cells: Float64Array, at: number): void {
    const first = cells[at + Cell.first];
    const last = cells[at + Cell.last];
    this.pictures.add(index, cells[at + Cell.count], first, last);
    if (index >= 0) this.widen(index, first, last);
  }

  /** Adds all that another tally knows of one of its values. Their pictures must have one axis. */
  absorb(index: number, other: ValueTally, otherIndex: number): void {
    this.count(index, other.counts[otherIndex]);
    const { from, to } = other.timesOf(otherIndex);
    if (index < 0 || Number.isNaN(from)) return;
    this.widen(index, from, to);
    this.pictures.absorb(index, other.pictures, otherIndex);
  }

  timesOf(index: number): TimeRange {
    return { from: this.extremes[2 * index] ?? NaN, to: this.extremes[2 * index + 1] ?? NaN };
  }

  private widen(index: number, from: number, to: number): void {
    const { length } = this.extremes;
    if (2 * index + 2 > length)
      this.extremes = grown(this.extremes, 2 * index + 2).fill(NaN, length);
    const { extremes } = this;
    if (!(extremes[2 * index] <= from)) extremes[2 * index] = from;
    if (!(extremes[2 * index + 1] >= to)) extremes[2 * index + 1] = to;
  }
}
