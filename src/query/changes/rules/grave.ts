// A grave event or a crash is trouble even if it occurs once, unless the good run has it too.
import { HOUR } from '../../../log/time/civil-time';
import { type Bucket, runsOf } from '../buckets';
import { type Anomaly, type Evidence, Severity } from '../evidence';
import { occurrence } from './occurrence';

/** An event that recurs is cut into no more episodes than this. */
const MOST_RUNS = 10;

/** Splits buckets at gaps of over 15 minutes, or at longer ones if that gives more than `MOST_RUNS` runs. */
export function splitAtGaps(buckets: readonly Bucket[]): Bucket[][] {
  let runs = runsOf(buckets, HOUR / 4);
  for (let gap = HOUR; runs.length > MOST_RUNS; gap *= 4) runs = runsOf(buckets, gap);
  return runs;
}

export function graveEvents(evidence: Evidence): Anomaly[] {
  return evidence.failures
    .filter(({ meaning }) => meaning === 'grave' || meaning === 'crash')
    .filter((series) => evidence.goodCounterpartsOf(series).length === 0)
    .flatMap((series) => {
      // A program that is being stopped often ends badly, and no work is lost by that.
      const isExcused = (bucket: Bucket): boolean =>
        series.meaning === 'crash' &&
        (evidence.isNearBootOrInstall(bucket.first) || evidence.isStopping(series.service, bucket));
      return splitAtGaps(series.buckets)
        .filter((buckets) => !buckets.every(isExcused))
        .map((buckets) => occurrence(evidence, series, buckets, Severity.down));
    });
}
