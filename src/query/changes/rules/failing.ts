// A failure is trouble if it leaves its usual rate and lasts, or if most of a source's requests fail.
import { MINUTE, SECOND } from '../../../log/time/civil-time';
import { grouped } from '../../../system/numbers';
import {
  type Bucket,
  Traffic,
  binned,
  countOf,
  inOrder,
  lastOf,
  momentsOf,
  runsOf,
} from '../cells';
import {
  type Anomaly,
  type Evidence,
  Gravity,
  isDefinite,
  isLongTail,
  isRequest,
  rangeOf,
} from '../evidence';
import { groupedBy } from '../grouping';
import type { Series } from '../series';
import { type Burst, type Past, burstsIn } from './bursts';
import { occurrence } from './occurrence';

/**
 * A burst lasts if it has at least `moments` distinct seconds, spans `time`, and averages at most `interval`
 * between them.
 */
export const LASTING = { moments: 5, time: 10 * SECOND, interval: 2 * MINUTE } as const;
/** A failure known only by its words, or one at longer intervals, needs this many distinct seconds. */
const MANY_MOMENTS = 20;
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

function pastOf({ good }: Evidence, [series]: readonly Series[]): Past {
  const past = { count: 0, moments: 0, time: 0, work: 0 };
  for (const stretch of good) {
    const twins = isRequest(series)
      ? stretch.series.filter((each) => isRequest(each) && each.meaning === series.meaning)
      : stretch.twinsOf(series);
    const own = twins.filter(({ source }) => source === series.source);
    const cells = inOrder((own.length > 0 ? own : twins).flatMap((each) => each.cells));
    past.count += countOf(cells);
    past.moments += momentsOf(cells);
    past.time += stretch.to - stretch.from || 0;
    past.work += stretch.work.total;
  }
  return past;
}

function isHarm(evidence: Evidence, series: Series, { cells, pastTime }: Burst): boolean {
  const { from, to } = rangeOf(cells);
  const moments = momentsOf(cells.filter(({ first }) => !evidence.isInUpheaval(first)));
  const isDense = to - from <= LASTING.interval * moments;
  if (moments < LASTING.moments || (to - from < LASTING.time && !evidence.goesOn(to))) return false;
  // A few failures stand out only if they far outnumber those that the whole log always has.
  const standsOut = series.meaning === 'slow' || moments >= 3 * evidence.usualFailures(from, to);
  if (isDefinite(series)) return (isDense && standsOut) || moments >= MANY_MOMENTS;
  return isDense && moments >= MANY_MOMENTS && pastTime >= to - from && !evidence.isSettling(from);
}

/** If bursts are usual for a failure, keeps only those at least five times the median size. */
function unusual(bursts: readonly Burst[]): readonly Burst[] {
  if (bursts.length <= MOST_BURSTS) return bursts;
  const sizes = bursts.map(({ cells }) => countOf(cells)).sort((a, b) => a - b);
  return bursts.filter(({ cells }) => countOf(cells) >= 5 * sizes[sizes.length >> 1]);
}

function seriesOfFirst(family: readonly Series[], [{ firstLine }]: readonly Bucket[]): Series {
  return (
    family.find(({ cells }) => cells.some((each) => each.firstLine === firstLine)) ?? family[0]
  );
}

function cellsOf(family: readonly Series[]): Bucket[] {
  const step = family.reduce((most, each) => Math.max(most, each.step), SECOND);
  return binned(inOrder(family.flatMap(({ cells }) => cells)), step);
}

export function risingFailures(evidence: Evidence): Anomaly[] {
  const { judged } = evidence;
  return familiesOf(evidence).flatMap((family) => {
    const [first] = family;
    const start = isLongTail(first) ? first.cells[0].first : judged.sourceOf(first).from;
    const bursts = burstsIn(cellsOf(family), start, judged.work, pastOf(evidence, family));
    return unusual(bursts).map((burst): Anomaly => {
      const { cells, expected, isNew } = burst;
      const series = seriesOfFirst(family, cells);
      const harm = series.meaning === 'slow' ? Gravity.degraded : Gravity.failing;
      const gravity = isHarm(evidence, series, burst) ? harm : Gravity.harmless;
      const usual = expected < 1 ? 'under 1 is' : `${grouped(Math.round(expected))} would be`;
      const remark = !isNew
        ? `, where ${usual} usual`
        : burst === bursts[0]
          ? ', and never before'
          : '';
      const anomaly = occurrence(evidence, series, cells, gravity, remark);
      const isProvisional = anomaly.to - anomaly.from < LASTING.time;
      return { ...anomaly, kind: isNew ? 'new' : 'more', expected, isProvisional };
    });
  });
}

/** This rule needs no past, so it sees a service that has never worked. */
export function mostlyFailing(evidence: Evidence): Anomaly[] {
  return familiesOf(evidence).flatMap((family) => {
    const [first] = family;
    const isOfRequests = isRequest(first);
    if (first.meaning !== 'effect' || !isDefinite(first)) return [];
    if (pastOf(evidence, family).count >= countOf(cellsOf(family)) / 2) return [];
    const isEnough = (run: Bucket[]): boolean =>
      isOfRequests ? countOf(run) >= FEWEST_REQUESTS : momentsOf(run) >= MANY_MOMENTS;
    const runs = runsOf(cellsOf(family), 5 * LASTING.interval).filter(isEnough);
    if (runs.length === 0 || runs.length > MOST_BURSTS) return [];
    const peers = evidence.judged
      .sourceOf(first)
      .series.filter((each) => (isOfRequests ? isRequest(each) : each.service === first.service));
    const all = new Traffic(peers);
    return runs.flatMap((cells) => {
      const { from, to } = rangeOf(cells);
      const isLast = all.before(lastOf(cells).last + SECOND) === all.total;
      const lasts = to - from >= LASTING.time || (isLast && evidence.goesOn(to));
      if (!lasts || 2 * countOf(cells) < all.between(from, to + 1)) return [];
      if (evidence.isInUpheaval(to) && !isLast) return [];
      const anomaly = occurrence(evidence, seriesOfFirst(family, cells), cells, Gravity.failing);
      return [{ ...anomaly, isProvisional: to - from < LASTING.time }];
    });
  });
}
