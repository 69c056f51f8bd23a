// A service that cannot run is trouble if it fails again and again, or is never heard of again.
import { Level } from '../../../log/levels/levels';
import { MINUTE, SECOND } from '../../../log/time/civil-time';
import { type Cell, lastOf, runsOf } from '../cells';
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

function isLoop(cells: readonly Cell[]): boolean {
  return runsOf(cells, LOOP.within).some((run) => runsOf(run, SECOND / 4).length >= LOOP.attempts);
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
      return occasionsOf(unasked).flatMap((cells): Anomaly[] => {
        // A fatal error that a service outlives ends only one request or connection.
        if (series.meaning === 'cannot-run' && isLoop(cells))
          return [occurrence(evidence, series, cells, Gravity.down)];
        if (lastOf(cells) !== lastOf(series.cells) || !staysDown(evidence, series, lastOf(cells)))
          return [];
        const remark = ', and the service was not seen to run again';
        return [occurrence(evidence, series, cells, Gravity.down, remark)];
      });
    });
}
