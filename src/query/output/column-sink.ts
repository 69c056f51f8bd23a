// Prints a row of fields for each entry.
import { nearStartOfEntry } from '../../log/entry-lines';
import type { EntryOrigin } from '../../log/fields';
import { logOf } from '../../log/log';
import type { EntryRecord } from '../../log/record/record';
import type { Document } from '../../text/document';
import { escapeValue } from '../rows/cells';
import { THE_REST, rowFormatter } from '../rows/columns';
import type { Output, Sink } from './sinks';
import { printTaken } from './taken-lines';

/** Formats rows of columns. Each method returns a row with its line end. */
export interface ColumnFormatter {
  entry(record: EntryRecord, origin: EntryOrigin): string;
  /** Formats a stray line: one that has no fields, among lines of JSON. */
  stray(text: string, origin: EntryOrigin): string;
}

/** The first line after the JSON of an entry, or Infinity if the entry is not JSON. */
function firstStrayOf({ parser, linesJoined }: EntryRecord, firstLine: number): number {
  return parser.layout.isJson ? firstLine + linesJoined : Infinity;
}

/** As `firstStrayOf`, for the entry that holds a line. Undefined if that starts too far back to be read. */
function firstStrayNear(document: Document, line: number): number | undefined {
  const start = nearStartOfEntry(document, line);
  if (start === undefined) return undefined;
  const { record, startsEntry } = logOf(document).readLine(start);
  return startsEntry ? firstStrayOf(record, document.index.lineAt(start) as number) : 0;
}

function rowsOfEntries(formatter: ColumnFormatter): Sink['take'] {
  // A line that is not JSON, among lines that are, must still be printed. Such strays can start at this
  // line.
  let strayFrom = 0;
  return (rows, from, to): Output => {
    const { document } = rows;
    const { format } = logOf(document);
    const isJson = (format.mix?.formats ?? [format]).some(({ layouts }) => layouts[0].isJson);
    const first = rows.extract?.takenEntries?.next(from);
    if (first === undefined || first >= to) return [];
    strayFrom = isJson ? (firstStrayNear(document, first) ?? strayFrom) : Infinity;
    return printTaken(rows, from, to, (record, startsEntry, line) => {
      if (startsEntry) strayFrom = firstStrayOf(record, line);
      if (startsEntry && record.isWhole)
        return formatter.entry(record, document.origins.placeOf(line));
      const isStray =
        startsEntry ||
        (line >= strayFrom && !record.parser.ownsLine && /^\S/.test(record.lineText()));
      return isStray ? formatter.stray(record.lineText(), document.origins.placeOf(line)) : '';
    });
  };
}

/** The fields that the log must have. A missing level is an error only if it is the sole column. */
function fieldsNeededBy(names: readonly string[]): string[] {
  return names.filter((name) => name !== THE_REST && (name !== 'level' || names.length === 1));
}

/** Cells are separated by tabs, and a stray line is printed as it is. */
function tabbedColumns(names: readonly string[]): ColumnFormatter {
  const formatRow = rowFormatter({ names });
  return {
    entry: (record, origin) => `${formatRow(record, origin)}\n`,
    stray: (text) => `${escapeValue(text)}\n`,
  };
}

export function columnSink(
  names: readonly string[],
  formatter: ColumnFormatter = tabbedColumns(names),
): Sink {
  return {
    entryFields: fieldsNeededBy(names),
    take: rowsOfEntries(formatter),
  };
}
