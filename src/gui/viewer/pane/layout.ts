// Splits rows into screen lines. Widths come from a ruler, so this needs no display.
import {
  type Glyphs,
  type Position,
  type Range,
  type Row,
  type Rows,
  ROW_START,
} from '../../../query';
import { indexAt } from '../model/ranges';

/** A long row is measured in stretches of this many bytes, so that the cost does not grow with its length. */
export const STRETCH_BYTES = 16 * 1024;

export const TAB_COLUMNS = 8;

export interface Ruler {
  /** The width of a digit, in pixels. */
  readonly columnWidth: number;
  widthOf(codePoint: number): number;
  /** Tells whether every character is one column wide, so that none need be measured. */
  isUniform(text: string): boolean;
}

export interface ScreenLine {
  readonly row: Row;
  readonly glyphs: Glyphs;
  /** The part of `glyphs.text` that the widget holds, and the part of that which is drawn. */
  readonly held: readonly [from: number, to: number];
  readonly drawn: readonly [from: number, to: number];
  readonly startsRow: boolean;
  readonly endsRow: boolean;
  /** The number of blanks before a continuation line, which keep wrapped text in its column. */
  readonly indent?: number;
  /** The line's whole width in columns, which limits sideways scrolling. */
  readonly columns: number;
}

export type LineOrder = Omit<LineLayout, 'screenLine' | 'columnShowing'>;

/** Walks the screen lines in order. Each is identified by the position at which it starts. */
export abstract class LineLayout {
  constructor(
    protected readonly rows: Rows,
    protected readonly ruler: Ruler,
    protected readonly width: number,
  ) {}

  first(): Position | undefined {
    return firstLineOf(this.rows.first());
  }

  last(): Position | undefined {
    return this.lastLineOf(this.rows.last());
  }

  previous(line: Position): Position | undefined {
    return this.lastLineOf(this.rows.previous(line.row));
  }

  next(line: Position): Position | undefined {
    return firstLineOf(this.rows.next(line.row));
  }

  abstract lineHolding(position: Position): Position;
  /** `column` is how far the view is scrolled sideways. */
  abstract screenLine(line: Position, column: number): ScreenLine;
  /** Returns the sideways scroll that brings a range into view: `column` itself, if the range already shows. */
  abstract columnShowing(range: Range, column: number): number;

  private lastLineOf(row: number | undefined): Position | undefined {
    return row === undefined ? undefined : this.lineHolding({ row, at: Infinity });
  }
}

/** The screen line that starts a row, if there is a row. */
function firstLineOf(key: number | undefined): Position | undefined {
  return key === undefined ? undefined : { row: key, at: ROW_START };
}

/** Where the UTF-16 unit at `index` ends, if it starts at `x`. A surrogate pair's width is in its first half. */
export function advance(ruler: Ruler, text: string, index: number, x: number): number {
  const point = text.codePointAt(index) as number;
  if (point >= 0xdc00 && point <= 0xdfff) return x;
  if (point !== 0x09) return x + ruler.widthOf(point);
  const tab = TAB_COLUMNS * ruler.columnWidth;
  return x + tab - (x % tab);
}

/** As `indexAt`, but a position in abridged text gives the index of the ellipsis that replaces it. */
export function drawnIndexAt({ row, glyphs }: ScreenLine, at: number): number {
  const cut = row.cuts?.find(({ from, to, shown }) => from < at && at < to && shown.trim() !== '');
  return indexAt(glyphs, cut?.from ?? at);
}

/** A cache key that changes when the row grows, or its prefix, suffix or variant changes. */
export function rowIdentity({ key, length, prefix, suffix, variant }: Row): string {
  return `${key} ${length} ${prefix} ${suffix} ${variant}`;
}
