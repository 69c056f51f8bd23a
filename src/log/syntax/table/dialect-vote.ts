// Works out how a table writes its cells: its quoting, escapes, padding and decimal mark.
import { QUOTE, SEMICOLON, TAB } from '../../line/ascii';
import { CellFlag } from '../../line/field-list';
import { isMessageKey } from '../keyed/key-vote';
import type { LineSample } from '../syntax';
import { mayBeEscaped } from './cell-text';
import type { RowParser, TableDialect } from './row-parser';

interface ParsedCell {
  readonly text: string;
  readonly isQuoted: boolean;
}

interface ParsedRow {
  readonly cells: readonly ParsedCell[];
  readonly lines: number;
  readonly isMisquoted: boolean;
}

const MOST_UNNAMED = 8;
const COMMA_NUMBER = /^[-+]?((\d+|\d{1,3}(\.\d{3})+),\d+|\d+)$/;

export function rowsOf(sample: LineSample, table: TableDialect): ParsedRow[] {
  const rows: ParsedRow[] = [];
  const layout = { ...table, stamps: [], levelKeys: [], messageKeys: [] };
  sample.eachEntry(layout, ({ bytes, fields, flags, linesJoined }: RowParser) => {
    const cells = Array.from({ length: fields.count }, (_, index) => ({
      text: fields.text(index),
      isQuoted: bytes[fields.valueStart(index) - 1] === QUOTE,
    }));
    const isMisquoted = (flags & (CellFlag.misquoted | CellFlag.unclosed)) !== 0;
    rows.push({ cells, lines: linesJoined, isMisquoted });
  });
  return rows;
}

/** Whether cells are quoted: the header row has quotes, or they appear wherever a cell needs them. */
function isQuoted({ heading }: TableDialect, rows: readonly ParsedRow[]): boolean {
  if (/(^|\t)"/.test(heading[heading.length - 1])) return true;
  const cells = rows.flatMap((row) => row.cells);
  const holds = (signs: RegExp, isQuoted: boolean): boolean =>
    cells.some((cell) => cell.isQuoted === isQuoted && signs.test(cell.text));
  return !holds(/"/, false) && (holds(/"/, true) || (holds(/,/, true) && !holds(/,/, false)));
}

/** Padding is on most cells of a column, or brings them all to one width. */
function isPadded(cells: readonly string[]): boolean {
  const padded = cells.filter((cell) => /^ | $/.test(cell)).length;
  return (
    padded > 0 &&
    (2 * padded > cells.length || cells.every(({ length }) => length === cells[0].length))
  );
}

/**
 * In a table with semicolons, a comma in a number is decimal. In others, half of the numbers must have a
 * comma that cannot mark thousands.
 */
function hasDecimalComma({ separator }: TableDialect, cells: readonly string[]): boolean {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => /\d/.test(cell));
  const numbers = filled.filter((cell) => COMMA_NUMBER.test(cell));
  if (numbers.length === 0 || numbers.length < 0.9 * filled.length) return false;
  return (
    separator === SEMICOLON ||
    2 * numbers.filter((cell) => /,(?!\d{3}$)/.test(cell)).length >= numbers.length
  );
}

/** Adds names for cells past the header's last, if one is quoted or every row has the same number of them. */
function withUnnamed(sample: LineSample, table: TableDialect): TableDialect {
  const { names } = table;
  if (isMessageKey(names[names.length - 1])) return table;
  // The extra columns are capped, since a row must still have over half of the table's cells.
  const length = Math.min(MOST_UNNAMED, names.length - 1);
  const more = Array.from({ length }, (_, at) => `column${names.length + at + 1}`);
  const rows = rowsOf(sample, { ...table, names: [...names, ...more], keepsBlanks: true });
  const longer = rows
    .filter(({ isMisquoted }) => !isMisquoted)
    .map(({ cells }) => cells.slice(names.length))
    .filter((cells) => cells.length > 0 && cells.every(({ text }) => /^\S/.test(text)));
  const quoted = longer.find((cells) => cells[cells.length - 1].isQuoted);
  const isEven =
    longer.length === rows.length && longer.every(({ length }) => length === longer[0].length);
  const count = (quoted ?? (isEven ? longer[0] : undefined))?.length ?? 0;
  return { ...table, names: [...names, ...more.slice(0, count)] };
}

export function withDialect(sample: LineSample, named: TableDialect): TableDialect {
  const table = withUnnamed(sample, named);
  const isTabbed = table.separator === TAB;
  const isUnquoted = isTabbed && !isQuoted(table, rowsOf(sample, table));
  const rows = rowsOf(sample, { ...table, isUnquoted, keepsBlanks: true });
  const columns = table.names.map((_, at) => rows.flatMap(({ cells }) => cells[at]?.text ?? []));
  const separator = String.fromCharCode(table.separator);
  const namesRow = table.heading[table.heading.length - 1];
  return {
    ...table,
    isUnquoted,
    hasEscapes: isUnquoted && columns.every((cells) => cells.every(mayBeEscaped)),
    keepsBlanks:
      !namesRow.split(separator).some((name) => /^ | $/.test(name)) && !columns.some(isPadded),
    decimalCommas: columns.flatMap((cells, at) => (hasDecimalComma(table, cells) ? at : [])),
  };
}
