// Ranks the values of a field, and keeps the ranking up to date as the counts grow.
import { grown } from '../../text/core/value-table';
import type { Breakdown } from './breakdown';
import { absentValues } from './absent-values';
import type { GroupFigures } from './row-figures';
import { type Table, ROWS_PER_TURN, allRows } from './table';
import { TournamentTree } from './tournament-tree';

/**
 * `most` ranks by the sum, if a number is measured. `different` puts first what the rest of the log lacks, and
 * then what is commoner among the taken entries than in the rest.
 */
export type ValueOrder = 'most' | 'rarest' | 'different';

export interface RankedValue {
  /** The value is empty for the entries that lack the field. */
  readonly value: string;
  readonly count: number;
  /** From 0 to 1. */
  readonly share: number;
  /**
   * The value's share of the rest of the log. It is undefined if the rest is empty, or too full to list the
   * value.
   */
  readonly shareOfRest?: number;
  /** The value's first and last time on the count's clock, or NaN. */
  readonly first: number;
  readonly last: number;
  /** How many of the value's entries lie in each slice of the log's time. Empty if unknown. */
  readonly slices: readonly number[];
  /** The position of the value's first entry or, if the value is gone, of its last. `placeAt` decodes it. */
  readonly place: number;
  /** The statistics of the measured field, if any entry with this value has a number there. */
  readonly figures?: GroupFigures;
  /** For a value that is gone, how many entries the rest of the log would predict. */
  readonly expected?: number;
}

function countInRest({ taken, rest }: Breakdown, index: number): number | undefined {
  const found = taken.values[0].indexIn(rest.values[0], index);
  if (found >= 0) return rest.countOf(found);
  return rest.isFull || rest.total === 0 ? undefined : 0;
}

/** A higher score comes first. */
function scoreOf(breakdown: Breakdown, order: ValueOrder, index: number): number {
  const { taken, rest } = breakdown;
  const count = taken.countOf(index);
  if (order === 'most' && taken.grouping.measures !== undefined) return taken.figures.sumOf(index);
  if (order !== 'different') return order === 'most' ? count : -count;
  const elsewhere = countInRest(breakdown, index);
  if (elsewhere === undefined) return 0;
  // A new value outscores any other, since no logarithm of shares reaches 64.
  if (elsewhere === 0) return 64 * taken.total + count;
  return count * Math.log(count / taken.total / (elsewhere / rest.total));
}

/** The rows of a table, the most frequent first and ties by value. */
export function byFrequency({ size, values: [values], counts }: Table): Uint32Array {
  return allRows(size).sort((a, b) => counts[b] - counts[a] || values.compare(a, b));
}

/** Ranks the values that contain `part`, ignoring case. */
export class Ranking {
  private readonly tree: TournamentTree;
  private scores = new Float64Array(0);
  private matching = 0;
  /** The rows before this one have been searched for the part. */
  private searched = 0;
  private version = 0;
  private scoredEntries = 0;

  constructor(
    readonly breakdown: Breakdown,
    readonly order: ValueOrder,
    readonly part: string,
  ) {
    const { taken } = breakdown;
    this.tree = new TournamentTree(
      (a, b) =>
        this.scores[b] - this.scores[a] ||
        taken.countOf(b) - taken.countOf(a) ||
        taken.values[0].compare(a, b),
    );
  }

  /** Whether any new entry changes every score. In the other orders it changes only that of its own row. */
  get rescoresAll(): boolean {
    return this.order === 'different';
  }

  /** The first `most` values, and how many contain `part`. Calls must not overlap. */
  async update(
    most: number,
    pace: () => Promise<void>,
  ): Promise<{ values: RankedValue[]; matching: number }> {
    await this.catchUp(pace);
    const { taken, rest, sparklines } = this.breakdown;
    const slicesOf = sparklines.slicer();
    const values = this.tree.best(most).map((index): RankedValue => {
      const elsewhere = countInRest(this.breakdown, index);
      const times = { from: taken.times[2 * index], to: taken.times[2 * index + 1] };
      const count = taken.countOf(index);
      return {
        value: taken.text(index),
        count,
        share: count / taken.total,
        shareOfRest: elsewhere === undefined ? undefined : elsewhere / rest.total,
        first: times.from,
        last: times.to,
        slices: slicesOf(index, times),
        place: taken.places[2 * index],
        figures: taken.figures.of(index),
      };
    });
    return { values, matching: this.matching };
  }

  /** The values that are gone and contain `part`. `lineAt` turns a table's place into a line. */
  async absent(
    lineAt: (place: number) => number,
    pace: () => Promise<void>,
  ): Promise<RankedValue[]> {
    const { rest } = this.breakdown;
    const wanted = this.part.toLowerCase();
    return (await absentValues(this.breakdown, lineAt, pace))
      .map(({ row, expected }): RankedValue => ({
        value: rest.text(row),
        count: 0,
        share: 0,
        shareOfRest: rest.countOf(row) / rest.total,
        first: NaN,
        last: NaN,
        slices: [],
        place: rest.places[2 * row + 1],
        expected,
      }))
      .filter(({ value }) => value.toLowerCase().includes(wanted));
  }

  /** If `pace` throws, the next call makes up for what was left. */
  private async catchUp(pace: () => Promise<void>): Promise<void> {
    const { breakdown, tree, order } = this;
    const { taken, rest } = breakdown;
    const { size, version } = taken;
    const entries = taken.total + rest.total;
    const rows =
      this.rescoresAll && entries !== this.scoredEntries
        ? allRows(size)
        : taken.changedSince(this.version);
    const wanted = this.part.toLowerCase();
    this.scores = grown(this.scores, size);
    for (let at = 0; at < rows.length; at++) {
      if (at % ROWS_PER_TURN === 0) await pace();
      const row = rows[at];
      if (row >= this.searched) {
        this.searched = row + 1;
        if (wanted !== '' && !taken.text(row).toLowerCase().includes(wanted)) continue;
        tree.enter(row);
        this.matching++;
      }
      if (tree.has(row)) this.scores[row] = scoreOf(breakdown, order, row);
    }
    await tree.replay(rows, size, pace);
    this.version = version;
    this.scoredEntries = entries;
  }
}
