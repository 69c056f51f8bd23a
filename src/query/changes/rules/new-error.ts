// A new error that recurs near the end of the log is trouble, unless chance would explain its absence before.
import { Level } from '../../../log/levels/levels';
import { lastOf, activeSecondsOf } from '../buckets';
import {
  type Anomaly,
  type Evidence,
  Severity,
  isDefinite,
  isLongTail,
  isRequest,
} from '../evidence';
import { LASTING } from './failing';
import { occurrence } from './occurrence';

/** The accepted chance of a false alarm for an error that was always possible. */
const FALSE_ALARM_RATE = 0.01;
const FEWEST_ACTIVE_SECONDS = 3;

export function newErrors(evidence: Evidence): Anomaly[] {
  const { judged, good } = evidence;
  const errors = [...good, judged]
    .flatMap(({ series }) => series)
    .filter((each) => each.level >= Level.error && isDefinite(each) && !isRequest(each));
  const kinds = new Set(errors.map(({ pattern }) => pattern)).size;
  const goodWork = good.reduce((sum, { work }) => sum + work.total, 0);
  const goodTime = good.reduce((sum, { from, to }) => sum + (to - from || 0), 0);
  return errors.flatMap((series) => {
    const { buckets } = series;
    const [{ first }] = buckets;
    const activeSeconds = activeSecondsOf(buckets);
    if (activeSeconds < FEWEST_ACTIVE_SECONDS) return [];
    const isFirst = judged
      .counterpartsOf(series)
      .every((counterpart) => counterpart.buckets[0].first >= first);
    if (!judged.counterpartsOf(series).includes(series) || !isFirst || isLongTail(series))
      return [];
    if (
      evidence.goodCounterpartsOf(series).length > 0 ||
      evidence.isNearBootOrInstall(lastOf(buckets).last)
    )
      return [];
    const since = judged.work.between(first, Infinity);
    const all = goodWork + judged.work.between(judged.sourceOf(series).from, Infinity);
    // Work is counted in steps, which are too coarse to date an error near the start of a long log.
    const lateShare = (judged.to - first) / (goodTime + judged.to - judged.sourceOf(series).from);
    // The chance that an error with a steady rate would have all its occurrences this late in the log.
    const chance = Math.max(1, kinds - 1) * Math.max(since / all, lateShare) ** (activeSeconds - 1);
    const anomaly = occurrence(evidence, series, buckets, Severity.failing, ', and never before');
    const isDense = judged.to - first <= LASTING.interval * activeSeconds;
    const isProvisional =
      activeSeconds < LASTING.activeSeconds || anomaly.to - first < LASTING.time;
    return chance <= FALSE_ALARM_RATE && isDense ? [{ ...anomaly, isProvisional }] : [];
  });
}
