// Counts of one series' entries over time, in buckets that are as short as memory allows.
import { firstWhere } from '../../text/core/bisect';

const SHORTEST_HIDING_STEP = 60_000;

/** The entries of one series in one step of time. Lines count from 0, in the document. */
export interface Bucket {
  count: number;
  /** The number of distinct seconds in which the entries came. */
  activeSeconds: number;
  first: number;
  last: number;
  firstLine: number;
  lastLine: number;
  /** The longest time between two consecutive entries of the bucket. */
  pause: number;
}

export function countOf(buckets: readonly Bucket[]): number {
  return buckets.reduce((sum, { count }) => sum + count, 0);
}

export function lastOf<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}

/** The longest step of some series, or `least` if that is longer. */
export function longestStep(
  series: readonly { readonly step: number }[],
  least: number = 0,
): number {
  return series.reduce((most, { step }) => Math.max(most, step), least);
}

export function isSameSecond(a: number, b: number): boolean {
  return Math.floor(a / 1000) === Math.floor(b / 1000);
}

/** The number of distinct seconds that have entries, so that the many lines of one event count once. */
export function activeSecondsOf(buckets: readonly Bucket[]): number {
  let activeSeconds = 0;
  let previous = NaN;
  for (const bucket of buckets) {
    activeSeconds += bucket.activeSeconds - Number(isSameSecond(bucket.first, previous));
    previous = bucket.last;
  }
  return activeSeconds;
}

export function inOrder(buckets: readonly Bucket[]): Bucket[] {
  return buckets.toSorted((a, b) => a.first - b.first || a.firstLine - b.firstLine);
}

/** Joins buckets, which are in order of time, into one for each step. */
export function binned(buckets: readonly Bucket[], step: number): Bucket[] {
  const bins: Bucket[] = [];
  let open: Bucket | undefined;
  for (const bucket of buckets) {
    if (!open || Math.floor(bucket.first / step) !== Math.floor(open.first / step)) {
      const { count, activeSeconds, first, last, firstLine, lastLine, pause } = bucket;
      bins.push((open = { count, activeSeconds, first, last, firstLine, lastLine, pause }));
      continue;
    }
    open.count += bucket.count;
    open.activeSeconds += bucket.activeSeconds - Number(isSameSecond(bucket.first, open.last));
    open.pause = Math.max(open.pause, bucket.pause, bucket.first - open.last);
    if (bucket.last >= open.last) open.lastLine = bucket.lastLine;
    open.last = Math.max(open.last, bucket.last);
    // Buckets may overlap, and share seconds.
    open.activeSeconds = Math.min(
      open.activeSeconds,
      Math.floor(open.last / 1000) - Math.floor(open.first / 1000) + 1,
    );
  }
  return bins;
}

/** The buckets that start from one time up to another. */
export function bucketsBetween(buckets: readonly Bucket[], from: number, to: number): Bucket[] {
  return buckets.slice(
    firstWhere(0, buckets.length, (at) => buckets[at].first >= from),
    firstWhere(0, buckets.length, (at) => buckets[at].first > to),
  );
}

/** Cuts buckets into runs, wherever more than `gap` lies between two. */
export function runsOf(buckets: readonly Bucket[], gap: number): Bucket[][] {
  const runs: Bucket[][] = [];
  buckets.forEach((bucket, at) => {
    if (at === 0 || bucket.first - buckets[at - 1].last > gap) runs.push([]);
    lastOf(runs).push(bucket);
  });
  return runs;
}

/** The times at which the buckets of some series start, in order, and a count of entries for each. */
export function sortedStarts(series: readonly { readonly buckets: readonly Bucket[] }[]): {
  times: Float64Array;
  counts: Float64Array;
} {
  const times = new Float64Array(series.reduce((sum, { buckets }) => sum + buckets.length, 0));
  let filled = 0;
  for (const { buckets } of series) for (const { first } of buckets) times[filled++] = first;
  // Numbers sort several times faster than objects. Most buckets hold one entry, so few need to be looked up.
  times.sort();
  const counts = new Float64Array(times.length).fill(1);
  for (const { buckets } of series)
    for (const { count, first } of buckets)
      if (count !== 1) counts[indexOfTime(times, first)] += count - 1;
  return { times, counts };
}

/** The index of the first of some sorted times that is not before `time`. */
function indexOfTime(times: Float64Array, time: number): number {
  return firstWhere(0, times.length, (at) => times[at] >= time);
}

/** Running totals of the entries of some series, for counting any range of time. */
export class CumulativeCounts {
  private readonly times: Float64Array;
  /** For each of the times, the entries up to and including its own. */
  private readonly sums: Float64Array;

  /** The longest step of the series, and the time of their last entry. */
  private readonly step: number;
  private readonly end: number;

  constructor(series: readonly { readonly buckets: readonly Bucket[]; readonly step: number }[]) {
    this.step = longestStep(series);
    this.end = series.reduce(
      (most, { buckets }) => Math.max(most, buckets.at(-1)?.last ?? most),
      -Infinity,
    );
    ({ times: this.times, counts: this.sums } = sortedStarts(series));
    for (let at = 1; at < this.sums.length; at++) this.sums[at] += this.sums[at - 1];
  }

  get total(): number {
    return this.sums.at(-1) ?? 0;
  }

  before(time: number): number {
    const index = indexOfTime(this.times, time);
    return index > 0 ? this.sums[index - 1] : 0;
  }

  between(from: number, to: number): number {
    return this.before(to) - this.before(from);
  }

  /**
   * Estimates the entries in a range that long steps hide, assuming that the rest of those steps kept the
   * rate of the step before them. Returns 0 if steps are shorter than a minute.
   */
  hiddenBetween(from: number, to: number): number {
    const { step } = this;
    if (step < SHORTEST_HIDING_STEP) return 0;
    const start = Math.floor(from / step) * step;
    const end = Math.ceil(to / step) * step;
    const rest = from - start + Math.max(0, Math.min(end, this.end) - to);
    return this.between(start, end) - (rest * this.between(start - step, start)) / step;
  }
}
