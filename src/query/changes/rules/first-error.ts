// One failure is trouble if a good run that is free of errors lacks it, or if it is an exception in a log that had no errors.
import { Level } from '../../../log/levels/levels';
import { SECOND } from '../../../log/time/civil-time';
import { bucketsBetween, inOrder, activeSecondsOf } from '../buckets';
import { type Anomaly, type Evidence, Severity } from '../evidence';
import { isFailure } from '../meanings/classify';
import type { Series } from '../series';
import { splitAtGaps } from './grave';
import { occurrence } from './occurrence';

/** With no good run, this share of the work must come before the first error. */
const CLEAN_SHARE = 0.25;

/** A good run is free of errors if they came in no more than this many different seconds. */
const MOST_GOOD_ERRORS = 2;

function isError({ level, meaning }: Series): boolean {
  return level >= Level.error && isFailure(meaning);
}

function startOf({ buckets }: Series): number {
  return buckets[0].first;
}

export function firstErrors(evidence: Evidence): Anomaly[] {
  const { judged, good, failures } = evidence;
  const errors = failures
    .filter((each) => isError(each) && !evidence.isNearBootOrInstall(startOf(each)))
    .sort((a, b) => startOf(a) - startOf(b));
  const anomalyOf = (series: Series, remark: string): Anomaly =>
    occurrence(evidence, series, splitAtGaps(series.buckets)[0], Severity.failing, remark);
  const known = inOrder(
    good.flatMap(({ series }) => series.filter(isError).flatMap(({ buckets }) => buckets)),
  );
  // A log that always has errors also keeps producing new kinds, so a new one proves nothing.
  if (activeSecondsOf(known) > MOST_GOOD_ERRORS) return [];
  if (good.length > 0)
    return failures
      .filter(
        ({ level, buckets }) =>
          level >= Level.warn && !evidence.isNearBootOrInstall(buckets[0].first),
      )
      .filter((series) => evidence.goodCounterpartsOf(series).length === 0)
      .map((series) => anomalyOf(series, ', and never in the good stretch'));
  const first = errors.at(0);
  if (!first || judged.work.before(startOf(first)) < CLEAN_SHARE * judged.work.total) return [];
  const isTrace = ({ exceptionLine, message, buckets }: Series): boolean =>
    (exceptionLine !== undefined || message.includes('Traceback ')) &&
    bucketsBetween(buckets, startOf(first), startOf(first) + SECOND).length > 0;
  const isUnhandled = first.meaning !== 'effect' && judged.sourceOf(first).series.some(isTrace);
  return isUnhandled ? [anomalyOf(first, ', in a log that had no errors')] : [];
}
