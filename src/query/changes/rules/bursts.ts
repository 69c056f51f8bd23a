// Finds the stretches in which some entries come far more often than all before them predict.
// The method is Page's cumulative sum (CUSUM) over Poisson counts, and is linear in the number of cells.
import { MINUTE, SECOND } from '../../../log/time/civil-time';
import { type Bucket, type Traffic, countOf, momentsOf } from '../cells';

/** The history of a series: its entries, the distinct seconds that had any, the time, and the other traffic. */
export interface Past {
  count: number;
  moments: number;
  time: number;
  work: number;
}

export interface Burst {
  readonly cells: readonly Bucket[];
  readonly expected: number;
  /** Whether no entry came before the burst, other than in an earlier one. */
  readonly isNew: boolean;
  /** For how long the usual rate had been seen. */
  readonly pastTime: number;
}

/** A burst has at least this multiple of the usual rate. */
const FACTOR = 5;
/** The log-likelihood ratio that a burst must reach. */
const LEAST_SURPRISE = 10;
/** A burst ends at a pause longer than both `least` and `intervals` times its mean interval. */
const PAUSE = { least: 5 * MINUTE, intervals: 10 } as const;

function surpriseOf(count: number, expected: number): number {
  return count > expected ? count * Math.log(count / expected) - count + expected : 0;
}

type Forecast = (from: number, to: number) => number;

/** The index of the cell up to which the entries from `start` on most outrun the forecast. */
function endOfRise(cells: readonly Bucket[], start: number, forecast: Forecast): number {
  let best = { score: 0, end: start };
  for (let at = start, score = 0; at < cells.length; at++) {
    const { count, first, last } = cells[at];
    const since = at > start ? cells[at - 1].last : first;
    const interval = (since - cells[start].first) / (at - start - 1);
    if (at - start > 2 && first - since > Math.max(PAUSE.least, PAUSE.intervals * interval)) break;
    score -= (FACTOR - 1) * forecast(since, last);
    if (
      at > start &&
      (score + count * Math.log(FACTOR) <= 0 || (first - since > 0 && score <= -count))
    )
      break;
    score += count * Math.log(FACTOR);
    if (score > best.score) best = { score, end: at };
    if (score < best.score / 2 - LEAST_SURPRISE) break;
  }
  return best.end;
}

/** The index of the cell at which the rate most likely changed, so that a usual entry does not pass for the start. */
function startOfRise(cells: readonly Bucket[], forecast: Forecast): number {
  const end = cells[cells.length - 1].last + SECOND;
  let best = { surprise: 0, start: 0 };
  for (let at = cells.length - 1, count = 0; at >= 0; at--) {
    count += cells[at].count;
    const surprise = surpriseOf(count, forecast(cells[at].first, end));
    if (surprise >= best.surprise) best = { surprise, start: at };
  }
  return best.start;
}

/** `cells` must be binned by a second or more. `start` is the time of their source's first entry. */
export function burstsIn(
  cells: readonly Bucket[],
  start: number,
  work: Traffic,
  known: Past,
): Burst[] {
  const bursts: Burst[] = [];
  const past = { ...known };
  let cursor = start;
  const pass = (usual: readonly Bucket[], until: number): void => {
    past.count += countOf(usual);
    past.moments += momentsOf(usual);
    past.time += Math.max(0, until - cursor);
    past.work += Math.max(0, work.between(cursor, until));
    cursor = Math.max(cursor, until);
  };
  // A busier system may fail more often. The past counts one extra entry, so an empty one still has a rate.
  const forecast: Forecast = (from, to) => {
    const byTime = (to - from) / Math.max(past.time, 1);
    const byWork = past.work > past.count ? work.between(from, to) / past.work : 0;
    return past.count * Math.max(byTime, byWork) + byTime;
  };
  for (let at = 0; at < cells.length;) {
    pass([], cells[at].first);
    const rise = cells.slice(at, endOfRise(cells, at, forecast) + 1);
    at += rise.length;
    const lead = rise.splice(0, startOfRise(rise, forecast));
    pass(lead, rise[0].first);
    const end = rise[rise.length - 1].last + SECOND;
    const count = countOf(rise);
    const hiddenShare =
      past.work > past.count ? work.hiddenBetween(rise[0].first, end) / past.work : 0;
    const expected = Math.max(forecast(rise[0].first, end), past.count * hiddenShare);
    // The more entries the past has, the more likely a cluster is by chance, so the threshold rises.
    const needed = LEAST_SURPRISE + Math.log(1 + past.moments);
    // The entries of one second are one piece of evidence.
    const perSecond = past.moments > 0 ? past.count / past.moments : count / momentsOf(rise);
    // A short past may lack even a common message, and so proves nothing.
    const isPastTelling = (count * past.time) / (end - rise[0].first) >= FACTOR * perSecond;
    if (
      !isPastTelling ||
      count < FACTOR * expected ||
      surpriseOf(count, expected) < needed * perSecond
    )
      pass(rise, end);
    else {
      const isNew = past.count === 0;
      bursts.push({ cells: rise, expected: isNew ? 0 : expected, isNew, pastTime: past.time });
      cursor = end;
    }
  }
  return bursts;
}
