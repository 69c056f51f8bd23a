// Counts of entries in steps of time. Only steps that have entries are kept, so a wild date costs
// one step and no more.
import { HOUR, MINUTE, SECOND } from '../../log/time/civil-time';
import { LEVEL_NAMES } from '../../log/levels/levels';
import { grown } from '../../text/core/value-table';

/** A step has a count for each level, and then one for the entries that the filters left out. */
export const LEFT_OUT: number = LEVEL_NAMES.length;
export const COUNTS_PER_STEP: number = LEFT_OUT + 1;

/** Each divides the next, so counts can always be made coarser. */
const STEPS: readonly number[] = [1, 5, 10, 50, 100, 500]
  .concat([1, 5, 10, 30].map((count) => count * SECOND))
  .concat([1, 5, 10, 30].map((count) => count * MINUTE))
  .concat(HOUR);

/** The shortest step of which no more than so many cover a length of time. */
export function stepFor(length: number, mostSteps: number): number {
  return STEPS.find((step) => length / step <= mostSteps) ?? HOUR;
}

/** A histogram as plain data, which can be sent to another thread. */
export interface PackedHistogram {
  readonly step: number;
  /** The time at which each step starts, in no order. */
  readonly starts: Float64Array;
  readonly counts: Float64Array;
  /** Whether any time had a fraction of a millisecond. */
  readonly hasFineTimes?: boolean;
}

export class Histogram {
  hasFineTimes = false;

  private indices = new Map<number, number>();
  private counts = new Float64Array(16 * COUNTS_PER_STEP);
  private lastStart = NaN;
  private lastAt = 0;

  /** With more than `mostSteps` in use, it goes over to longer steps, up to an hour. */
  constructor(
    public step: number,
    private readonly mostSteps: number,
  ) {}

  get size(): number {
    return this.indices.size;
  }

  add(time: number, column: number, count: number): void {
    if (!(time >= this.lastStart && time < this.lastStart + this.step)) this.findStep(time);
    this.counts[this.lastAt + column] += count;
    if (time !== Math.floor(time)) this.hasFineTimes = true;
  }

  /** The other's step must divide its own, or be one that it could go over to. */
  addAll({ step, starts, counts, hasFineTimes }: PackedHistogram): void {
    if (hasFineTimes) this.hasFineTimes = true;
    if (step > this.step) this.coarsen(step);
    counts.forEach((count, at) => {
      if (count > 0)
        this.add(starts[Math.floor(at / COUNTS_PER_STEP)], at % COUNTS_PER_STEP, count);
    });
  }

  pack(): PackedHistogram {
    return {
      step: this.step,
      starts: Float64Array.from(this.indices.keys()),
      counts: this.counts.slice(0, this.size * COUNTS_PER_STEP),
      hasFineTimes: this.hasFineTimes,
    };
  }

  private findStep(time: number): void {
    if (this.size > this.mostSteps && this.step < HOUR)
      this.coarsen(STEPS[STEPS.indexOf(this.step) + 1]);
    const start = Math.floor(time / this.step) * this.step;
    let index = this.indices.get(start);
    if (index === undefined) {
      this.indices.set(start, (index = this.size));
      this.counts = grown(this.counts, this.size * COUNTS_PER_STEP);
    }
    this.lastStart = start;
    this.lastAt = index * COUNTS_PER_STEP;
  }

  private coarsen(step: number): void {
    const coarser = new Histogram(step, Infinity);
    coarser.addAll(this.pack());
    this.step = step;
    this.indices = coarser.indices;
    this.counts = coarser.counts;
    this.lastStart = NaN;
  }
}
