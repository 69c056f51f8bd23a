// The part of a chain of filters that a merge can apply itself, so that the rest is never copied.
import type { Filter } from '../extract/filter';
import type { Predicate } from '../log/entry-tests';
import { boundPredicate } from '../log/entry-tests';
import { ownKeyOf } from '../log/fields';
import type { Log } from '../log/log';
import type { Bound } from '../log/moment';

/** Context reaches outside a range, so no filter counts from the first that has some. */
function beforeContext(filters: readonly Filter[]): readonly Filter[] {
  const end = filters.findIndex(({ context, not }) => context > 0 && !not);
  return end < 0 ? filters : filters.slice(0, end);
}

export function hasTimeRange(filters: readonly Filter[]): boolean {
  return beforeContext(filters).some(
    ({ test, not }) => !not && (test.kind === 'since' || test.kind === 'until'),
  );
}

/** Only the whole text can tell whether a log has a field that its samples lack. */
export function usesKnownFields(
  filters: readonly Filter[],
  shownFields: readonly string[],
  { fieldNames }: Log,
): boolean {
  const tested = filters.flatMap(({ test }) =>
    test.kind === 'field' ? test.key : test.kind === 'level' ? 'level' : [],
  );
  return [...tested, ...shownFields].every((key) => {
    const bare = key.replace(/^\./, '');
    return fieldNames.includes(ownKeyOf(bare) ? bare : key);
  });
}

/** Whether an entry lies within the range. It throws a UserError for a time that cannot be placed. */
export function timeRangeOf(filters: readonly Filter[], log: Log): Predicate {
  let since: Bound | undefined;
  const predicates = beforeContext(filters).flatMap(({ test, not }) => {
    if (test.kind !== 'since' && test.kind !== 'until') return [];
    const bound = log.boundOf(test.time, test.kind === 'until' ? since : undefined);
    if (test.kind === 'since') since = bound;
    return not ? [] : [boundPredicate({ kind: test.kind, bound })];
  });
  return (reader) => predicates.every((predicate) => predicate(reader));
}
