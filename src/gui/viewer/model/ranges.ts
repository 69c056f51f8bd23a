// Positions and ranges in rows.
import {
  type Glyphs,
  type Position,
  type Range,
  type Rows,
  comparePositions,
  glyphsOf,
  rangeChunks,
  rowEnd,
  rowStart,
} from '../../../query';
import { firstWhere } from '../../../text';

export const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_\ud800-\udfff]/u;
export const NOT_BLANK = /[^ \t]/;

const LONGEST_WORD_BYTES = 64 * 1024;

export function isEmpty({ from, to }: Range): boolean {
  return comparePositions(from, to) >= 0;
}

export function rangeContains({ from, to }: Range, position: Position): boolean {
  return comparePositions(from, position) <= 0 && comparePositions(position, to) < 0;
}

/** The smallest range that holds both. */
export function spanOfRanges(a: Range, b: Range): Range {
  return {
    from: comparePositions(a.from, b.from) <= 0 ? a.from : b.from,
    to: comparePositions(a.to, b.to) >= 0 ? a.to : b.to,
  };
}

/** The index of the first character whose position in the row is `at` or later. */
export function indexAt({ text, places }: Glyphs, at: number): number {
  return firstWhere(0, text.length, (index: number) => places[index] >= at);
}

/** The run of characters that match `kind` around a position. The range is empty if none matches there. */
export function runAround(rows: Rows, { row, at }: Position, kind: RegExp): Range {
  const glyphs = glyphsOf(
    rows.row(row).text,
    rows.row(row),
    at - LONGEST_WORD_BYTES,
    at + LONGEST_WORD_BYTES,
  );
  const isOfKind = (index: number): boolean => kind.test(glyphs.text.charAt(index));
  let from = indexAt(glyphs, at);
  let to = from;
  while (isOfKind(to)) to++;
  while (to > from && isOfKind(from - 1)) from--;
  return { from: { row, at: glyphs.places[from] }, to: { row, at: glyphs.places[to] } };
}

/** The range includes the row's line end. */
export function wholeRow(rows: Rows, key: number): Range {
  const row = rows.row(key);
  return { from: { row: key, at: rowStart(row) }, to: { row: key, at: rowEnd(row) + 1 } };
}

/** Formats a position as LINE.COLUMN, like a Tk text index. */
export function describePlace(rows: Rows, position: Position | undefined): string {
  if (!position) return '1.0';
  const before = { from: { row: position.row, at: 0 }, to: position };
  let column = 0;
  for (const chunk of position.at > 0 ? rangeChunks(rows, before) : []) {
    for (let index = 0; index < chunk.length; index++)
      column += Number((chunk[index] & 0xc0) !== 0x80);
  }
  const line = position.row < 0 ? 0 : rows.lineOf(position.row);
  if (line === undefined) return `(not counted yet).${column}`;
  const { origins } = rows.document;
  const isLabelled = origins.hasLabels || !!origins.newestFile?.sharedLines;
  return `${isLabelled && position.row >= 0 ? origins.labelOf(line) : line + 1}.${column}`;
}
