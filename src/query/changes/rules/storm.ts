// A failure that was always there takes a far larger share of the log for a while.
import { type Series, countOf } from '../census';
import { type Evidence, type Sign, isFailure } from './evidence';

const TIMES_AS_COMMON = 5;
const FEWEST_EXTRA = 20;
/** This is the log of the likelihood ratio. Failures come in bunches, so it is set far above chance. */
export const LEAST_SURPRISE = 30;
/** With no good run, so much of the log must come first. */
const LEAD_IN = 0.1;

export function surpriseOf(count: number, expected: number): number {
  return (count > 0 ? count * Math.log(count / expected) : 0) - count + expected;
}

/** It takes the stretch of cells that its share of all before makes least likely. */
function signOf(evidence: Evidence, series: Series): Sign | undefined {
  const { traffic, total, goodTotal } = evidence;
  const { cells } = series;
  const ends = cells.map(({ start }) => traffic.through(start));
  const inGood = evidence.goodCountOf(series);
  let best = { surprise: LEAST_SURPRISE, from: -1, to: -1, count: 0, expected: 0 };
  for (let from = 0, earlier = inGood; from < cells.length; earlier += cells[from++].count) {
    const before = traffic.before(cells[from].start);
    if (before + goodTotal < LEAD_IN * total) continue;
    const share = (earlier + 1) / (before + goodTotal);
    for (let to = from, count = 0; to < cells.length; to++) {
      count += cells[to].count;
      const expected = share * (ends[to] - before);
      if (count < Math.max(TIMES_AS_COMMON * expected, expected + FEWEST_EXTRA)) continue;
      // Against a doubled rate, a usual failure just before the storm does not pass for its start.
      const surprise = surpriseOf(count, 2 * expected);
      if (surprise > best.surprise) best = { surprise, from, to, count, expected };
    }
  }
  if (best.from < 0) return undefined;
  const { from, to, count, expected } = best;
  const isNew = from === 0 && inGood === 0;
  return {
    kind: isNew ? 'new' : 'more',
    series,
    time: cells[from].first,
    end: cells[to].last,
    line: cells[from].firstLine,
    count,
    expected: isNew ? 0 : Math.round(expected),
    why: isNew
      ? `This failure was never seen before, and then came ${count} times.`
      : `This failure came ${count} times, where its earlier share of the log would give ${Math.round(expected)}.`,
  };
}

export function storms(evidence: Evidence): Sign[] {
  return evidence.judged.series
    .filter((each) => isFailure(each) && countOf(each.cells) >= FEWEST_EXTRA)
    .flatMap((each) => signOf(evidence, each) ?? []);
}
