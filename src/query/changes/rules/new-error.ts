// A new error that recurs near the end of the log is trouble, unless chance would explain its absence before.
import { Level } from '../../../log/levels/levels';
import { lastOf, momentsOf } from '../cells';
import {
  type Anomaly,
  type Evidence,
  Gravity,
  isDefinite,
  isLongTail,
  isRequest,
} from '../evidence';
import { LASTING } from './failing';
import { occurrence } from './occurrence';

/** The accepted chance of a false alarm for an error that was always possible. */
const DOUBT = 0.01;
const FEWEST_MOMENTS = 3;

export function newErrors(evidence: Evidence): Anomaly[] {
  const { judged, good } = evidence;
  const errors = [...good, judged]
    .flatMap(({ series }) => series)
    .filter((each) => each.level >= Level.error && isDefinite(each) && !isRequest(each));
  const kinds = new Set(errors.map(({ pattern }) => pattern)).size;
  const goodWork = good.reduce((sum, { work }) => sum + work.total, 0);
  const goodTime = good.reduce((sum, { from, to }) => sum + (to - from || 0), 0);
  return errors.flatMap((series) => {
    const { cells } = series;
    const [{ first }] = cells;
    const moments = momentsOf(cells);
    if (moments < FEWEST_MOMENTS) return [];
    const isFirst = judged.twinsOf(series).every((twin) => twin.cells[0].first >= first);
    if (!judged.twinsOf(series).includes(series) || !isFirst || isLongTail(series)) return [];
    if (evidence.goodTwinsOf(series).length > 0 || evidence.isInUpheaval(lastOf(cells).last))
      return [];
    const since = judged.work.between(first, Infinity);
    const all = goodWork + judged.work.between(judged.sourceOf(series).from, Infinity);
    // Work is counted in steps, which are too coarse to date an error near the start of a long log.
    const lateShare = (judged.to - first) / (goodTime + judged.to - judged.sourceOf(series).from);
    // The chance that an error with a steady rate would have all its occurrences this late in the log.
    const chance = Math.max(1, kinds - 1) * Math.max(since / all, lateShare) ** (moments - 1);
    const anomaly = occurrence(evidence, series, cells, Gravity.failing, ', and never before');
    const isDense = judged.to - first <= LASTING.interval * moments;
    const isProvisional = moments < LASTING.moments || anomaly.to - first < LASTING.time;
    return chance <= DOUBT && isDense ? [{ ...anomaly, isProvisional }] : [];
  });
}
