// The minimum, maximum and percentiles of a numeric field, kept up to date as its counts grow.
import { firstWhere } from '../../text/core/bisect';
import { numberOf } from '../../log/fields';
import { grown } from '../../text/core/value-table';
import { type Table, ROWS_PER_TURN } from './table';
import { nearestRank } from './histograms';
import type { NumberFigures } from './row-figures';

/** A sorted run of distinct numbers, with how many entries have each. */
interface SortedCounts {
  readonly numbers: number[];
  readonly counts: number[];
  total: number;
}

const SHARE_OF_NUMBERS = 0.9;
const LONGEST_RUN = 512;

export class Figures {
  private readonly runs: SortedCounts[] = [{ numbers: [], counts: [], total: 0 }];
  /** The least number that belongs in each run. */
  private readonly floors: number[] = [-Infinity];
  /** How much of each row's count has been added to the runs. */
  private counted = new Float64Array(0);
  private version = 0;
  private total = 0;
  private others = 0;

  constructor(readonly rows: Table) {}

  /**
   * Returns exact figures, by nearest rank, or undefined if under 90% of values are numbers or the table is
   * full.
   */
  async update(pace: () => Promise<void>): Promise<NumberFigures | undefined> {
    if (this.rows.isFull) return undefined;
    const { version, size } = this.rows;
    const changed = this.rows.changedSince(this.version);
    this.counted = grown(this.counted, size);
    for (let at = 0; at < changed.length; at++) {
      if (at % ROWS_PER_TURN === 0) await pace();
      this.takeIn(changed[at]);
    }
    this.version = version;
    const { total, others } = this;
    if (total === 0 || total < SHARE_OF_NUMBERS * (total + others)) return undefined;
    return {
      minimum: this.atShare(0),
      median: this.atShare(0.5),
      percentile99: this.atShare(0.99),
      maximum: this.atShare(1),
    };
  }

  private takeIn(row: number): void {
    const count = this.rows.countOf(row) - this.counted[row];
    if (count === 0) return;
    this.counted[row] += count;
    const text = this.rows.text(row);
    const number = numberOf(text);
    if (!Number.isNaN(number)) this.add(number, count);
    else if (text !== '' && text !== '-') this.others += count;
  }

  private add(number: number, count: number): void {
    const { runs, floors } = this;
    const index = firstWhere(0, floors.length, (at) => floors[at] > number) - 1;
    const run = runs[index];
    const { numbers, counts } = run;
    const place = firstWhere(0, numbers.length, (at) => numbers[at] >= number);
    if (numbers[place] !== number) {
      numbers.splice(place, 0, number);
      counts.splice(place, 0, 0);
    }
    counts[place] += count;
    run.total += count;
    this.total += count;
    if (numbers.length < LONGEST_RUN) return;
    const upper = counts.splice(LONGEST_RUN / 2);
    const total = upper.reduce((sum, each) => sum + each);
    run.total -= total;
    floors.splice(index + 1, 0, numbers[LONGEST_RUN / 2]);
    runs.splice(index + 1, 0, { numbers: numbers.splice(LONGEST_RUN / 2), counts: upper, total });
  }

  private atShare(share: number): number {
    let left = nearestRank(share, this.total);
    let index = 0;
    while (left > this.runs[index].total) left -= this.runs[index++].total;
    const { numbers, counts } = this.runs[index];
    return numbers[counts.findIndex((count) => (left -= count) <= 0)];
  }
}
