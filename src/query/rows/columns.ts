// An entry as one row of named fields: between tabs for a program, or aligned for a window.
import { UserError } from '../../system/errors';
import type { EntryRecord } from '../../log/record/record';
import { type EntryOrigin, Field, otherFields } from '../../log/fields';
import { escapeValue } from './cells';
import type { Heading } from './rows';

/** The column that holds all the fields that no other column shows. */
export const THE_REST = '*';
export const USUAL_COLUMNS: readonly string[] = ['time', 'level', 'message', THE_REST];

/** The message column fits this share of its values. No column is fitted wider than WIDEST_COLUMN. */
const FITTING_SHARE = 0.9;
const WIDEST_COLUMN = 56;
const WIDEST_LEVEL = 5;
export const BETWEEN_COLUMNS = '  ';

export interface ColumnLayout {
  readonly names: readonly string[];
  /** The number of characters to which each column is padded. Without widths, columns are tab-separated. */
  readonly widths?: readonly number[];
}

/** Parses `KEY,KEY`. Throws a UserError if a name is empty. */
export function parseColumns(list: string): string[] {
  const names = list.split(',').map((name) => name.trim());
  if (names.includes(''))
    throw new UserError(`"${list}" is not a list of fields, such as time,level,message,*.`);
  return names;
}

export function pairText([key, value]: readonly [string, string]): string {
  const needsQuotes = value === '' || (/\s/.test(value) && !/^[[{]/.test(value));
  return needsQuotes ? `${key}="${value}"` : `${key}=${value}`;
}

/** The fields that none of the columns shows, as `key=value`. */
export function restText(record: EntryRecord, names: readonly string[]): string {
  return otherFields(record, names).map(pairText).join(' ');
}

/** Like `restText`, but without the pairs that the message already contains. */
export function restBeside(message: string, record: EntryRecord, names: readonly string[]): string {
  const pairs = otherFields(record, names).map(pairText);
  return pairs.filter((pair) => !` ${message} `.includes(` ${pair} `)).join(' ');
}

/** Returns a function that gives the cells of an entry. A missing field gives an empty cell. */
export function cellReader(
  names: readonly string[],
): (record: EntryRecord, origin: EntryOrigin) => string[] {
  const fields = names.map((name) => new Field(name));
  return (record, origin) =>
    fields.map((field) =>
      escapeValue(
        field.name === THE_REST ? restText(record, names) : (field.text(record, origin) ?? ''),
      ),
    );
}

/** The widths that the cells of some entries need. */
export function fittingWidths(
  names: readonly string[],
  samples: readonly string[][],
  lengthOf: (name: string, cell: string) => number = (_, cell) => cell.length,
): number[] {
  return names.map((name, column) => {
    const lengths = samples.map((cells) => lengthOf(name, cells[column])).sort((a, b) => a - b);
    if (name === 'level') return lengths.some(Boolean) ? WIDEST_LEVEL : 0;
    const share = name === 'message' ? FITTING_SHARE : 1;
    return Math.min(WIDEST_COLUMN, lengths[Math.ceil(share * lengths.length) - 1] ?? 0);
  });
}

/** A column with no width has no heading. */
export function headingsOf({ names, widths = [] }: ColumnLayout): Heading[] {
  let next = 0;
  return widths.flatMap((width, index) => {
    if (width === 0) return [];
    const start = next;
    next += width + BETWEEN_COLUMNS.length;
    return { name: names[index], start, width };
  });
}

export function joinCells(cells: readonly string[], widths: readonly number[]): string {
  return cells
    .flatMap((cell, index) =>
      widths[index] === 0 && cell === '' ? [] : cell.padEnd(widths[index]),
    )
    .join(BETWEEN_COLUMNS)
    .trimEnd();
}

/** Returns a function that gives the text of a row. */
export function rowFormatter(
  { names, widths }: ColumnLayout,
  cellsOf: ReturnType<typeof cellReader> = cellReader(names),
): (record: EntryRecord, origin: EntryOrigin) => string {
  if (!widths) return (record, origin) => cellsOf(record, origin).join('\t');
  return (record, origin) => joinCells(cellsOf(record, origin), widths);
}
