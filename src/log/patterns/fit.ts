// Tells whether an entry fits a pattern that is none of its log's, such as one from another day.
import type { EntryRecord } from '../record/record';
import { BySkeleton } from './finder';
import { patternOfSkeleton, withoutException } from './joins';

const NO_JOINS: ReadonlySet<number> = new Set();

/** `pieces` are the pattern's text around each `<*>`, which stands for one character or more. */
function fits(pieces: readonly string[], text: string): boolean {
  const last = pieces.length - 1;
  if (last === 0) return text === pieces[0];
  if (!text.startsWith(pieces[0])) return false;
  let at = pieces[0].length;
  for (let index = 1; index < last; index++) {
    const found = text.indexOf(pieces[index], at + 1);
    if (found <= at) return false;
    at = found + pieces[index].length;
  }
  return text.length - pieces[last].length > at && text.endsWith(pieces[last]);
}

/** An entry fits by its message as it is written, or by the pattern that it would have by itself. */
export function fitterOf(patterns: readonly string[]): (record: EntryRecord) => boolean {
  const all = patterns.map((pattern) => pattern.split('<*>'));
  const fitsAny = (text: string): boolean => all.some((pieces) => fits(pieces, text));
  const bySkeleton = new BySkeleton((skeleton) =>
    [skeleton, withoutException(skeleton)].some((each) =>
      fitsAny(patternOfSkeleton(each, NO_JOINS)),
    ),
  );
  return (record) => bySkeleton.of(record) || fitsAny(record.messageText().split('\n', 1)[0]);
}
