// Groups anomalies into episodes of trouble, and ranks the episodes.
import { type TimeRange, HOUR, MINUTE } from '../../log/time/civil-time';
import { lastOf } from './buckets';
import { type Anomaly, type Evidence, Severity, RECOVERY, isDefinite } from './evidence';
import { isFailure } from './meanings/classify';

/** The anomalies of one episode. Its times are NaN if their entries have none. */
export interface AnomalyCluster extends TimeRange {
  /** In order of time. */
  readonly anomalies: readonly Anomaly[];
  readonly severity: number;
  readonly goesOn: boolean;
}

/**
 * An anomaly joins an episode if it starts this soon after the last one, or within an hour if the episode has
 * not ended.
 */
export const NEAR = 15 * MINUTE;

/**
 * An episode starts at its first anomaly. A silence counts only if there is nothing else, and a new failure
 * within a minute is preferred to a rise in rate, since its time is more exact.
 */
function onsetOf(anomalies: readonly Anomaly[]): number {
  const noisy = anomalies.filter(({ kind, isTimedExactly }) => isTimedExactly ?? kind !== 'gone');
  const [first] = noisy.length > 0 ? noisy : anomalies;
  if (first.kind !== 'more') return first.from;
  const fresh = noisy.find(({ kind, series }) => kind === 'new' && isFailure(series.meaning));
  return fresh && fresh.from - first.from <= MINUTE ? fresh.from : first.from;
}

/**
 * A burst of new errors, too brief to count by itself, starts the episode if failures follow within a minute.
 */
function clusterOf(
  harmful: readonly Anomaly[],
  briefBursts: readonly Anomaly[] = [],
): AnomalyCluster {
  const onset = onsetOf(harmful);
  const hasFailures = harmful.some(({ series }) => isFailure(series.meaning));
  const early = briefBursts.filter(
    ({ from }) => hasFailures && from < onset && from >= onset - MINUTE,
  );
  const anomalies =
    early.length > 0 ? [...early, ...harmful].sort((a, b) => a.from - b.from) : harmful;
  return {
    anomalies,
    from: onsetOf(anomalies),
    to: anomalies.reduce((most, { to }) => Math.max(most, to), -Infinity),
    severity: anomalies.reduce((most, { severity }) => Math.max(most, severity), 0),
    goesOn: anomalies.some(({ goesOn }) => goesOn),
  };
}

/** An episode of severity `down` is over only once later entries show that. Others also end as the clock moves on. */
export function isOver(
  { judged, now }: Evidence,
  { anomalies, to, severity, goesOn }: AnomalyCluster,
): boolean {
  const time = severity === Severity.down ? judged.to : now;
  return !goesOn && time - to >= RECOVERY.longest && time - lastOf(anomalies).from > NEAR;
}

/** Ongoing episodes come first, then the most severe, then the latest. */
export function clustersOf(anomalies: readonly Anomaly[]): AnomalyCluster[] {
  const harmful = anomalies.filter(({ severity }) => severity > Severity.harmless);
  const undated = harmful.filter(({ from }) => Number.isNaN(from));
  const briefBursts = anomalies.filter(
    ({ severity, kind, series }) =>
      severity === Severity.harmless && kind === 'new' && isDefinite(series),
  );
  const groups: Anomaly[][] = [];
  let latest = -Infinity;
  let end = -Infinity;
  for (const anomaly of harmful
    .filter(({ from }) => !Number.isNaN(from))
    .sort((a, b) => a.from - b.from)) {
    const { from, to } = anomaly;
    const isNear = from - latest <= NEAR || (from - latest <= HOUR && from <= end);
    if (isNear) groups[groups.length - 1].push(anomaly);
    else groups.push([anomaly]);
    latest = from;
    end = isNear ? Math.max(end, to) : to;
  }
  const dated = groups
    .map((group) => clusterOf(group, briefBursts))
    .sort(
      (a, b) => Number(b.goesOn) - Number(a.goesOn) || b.severity - a.severity || b.from - a.from,
    );
  return undated.length > 0 ? [...dated, clusterOf(undated)] : dated;
}
