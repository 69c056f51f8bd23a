// Rows broken at the window's edge. Each stretch of a long row starts a screen line, so any part of
// the row can be laid out without what comes before it.
import { Cache } from '../../../system/cache';
import {
  type Glyphs,
  type Position,
  type Row,
  ROW_START,
  withCutsApplied,
  glyphsOf,
} from '../../../query';
import {
  type Ruler,
  type ScreenLine,
  LineLayout,
  STRETCH_BYTES,
  advance,
  rowIdentity,
} from './layout';

/** If fewer characters than this fit after the hanging indent, continuation lines are not indented. */
const NARROWEST_COLUMN = 16;
/** A word that is longer than this is broken where the line ends. */
const LONGEST_WORD = 24;

interface WrappedRow {
  readonly row: Row;
  readonly number: number;
  readonly glyphs: Glyphs;
  /** Where each screen line starts: `indexes` into the glyphs' text, and `starts` as positions in the row. */
  readonly indexes: readonly number[];
  readonly starts: readonly number[];
}

function lastStretchOf(row: Row): number {
  return Math.max(0, Math.ceil(row.length / STRETCH_BYTES) - 1);
}

function startOfStretch(number: number): number {
  return number === 0 ? ROW_START : number * STRETCH_BYTES;
}

/** With an `indent`, in pixels, the later lines start there, and break between words if they can. */
function breakIndexes(
  { text, places }: Glyphs,
  ruler: Ruler,
  width: number,
  indent?: number,
): number[] {
  const indexes = [0];
  for (let index = 0, x = 0, characterStart = 0; index < text.length; index++) {
    if (places[index] !== places[characterStart]) characterStart = index;
    const end = advance(ruler, text, index, x);
    if (end > width && end > x && characterStart > indexes[indexes.length - 1]) {
      const wordStart = indent === undefined ? 0 : text.lastIndexOf(' ', characterStart - 1) + 1;
      const earliest = Math.max(indexes[indexes.length - 1], characterStart - LONGEST_WORD);
      if (wordStart > earliest && text[characterStart] !== ' ') characterStart = wordStart;
      indexes.push(characterStart);
      index = characterStart - 1;
      x = indent ?? 0;
    } else {
      x = end;
    }
  }
  return indexes;
}

export class WrappedLayout extends LineLayout {
  private readonly stretches = new Cache<string, WrappedRow>(200);

  override next(line: Position): Position | undefined {
    const [{ row, number, starts }, index] = this.find(line);
    if (index + 1 < starts.length) return { row: row.key, at: starts[index + 1] };
    if (number < lastStretchOf(row)) return { row: row.key, at: startOfStretch(number + 1) };
    return super.next(line);
  }

  override previous(line: Position): Position | undefined {
    if (line.at !== ROW_START) return this.lineHolding({ row: line.row, at: line.at - 1 });
    return super.previous(line);
  }

  lineHolding(position: Position): Position {
    const [{ starts }, index] = this.find(position);
    return { row: position.row, at: starts[index] };
  }

  screenLine(line: Position): ScreenLine {
    const [{ row, number, glyphs, indexes, starts }, index] = this.find(line);
    const part = [indexes[index], indexes[index + 1] ?? glyphs.text.length] as const;
    const endsRow = index === indexes.length - 1 && number === lastStretchOf(row);
    return {
      row,
      glyphs,
      held: part,
      drawn: part,
      startsRow: starts[index] === ROW_START,
      endsRow,
      indent: index > 0 ? this.indentOf(row) : 0,
      columns: 0,
    };
  }

  columnShowing(): number {
    return 0;
  }

  /** Returns the stretch that holds a position, and which of its screen lines does. */
  private find({ row: key, at }: Position): [WrappedRow, number] {
    const row = this.rows.row(key);
    const number = Math.max(0, Math.min(lastStretchOf(row), Math.floor(at / STRETCH_BYTES)));
    const stretch = this.stretches.get(`${number} ${rowIdentity(row)}`, () =>
      this.layOut(row, number),
    );
    return [stretch, stretch.starts.findLastIndex((start: number) => start <= at)];
  }

  private indentOf({ hangingIndent }: Row): number | undefined {
    const room = this.width / this.ruler.columnWidth - NARROWEST_COLUMN;
    return hangingIndent !== undefined && hangingIndent > room ? 0 : hangingIndent;
  }

  private layOut(row: Row, number: number): WrappedRow {
    const from = startOfStretch(number);
    const to = number === lastStretchOf(row) ? Infinity : startOfStretch(number + 1);
    const glyphs = withCutsApplied(glyphsOf(row.text, row, from, to), row.cuts);
    const indent = this.indentOf(row);
    const indexes = breakIndexes(
      glyphs,
      this.ruler,
      this.width,
      indent && indent * this.ruler.widthOf(0x20),
    );
    const starts = indexes.map((index: number) => (index === 0 ? from : glyphs.places[index]));
    return { row, number, glyphs, indexes, starts };
  }
}
