// Reads the rows of a table. A quoted cell may hold line ends.
import { LF } from '../../../text/core/bytes';
import { BLOCK_SIZE } from '../../../text/kernel/kernel';
import { APOSTROPHE, BACKSLASH, COLON, COMMA, DOT, QUOTE, find, isDigit } from '../../line/ascii';
import { CellFlag, CellOption } from '../../line/field-list';
import { type KeyedLayout, KeyedParser } from '../keyed/keyed-parser';
import { replaceValue } from '../keyed/values';
import { withoutEscapes, withoutFormulaGuard } from './cell-text';

export interface TableDialect {
  readonly syntax: string;
  readonly separator: number;
  readonly names: readonly string[];
  /** The row of names, and the lines above it. */
  readonly heading: readonly string[];
  /** Quotes are ordinary characters in any line that has all its cells. */
  readonly isUnquoted?: boolean;
  /** A backslash starts an escape, such as `\t`. */
  readonly hasEscapes?: boolean;
  /** The blanks at a cell's ends are part of its value. */
  readonly keepsBlanks?: boolean;
  /** The indexes of the columns whose numbers have a decimal comma. */
  readonly decimalCommas?: readonly number[];
}

export type TableLayout = TableDialect & KeyedLayout;

/** From a line in the middle of the text, the start of its row is looked for this far back. */
const MOST_LINES_BACK = 2000;

export class RowParser extends KeyedParser<TableLayout> {
  /** The `CellFlag`s of the row that was listed last. */
  flags = 0;

  private readonly heading: readonly Buffer[] = this.layout.heading.map((line) =>
    Buffer.from(line),
  );
  private readonly options: number =
    (this.layout.keepsBlanks ? CellOption.keepsBlanks : 0) |
    (this.layout.hasEscapes ? CellOption.findsBackslashes : 0);
  private readonly decimalCommas: readonly number[] = this.layout.decimalCommas ?? [];
  /** The serials of the line that was read last, and of the last line of its row. */
  private lastKnown = NaN;
  private rowEnd = NaN;

  /** A stamp may span two cells, a date and a clock. A cell after the clock is never read as its fraction. */
  override stampLimit(field: number): number {
    const { bytes, fields } = this;
    const end = fields.valueEnd(field);
    const hasClock = find(bytes, COLON, fields.valueStart(field), end) < end;
    return hasClock || field + 1 === fields.count ? end : fields.valueEnd(field + 1);
  }

  protected startsEntry(): boolean {
    const { serial } = this.workspace.neighbours;
    if (serial !== this.lastKnown + 1) this.rowEnd = serial + this.linesLeftOfRow() - 1;
    this.lastKnown = serial;
    this.ownsLine = serial <= this.rowEnd || this.isHeading();
    if (this.ownsLine) return false;
    const { fields, firstField } = this;
    this.linesJoined = this.listRow(0, this.start, this.end);
    this.rowEnd = serial + this.linesJoined - 1;
    let filled = firstField;
    while (filled < fields.count && fields.valueEnd(filled) === fields.valueStart(filled)) filled++;
    const cells = fields.count - firstField;
    // A row may omit its last cells. A line with few cells is more likely part of a trace or another layout.
    return (
      filled < fields.count && cells > 1 && (2 * cells > this.layout.names.length || !!this.stamp())
    );
  }

  protected list(): boolean {
    if (this.flags & CellFlag.coded || this.decimalCommas.length > 0) this.rewriteCells();
    return true;
  }

  /** Few rows need this, so it is kept out of `list`, which runs for every row. */
  private rewriteCells(): void {
    const { fields, firstField, decimalCommas } = this;
    if (this.flags & CellFlag.coded)
      for (let index = firstField; index < fields.count; index++) this.decode(index);
    for (const column of decimalCommas)
      if (firstField + column < fields.count) this.useDecimalPoint(firstField + column);
  }

  private decode(index: number): void {
    const { bytes, fields, layout } = this;
    const start = fields.valueStart(index);
    const end = fields.valueEnd(index);
    const text =
      layout.hasEscapes && find(bytes, BACKSLASH, start, end) < end
        ? withoutEscapes(fields.text(index))
        : layout.separator === COMMA && bytes[start] === APOSTROPHE
          ? withoutFormulaGuard(fields.text(index))
          : undefined;
    if (text !== undefined) replaceValue(fields, index, text, this.workspace.scratch);
  }

