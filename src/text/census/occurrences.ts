// When values occur, in a form that is small enough to send from a worker.
import { grown } from '../value-table';
import type { TimeRange } from './entry-time';

/** The picture of when a value occurs has so many columns. */
export const SLICES = 32;

/** A cell holds these numbers, for some entries that have one value and lie in one slice. */
export const Cell = { value: 0, slice: 1, count: 2, first: 3, last: 4 } as const;
export const NUMBERS_PER_CELL = 5;

export class Occurrences {
  private cells = new Float64Array(0);
  private length = 0;
  /** Where the latest cell of each value ends, or 0. */
  private ends = new Uint32Array(0);

  /** `axis` is the time that the slices cover. A time outside it goes in the nearest. */
  constructor(private readonly axis: TimeRange) {}

  add(value: number, time: number): void {
    if (Number.isNaN(time)) return;
    const { from, to } = this.axis;
    const slice = Math.max(
      0,
      Math.min(SLICES - 1, Math.floor((SLICES * (time - from)) / (to - from + 1)) || 0),
    );
    if (value >= this.ends.length) this.ends = grown(this.ends, value + 1024);
    const at = this.ends[value] - NUMBERS_PER_CELL;
    const { cells } = this;
    if (at < 0 || cells[at + Cell.slice] !== slice) return this.addCell(value, slice, time);
    cells[at + Cell.count]++;
    if (time < cells[at + Cell.first]) cells[at + Cell.first] = time;
    if (time > cells[at + Cell.last]) cells[at + Cell.last] = time;
  }

  pack(): Float64Array {
    return this.cells.slice(0, this.length);
  }

  private addCell(value: number, slice: number, time: number): void {
    this.cells = grown(this.cells, this.length + 1024 * NUMBERS_PER_CELL);
    this.cells.set([value, slice, 1, time, time], this.length);
    this.ends[value] = this.length += NUMBERS_PER_CELL;
  }
}
