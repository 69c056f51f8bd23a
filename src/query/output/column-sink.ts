// Prints a row of fields for each entry.
import { startOfEntry } from '../../log/entry-lines';
import { logOf } from '../../log/log';
import type { Document } from '../../text/document';
import { patternsOf } from '../count/patterns';
import { escapeValue } from '../rows/cells';
import { THE_REST, rowFormatter } from '../rows/columns';
import { BlockWalker } from '../../log/record/walk';
import type { Rows } from '../rows/rows';
import type { Output, Sink } from './sinks';

/** The first line after the JSON of the entry that holds a line, or Infinity if that entry is no JSON. */
function firstStray(document: Document, line: number): number {
  const { index } = document;
  const start = startOfEntry(document, index.offsetOf(line) as number);
  const read = start === undefined ? undefined : logOf(document).readLine(start);
  if (!read?.startsEntry) return 0;
  const { linesJoined, parser } = read.record;
  return parser.layout.isJson ? (index.lineAt(start as number) as number) + linesJoined : Infinity;
}

type RowFormatter = ReturnType<typeof rowFormatter>;

function* rowsOfEntries(rows: Rows, formatRow: RowFormatter, from: number, to: number): Output {
  const { text, index, origins } = rows.document;
  const { format } = patternsOf(rows.document);
  const isJson = (format.mix?.formats ?? [format]).some(({ layouts }) => layouts[0].isJson);
  const taken = rows.extract?.takenEntries;
  const walker = new BlockWalker(text, format);
  for (let line = taken?.next(from); taken && line !== undefined && line < to;) {
    const block = index.blockOf(line);
    const first = index.firstLineOf(block);
    let printed = '';
    // Among lines of JSON, one that is not must not vanish. These are the lines where one may stand.
    let strayFrom = isJson ? firstStray(rows.document, line) - first : Infinity;
    const wants = (each: number): boolean =>
      first + each >= from && first + each < to && taken.has(first + each);
    const count = walker.walk(
      block,
      (record, startsEntry, each) => {
        if (startsEntry)
          strayFrom = record.parser.layout.isJson ? each + record.linesJoined : Infinity;
        if (startsEntry && record.isWhole)
          printed += `${formatRow(record, origins.placeOf(first + each))}\n`;
        else if (
          startsEntry ||
          (each >= strayFrom && !record.parser.ownsLine && /^\S/.test(record.lineText()))
        )
          printed += `${escapeValue(record.lineText())}\n`;
      },
      wants,
    );
    yield Buffer.from(printed);
    line = taken.next(first + Math.max(1, count));
  }
}

/** The columns that a log must have. Beside others, the level of one that states none is just empty. */
function fieldsNeededBy(names: readonly string[]): string[] {
  return names.filter((name) => name !== THE_REST && (name !== 'level' || names.length === 1));
}

export function columnSink(
  names: readonly string[],
  formatRow: RowFormatter = rowFormatter({ names }),
): Sink {
  return {
    entryFields: fieldsNeededBy(names),
    take: (rows, from, to) => rowsOfEntries(rows, formatRow, from, to),
  };
}
