// CSV and TSV with a row of names, as spreadsheets and programs save them.
import { counted } from '../../system/numbers';
import { COMMA, TAB } from '../line/ascii';
import { isMessageKey, voteOnKeys } from './keyed/key-vote';
import type { Detection, LineSample, Syntax } from './syntax';
import { rowsOf, withDialect } from './table/dialect-vote';
import { evidenceOfNames } from './table/names-vote';
import { RowParser, type TableDialect, type TableLayout } from './table/row-parser';

const SEPARATORS = ',;\t|';
const MOST_LINES_ABOVE = 12;
const LINES_FOR_TYPES = 60;
const LINES_FOR_DIALECT = 400;
/** The share of the lines that must belong to rows. The others may be traces. */
const SHARE_OF_ROWS = 0.4;
const FRACTION_AFTER_COMMA = /^[^"]*:\d\d,\d{3}[ \]:]/;
const FRACTION_OR_CELL = /^[^"]*:\d\d,\d{3},/;

/** Reads the line at `index` as a header row. Gives undefined if it has too few names, or a clock. */
function tableAt(
  lines: readonly string[],
  index: number,
  separator: string,
): TableDialect | undefined {
  if (/^ +\S/.test(lines[index]) && index > 0) return undefined;
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}]*))[${separator}]`, 'gy');
  const names = [...(lines[index] + separator).matchAll(cell)].map(([, quoted, bare]) =>
    (quoted?.replaceAll('""', '"') ?? bare).trim(),
  );
  while (names.at(-1) === '') names.pop();
  const given = names.filter(Boolean);
  if (given.length < 2 || 3 * given.length < 2 * names.length || /\d:\d\d/.test(given.join()))
    return undefined;
  return {
    syntax: 'csv',
    separator: separator.charCodeAt(0),
    names: names.map((name, at) =>
      name && names.indexOf(name) === at ? name : `${name || 'column'}${at + 1}`,
    ),
    heading: lines.slice(0, index + 1),
  };
}

/**
 * Whether splitting at commas would cut a stamp such as `10:00:00,120`. If a comma follows the fraction too,
 * the only sign is that rows have more cells than the header.
 */
function splitsStamps({ heading, separator }: TableDialect, rows: readonly string[]): boolean {
  if (separator !== COMMA) return false;
  const cellsIn = (line: string): number => line.replace(/"[^"]*"/g, '').split(',').length;
  const split = rows.filter((row) => FRACTION_OR_CELL.test(row));
  return (
    rows.slice(0, 2).some((row) => FRACTION_AFTER_COMMA.test(row)) ||
    (2 * split.length > rows.length &&
      split.every((row) => cellsIn(row) > cellsIn(heading[heading.length - 1])))
  );
}

function firstLines(head: LineSample, count: number): LineSample {
  return head.withLines(head.lines.slice(0, count));
}

/** The evidence that a line is the header row of a table that fills the log, or undefined. */
function evidenceOf(head: LineSample, named: TableDialect): string | undefined {
  const table = { ...named, isUnquoted: named.separator === TAB };
  const { length: top } = table.heading;
  const rows = rowsOf(firstLines(head, top + LINES_FOR_TYPES), named);
  const cells = rows.map((row) => row.cells.map(({ text }) => text));
  const evidence = rows.length > 0 ? evidenceOfNames(table, cells) : undefined;
  const below = head.lines.slice(top, LINES_FOR_DIALECT);
  const first = head.withLines(below.slice(0, LINES_FOR_TYPES));
  if (!evidence || splitsStamps(table, first.lines.map(String))) return undefined;
  // Lines above the header row may be a title, but must not be log entries.
  const { stamps } = first.textStamps();
  if (stamps.length > 0 && firstLines(head, top).countEntries({ syntax: 'plain', stamps }) > 0)
    return undefined;
  let lines = 0;
  const layout = { ...table, stamps: [], levelKeys: [], messageKeys: [] };
  firstLines(head, LINES_FOR_DIALECT).eachEntry(
    layout,
    ({ linesJoined }) => (lines += linesJoined),
  );
  const filled = below.filter((line) =>
    /^[^\s,;|]|^[,;|\t]+[^\s,;|]/.test(line.toString('latin1', 0, 80)),
  );
  return lines >= SHARE_OF_ROWS * filled.length ? evidence : undefined;
}

function detectionOf(
  head: LineSample,
  named: TableDialect,
  reason?: string,
): Detection<TableLayout> {
  const first = firstLines(head, LINES_FOR_DIALECT);
  const table = withDialect(first, named);
  const { layout, doubt } = voteOnKeys(head, table);
  // If no column is named as the message, an unnamed last cell is the message.
  const unnamed = table.names.some(isMessageKey)
    ? []
    : table.names.slice(named.names.length).slice(-1);
  const rows = counted(first.countEntries(layout), 'sampled row', 'sampled rows');
  return {
    layout: { ...layout, messageKeys: [...layout.messageKeys, ...unnamed] },
    doubt,
    evidence: `Line ${table.heading.length} names the ${named.names.length} columns of ${rows}${reason ? `, and ${reason}` : ''}.`,
  };
}

export const csv: Syntax<TableLayout> = {
  name: 'csv',
  detect({ head, depth }, isForced) {
    const lines = head.lines
      .slice(0, depth === 0 ? MOST_LINES_ABOVE : 0)
      .map((line) => line.toString());
    const tables = lines
      .flatMap((_, index) =>
        [...SEPARATORS].flatMap((separator) => tableAt(lines, index, separator) ?? []),
      )
      .sort((a, b) => b.names.length - a.names.length);
    for (const table of tables) {
      const reason = evidenceOf(head, table);
      if (reason) return detectionOf(head, table, reason);
    }
    const first = tables.toSorted((a, b) => a.heading.length - b.heading.length).at(0);
    return isForced && first ? detectionOf(head, first) : undefined;
  },
  parser: (layout, workspace) => new RowParser(layout, workspace),
};
