// Formats rows of named cells as JSON, CSV or tab-separated text.
import { numberOf } from '../../log/fields';
import { printable } from '../../system/file-names';

export const OUTPUT_FORMATS = ['json', 'csv', 'tsv'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** A number or any other value that is not a string. `text` is valid JSON, and is printed as it is. */
export interface Literal {
  readonly text: string;
}

/** A missing value is undefined. */
export type Cell = string | Literal | undefined;

export interface TableFormatter {
  /** The text before the first row, which may be empty. */
  readonly heading: string;
  row(cells: readonly Cell[]): string;
}

/**
 * Matches what a spreadsheet would run as a formula. It skips blanks and controls, and takes full-width
 * signs too.
 */
const FORMULA = /^[\t\r]|^[\s\p{Cc}]*[-=+@－＝＋＠]/u;

export function numberCell(value: number): Cell {
  return Number.isFinite(value) ? { text: String(value) } : undefined;
}

/** Makes a Literal of valid JSON. Anything else that a lenient parser accepted, such as NaN, stays a string. */
export function literalCell(text: string): Cell {
  try {
    JSON.parse(text);
    return { text };
  } catch {
    return text;
  }
}

export function textOfCell(cell: Cell): string {
  return typeof cell === 'object' ? cell.text : (cell ?? '');
}

/** A backslash is doubled, so that a program can tell it from a control character. */
export function escapeValue(value: string): string {
  return printable(value.replaceAll('\\', '\\\\'));
}

function jsonOfCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell?.text ?? 'null';
  // Half a surrogate pair is refused by some readers, and C1 controls would act on a terminal.
  return JSON.stringify(Buffer.from(cell).toString()).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}

/** Adds leading dots to a name until it is unused. As a field, `.name` means the log's own key. */
export function freeName(name: string, used: Pick<ReadonlySet<string>, 'has'>): string {
  return used.has(name) ? freeName(`.${name}`, used) : name;
}

export function jsonObject(names: readonly string[], cells: readonly Cell[]): string {
  return `{${names.map((name, at) => `${jsonOfCell(name)}:${jsonOfCell(cells[at])}`).join(',')}}`;
}

function csvCell(cell: Cell): string {
  const value = textOfCell(cell);
  const text = FORMULA.test(value) && Number.isNaN(numberOf(value)) ? `'${value}` : value;
  // Semicolons and tabs are quoted too, since some spreadsheets split cells at them.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row of one empty cell is quoted, since readers skip an empty line. */
function csvRow(cells: readonly Cell[]): string {
  return `${cells.map(csvCell).join(',') || '""'}\r\n`;
}

function tabbedRow(cells: readonly Cell[]): string {
  return `${cells.map((cell) => escapeValue(textOfCell(cell))).join('\t')}\n`;
}

/** With no format, the cells are tab-separated and there is no heading. */
export function tableFormatter(
  format: OutputFormat | undefined,
  names: readonly string[],
): TableFormatter {
  if (format === 'json') return { heading: '', row: (cells) => `${jsonObject(names, cells)}\n` };
  const row = format === 'csv' ? csvRow : tabbedRow;
  return { heading: format ? row(names) : '', row };
}
