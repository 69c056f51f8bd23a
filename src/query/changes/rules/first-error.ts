// One failure is trouble if a good run that is free of errors lacks it, or if it is an exception in a log that had no errors.
import { Level } from '../../../log/levels/levels';
import { SECOND } from '../../../log/time/civil-time';
import { cellsBetween, inOrder, momentsOf } from '../cells';
import { type Anomaly, type Evidence, Gravity } from '../evidence';
import { isFailure } from '../meanings/classify';
import type { Series } from '../series';
import { occasionsOf } from './grave';
import { occurrence } from './occurrence';

/** With no good run, this share of the work must come before the first error. */
const CLEAN_SHARE = 0.25;

/** A good run is free of errors if they came in no more than this many different seconds. */
const MOST_GOOD_ERRORS = 2;

function isError({ level, meaning }: Series): boolean {
  return level >= Level.error && isFailure(meaning);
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
  const known = inOrder(
    good.flatMap(({ series }) => series.filter(isError).flatMap(({ cells }) => cells)),
  );
  // A log that always has errors also keeps producing new kinds, so a new one proves nothing.
  if (momentsOf(known) > MOST_GOOD_ERRORS) return [];
  if (good.length > 0)
    return failures
      .filter(({ level, cells }) => level >= Level.warn && !evidence.isInUpheaval(cells[0].first))
      .filter((series) => evidence.goodTwinsOf(series).length === 0)
      .map((series) => anomalyOf(series, ', and never in the good stretch'));
  const first = errors.at(0);
  if (!first || judged.work.before(startOf(first)) < CLEAN_SHARE * judged.work.total) return [];
  const isTrace = ({ exceptionLine, message, cells }: Series): boolean =>
    (exceptionLine !== undefined || message.includes('Traceback ')) &&
    cellsBetween(cells, startOf(first), startOf(first) + SECOND).length > 0;
  const isUnhandled = first.meaning !== 'effect' && judged.sourceOf(first).series.some(isTrace);
  return isUnhandled ? [anomalyOf(first, ', in a log that had no errors')] : [];
}
