// Finds the stretches in which some entries come far more often than all before them predict.
// It is Page's cumulative sum over Poisson counts, and takes time in proportion to the cells.
import { MINUTE, SECOND } from '../../../log/time/civil-time';
import { type Cell, type Traffic, countOf, momentsOf } from '../cells';

/** How many entries came in how many seconds, over how much time and other work. */
export interface Past {
  count: number;
  moments: number;
  time: number;
  work: number;
}

export interface Burst {
  readonly cells: readonly Cell[];
  readonly expected: number;
  /** No entry came before it, other than in an earlier burst. */
  readonly isNew: boolean;
  /** For how long the usual rate had been seen. */
  readonly pastTime: number;
}

/** A burst has at least this multiple of the usual rate. */
const FACTOR = 5;
/** This is the log of the likelihood ratio that a burst must reach. */
const LEAST_SURPRISE = 10;
/** A burst ends at a pause of this length, and this multiple of its mean interval. */
const PAUSE = { least: 5 * MINUTE, intervals: 10 } as const;

function surpriseOf(count: number, expected: number): number {
  return count > expected ? count * Math.log(count / expected) - count + expected : 0;
}

type Forecast = (from: number, to: number) => number;

/** The index of the cell up to which the entries from `start` on most outrun the forecast. */
function endOfRise(cells: readonly Cell[], start: number, forecast: Forecast): number {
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
function startOfRise(cells: readonly Cell[], forecast: Forecast): number {
  const end = cells[cells.length - 1].last + SECOND;
  let best = { surprise: 0, start: 0 };
  for (let at = cells.length - 1, count = 0; at >= 0; at--) {
    count += cells[at].count;
    const surprise = surpriseOf(count, forecast(cells[at].first, end));
    if (surprise >= best.surprise) best = { surprise, start: at };
  }
  return best.start;
}

/** `cells` last a second or more, and their source was first written to at `start`. */
export function burstsIn(
  cells: readonly Cell[],
  start: number,
  work: Traffic,
  known: Past,
): Burst[] {
  const bursts: Burst[] = [];
  const past = { ...known };
  let cursor = start;
  const pass = (usual: readonly Cell[], until: number): void => {
    past.count += countOf(usual);
    past.moments += momentsOf(usual);
    past.time += Math.max(0, until - cursor);
    past.work += Math.max(0, work.between(cursor, until));
    cursor = Math.max(cursor, until);
  };
  // A busier system may fail more often. One more entry is allowed for what the past has not shown.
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
    // The more entries a past has, the more chances it gives for a clump.
    const needed = LEAST_SURPRISE + Math.log(1 + past.moments);
    // The entries of one second are one piece of evidence.
    const perSecond = past.moments > 0 ? past.count / past.moments : count / momentsOf(rise);
    // A short past may lack even what is common.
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
