// Statistics of one numeric field for each row of a table.
import { grown } from '../../text/core/value-table';
import { Histograms, type PackedHistograms, type Precision } from './histograms';

export interface NumberFigures {
  readonly minimum: number;
  readonly median: number;
  readonly percentile99: number;
  readonly maximum: number;
}

export interface GroupFigures extends NumberFigures {
  /** How many of the row's entries have a number. */
  readonly count: number;
  readonly sum: number;
}

export interface PackedFigures {
  /** Pairs of a row and a number, which have yet to be added up. */
  readonly noted: Float64Array;
  readonly stats: Float64Array;
  readonly histograms: PackedHistograms;
}

/** The offsets of a row's statistics. `error` is what rounding took from `sum`, and `magnitude` is the sum without signs. */
const Stat = {
  count: 0,
  minimum: 1,
  maximum: 2,
  sum: 3,
  error: 4,
  magnitude: 5,
} as const;
const STATS_PER_ROW = 6;
const SURE_DIGITS = 15;

/** Drops the digits that come only from holding decimal fractions in binary. */
function withoutNoise(sum: number, magnitude: number): number {
  const decimals = SURE_DIGITS - 1 - Math.floor(Math.log10(magnitude));
  return Number(decimals > 100 ? sum.toPrecision(SURE_DIGITS) : sum.toFixed(Math.max(0, decimals)));
}

export class RowFigures {
  /** How many numbers have been added up. */
  total = 0;

  private noted = new Float64Array(0);
  private notedLength = 0;
  private stats = new Float64Array(0);
  private histograms = new Histograms();

  /** The precision of the percentiles. The other figures are always exact. */
  get precision(): Precision {
    return this.histograms.precision;
  }

  clear(): void {
    this.total = this.notedLength = 0;
    this.stats = new Float64Array(0);
    this.histograms = new Histograms();
  }

  /** Lists a number without adding it up, since few numbers come twice in one row of one task. */
  note(row: number, number: number): void {
    if (this.notedLength + 2 > this.noted.length)
      this.noted = grown(this.noted, this.notedLength + 4096);
    this.noted[this.notedLength++] = row;
    // Adding 0 turns -0 into 0.
    this.noted[this.notedLength++] = number + 0;
  }

  pack(): PackedFigures {
    return {
      noted: this.noted.slice(0, this.notedLength),
      stats: this.stats.slice(),
      histograms: this.histograms.pack(),
    };
  }

  /** Merges other figures into these. `rows` maps each of their rows to a row here, or to -1 to skip it. */
  add({ noted, stats, histograms }: PackedFigures, rows: Int32Array): void {
    for (let at = 0; at < noted.length; at += 2) {
      const row = rows[noted[at]];
      const number = noted[at + 1];
      if (row < 0) continue;
      this.accumulate(row, 1, number, number, number, 0, Math.abs(number));
    }
    this.histograms.addPairs(noted, rows);
    rows.forEach((row, from) => {
      if (row < 0 || !(stats[STATS_PER_ROW * from] > 0)) return;
      const [count, least, most, sum, error, magnitude] = stats.subarray(STATS_PER_ROW * from);
      this.accumulate(row, count, least, most, sum, error, magnitude);
    });
    this.histograms.absorb(histograms, rows);
  }

  /**
   * Returns undefined for a row with no number. Percentiles are by nearest rank, or NaN if precision was lost.
   */
  of(row: number): GroupFigures | undefined {
    if (!(this.stats[STATS_PER_ROW * row] > 0)) return undefined;
    const [count, minimum, maximum, rough, error, magnitude] = this.stats.subarray(
      STATS_PER_ROW * row,
    );
    const [median, percentile99] = this.histograms.percentiles(row, [0.5, 0.99]);
    const sum = count === 1 ? minimum : withoutNoise(rough + error, magnitude);
    return { count, minimum, median, percentile99, maximum, sum };
  }

  /** A row's sum, or 0 if it has no number. This is quicker than `of`. */
  sumOf(row: number): number {
    return this.stats.at(STATS_PER_ROW * row + Stat.sum) ?? 0;
  }

  private accumulate(
    row: number,
    count: number,
    least: number,
    most: number,
    sum: number,
    error: number,
    magnitude: number,
  ): void {
    const at = STATS_PER_ROW * row;
    if (at + STATS_PER_ROW > this.stats.length) this.stats = grown(this.stats, at + STATS_PER_ROW);
    const { stats } = this;
    const isFirst = stats[at + Stat.count] === 0;
    if (isFirst || least < stats[at + Stat.minimum]) stats[at + Stat.minimum] = least;
    if (isFirst || most > stats[at + Stat.maximum]) stats[at + Stat.maximum] = most;
    const before = stats[at + Stat.sum];
    const after = (stats[at + Stat.sum] = before + sum);
    const added = after - before;
    stats[at + Stat.error] += before - (after - added) + (sum - added) + error;
    stats[at + Stat.magnitude] += magnitude;
    stats[at + Stat.count] += count;
    this.total += count;
  }
}
