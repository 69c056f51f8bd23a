// Gathers anomalies into episodes of trouble, and says which one leads.
import { type TimeRange, HOUR, MINUTE } from '../../log/time/civil-time';
import { type Anomaly, Gravity } from './evidence';
import { isFailure } from './meanings/classify';

/** Its times are NaN if its entries have none. */
export interface Outage extends TimeRange {
  /** They all do harm, and are in order of time. */
  readonly anomalies: readonly Anomaly[];
  readonly gravity: number;
  readonly goesOn: boolean;
}

/** An anomaly joins an episode if it starts this soon after the last, or within an hour while that goes on. */
const NEAR = 15 * MINUTE;

/** Something that stops sets the onset only if nothing fails, and a failure that is new is dated best. */
function onsetOf(anomalies: readonly Anomaly[]): number {
  const noisy = anomalies.filter(({ kind }) => kind !== 'gone' && kind !== 'fewer');
  const [first] = noisy.length > 0 ? noisy : anomalies;
  if (first.kind !== 'more') return first.from;
  const fresh = noisy.find(({ kind, series }) => kind === 'new' && isFailure(series.meaning));
  return fresh && fresh.from - first.from <= MINUTE ? fresh.from : first.from;
}

function outageOf(anomalies: readonly Anomaly[]): Outage {
  return {
    anomalies,
    from: onsetOf(anomalies),
    to: anomalies.reduce((most, { to }) => Math.max(most, to), -Infinity),
    gravity: anomalies.reduce((most, { gravity }) => Math.max(most, gravity), 0),
    goesOn: anomalies.some(({ goesOn }) => goesOn),
  };
}

/** The one that still goes on comes first, then the gravest, and of like ones the latest. */
export function outagesOf(anomalies: readonly Anomaly[]): Outage[] {
  const harmful = anomalies.filter(({ gravity }) => gravity > Gravity.harmless);
  const undated = harmful.filter(({ from }) => Number.isNaN(from));
  const groups: Anomaly[][] = [];
  let [latest, end] = [-Infinity, -Infinity];
  for (const anomaly of harmful
    .filter(({ from }) => !Number.isNaN(from))
    .sort((a, b) => a.from - b.from)) {
    const { from, to } = anomaly;
    const isNear = from - latest <= NEAR || (from - latest <= HOUR && from <= end);
    if (isNear) groups[groups.length - 1].push(anomaly);
    else groups.push([anomaly]);
    [latest, end] = [from, isNear ? Math.max(end, to) : to];
  }
  const dated = groups
    .map(outageOf)
    .sort(
      (a, b) => Number(b.goesOn) - Number(a.goesOn) || b.gravity - a.gravity || b.from - a.from,
    );
  return undated.length > 0 ? [...dated, outageOf(undated)] : dated;
}
