// One error is trouble if the good run lacks it, or if it is an exception in a log that had no errors.
import { Level } from '../../../log/levels/levels';
import { SECOND } from '../../../log/time/civil-time';
import { cellsBetween } from '../cells';
import { type Anomaly, type Evidence, Gravity } from '../evidence';
import type { Series } from '../series';
import { occasionsOf } from './grave';
import { occurrence } from './occurrence';

/** With no good run, this share of the work must come before the first error. */
const CLEAN_SHARE = 0.25;

function isError({ level }: Series): boolean {
  return level >= Level.error;
}

function startOf({ cells }: Series): number {
  return cells[0].first;
}

export function firstErrors(evidence: Evidence): Anomaly[] {
  const { judged, good, failures } = evidence;
  const errors = failures
    .filter((each) => isError(each) && !evidence.isInUpheaval(startOf(each)))
    .sort((a, b) => startOf(a) - startOf(b));
  const anomalyOf = (series: Series, remark: string): Anomaly =>
    occurrence(evidence, series, occasionsOf(series.cells)[0], Gravity.failing, remark);
  if (good.length > 0)
    return errors
      .filter((series) => evidence.goodTwinsOf(series).length === 0)
      .map((series) => anomalyOf(series, ', and never in the good stretch'));
  const first = errors.at(0);
  if (!first || judged.work.before(startOf(first)) < CLEAN_SHARE * judged.work.total) return [];
  const together = errors.filter(
    ({ cells }) => cellsBetween(cells, startOf(first), startOf(first) + SECOND).length > 0,
  );
  const isUnhandled = ({ exceptionLine, meaning }: Series): boolean =>
    exceptionLine !== undefined && meaning !== 'effect';
  return together.some(isUnhandled) ? [anomalyOf(first, ', in a log that had no errors')] : [];
}
