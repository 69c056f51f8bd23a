// What carries the `sel` tag, in the file's coordinates: the hits of a search, or what the user has
// selected. One replaces the other, as in the original.
import { Signal } from '../../system/signal';
import type { Position, Range, Rows } from '../../text';
import { comparePositions, glyphsOf, rowEnd, rowStart } from '../../text';
import { indexAt } from './pane/layout';

export const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_\ud800-\udfff]/u;
export const NOT_BLANK = /[^ \t]/;

const LONGEST_WORD_BYTES = 64 * 1024;

export function isEmpty({ from, to }: Range): boolean {
  return comparePositions(from, to) >= 0;
}

/** The smallest range that holds both. */
export function spanning(a: Range, b: Range): Range {
  return {
    from: comparePositions(a.from, b.from) <= 0 ? a.from : b.from,
    to: comparePositions(a.to, b.to) >= 0 ? a.to : b.to,
  };
}

/** The run of characters of one kind around a position. Empty if that is not of the kind. */
export function runAround(rows: Rows, { row, at }: Position, kind: RegExp): Range {
  const glyphs = glyphsOf(
    rows.document.text,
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

/** With its line end. */
export function wholeRow(rows: Rows, key: number): Range {
  const row = rows.row(key);
  return { from: { row: key, at: rowStart(row) }, to: { row: key, at: rowEnd(row) + 1 } };
}

export class Selection {
  ranges: readonly Range[] = [];
  /** The user made it, and not a search. */
  isManual = false;
  readonly changed: Signal = new Signal();

  /** What is copied: the selection, or the latest hit. */
  get latest(): Range | undefined {
    return this.ranges.at(-1);
  }

  select(range: Range | undefined): void {
    const ranges = range && !isEmpty(range) ? [range] : [];
    const isManual = ranges.length > 0;
    if (isManual === this.isManual && JSON.stringify(ranges) === JSON.stringify(this.ranges))
      return;
    [this.ranges, this.isManual] = [ranges, isManual];
    this.changed.emit();
  }

  addHit(hit: Range): void {
    const others = this.isManual
      ? []
      : this.ranges.filter(({ from }: Range) => comparePositions(from, hit.from) !== 0);
    this.ranges = isEmpty(hit) ? others : [...others, hit];
    this.isManual = false;
    this.changed.emit();
  }
}