  /** Rewrites a number such as `1.234,5` as `1234.5`. */
  private useDecimalPoint(index: number): void {
    const { bytes, fields } = this;
    const { scratch } = this.workspace;
    const start = fields.valueStart(index);
    const end = fields.valueEnd(index);
    const comma = find(bytes, COMMA, start, end);
    if (comma === start || comma >= end - 1) return;
    for (let at = start + 1; at < end; at++)
      if (!isDigit(bytes[at]) && at !== comma && (bytes[at] !== DOT || at > comma)) return;
    const first = scratch.top;
    for (let at = start; at < end; at++)
      if (bytes[at] !== DOT) scratch.addByte(at === comma ? DOT : bytes[at]);
    fields.setValue(index, first, scratch.close(), fields.kind(index));
  }

  private isHeading(): boolean {
    const { bytes, start, end, heading } = this;
    for (const line of heading)
      if (
        line.length === end - start &&
        line[0] === bytes[start] &&
        line.compare(bytes, start, end) === 0
      )
        return true;
    return false;
  }

  /** Lists a line's cells, and returns the `CellFlag`s that mean a fault. */
  private listCells(start: number, end: number, options: number = 0): number {
    const { separator, names } = this.layout;
    this.fields.cutAt(this.firstField);
    this.flags = this.fields.addCells(start, end, separator, names, this.options | options);
    return this.flags & ~CellFlag.coded;
  }

  /** Lists a line's cells, and returns whether it has all of them and no fault. */
  private listsWhole(start: number, end: number): boolean {
    const { isUnquoted, names } = this.layout;
    return (
      this.listCells(start, end, isUnquoted ? CellOption.ignoresQuotes : 0) === 0 &&
      this.fields.count - this.firstField === names.length
    );
  }

  /**
   * Lists a line with its quotes as ordinary characters. Returns false if a quoted cell may span lines: the
   * line has the wrong number of cells, or leaves a quote open and the next line has the wrong number.
   */
  private listsUnquoted(step: number, start: number, end: number): boolean {
    const { bytes, fields } = this;
    const { neighbours } = this.workspace;
    if (!this.listsWhole(start, end)) return false;
    const last = fields.valueStart(fields.count - 1);
    let quotes = 0;
    if (bytes[last] === QUOTE)
      for (let at = last; at < end; at++) quotes += Number(bytes[at] === QUOTE);
    if (quotes % 2 === 0 || !neighbours.moveTo(step + 1)) return true;
    const isNextWhole = this.listsWhole(neighbours.start, neighbours.end);
    return this.listsWhole(start, end) && isNextWhole;
  }

  /**
   * Lists the row that starts at a neighbour, and returns how many lines it has. A quote that never closes is
   * text.
   */
  private listRow(step: number, start: number, end: number): number {
    if (this.layout.isUnquoted && this.listsUnquoted(step, start, end)) return 1;
    if (!(this.listCells(start, end) & CellFlag.unclosed)) return 1;
    const { scratch, neighbours } = this.workspace;
    const first = scratch.top;
    scratch.add(start, end);
    const firstEnd = scratch.top;
    for (
      let count = 1;
      scratch.top - first < BLOCK_SIZE && neighbours.moveTo(step + count);
      count++
    ) {
      scratch.addByte(LF);
      const added = scratch.top;
      scratch.add(neighbours.start, neighbours.end);
      if (!this.bytes.subarray(added, scratch.top).includes('"')) continue;
      const flags = this.listCells(first, scratch.top);
      if (flags & CellFlag.unclosed) continue;
      if (flags & CellFlag.misquoted) break;
      scratch.close();
      return count + 1;
    }
    this.listCells(first, firstEnd);
    return 1;
  }

  /**
   * How many lines from this one on belong to a row that began earlier. The search goes back to a line that
   * is a whole row, and then forward row by row.
   */
  private linesLeftOfRow(): number {
    const { neighbours, scratch } = this.workspace;
    const { top } = scratch;
    const isWholeRow = (): boolean => this.listsWhole(neighbours.start, neighbours.end);
    let step = 0;
    while (step > -MOST_LINES_BACK && neighbours.moveTo(step - 1) && !isWholeRow()) step--;
    while (step < 0 && neighbours.moveTo(step)) {
      step += this.listRow(step, neighbours.start, neighbours.end);
      scratch.top = top;
    }
    return Math.max(0, step);
  }
}
