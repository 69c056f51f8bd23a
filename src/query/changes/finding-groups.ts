// Groups an episode's anomalies into findings, in this order: what was changed, what failed, and what that broke.
import { HOUR, MINUTE, SECOND } from '../../log/time/civil-time';
import { grouped } from '../../system/numbers';
import { bucketsBetween, countOf, activeSecondsOf } from './buckets';
import type { AnomalyCluster } from './episodes';
import { type Anomaly, type Evidence, Severity, isDefinite, isRequest } from './evidence';
import type { Role } from './report';
import { occurrence } from './rules/occurrence';
import { type Series, withValuesMasked } from './series';
import { spanText } from './time-text';

/** One finding: an anomaly, and the `repeats` that say the same in other words or on other instances. */
export interface FindingGroup {
  readonly role: Role;
  readonly anomaly: Anomaly;
  readonly repeats: Anomaly[];
}

/** A change leads if trouble follows within this time. */
const AT_ONCE = MINUTE;
/** A rare failure explains one that starts within this time of it. */
const TOGETHER = 5 * SECOND;
/** A change that also came in more than this many other seconds is routine. */
const MOST_EARLIER_CHANGES = 5;
const MOST_OF_ROLE: Readonly<Record<Role, number>> = { change: 1, cause: 3, effect: 2, other: 2 };

function changesBefore(evidence: Evidence, { from: onset, anomalies }: AnomalyCluster): Anomaly[] {
  const services = new Set(anomalies.map(({ series }) => series.service));
  const changes = evidence.judged.series.flatMap((series): Anomaly[] => {
    if (!['change', 'stop', 'install'].includes(series.meaning)) return [];
    // A system log always has some changes, so one by another service must be closer to the onset.
    const isBystander =
      evidence.judged.sourceOf(series).isSystemLog && !services.has(series.service);
    if (isBystander && evidence.isNearBootOrInstall(onset) && series.meaning !== 'install')
      return [];
    const lead = isBystander ? TOGETHER : AT_ONCE;
    const buckets = bucketsBetween(series.buckets, onset - lead, onset + SECOND);
    if (
      buckets.length === 0 ||
      activeSecondsOf(series.buckets) - activeSecondsOf(buckets) > MOST_EARLIER_CHANGES
    )
      return [];
    const [{ first, firstLine }] = buckets;
    // A service that is stopped after its own failure, even in the same second, did not fail because of the stop.
    const cameEarlier = (each: Anomaly): boolean =>
      each.from <= first &&
      each.series.source === series.source &&
      each.line < firstLine &&
      isDefinite(each.series);
    if (anomalies.some(cameEarlier)) return [];
    const when = onset - first < 2 * SECOND ? 'just' : spanText(onset - first);
    const why = (): string => `This was done ${when} before the trouble began.`;
    return [{ ...occurrence(evidence, series, buckets, Severity.harmless), why }];
  });
  // The lines of one change come together, and the first is the most informative.
  const latest = changes.reduce((most, { from }) => Math.max(most, from), -Infinity);
  const isOwn = ({ series }: Anomaly): number => Number(services.has(series.service));
  return changes
    .filter(({ from }) => from >= latest - TOGETHER)
    .sort((a, b) => isOwn(b) - isOwn(a) || a.from - b.from || a.line - b.line);
}

/** The failures that start together with a harmful anomaly, and were absent for the hour before the episode. */
function coincidentFailures(
  evidence: Evidence,
  { anomalies, from: onset, to }: AnomalyCluster,
  known: ReadonlySet<Series>,
): Anomaly[] {
  const starts = anomalies.flatMap(({ from }) => (from >= onset ? from : [])).slice(0, 20);
  return evidence.failures.flatMap((series) => {
    if (known.has(series) || isRequest(series) || evidence.goodCounterpartsOf(series).length > 0)
      return [];
    const buckets = bucketsBetween(series.buckets, onset - HOUR, to + TOGETHER);
    const isTogether = (start: number): boolean => Math.abs(buckets[0].first - start) <= TOGETHER;
    return buckets.length > 0 && starts.some(isTogether)
      ? [occurrence(evidence, series, buckets, Severity.harmless)]
      : [];
  });
}

function roleOf(
  { kind, series, severity, from, isTimedExactly }: Anomaly,
  { anomalies }: AnomalyCluster,
): Role {
  if (kind === 'gone' || kind === 'fewer' || kind === 'number') {
    // Routine messages stop after any failure, so that is no cause. A silent source does cause others' timeouts.
    const isWork = kind === 'gone' && !isTimedExactly && severity > Severity.harmless;
    const explains = (each: Anomaly): boolean =>
      isDefinite(each.series) &&
      (kind !== 'number' || each.from < from + AT_ONCE) &&
      (isWork || each.series.meaning !== 'effect') &&
      !(isTimedExactly && each.from > from && each.series.service !== series.service);
    return anomalies.some(explains) ? 'other' : 'cause';
  }
  if (series.meaning === 'effect') return 'effect';
  const isOfFailedService = anomalies.some((each) => each.series.service === series.service);
  return severity > Severity.harmless || isDefinite(series) || isOfFailedService
    ? 'cause'
    : 'other';
}

