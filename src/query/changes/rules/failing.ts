// A failure is trouble if it leaves its usual rate and lasts, or if most of a source's requests fail.
import { MINUTE, SECOND } from '../../../log/time/civil-time';
import { grouped } from '../../../system/numbers';
import {
  type Bucket,
  CumulativeCounts,
  binned,
  countOf,
  inOrder,
  lastOf,
  activeSecondsOf,
  runsOf,
  longestStep,
} from '../buckets';
import {
  type Anomaly,
  type Evidence,
  Severity,
  isDefinite,
  isLongTail,
  isRequest,
  rangeOf,
} from '../evidence';
import { groupedBy } from '../grouping';
import type { Series } from '../series';
import { type Burst, type History, burstsIn } from './bursts';
import { occurrence } from './occurrence';

/**
 * A burst lasts if it has entries in at least `activeSeconds` seconds, spans `time`, and averages at most `interval`
 * between them.
 */
export const LASTING = { activeSeconds: 5, time: 10 * SECOND, interval: 2 * MINUTE } as const;
/** A failure known only by its words, or one at longer intervals, needs this many distinct seconds. */
const MANY_ACTIVE_SECONDS = 20;
/** A failure with more bursts than this is taken to be bursty by nature. */
const MOST_BURSTS = 6;
/** This many requests must fail for their share to mean anything. */
const FEWEST_REQUESTS = 4;

/** The failed requests of a source are judged as one series, since an outage spreads over its paths. */
function familiesOf({ failures }: Evidence): Series[][] {
  const requests = groupedBy(failures.filter(isRequest), ({ source }) => source);
  return [
    ...failures.filter((each) => !isRequest(each)).map((each) => [each]),
    ...requests.values(),
  ];
}

function historyOf({ good }: Evidence, [series]: readonly Series[]): History {
  const history = { count: 0, activeSeconds: 0, time: 0, work: 0 };
  for (const period of good) {
    const counterparts = isRequest(series)
      ? period.series.filter((each) => isRequest(each) && each.meaning === series.meaning)
      : period.counterpartsOf(series);
    const own = counterparts.filter(({ source }) => source === series.source);
    const buckets = inOrder((own.length > 0 ? own : counterparts).flatMap((each) => each.buckets));
    history.count += countOf(buckets);
    history.activeSeconds += activeSecondsOf(buckets);
    history.time += period.to - period.from || 0;
    history.work += period.work.total;
  }
  return history;
}

function isHarm(evidence: Evidence, series: Series, { buckets, historyTime }: Burst): boolean {
  const { from, to } = rangeOf(buckets);
  const activeSeconds = activeSecondsOf(
    buckets.filter(({ first }) => !evidence.isNearBootOrInstall(first)),
  );
  const isDense = to - from <= LASTING.interval * activeSeconds;
  if (activeSeconds < LASTING.activeSeconds || (to - from < LASTING.time && !evidence.goesOn(to)))
    return false;
  // A few failures stand out only if they far outnumber those that the whole log always has.
  const standsOut =
    series.meaning === 'slow' || activeSeconds >= 3 * evidence.usualFailures(from, to);
  if (isDefinite(series)) return (isDense && standsOut) || activeSeconds >= MANY_ACTIVE_SECONDS;
  return (
    isDense &&
    activeSeconds >= MANY_ACTIVE_SECONDS &&
    historyTime >= to - from &&
    !evidence.isSettling(from)
  );
}

/** If bursts are usual for a failure, keeps only those at least five times the median size. */
function unusual(bursts: readonly Burst[]): readonly Burst[] {
  if (bursts.length <= MOST_BURSTS) return bursts;
  const sizes = bursts.map(({ buckets }) => countOf(buckets)).sort((a, b) => a - b);
  return bursts.filter(({ buckets }) => countOf(buckets) >= 5 * sizes[sizes.length >> 1]);
}

function seriesOfFirst(family: readonly Series[], [{ firstLine }]: readonly Bucket[]): Series {
  return (
    family.find(({ buckets }) => buckets.some((each) => each.firstLine === firstLine)) ?? family[0]
  );
}

function bucketsOf(family: readonly Series[]): Bucket[] {
  const step = longestStep(family, SECOND);
  return binned(inOrder(family.flatMap(({ buckets }) => buckets)), step);
}

export function risingFailures(evidence: Evidence): Anomaly[] {
  const { judged } = evidence;
  return familiesOf(evidence).flatMap((family) => {
    const [first] = family;
    const start = isLongTail(first) ? first.buckets[0].first : judged.sourceOf(first).from;
    const bursts = burstsIn(bucketsOf(family), start, judged.work, historyOf(evidence, family));
    return unusual(bursts).map((burst): Anomaly => {
      const { buckets, expected, isNew } = burst;
      const series = seriesOfFirst(family, buckets);
      const harm = series.meaning === 'slow' ? Severity.degraded : Severity.failing;
      const severity = isHarm(evidence, series, burst) ? harm : Severity.harmless;
      const usual = expected < 1 ? 'under 1 is' : `${grouped(Math.round(expected))} would be`;
      const remark = !isNew
        ? `, where ${usual} usual`
        : burst === bursts[0]
          ? ', and never before'
          : '';
      const anomaly = occurrence(evidence, series, buckets, severity, remark);
      const isProvisional = anomaly.to - anomaly.from < LASTING.time;
      return { ...anomaly, kind: isNew ? 'new' : 'more', expected, isProvisional };
    });
  });
}

/** This rule needs no history, so it sees a service that has never worked. */
export function mostlyFailing(evidence: Evidence): Anomaly[] {
  return familiesOf(evidence).flatMap((family) => {
    const [first] = family;
    const isOfRequests = isRequest(first);
    if (first.meaning !== 'effect' || !isDefinite(first)) return [];
    if (historyOf(evidence, family).count >= countOf(bucketsOf(family)) / 2) return [];
    const isEnough = (run: Bucket[]): boolean =>
      isOfRequests ? countOf(run) >= FEWEST_REQUESTS : activeSecondsOf(run) >= MANY_ACTIVE_SECONDS;
    const runs = runsOf(bucketsOf(family), 5 * LASTING.interval).filter(isEnough);
    if (runs.length === 0 || runs.length > MOST_BURSTS) return [];
    const peers = evidence.judged
      .sourceOf(first)
      .series.filter((each) => (isOfRequests ? isRequest(each) : each.service === first.service));
    const all = new CumulativeCounts(peers);
    return runs.flatMap((buckets) => {
      const { from, to } = rangeOf(buckets);
      const isLast = all.before(lastOf(buckets).last + SECOND) === all.total;
      const lasts = to - from >= LASTING.time || (isLast && evidence.goesOn(to));
      if (!lasts || 2 * countOf(buckets) < all.between(from, to + 1)) return [];
      if (evidence.isNearBootOrInstall(to) && !isLast) return [];
      const anomaly = occurrence(
        evidence,
        seriesOfFirst(family, buckets),
        buckets,
        Severity.failing,
      );
      return [{ ...anomaly, isProvisional: to - from < LASTING.time }];
    });
  });
}
