// A service that cannot run is trouble if it fails again and again, or is never heard of again.
import { Level } from '../../../log/levels/levels';
import { MINUTE, SECOND } from '../../../log/time/civil-time';
import { type Cell, lastOf, momentsOf, runsOf } from '../cells';
import { type Anomaly, type Evidence, Gravity } from '../evidence';
import type { Meaning } from '../meanings/table';
import type { Series } from '../series';
import { isBeingStopped, occasionsOf } from './grave';
import { occurrence } from './occurrence';

/** A loop is this many failed attempts, each within the time of the one before. */
const LOOP = { attempts: 3, within: 10 * MINUTE } as const;
const SIGNS_OF_LIFE: readonly Meaning[] = ['routine', 'start', 'change'];
/** A program may write for this long as it dies. */
const DYING = 5 * SECOND;

/** What fails once in each boot is in no loop, however often the machine boots. */
function isLoop(evidence: Evidence, cells: readonly Cell[]): boolean {
  const times = runsOf(cells, SECOND / 4).map(([{ first }]) => first);
  let attempts = 0;
  return times.some((to, at) => {
    const from = times[at - 1] ?? -Infinity;
    const isRetry = to - from <= LOOP.within && !evidence.happened(['boot'], { from, to });
    return (attempts = isRetry ? attempts + 1 : 1) >= LOOP.attempts;
  });
}

/** The failures after which the service was started again at once. */
function crashesOf(evidence: Evidence, { service }: Series, cells: readonly Cell[]): Cell[] {
  return cells.filter(
    ({ last }) =>
      !evidence.isInUpheaval(last) &&
      evidence.happened(['start'], { from: last, to: last + MINUTE }, service),
  );
}

function staysDown(evidence: Evidence, series: Series, { last }: Cell): boolean {
  const later = { from: last + DYING, to: Infinity };
  return !evidence.isInUpheaval(last) && !evidence.happened(SIGNS_OF_LIFE, later, series.service);
}

export function servicesThatCannotRun(evidence: Evidence): Anomaly[] {
  return evidence.failures
    .filter(({ meaning, level }) => meaning === 'cannot-run' || level === Level.fatal)
    .filter((series) => evidence.goodTwinsOf(series).length === 0)
    .flatMap((series) => {
      const unasked = series.cells.filter(({ first }) => !isBeingStopped(evidence, series, first));
      const anomalies = occasionsOf(unasked).flatMap((cells): Anomaly[] => {
        // A fatal error that a service outlives ends only one request or connection.
        if (series.meaning === 'cannot-run' && isLoop(evidence, cells))
          return [occurrence(evidence, series, cells, Gravity.down)];
        if (lastOf(cells) !== lastOf(series.cells) || !staysDown(evidence, series, lastOf(cells)))
          return [];
        const remark = ', and the service was not seen to run again';
        return [occurrence(evidence, series, cells, Gravity.down, remark)];
      });
      const crashes = series.meaning === 'cannot-run' ? crashesOf(evidence, series, unasked) : [];
      if (anomalies.length > 0 || momentsOf(crashes) < LOOP.attempts) return anomalies;
      return [
        occurrence(evidence, series, crashes, Gravity.down, ', and the service was restarted'),
      ];
    });
}