/** A key that two anomalies share if they belong in one finding. */
function keyOf({ kind, series }: Anomaly): string {
  if (kind === 'number' || kind === 'gone' || kind === 'fewer') return `${kind} ${series.service}`;
  if (isRequest(series)) return 'requests';
  // An init system reports one failure of a service in several lines.
  if (series.meaning === 'cannot-run' && series.service !== (series.program ?? series.source))
    return `failed ${series.service}`;
  return withValuesMasked(series.exceptionLine ?? series.message.replace(/^\S+: \[\w+\] /, ''))
    .split(/\s+/, 7)
    .join(' ');
}

export function findingGroupsOf(
  evidence: Evidence,
  cluster: AnomalyCluster,
  all: readonly Anomaly[],
): FindingGroup[] {
  const { from, to, anomalies } = cluster;
  const lesser = all.filter(
    (each) =>
      each.severity === Severity.harmless &&
      !anomalies.includes(each) &&
      each.from >= from - AT_ONCE &&
      each.from <= Math.min(to, from + AT_ONCE),
  );
  const known = new Set([...anomalies, ...lesser].map(({ series }) => series));
  // A grave event is often logged just after the first failure that it causes.
  const rankOf = ({ from: start, series, kind }: Anomaly): number =>
    (start || 0) -
    (series.meaning === 'grave' ? TOGETHER : 0) +
    (kind === 'more' || kind === 'number' ? TOGETHER : 0);
  const inOrder = [...anomalies, ...lesser, ...coincidentFailures(evidence, cluster, known)].sort(
    (a, b) => rankOf(a) - rankOf(b) || a.line - b.line,
  );
  const groups = new Map<string, FindingGroup>();
  // Some loggers stamp even the empty line that ends a trace.
  const worded = inOrder.filter(({ series }) => /\p{L}/u.test(series.pattern));
  for (const anomaly of worded.length > 0 ? worded : inOrder) {
    const isCounterpart = ({ anomaly: { kind, series } }: FindingGroup): boolean =>
      kind === 'gone' && anomaly.kind === kind && series.pattern === anomaly.series.pattern;
    const group = groups.get(keyOf(anomaly)) ?? [...groups.values()].find(isCounterpart);
    if (group) group.repeats.push(anomaly);
    else groups.set(keyOf(anomaly), { role: roleOf(anomaly, cluster), anomaly, repeats: [] });
  }
  const allGroups = [
    ...changesBefore(evidence, cluster).map((anomaly): FindingGroup => ({
      role: 'change',
      anomaly,
      repeats: [],
    })),
    ...groups.values(),
  ];
  const failing = new Set(anomalies.map(({ series }) => series.service));
  const isHarm = ({ anomaly, repeats }: FindingGroup): boolean =>
    [anomaly, ...repeats].some((each) => anomalies.includes(each));
  return (Object.keys(MOST_OF_ROLE) as Role[]).flatMap((role) => {
    const own = allGroups.filter((each) => each.role === role);
    // A harmless line is ranked first only if it comes from the failing service.
    const leads = (each: FindingGroup): number =>
      Number(isHarm(each) || (each === own[0] && failing.has(each.anomaly.series.service)));
    const ranked = own.toSorted((a, b) => leads(b) - leads(a));
    return ranked.slice(0, MOST_OF_ROLE[role]);
  });
}

/** The share of requests that failed, in the source that has the most of them. */
export function impactOf({ judged }: Evidence, { from, to }: AnomalyCluster): string | undefined {
  const countIn = (some: readonly Series[]): number =>
    some.reduce(
      (sum, { buckets, step }) =>
        sum + countOf(bucketsBetween(buckets, from - Math.max(step, SECOND) + 1, to)),
      0,
    );
  const [worst] = [...judged.sources]
    .map(([name, { series }]) => {
      const requests = series.filter(isRequest);
      return {
        name,
        all: countIn(requests),
        failed: countIn(requests.filter(({ meaning }) => meaning === 'effect')),
      };
    })
    .sort((a, b) => b.failed - a.failed);
  if (!worst?.failed) return undefined;
  const share = Math.max(1, Math.round((100 * worst.failed) / worst.all));
  return `${share}% of requests failed meanwhile: ${grouped(worst.failed)} of ${grouped(worst.all)} in ${worst.name}.`;
}
