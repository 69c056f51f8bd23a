// Prints a table with a column for each field that the entries have. The entries are read twice, first for
// the names, so the text must be complete.
import { otherFields } from '../../log/fields';
import type { EntryRecord } from '../../log/record/record';
import { type Cell, freeName, tableFormatter } from '../rows/cells';
import { THE_REST, pairText } from '../rows/columns';
import { otherCells, typedReader } from '../rows/entry-cells';
import type { Rows } from '../rows/rows';
import { columnSink } from './column-sink';
import { READ_FIELDS, entrySink } from './entry-sink';
import { type FormatRequest, strayCell } from './formats';
import type { Output, Sink } from './sinks';

/** Spreadsheets take 1,024 columns or more. Fields past this number share the column `*`. */
const MOST_FIELDS = 1000;

function* outputOf(sink: Sink, rows: Rows, from: number, to: number): Output {
  yield* sink.take?.(rows, from, to) ?? [];
  yield* sink.finish?.(rows) ?? [];
}

/**
 * Prints the entries between two lines. Yields empty chunks during the first pass, which collects the
 * names.
 */
export function* fieldTable(
  { format, columns, isMerged }: FormatRequest,
  rows: Rows,
  from: number,
  to: number,
): Output {
  const shown = columns?.filter((name) => name !== THE_REST) ?? READ_FIELDS;
  const names = new Set<string>();
  let hasRest = false;
  const survey = columnSink(shown, {
    entry(record): string {
      for (const [name] of otherFields(record, shown))
        if (names.size < MOST_FIELDS) names.add(name);
        else hasRest ||= !names.has(name);
      return '';
    },
    stray(): string {
      hasRest ||= !shown.includes('message');
      return '';
    },
  });
  yield* outputOf(survey, rows, from, to);

  const all = columns ?? [...READ_FIELDS, THE_REST, 'text'];
  const used = new Set([...all, ...names]);
  const headings = [...names].map((name) => (all.includes(name) ? freeName(name, used) : name));
  if (hasRest) headings.push(THE_REST);
  const table = tableFormatter(
    format,
    all.flatMap((name) => (name === THE_REST ? headings : name)),
  );
  function fieldCells(record: EntryRecord): Cell[] {
    const cells = otherCells(record, shown);
    const row = [...names].map((name) => cells.get(name));
    if (!hasRest) return row;
    const rest = otherFields(record, shown).filter(([name]) => !names.has(name));
    return [...row, rest.map(pairText).join(' ')];
  }
  yield Buffer.from(table.heading);
  const blank = headings.map((): Cell => undefined);
  if (!columns) {
    yield* outputOf(entrySink(table, isMerged, { of: fieldCells, blank }), rows, from, to);
    return;
  }
  const readers = columns.map((name) =>
    name === THE_REST ? fieldCells : typedReader(name, isMerged),
  );
  const sink = columnSink(shown, {
    entry: (record, origin) => table.row(readers.flatMap((read) => read(record, origin))),
    stray: (text, origin) =>
      table.row(
        columns.flatMap((name) =>
          name !== THE_REST
            ? strayCell(name, text, origin)
            : hasRest
              ? blank.with(-1, text)
              : blank,
        ),
      ),
  });
  yield* outputOf(sink, rows, from, to);
}
