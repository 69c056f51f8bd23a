// Matches entries against patterns that were not learnt from their log, such as those of another day.
import type { EntryRecord } from '../record/record';
import { BySkeleton } from './finder';
import { WILDCARD, wildcardValues } from './wildcards';
import { patternOfSkeleton, withoutException } from './families';

const NO_FAMILIES: ReadonlySet<number> = new Set();

/** An entry fits by its message as it is written, or by the pattern that it would have by itself. */
export function patternTestOf(patterns: readonly string[]): (record: EntryRecord) => boolean {
  const all = patterns.map((pattern) => pattern.split(WILDCARD));
  const fitsAny = (text: string): boolean => all.some((pieces) => wildcardValues(pieces, text));
  const bySkeleton = new BySkeleton((skeleton) =>
    [skeleton, withoutException(skeleton)].some((each) =>
      fitsAny(patternOfSkeleton(each, NO_FAMILIES)),
    ),
  );
  return (record) => bySkeleton.of(record) || fitsAny(record.messageText().split('\n', 1)[0]);
}
