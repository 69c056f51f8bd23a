// What the times in a chain of filters mean in one log.
import { type Log, logOf } from '../../log/log';
import type { Bound } from '../../log/time/user-time';
import type { Document } from '../../text/document';
import { type Clock, type TimeRange, ALL_TIME } from '../count/clock';
import { onClock, wallOnClock } from '../count/entry-time';
import type { Filter, Test } from './filter';

/** What each `since` and `until` among some tests means in a log. */
export function boundsOf(log: Log, tests: readonly Test[]): (Bound | undefined)[] {
  let since: Bound | undefined;
  return tests.map((test) => {
    if (test.kind === 'since') return (since = log.boundOf(test.time));
    return test.kind === 'until' ? log.boundOf(test.time, since) : undefined;
  });
}

/** The range of time, on a clock, that a chain's `since` and `until` allow. */
export function rangeOfFilters(
  document: Document,
  filters: readonly Filter[],
  clock: Clock,
): TimeRange {
  let { from, to } = ALL_TIME;
  const tests = filters.map(({ test }) => test);
  boundsOf(logOf(document), tests).forEach((bound, index) => {
    if (!bound) return;
    const time = (bound.isWall ? wallOnClock : onClock)(clock, bound.value);
    if ((tests[index].kind === 'since') !== filters[index].not) from = Math.max(from, time);
    else to = Math.min(to, time);
  });
  return { from, to };
}
