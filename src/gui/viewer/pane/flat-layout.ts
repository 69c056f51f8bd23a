// One screen line for each row, scrolled sideways by columns. In a row longer than STRETCH_BYTES, a column is a
// byte, since the text to the left of the view has not been measured.
import { Cache } from '../../../system/cache';
import {
  type Glyphs,
  type Position,
  type Range,
  type Row,
  ROW_START,
  withCutsApplied,
  glyphsOf,
  rowEnd,
  rowStart,
} from '../../../query';
import { firstWhere } from '../../../text';
import { indexAt } from '../model/ranges';
import {
  type Ruler,
  type ScreenLine,
  LineLayout,
  STRETCH_BYTES,
  advance,
  rowIdentity,
} from './layout';

/**
 * The widget holds this many hidden characters on each side of the view, for programs that read it by `send`.
 */
const HELD_MARGIN = 1024;
const BYTES_SHOWN_OF_LONG_ROW = 4096;
const SPARE_COLUMNS = 3;

interface MeasuredRow {
  readonly glyphs: Glyphs;
  /** Returns the x of the character at `index`, or of the end of the text. */
  xAt(index: number): number;
}

function isLong(row: Row): boolean {
  return row.length > STRETCH_BYTES;
}

function xPositionsOf(ruler: Ruler, text: string, left: number): MeasuredRow['xAt'] {
  if (ruler.isUniform(text)) return (index: number) => left + index * ruler.columnWidth;
  const xs = [left];
  for (let index = 0; index < text.length; index++) xs.push(advance(ruler, text, index, xs[index]));
  return (index: number) => xs[index];
}

export class FlatLayout extends LineLayout {
  private readonly measuredRows = new Cache<string, MeasuredRow>(200);

  lineHolding({ row }: Position): Position {
    return { row, at: ROW_START };
  }

  screenLine(line: Position, column: number): ScreenLine {
    const row = this.rows.row(line.row);
    const { glyphs, xAt } = this.measureRow(row, column);
    const { places, text } = glyphs;
    const left = column * this.ruler.columnWidth;
    const whole = (index: number): number => {
      while (index > 0 && index < text.length && places[index] === places[index - 1]) index--;
      return index;
    };
    const from =
      column === 0
        ? 0
        : whole(firstWhere(0, text.length, (index: number) => xAt(index + 1) > left));
    const right = left + this.width + SPARE_COLUMNS * this.ruler.columnWidth;
    const to = whole(firstWhere(from, text.length, (index: number) => xAt(index) > right));
    const held = [
      whole(Math.max(0, from - HELD_MARGIN)),
      whole(Math.min(text.length, to + HELD_MARGIN)),
    ] as const;
    const columns = isLong(row)
      ? rowEnd(row) - rowStart(row)
      : Math.ceil(xAt(text.length) / this.ruler.columnWidth);
    const endsRow = places[held[1]] >= rowEnd(row);
    return { row, glyphs, held, drawn: [from, to], startsRow: true, endsRow, columns };
  }

  columnShowing({ from, to }: Range, column: number): number {
    const row = this.rows.row(from.row);
    const { columnWidth } = this.ruler;
    const xOf = (at: number, scrolled: number): number => {
      const { glyphs, xAt } = this.measureRow(row, scrolled);
      if (isLong(row) && at < rowStart(row) + scrolled) return -Infinity;
      const isBeyond = at > glyphs.places[glyphs.text.length] && isLong(row);
      return isBeyond ? Infinity : xAt(indexAt(glyphs, at)) - scrolled * columnWidth;
    };
    const start = isLong(row) ? from.at - rowStart(row) : Math.floor(xOf(from.at, 0) / columnWidth);
    const withLeadIn = Math.max(0, start - Math.floor(this.width / columnWidth / 3));
    const shows = (scrolled: number): boolean =>
      xOf(from.at, scrolled) >= 0 && xOf(to.at, scrolled) <= this.width;
    return [column, 0, withLeadIn].find(shows) ?? Math.max(0, start);
  }

  private measureRow(row: Row, column: number): MeasuredRow {
    const scrolled = isLong(row) ? column : 0;
    return this.measuredRows.get(`${scrolled} ${rowIdentity(row)}`, () => {
      const from = rowStart(row) + scrolled;
      const glyphs = withCutsApplied(
        glyphsOf(row.text, row, from, isLong(row) ? from + BYTES_SHOWN_OF_LONG_ROW : Infinity),
        row.cuts,
      );
      return {
        glyphs,
        xAt: xPositionsOf(this.ruler, glyphs.text, scrolled * this.ruler.columnWidth),
      };
    });
  }
}
