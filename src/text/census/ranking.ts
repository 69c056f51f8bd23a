// What a census of values comes to: the values in order, and the figures of those that are numbers.
import { firstWhere } from '../bisect';
import { numberOf } from '../log/entry-tests';
import type { Tallies } from './value-census';
import type { ValueTally } from './value-tally';

/** `different` puts first what the rest of the log lacks, and then what is commoner here than there. */
export type ValueOrder = 'most' | 'rarest' | 'different';

export interface RankedValue {
  /** It is empty for the entries that lack the field. */
  readonly value: string;
  readonly count: number;
  /** From 0 to 1. */
  readonly share: number;
  /** Its share of the rest of the log. It is undefined where there is no rest, or that has too many values to tell. */
  readonly shareOfRest?: number;
  /** These are times on the census's clock, or NaN. */
  readonly first: number;
  readonly last: number;
  /** How many of its entries lie in each slice of the tally's axis. It is empty if that is not known. */
  readonly slices: readonly number[];
}

export interface NumberFigures {
  readonly minimum: number;
  readonly median: number;
  readonly percentile99: number;
  readonly maximum: number;
}

const SHARE_OF_NUMBERS = 0.9;

function countInRest({ taken, rest }: Tallies, index: number): number | undefined {
  const found = taken.table.indexIn(rest.table, index);
  if (found >= 0) return rest.counts[found];
  return rest.table.isFull || rest.total === 0 ? undefined : 0;
}

/** A higher score comes first. */
function scoreOf(tallies: Tallies, order: ValueOrder, index: number): number {
  const { taken, rest } = tallies;
  const count = taken.counts[index];
  if (order !== 'different') return order === 'most' ? count : -count;
  const elsewhere = countInRest(tallies, index);
  if (elsewhere === undefined) return 0;
  // A new value outscores any other, since no logarithm of shares reaches 64.
  if (elsewhere === 0) return 64 * taken.total + count;
  return count * Math.log(count / taken.total / (elsewhere / rest.total));
}

/** The numbers of all the values, the most frequent first and ties by value. */
export function byFrequency({ table, counts }: ValueTally): Uint32Array {
  return Uint32Array.from({ length: table.size }, (_, index) => index).sort(
    (a, b) => counts[b] - counts[a] || table.compare(a, b),
  );
}

/** The first `most` of the values that hold `part`, whatever its case, and how many do hold it. */
export async function rankValues(
  tallies: Tallies,
  { order, part, most }: { order: ValueOrder; part: string; most: number },
  pace: () => Promise<void>,
): Promise<{ values: RankedValue[]; matching: number }> {
  const { taken, rest } = tallies;
  const { table } = taken;
  const wanted = part.toLowerCase();
  let best: { index: number; score: number; count: number }[] = [];
  const compare = (a: (typeof best)[number], b: (typeof best)[number]): number =>
    b.score - a.score || b.count - a.count || table.compare(a.index, b.index);
  let matching = 0;
  for (let index = 0, { size } = table, isCut = false; index < size; index++) {
    if (index % 1024 === 0) await pace();
    if (wanted !== '' && !table.text(index).toLowerCase().includes(wanted)) continue;
    matching++;
    const each = { index, score: scoreOf(tallies, order, index), count: taken.counts[index] };
    if (isCut && compare(each, best[most - 1]) > 0) continue;
    if (best.push(each) < 2 * most) continue;
    best = best.sort(compare).slice(0, most);
    isCut = true;
  }
  const values = best
    .sort(compare)
    .slice(0, most)
    .map(({ index }): RankedValue => {
      const elsewhere = countInRest(tallies, index);
      const { from: first, to: last } = taken.timesOf(index);
      const count = taken.counts[index];
      const shareOfRest = elsewhere === undefined ? undefined : elsewhere / rest.total;
      return {
        value: table.text(index),
        count,
        share: count / taken.total,
        shareOfRest,
        first,
        last,
        slices: taken.slicesOf(index),
      };
    });
  return { values, matching };
}

/** They are exact, by nearest rank. There are none unless most values are numbers, and all were counted. */
export async function figuresOf(
  tally: ValueTally,
  pace: () => Promise<void>,
): Promise<NumberFigures | undefined> {
  const { table } = tally;
  if (table.isFull) return undefined;
  const numbers = new Float64Array(table.size);
  const counts = tally.counts.slice(0, table.size);
  let total = 0;
  let others = 0;
  for (let index = 0; index < numbers.length; index++) {
    if (index % 1024 === 0) await pace();
    const text = table.text(index);
    numbers[index] = numberOf(text);
    if (!Number.isNaN(numbers[index])) total += counts[index];
    else if (text !== '' && text !== '-') others += counts[index];
  }
  if (total === 0 || total < SHARE_OF_NUMBERS * (total + others)) return undefined;
  // A typed array sorts quickly by itself, but not through a function, so counts find their places after.
  const sorted = numbers.filter((number) => !Number.isNaN(number)).sort();
  const sortedCounts = new Float64Array(sorted.length);
  for (let index = 0; index < numbers.length; index++) {
    if (index % 1024 === 0) await pace();
    const number = numbers[index];
    if (!Number.isNaN(number))
      sortedCounts[firstWhere(0, sorted.length, (at) => sorted[at] >= number)] += counts[index];
  }
  const atShare = (share: number): number => {
    let left = Math.max(1, Math.ceil(share * total));
    return sorted[sortedCounts.findIndex((count) => (left -= count) <= 0)];
  };
  return {
    minimum: atShare(0),
    median: atShare(0.5),
    percentile99: atShare(0.99),
    maximum: atShare(1),
  };
}
