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
    // Cells may overlap, and share seconds.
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

/** Running totals of the entries of some series, for counting any range of time. */
export class CumulativeCounts {
  private readonly buckets: readonly Bucket[];
  private readonly sums: number[] = [0];

  /** The longest step of the series, and the time of their last entry. */
  private readonly step: number;
  private readonly end: number;

  constructor(series: readonly { readonly buckets: readonly Bucket[]; readonly step: number }[]) {
    this.step = longestStep(series);
    this.end = series.reduce(
      (most, { buckets }) => Math.max(most, buckets.at(-1)?.last ?? most),
      -Infinity,
    );
    this.buckets = series.flatMap(({ buckets }) => buckets).sort((a, b) => a.first - b.first);
    this.buckets.forEach(({ count }, at) => this.sums.push(this.sums[at] + count));
  }

  get total(): number {
    return lastOf(this.sums);
  }

  before(time: number): number {
    const { buckets } = this;
    return this.sums[firstWhere(0, buckets.length, (at) => buckets[at].first >= time)];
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
