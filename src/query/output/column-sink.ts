// Prints a row of fields for each entry.
import { startOfEntry } from '../../log/entry-lines';
import type { EntryOrigin } from '../../log/fields';
import { logOf } from '../../log/log';
import type { EntryRecord } from '../../log/record/record';
import type { Document } from '../../text/document';
import { escapeValue } from '../rows/cells';
import { THE_REST, rowFormatter } from '../rows/columns';
import type { Rows } from '../rows/rows';
import type { Output, Sink } from './sinks';
import { printTaken } from './taken-lines';

/** Each gives a row with its line end. */
export interface ColumnSpelling {
  entry(record: EntryRecord, origin: EntryOrigin): string;
  /** It takes a line that has no fields, among lines of JSON. */
  stray(text: string, origin: EntryOrigin): string;
}

/** The first line after the JSON of the entry that holds a line, or Infinity if that entry is no JSON. */
function firstStray(document: Document, line: number): number {
  const { index } = document;
  const start = startOfEntry(document, index.offsetOf(line) as number);
  const read = start === undefined ? undefined : logOf(document).readLine(start);
  if (!read?.startsEntry) return 0;
  const { linesJoined, parser } = read.record;
  return parser.layout.isJson ? (index.lineAt(start as number) as number) + linesJoined : Infinity;
}

function rowsOfEntries(rows: Rows, spelling: ColumnSpelling, from: number, to: number): Output {
  const { document } = rows;
  const { format } = logOf(document);
  const isJson = (format.mix?.formats ?? [format]).some(({ layouts }) => layouts[0].isJson);
  const first = rows.extract?.takenEntries?.next(from);
  if (first === undefined || first >= to) return [];
  // Among lines of JSON, one that is not must not vanish. These are the lines where one may stand.
  let strayFrom = isJson ? firstStray(document, first) : Infinity;
  return printTaken(rows, from, to, (record, startsEntry, line) => {
    const { layout, ownsLine } = record.parser;
    if (startsEntry) strayFrom = layout.isJson ? line + record.linesJoined : Infinity;
    if (startsEntry && record.isWhole)
      return spelling.entry(record, document.origins.placeOf(line));
    const isStray =
      startsEntry || (line >= strayFrom && !ownsLine && /^\S/.test(record.lineText()));
    return isStray ? spelling.stray(record.lineText(), document.origins.placeOf(line)) : '';
  });
}

/** The columns that a log must have. Beside others, the level of one that states none is just empty. */
function fieldsNeededBy(names: readonly string[]): string[] {
  return names.filter((name) => name !== THE_REST && (name !== 'level' || names.length === 1));
}

/** A row is the text that a function gives, and a stray line is printed as it is. */
export function asText(formatRow: ReturnType<typeof rowFormatter>): ColumnSpelling {
  return {
    entry: (record, origin) => `${formatRow(record, origin)}\n`,
    stray: (text) => `${escapeValue(text)}\n`,
  };
}

export function columnSink(
  names: readonly string[],
  spelling: ColumnSpelling = asText(rowFormatter({ names })),
): Sink {
  return {
    entryFields: fieldsNeededBy(names),
    take: (rows, from, to) => rowsOfEntries(rows, spelling, from, to),
  };
}
