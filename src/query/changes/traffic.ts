// How many entries some series have up to any time. Rates go by entries and not by the clock, so
// that a quiet night is no change.
import { firstWhere } from '../../text/core/bisect';
import type { Series } from './census';

export class Traffic {
  /** When each step that has entries starts. */
  readonly starts: readonly number[];

  /** How many entries lie before each of `starts`, and then in all. */
  private readonly sums: number[] = [0];

  constructor(series: readonly Series[]) {
    const counts = new Map<number, number>();
    for (const { cells } of series)
      for (const { start, count } of cells) counts.set(start, (counts.get(start) ?? 0) + count);
    this.starts = [...counts.keys()].sort((a, b) => a - b);
    this.starts.forEach((start, at) => this.sums.push(this.sums[at] + (counts.get(start) ?? 0)));
  }

  get total(): number {
    return this.sums[this.starts.length];
  }

  /** How many entries lie in the steps that start before a time. */
  before(time: number): number {
    return this.sums[firstWhere(0, this.starts.length, (at) => this.starts[at] >= time)];
  }

  /** The same, with the step that starts at that time. */
  through(time: number): number {
    return this.sums[firstWhere(0, this.starts.length, (at) => this.starts[at] > time)];
  }
}
