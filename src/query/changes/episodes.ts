// Gathers anomalies into episodes of trouble, and says which one leads.
import { type TimeRange, HOUR, MINUTE } from '../../log/time/civil-time';
import { lastOf } from './cells';
import { type Anomaly, type Evidence, Gravity, RECOVERY, isDefinite } from './evidence';
import { isFailure } from './meanings/classify';

/** Its times are NaN if its entries have none. */
export interface AnomalyCluster extends TimeRange {
  /** They are in order of time. */
  readonly anomalies: readonly Anomaly[];
  readonly gravity: number;
  readonly goesOn: boolean;
}

/** An anomaly joins an episode if it starts this soon after the last, or within an hour while that goes on. */
export const NEAR = 15 * MINUTE;

/** A silence sets the onset only if nothing fails, and a failure that is new is dated best. */
function onsetOf(anomalies: readonly Anomaly[]): number {
  const noisy = anomalies.filter(({ kind, isTimedExactly }) => isTimedExactly ?? kind !== 'gone');
  const [first] = noisy.length > 0 ? noisy : anomalies;
  if (first.kind !== 'more') return first.from;
  const fresh = noisy.find(({ kind, series }) => kind === 'new' && isFailure(series.meaning));
  return fresh && fresh.from - first.from <= MINUTE ? fresh.from : first.from;
}

/** A burst of new errors that is too brief to count by itself is the start, if failures follow at once. */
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
    gravity: anomalies.reduce((most, { gravity }) => Math.max(most, gravity), 0),
    goesOn: anomalies.some(({ goesOn }) => goesOn),
  };
}

/** Only the log's own entries show that what was down is back. Lesser failures also end by the clock. */
export function isOver(
  { judged, now }: Evidence,
  { anomalies, to, gravity, goesOn }: AnomalyCluster,
): boolean {
  const time = gravity === Gravity.down ? judged.to : now;
  return !goesOn && time - to >= RECOVERY.longest && time - lastOf(anomalies).from > NEAR;
}

/** The one that still goes on comes first, then the gravest, and of like ones the latest. */
export function clustersOf(anomalies: readonly Anomaly[]): AnomalyCluster[] {
  const harmful = anomalies.filter(({ gravity }) => gravity > Gravity.harmless);
  const undated = harmful.filter(({ from }) => Number.isNaN(from));
  const briefBursts = anomalies.filter(
    ({ gravity, kind, series }) =>
      gravity === Gravity.harmless && kind === 'new' && isDefinite(series),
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
      (a, b) => Number(b.goesOn) - Number(a.goesOn) || b.gravity - a.gravity || b.from - a.from,
    );
  return undated.length > 0 ? [...dated, clusterOf(undated)] : dated;
}
