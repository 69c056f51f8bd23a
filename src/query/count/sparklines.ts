// When each value occurs, in steps of time that double as the log grows. Only steps that have
// entries are kept, so an outlying date costs one step and no more.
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

  private bins = new Map<number, Bin>();
  /** The resolution of the stamps: a second, or a millisecond once any stamp has a fraction. */
  private resolution: number = SECOND;

  /** `length` is the time that the log is thought to cover so far. */
  expect(length: number): void {
    while (this.bins.size === 0 && this.step * 2 * SLICES < length) this.step *= 2;
  }

  /** The entries must lie in one step. With a negative `value`, they only widen the axis. */
  add(value: number, count: number, first: number, last: number): void {
    if (first % SECOND !== 0 || last % SECOND !== 0) this.resolution = 1;
    const bin = this.binWith(first, last, count);
    if (value >= 0) addTo(bin, value, count);
    while (this.bins.size > MOST_STEPS) this.makeRoom();
  }

  /**
   * The returned function counts a value's entries in equal slices of the present usual extent. It gives none
   * for a value past `MOST_SPARKLINES`. A step that spans several slices is shared out among them.
   */
  slicer(): (value: number, times: TimeRange) => number[] {
    const { resolution } = this;
    const { from, to } = this.extent();
    const bins = [...this.bins.values()].filter(({ first, last }) => last >= from && first <= to);
    const placeOf = (time: number): number => (SLICES * (time - from)) / (to + resolution - from);
    return (value, times) => {
      if (value >= MOST_SPARKLINES || Number.isNaN(times.from)) return [];
      const shares = new Array<number>(SLICES).fill(0);
      for (const { first, last, counts } of bins) {
        if (!(counts[value] > 0)) continue;
        const start = placeOf(Math.max(first, times.from, from));
        const end = placeOf(Math.min(last, times.to, to) + resolution);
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
    const bins = [...this.bins.values()].sort((a, b) => a.first - b.first);
    const ends = bins.flatMap(({ first, last, total }) =>
      first === last
        ? [{ time: first, weight: total }]
        : [first, last].map((time) => ({ time, weight: total / 2 })),
    );
    return usualExtent(
      Float64Array.from(ends, ({ time }) => time),
      (index) => ends[index].weight,
    );
  }

  private binWith(first: number, last: number, count: number): Bin {
    const key = Math.floor(first / this.step);
    let bin = this.bins.get(key);
    if (!bin) this.bins.set(key, (bin = { first, last, total: 0, counts: new Uint32Array(0) }));
    bin.first = Math.min(bin.first, first);
    bin.last = Math.max(bin.last, last);
    bin.total += count;
    return bin;
  }

  /** Doubles the step or, if the excess bins are outlying dates, drops the emptier half of those. */
  private makeRoom(): void {
    const { bins } = this;
    const { from, to } = this.extent();
    const outliers = [...bins].filter(([, { first, last }]) => last < from || first > to);
    if (bins.size - outliers.length <= USUAL_STEPS) {
      outliers.sort(([, a], [, b]) => a.total - b.total);
      for (const [key] of outliers.slice(0, outliers.length / 2)) bins.delete(key);
      return;
    }
    this.step *= 2;
    this.bins = new Map();
    for (const { first, last, total, counts } of bins.values()) {
      const bin = this.binWith(first, last, total);
      if (bin.counts.length === 0) bin.counts = counts;
      else counts.forEach((count, value) => count > 0 && addTo(bin, value, count));
    }
  }
}

function addTo(bin: Bin, value: number, count: number): void {
  if (value < MOST_SPARKLINES) (bin.counts = grown(bin.counts, value + 1))[value] += count;
}
