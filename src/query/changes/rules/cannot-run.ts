// A service that cannot run is trouble if it fails again and again, or is never heard of again.
import { Level } from '../../../log/levels/levels';
import { DAY, MINUTE, SECOND } from '../../../log/time/civil-time';
import { type Bucket, lastOf, momentsOf, runsOf } from '../cells';
import { type Anomaly, type Evidence, Gravity } from '../evidence';
import type { Meaning } from '../meanings/table';
import type { Series } from '../series';
import { occasionsOf } from './grave';
import { occurrence } from './occurrence';

/** A restart loop is this many failed attempts, each at most `within` after the one before. */
const LOOP = { attempts: 3, within: 10 * MINUTE } as const;
const SIGNS_OF_LIFE: readonly Meaning[] = ['routine', 'start', 'change'];
/** A program may write for this long as it dies. */
const DYING = 5 * SECOND;

/** What fails once in each boot is in no loop, however often the machine boots. */
function isLoop(evidence: Evidence, cells: readonly Bucket[]): boolean {
  const times = runsOf(cells, SECOND / 4).map(([{ first }]) => first);
  let attempts = 0;
  return times.some((to, at) => {
    const from = times[at - 1] ?? -Infinity;
    const isRetry =
      to - from <= MINUTE ||
      (to - from <= LOOP.within && !evidence.happened(['boot'], { from, to }));
    return (attempts = isRetry ? attempts + 1 : 1) >= LOOP.attempts;
  });
}

/** The failures after which the service was started again at once. */
function crashesOf(evidence: Evidence, { service }: Series, cells: readonly Bucket[]): Bucket[] {
  return cells.filter(
    ({ last }) =>
      !evidence.isInUpheaval(last) &&
      evidence.happened(['start'], { from: last, to: last + MINUTE }, service),
  );
}

function anomalyOf(
  evidence: Evidence,
  series: Series,
  cells: readonly Bucket[],
): Anomaly | undefined {
  const { last } = lastOf(cells);
  // A fatal error that a service outlives ends only one request or connection.
  const loops = series.meaning === 'cannot-run' && isLoop(evidence, cells);
  const staysDown =
    lastOf(cells) === lastOf(series.cells) &&
    !evidence.happened(SIGNS_OF_LIFE, { from: last + DYING, to: Infinity }, series.service);
  if (!loops && (!staysDown || evidence.isInUpheaval(last))) return undefined;
  if (!staysDown) return occurrence(evidence, series, cells, Gravity.down);
  const anomaly = occurrence(
    evidence,
    series,
    cells,
    Gravity.down,
    ', and the service was not seen to run again',
  );
  // A service that nobody has started for a day is not waited for.
  return {
    ...anomaly,
    isProvisional: !loops && evidence.now - last < 2 * DYING,
    goesOn:
      (evidence.judged.to - last < DAY && evidence.judged.sourceOf(series).isSystemLog) ||
      anomaly.goesOn,
  };
}

export function servicesThatCannotRun(evidence: Evidence): Anomaly[] {
  return evidence.failures
    .filter(({ meaning, level }) => meaning === 'cannot-run' || level === Level.fatal)
    .filter((series) => evidence.goodTwinsOf(series).length === 0)
    .flatMap((series) => {
      const unasked = series.cells.filter((cell) => !evidence.isStopping(series.service, cell));
      const anomalies = occasionsOf(unasked).flatMap(
        (cells) => anomalyOf(evidence, series, cells) ?? [],
      );
      const crashes = series.meaning === 'cannot-run' ? crashesOf(evidence, series, unasked) : [];
      if (anomalies.length > 0 || momentsOf(crashes) < LOOP.attempts) return anomalies;
      return [
        occurrence(evidence, series, crashes, Gravity.down, ', and the service was restarted'),
      ];
    });
}
