// When values occur, in a form that is small enough to send from a worker.
import { grown } from '../../text/core/value-table';

/** A cell holds these numbers, for some entries that have one value and lie in one step. */
export const Cell = { value: 0, step: 1, count: 2, first: 3, last: 4 } as const;
export const NUMBERS_PER_CELL = 5;

/** The value of the entries that the filters left out. */
export const NO_VALUE = -1;

export class Occurrences {
  private cells = new Float64Array(0);
  private length = 0;
  /** Where the latest cell of each value ends, or 0. NO_VALUE comes first. */
  private ends = new Uint32Array(0);

  constructor(private readonly stepLength: number) {}

  add(value: number, time: number): void {
    if (Number.isNaN(time)) return;
    const step = Math.floor(time / this.stepLength);
    if (value + 1 >= this.ends.length) this.ends = grown(this.ends, value + 1024);
    const at = this.ends[value + 1] - NUMBERS_PER_CELL;
    const { cells } = this;
    if (at < 0 || cells[at + Cell.step] !== step) return this.addCell(value, step, time);
    cells[at + Cell.count]++;
    if (time < cells[at + Cell.first]) cells[at + Cell.first] = time;
    if (time > cells[at + Cell.last]) cells[at + Cell.last] = time;
  }

  pack(): Float64Array {
    return this.cells.slice(0, this.length);
  }

  private addCell(value: number, step: number, time: number): void {
    this.cells = grown(this.cells, this.length + 1024 * NUMBERS_PER_CELL);
    this.cells.set([value, step, 1, time, time], this.length);
    this.ends[value + 1] = this.length += NUMBERS_PER_CELL;
  }
}
