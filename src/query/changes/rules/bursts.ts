// Finds the periods in which some entries come far more often than the earlier ones predict.
// The method is Page's cumulative sum (CUSUM) over Poisson counts, and is linear in the number of buckets.
import { MINUTE, SECOND } from '../../../log/time/civil-time';
import { type Bucket, type CumulativeCounts, countOf, activeSecondsOf } from '../buckets';

/** The history of a series: its entries, the distinct seconds that had any, the time, and the other entries. */
export interface History {
  count: number;
  activeSeconds: number;
  time: number;
  work: number;
}

export interface Burst {
  readonly buckets: readonly Bucket[];
  readonly expected: number;
  /** Whether no entry came before the burst, other than in an earlier one. */
  readonly isNew: boolean;
  /** For how long the usual rate had been seen. */
  readonly historyTime: number;
}

/** A burst has at least this multiple of the usual rate. */
const FACTOR = 5;
/** The log-likelihood ratio that a burst must reach. */
const LEAST_LOG_LIKELIHOOD_RATIO = 10;
/** A burst ends at a pause longer than both `least` and `intervals` times its mean interval. */
const PAUSE = { least: 5 * MINUTE, intervals: 10 } as const;

function logLikelihoodRatio(count: number, expected: number): number {
  return count > expected ? count * Math.log(count / expected) - count + expected : 0;
}

type Forecast = (from: number, to: number) => number;

/** The index of the bucket up to which the entries from `start` on exceed the forecast by the most. */
function endOfRise(buckets: readonly Bucket[], start: number, forecast: Forecast): number {
  let best = { score: 0, end: start };
  for (let at = start, score = 0; at < buckets.length; at++) {
    const { count, first, last } = buckets[at];
    const since = at > start ? buckets[at - 1].last : first;
    const interval = (since - buckets[start].first) / (at - start - 1);
    if (at - start > 2 && first - since > Math.max(PAUSE.least, PAUSE.intervals * interval)) break;
    score -= (FACTOR - 1) * forecast(since, last);
    // The rise has ended if the wait for this bucket has cost more than its entries make up for.
    if (at > start && score <= -count) break;
    score += count * Math.log(FACTOR);
    if (score > best.score) best = { score, end: at };
    if (score < best.score / 2 - LEAST_LOG_LIKELIHOOD_RATIO) break;
  }
  return best.end;
}

/** The index of the bucket at which the rate most likely changed, so that a usual entry is not taken for the start. */
function startOfRise(buckets: readonly Bucket[], forecast: Forecast): number {
  const end = buckets[buckets.length - 1].last + SECOND;
  let best = { ratio: 0, start: 0 };
  for (let at = buckets.length - 1, count = 0; at >= 0; at--) {
    count += buckets[at].count;
    const ratio = logLikelihoodRatio(count, forecast(buckets[at].first, end));
    if (ratio >= best.ratio) best = { ratio, start: at };
  }
  return best.start;
}

/** `buckets` must be binned by a second or more. `start` is the time of their source's first entry. */
export function burstsIn(
  buckets: readonly Bucket[],
  start: number,
  work: CumulativeCounts,
  known: History,
): Burst[] {
  const bursts: Burst[] = [];
  const history = { ...known };
  let cursor = start;
  const addToHistory = (usual: readonly Bucket[], until: number): void => {
    history.count += countOf(usual);
    history.activeSeconds += activeSecondsOf(usual);
    history.time += Math.max(0, until - cursor);
    history.work += Math.max(0, work.between(cursor, until));
    cursor = Math.max(cursor, until);
  };
  // A busier system may fail more often. The history counts one extra entry, so an empty one still has a rate.
  const forecast: Forecast = (from, to) => {
    const byTime = (to - from) / Math.max(history.time, 1);
    const byWork = history.work > history.count ? work.between(from, to) / history.work : 0;
    return history.count * Math.max(byTime, byWork) + byTime;
  };
  for (let at = 0; at < buckets.length;) {
    addToHistory([], buckets[at].first);
    const rise = buckets.slice(at, endOfRise(buckets, at, forecast) + 1);
    at += rise.length;
    const lead = rise.splice(0, startOfRise(rise, forecast));
    addToHistory(lead, rise[0].first);
    const end = rise[rise.length - 1].last + SECOND;
    const count = countOf(rise);
    const hiddenShare =
      history.work > history.count ? work.hiddenBetween(rise[0].first, end) / history.work : 0;
    const expected = Math.max(forecast(rise[0].first, end), history.count * hiddenShare);
    // The more entries the history has, the more likely a cluster is by chance, so the threshold rises.
    const needed = LEAST_LOG_LIKELIHOOD_RATIO + Math.log(1 + history.activeSeconds);
    // The entries of one second are one piece of evidence.
    const perSecond =
      history.activeSeconds > 0
        ? history.count / history.activeSeconds
        : count / activeSecondsOf(rise);
    // A short history may lack even a common message, and so proves nothing.
    const isHistoryLongEnough =
      (count * history.time) / (end - rise[0].first) >= FACTOR * perSecond;
    if (
      !isHistoryLongEnough ||
      count < FACTOR * expected ||
      logLikelihoodRatio(count, expected) < needed * perSecond
    )
      addToHistory(rise, end);
    else {
      const isNew = history.count === 0;
      bursts.push({
        buckets: rise,
        expected: isNew ? 0 : expected,
        isNew,
        historyTime: history.time,
      });
      cursor = end;
    }
  }
  return bursts;
}
