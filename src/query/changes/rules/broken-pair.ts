// Finds a message that always came with another, and then stops or falls far behind while the other goes on.
import { SECOND } from '../../../log/time/civil-time';
import { type Bucket, binned, countOf, lastOf, longestStep } from '../buckets';
import { type Anomaly, type Evidence, type SourceFacts, Severity } from '../evidence';
import type { Series } from '../series';
import { FEWEST_OCCURRENCES, isExplained, isOwnWork, missedText } from './silence';

/** A source's time is cut into no more steps than this. */
const MOST_STEPS = 400;
/** Two series have diverged where one has less than this share of the other's count. */
const DIVERGED_SHARE = 0.7;
/** Pairs are looked for among this many series of a source, the commonest. */
const MOST_SERIES = 300;
/** The counts of a pair may differ by one plus this share, as when a log starts between the two. */
const SLACK = 0.02;

interface BinnedSeries {
  readonly series: Series;
  readonly buckets: readonly Bucket[];
  readonly step: number;
}

function binnedSeriesOf({ series: all, from, to }: SourceFacts): BinnedSeries[] {
  const fitting =
    SECOND * 2 ** Math.ceil(Math.log2(Math.max(1, (to - from) / MOST_STEPS / SECOND)));
  const step = longestStep(all, fitting);
  return all
    .filter(isOwnWork)
    .map((series) => ({ series, buckets: binned(series.buckets, step), step }))
    .sort((a, b) => b.buckets.length - a.buckets.length)
    .slice(0, MOST_SERIES);
}

/** Whether two lists of buckets have the same counts, but for entries that fell just after a step's end. */
function keepPace(leader: readonly Bucket[], follower: readonly Bucket[], step: number): boolean {
  const total = countOf(leader);
  if (Math.abs(total - countOf(follower)) > 1 + SLACK * total) return false;
  const stepOf = ({ first }: Bucket): number => Math.floor(first / step);
  let unmatched = 0;
  let at = 0;
  const left = follower.map(({ count }) => count);
  for (const bucket of leader) {
    const now = stepOf(bucket);
    while (at < follower.length && (stepOf(follower[at]) < now - 1 || left[at] === 0)) at++;
    let wanted = bucket.count;
    for (let next = at; next < follower.length && stepOf(follower[next]) <= now + 1; next++) {
      const taken = Math.min(wanted, left[next]);
      left[next] -= taken;
      wanted -= taken;
    }
    unmatched += wanted;
  }
  return unmatched <= 1 + SLACK * total;
}

/** The start of the step from which the follower's shortfall, to the end, is greatest. */
function divergenceOf(
  { buckets: leader, step }: BinnedSeries,
  follower: readonly Bucket[],
): number {
  let best = { start: Infinity, shortfall: 0 };
  let shortfall = 0;
  for (let at = leader.length - 1, other = follower.length - 1; at >= 0; at--) {
    const start = Math.floor(leader[at].first / step) * step;
    shortfall += DIVERGED_SHARE * leader[at].count;
    for (; other >= 0 && follower[other].first >= start; other--)
      shortfall -= follower[other].count;
    if (shortfall > best.shortfall) best = { start, shortfall };
  }
  return best.start;
}

/** `stepsInGood` gives the number of steps for which the two kept pace in the good run. */
function divergenceAnomaly(
  evidence: Evidence,
  { series, buckets: own }: BinnedSeries,
  leader: BinnedSeries,
  stepsInGood: () => number,
): Anomaly | undefined {
  const divergence = divergenceOf(leader, own);
  const apart = leader.buckets.filter(({ first }) => first >= divergence);
  if (apart.length < FEWEST_OCCURRENCES) return undefined;
  const together = leader.buckets.slice(0, -apart.length);
  const early = own.filter(({ first }) => first < divergence);
  if (!keepPace(together, early, leader.step)) return undefined;
  if (together.length + stepsInGood() < FEWEST_OCCURRENCES) return undefined;
  const late = own.slice(early.length);
  // In a long step, the follower may have come a few more times before it stopped.
  const hasStopped =
    late.length === 0 || (late.length === 1 && late[0].first < divergence + leader.step);
  const [expected, count] = hasStopped
    ? [countOf(apart) - countOf(late), 0]
    : [countOf(apart), countOf(late)];
  // Two entries may keep pace by chance, so one that only falls behind needs more proof, in this very log.
  if (count > 0 && together.length < 2 * FEWEST_OCCURRENCES) return undefined;
  const range = {
    from: hasStopped ? Math.max(apart[0].first, late.at(0)?.last ?? 0) : apart[0].first,
    to: lastOf(apart).last,
  };
  if (isExplained(evidence, leader.series, range, expected - count)) return undefined;
  return {
    kind: count === 0 ? 'gone' : 'fewer',
    series,
    ...range,
    line: count === 0 ? lastOf(series.buckets).lastLine : late[0].firstLine,
    isTimedExactly: true,
    severity: Severity.degraded,
    goesOn: evidence.goesOn(range.to, (range.to - range.from) / apart.length),
    expected,
    why: (counted) =>
      `${missedText(counted, expected, range.to - range.from)} Until then, one came with each "${leader.series.message}".`,
  };
}

export function brokenPairs(evidence: Evidence): Anomaly[] {
  const { judged } = evidence;
  const good = evidence.good.at(0);
  return [...judged.sources].flatMap(([name, source]) => {
    if (source.isSystemLog) return [];
    const own = binnedSeriesOf(source);
    // Where each log is one source, their names need not agree.
    const goodSource =
      good?.sources.size === 1 ? [...good.sources.values()][0] : good?.sources.get(name);
    const inGood = goodSource ? binnedSeriesOf(goodSource) : [];
    const counterpartIn = (
      all: readonly BinnedSeries[],
      { series }: BinnedSeries,
    ): BinnedSeries | undefined =>
      all.find(
        (each) => each.series.pattern === series.pattern && each.series.level === series.level,
      );
    const leaders = own.filter(({ buckets }) => buckets.length >= FEWEST_OCCURRENCES);
    return (good ? inGood : own)
      .filter(({ buckets }) => buckets.length >= FEWEST_OCCURRENCES)
      .flatMap((each) => {
        const follower = counterpartIn(own, each) ?? { ...each, buckets: [] };
        const anomalies = leaders.flatMap((leader) => {
          const stepsInGood = (): number => {
            if (!good) return 0;
            const counterpart = counterpartIn(inGood, leader);
            return counterpart && keepPace(counterpart.buckets, each.buckets, each.step)
              ? counterpart.buckets.length
              : -Infinity;
          };
          return divergenceAnomaly(evidence, follower, leader, stepsInGood) ?? [];
        });
        return anomalies.sort((a, b) => b.expected - a.expected).slice(0, 1);
      });
  });
}
