// A service that cannot run is trouble if it fails again and again, or logs nothing afterwards.
import { Level } from '../../../log/levels/levels';
import { DAY, MINUTE, SECOND } from '../../../log/time/civil-time';
import { type Bucket, lastOf, activeSecondsOf, runsOf } from '../buckets';
import { type Anomaly, type Evidence, Severity } from '../evidence';
import type { Meaning } from '../meanings/table';
import type { Series } from '../series';
import { splitAtGaps } from './grave';
import { occurrence } from './occurrence';

/** A restart loop is this many failed attempts, each at most `within` after the one before. */
const LOOP = { attempts: 3, within: 10 * MINUTE } as const;
const SIGNS_OF_LIFE: readonly Meaning[] = ['routine', 'start', 'change'];
/** A program may write for this long as it dies. */
const EXIT_TIME = 5 * SECOND;

/** A failure that occurs once in each boot is not a restart loop, however often the machine boots. */
function isLoop(evidence: Evidence, buckets: readonly Bucket[]): boolean {
  const times = runsOf(buckets, SECOND / 4).map(([{ first }]) => first);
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
function crashesOf(evidence: Evidence, { service }: Series, buckets: readonly Bucket[]): Bucket[] {
  return buckets.filter(
    ({ last }) =>
      !evidence.isNearBootOrInstall(last) &&
      evidence.happened(['start'], { from: last, to: last + MINUTE }, service),
  );
}

function anomalyOf(
  evidence: Evidence,
  series: Series,
  buckets: readonly Bucket[],
): Anomaly | undefined {
  const { last } = lastOf(buckets);
  // A fatal error that a service outlives ends only one request or connection.
  const loops = series.meaning === 'cannot-run' && isLoop(evidence, buckets);
  const staysDown =
    lastOf(buckets) === lastOf(series.buckets) &&
    !evidence.happened(SIGNS_OF_LIFE, { from: last + EXIT_TIME, to: Infinity }, series.service);
  if (!loops && (!staysDown || evidence.isNearBootOrInstall(last))) return undefined;
  if (!staysDown) return occurrence(evidence, series, buckets, Severity.down);
  const anomaly = occurrence(
    evidence,
    series,
    buckets,
    Severity.down,
    ', and the service was not seen to run again',
  );
  // After a day with no restart, the outage no longer counts as ongoing.
  return {
    ...anomaly,
    isProvisional: !loops && evidence.now - last < 2 * EXIT_TIME,
    goesOn:
      (evidence.judged.to - last < DAY && evidence.judged.sourceOf(series).isSystemLog) ||
      anomaly.goesOn,
  };
}

export function servicesThatCannotRun(evidence: Evidence): Anomaly[] {
  return evidence.failures
    .filter(({ meaning, level }) => meaning === 'cannot-run' || level === Level.fatal)
    .filter((series) => evidence.goodCounterpartsOf(series).length === 0)
    .flatMap((series) => {
      const unexpected = series.buckets.filter(
        (bucket) => !evidence.isStopping(series.service, bucket),
      );
      const anomalies = splitAtGaps(unexpected).flatMap(
        (buckets) => anomalyOf(evidence, series, buckets) ?? [],
      );
      const crashes =
        series.meaning === 'cannot-run' ? crashesOf(evidence, series, unexpected) : [];
      if (anomalies.length > 0 || activeSecondsOf(crashes) < LOOP.attempts) return anomalies;
      return [
        occurrence(evidence, series, crashes, Severity.down, ', and the service was restarted'),
      ];
    });
}
