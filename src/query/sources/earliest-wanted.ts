// Works out from a chain of filters the earliest time that a source has to supply.
import { MINUTE } from '../../log/time/civil-time';
import { parseUserTime } from '../../log/time/user-time';
import { zoneNamed } from '../../log/time/zone';
import { type Filter, type Test, alternativesOf } from '../filter/filter';

/** Reading starts this much early, so that a trace which spans the wanted time still has its first line. */
const MARGIN = MINUTE;
/**
 * Matches the times that mean the same in any log. Others, such as a bare time of day, depend on the log's
 * dates.
 */
const SAME_IN_ANY_LOG = /^\s*([-+@]|\d{4}-|(now|today|yesterday|tomorrow)\b|.* (ago|left)\s*$)/i;

/** Patterns are learnt from the whole log, and lines are counted from its start. */
export function needsWholeLog(field: string): boolean {
  return field === 'pattern' || field === 'line';
}

function timeOf(test: Test): number {
  if (test.kind !== 'since' || !SAME_IN_ANY_LOG.test(test.time)) return -Infinity;
  const now = Date.now();
  const { value, isWall } = parseUserTime(test.time, { now, span: () => ({ first: now }) });
  return isWall ? value - zoneNamed(undefined).offsetAtWall(value) : value;
}

/**
 * The time, in milliseconds, before which entries cannot affect the filters' result, or undefined if there
 * is none. A time with no zone is taken for local time.
 */
export function earliestWanted(filters: readonly Filter[]): number | undefined {
  const looksBack = ({ test, context }: Filter): boolean =>
    context > 0 || (test.kind === 'field' && needsWholeLog(test.key));
  if (filters.flatMap(alternativesOf).some(looksBack)) return undefined;
  const time = Math.max(...filters.map(({ test, not }) => (not ? -Infinity : timeOf(test))));
  return time > MARGIN ? time - MARGIN : undefined;
}
