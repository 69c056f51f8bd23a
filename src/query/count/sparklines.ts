// When each value occurs, in steps of time that double as the log grows. Only steps that have
// entries are kept, so a wild date costs one step and no more.
import { SECOND } from '../../log/time/civil-time';
import { grown } from '../../text/core/value-table';
import type { TimeRange } from './entry-time';
import { usualExtent } from '../../log/time/extent';

/** The number of columns in a sparkline. */
const SLICES = 32;
/** Steps double only if the usual extent needs more than this many, so none is wider than a slice. */
const USUAL_STEPS = 2 * SLICES + 2;
const MOST_STEPS = 3 * SLICES;
/** Ten doublings give exactly a second, so longer steps hold whole seconds. */
const SHORTEST_STEP = SECOND / 1024;
/** Only this many values get a sparkline. Later ones have just their first and last time. */
const MOST_SPARKLINES = 100_000;

interface Bin {
  /** `first`, `last` and `total` cover all the bin's entries, including those with no sparkline. */
  first: number;
  last: number;
  total: number;
  /** The number of entries for each value. */
  counts: Uint32Array;
}

export class Sparklines {
  /** The length of a step. Steps are laid out from time 0, so shorter ones add up to longer ones. */
  step: number = SHORTEST_STEP;

  private steps = new Map<number, Bin>();
  /** The resolution of the stamps: a second, or a millisecond once any stamp has a fraction. */
  private grain: number = SECOND;

  /** `length` is the time that the log is thought to cover so far. */
  expect(length: number): void {
    while (this.steps.size === 0 && this.step * 2 * SLICES < length) this.step *= 2;
  }

  /** The entries must lie in one step. With a negative `value`, they only widen the axis. */
  add(value: number, count: number, first: number, last: number): void {
    if (first % SECOND !== 0 || last % SECOND !== 0) this.grain = 1;
    const step = this.stepWith(first, last, count);
    if (value >= 0) addTo(step, value, count);
    while (this.steps.size > MOST_STEPS) this.makeRoom();
  }

  /**
   * The returned function counts a value's entries in equal slices of the present usual extent. It gives none
   * for a value past `MOST_SPARKLINES`. A step that spans several slices is shared out among them.
   */
  slicer(): (value: number, times: TimeRange) => number[] {
    const { grain } = this;
    const { from, to } = this.extent();
    const steps = [...this.steps.values()].filter(({ first, last }) => last >= from && first <= to);
    const placeOf = (time: number): number => (SLICES * (time - from)) / (to + grain - from);
    return (value, times) => {
      if (value >= MOST_SPARKLINES || Number.isNaN(times.from)) return [];
      const shares = new Array<number>(SLICES).fill(0);
      for (const { first, last, counts } of steps) {
        if (!(counts[value] > 0)) continue;
        const start = placeOf(Math.max(first, times.from, from));
        const end = placeOf(Math.min(last, times.to, to) + grain);
        for (let slice = Math.floor(start); slice < end && slice < SLICES; slice++)
          shares[slice] +=
            (counts[value] * (Math.min(end, slice + 1) - Math.max(start, slice))) / (end - start);
      }
      // Rounding the running sum keeps the entries whole, and loses none.
      let sum = 0;
      return shares.map((share) => -Math.round(sum) + Math.round((sum += share)));
    };
  }

  private extent(): TimeRange {
    const steps = [...this.steps.values()].sort((a, b) => a.first - b.first);
    const ends = steps.flatMap(({ first, last, total }) =>
      first === last
        ? [{ time: first, weight: total }]
        : [first, last].map((time) => ({ time, weight: total / 2 })),
    );
    return usualExtent(
      Float64Array.from(ends, ({ time }) => time),
      (index) => ends[index].weight,
    );
  }

  private stepWith(first: number, last: number, count: number): Bin {
    const key = Math.floor(first / this.step);
    let step = this.steps.get(key);
    if (!step) this.steps.set(key, (step = { first, last, total: 0, counts: new Uint32Array(0) }));
    step.first = Math.min(step.first, first);
    step.last = Math.max(step.last, last);
    step.total += count;
    return step;
  }

  /** Doubles the step or, if the excess steps are outlying dates, drops the emptier half of those. */
  private makeRoom(): void {
    const { steps } = this;
    const { from, to } = this.extent();
    const wild = [...steps].filter(([, { first, last }]) => last < from || first > to);
    if (steps.size - wild.length <= USUAL_STEPS) {
      wild.sort(([, a], [, b]) => a.total - b.total);
      for (const [key] of wild.slice(0, wild.length / 2)) steps.delete(key);
      return;
    }
    this.step *= 2;
    this.steps = new Map();
    for (const { first, last, total, counts } of steps.values()) {
      const step = this.stepWith(first, last, total);
      if (step.counts.length === 0) step.counts = counts;
      else counts.forEach((count, value) => count > 0 && addTo(step, value, count));
    }
  }
}

function addTo(step: Bin, value: number, count: number): void {
  if (value < MOST_SPARKLINES) (step.counts = grown(step.counts, value + 1))[value] += count;
}
