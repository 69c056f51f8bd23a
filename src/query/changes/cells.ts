// The times of one series' entries, in cells as short as memory allows.
import { firstWhere } from '../../text/core/bisect';

const SHORTEST_HIDING_STEP = 60_000;

/** The entries of one series in one step of time. Lines count from 0, in the document. */
export interface Bucket {
  count: number;
  /** The number of distinct seconds in which the entries came. */
  moments: number;
  first: number;
  last: number;
  firstLine: number;
  lastLine: number;
  /** The longest time between two consecutive entries of the cell. */
  pause: number;
}

export function countOf(cells: readonly Bucket[]): number {
  return cells.reduce((sum, { count }) => sum + count, 0);
}

export function lastOf<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}

export function isSameSecond(a: number, b: number): boolean {
  return Math.floor(a / 1000) === Math.floor(b / 1000);
}

/** The number of distinct seconds that have entries, so that the many lines of one event count once. */
export function momentsOf(cells: readonly Bucket[]): number {
  let moments = 0;
  let previous = NaN;
  for (const cell of cells) {
    moments += cell.moments - Number(isSameSecond(cell.first, previous));
    previous = cell.last;
  }
  return moments;
}

export function inOrder(cells: readonly Bucket[]): Bucket[] {
  return cells.toSorted((a, b) => a.first - b.first || a.firstLine - b.firstLine);
}

/** Joins cells, which are in order of time, into one for each step. */
export function binned(cells: readonly Bucket[], step: number): Bucket[] {
  const bins: Bucket[] = [];
  let open: Bucket | undefined;
  for (const cell of cells) {
    if (!open || Math.floor(cell.first / step) !== Math.floor(open.first / step)) {
      const { count, moments, first, last, firstLine, lastLine, pause } = cell;
      bins.push((open = { count, moments, first, last, firstLine, lastLine, pause }));
      continue;
    }
    open.count += cell.count;
    open.moments += cell.moments - Number(isSameSecond(cell.first, open.last));
    open.pause = Math.max(open.pause, cell.pause, cell.first - open.last);
    if (cell.last >= open.last) open.lastLine = cell.lastLine;
    open.last = Math.max(open.last, cell.last);
    // Cells may overlap, and share seconds.
    open.moments = Math.min(
      open.moments,
      Math.floor(open.last / 1000) - Math.floor(open.first / 1000) + 1,
    );
  }
  return bins;
}

/** The cells that start from one time up to another. */
export function cellsBetween(cells: readonly Bucket[], from: number, to: number): Bucket[] {
  return cells.slice(
    firstWhere(0, cells.length, (at) => cells[at].first >= from),
    firstWhere(0, cells.length, (at) => cells[at].first > to),
  );
}

/** Cuts cells into runs, wherever more than `gap` lies between two. */
export function runsOf(cells: readonly Bucket[], gap: number): Bucket[][] {
  const runs: Bucket[][] = [];
  cells.forEach((cell, at) => {
    if (at === 0 || cell.first - cells[at - 1].last > gap) runs.push([]);
    lastOf(runs).push(cell);
  });
  return runs;
}

/** Running totals of the entries of some series, for counting any range of time. */
export class Traffic {
  private readonly cells: readonly Bucket[];
  private readonly sums: number[] = [0];

  /** The longest step of the series, and the time of their last entry. */
  private readonly step: number;
  private readonly end: number;

  constructor(series: readonly { readonly cells: readonly Bucket[]; readonly step: number }[]) {
    this.step = series.reduce((most, { step }) => Math.max(most, step), 0);
    this.end = series.reduce(
      (most, { cells }) => Math.max(most, cells.at(-1)?.last ?? most),
      -Infinity,
    );
    this.cells = series.flatMap(({ cells }) => cells).sort((a, b) => a.first - b.first);
    this.cells.forEach(({ count }, at) => this.sums.push(this.sums[at] + count));
  }

  get total(): number {
    return lastOf(this.sums);
  }

  before(time: number): number {
    const { cells } = this;
    return this.sums[firstWhere(0, cells.length, (at) => cells[at].first >= time)];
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
