// The value under the pointer, without the punctuation around it.
import { type Position, type Range, type Rows, glyphsOf, rangeText } from '../../../query';
import { indexAt, runAround } from './ranges';

const ID_CHARACTER = /[\w-]/;
/** A run of 16 or more such characters with a digit is an id, even within a path or a longer word. */
const LONG_ID = /^(?=.*\d)\w[\w-]{14,}\w$/;
const VALUE_CHARACTER = /[^\s"'`()[\]{}<>,;=|&\\]/;

/** Punctuation that is trimmed from a value's ends, but kept inside it, as in an address or a file name. */
const LEADING = /[:#@*]/;
const TRAILING = /[.:!?*]/;

function trimmed(rows: Rows, { from, to }: Range): Range {
  const row = rows.row(from.row);
  const glyphs = glyphsOf(row.text, row, from.at, to.at);
  const { text, places } = glyphs;
  let start = indexAt(glyphs, from.at);
  let end = indexAt(glyphs, to.at);
  while (start < end && LEADING.test(text[start])) start++;
  while (start < end && TRAILING.test(text[end - 1])) end--;
  return { from: { ...from, at: places[start] }, to: { ...to, at: places[end] } };
}

/** The range is empty on a blank or on punctuation. */
export function valueAt(rows: Rows, place: Position): Range {
  const id = runAround(rows, place, ID_CHARACTER);
  if (LONG_ID.test(rangeText(rows, id))) return id;
  return trimmed(rows, runAround(rows, place, VALUE_CHARACTER));
}
