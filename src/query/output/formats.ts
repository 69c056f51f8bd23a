// --output: the sinks that print entries, columns and a count as JSON, CSV or TSV.
import type { EntryOrigin } from '../../log/fields';
import {
  type Cell,
  type OutputFormat,
  freeName,
  jsonObject,
  numberCell,
  tableFormatter,
} from '../rows/cells';
import { THE_REST, restText } from '../rows/columns';
import { type CellReader, otherCells, typedReader } from '../rows/entry-cells';
import { type ColumnFormatter, columnSink } from './column-sink';
import { ENTRY_NAMES, entrySink } from './entry-sink';
import type { Output, Sink } from './sinks';

export interface FormatRequest {
  readonly format: OutputFormat;
  /** With no columns, entries are printed whole. */
  readonly columns?: readonly string[];
  readonly isMerged: boolean;
}

/**
 * A cell of a line that has no fields. Its place is known, and its text fills the `message` and `*`
 * columns.
 */
export function strayCell(name: string, text: string, origin: EntryOrigin): Cell {
  if (name === 'line') return numberCell(origin.line);
  if (name === 'file' || name === 'source') return origin[name];
  return name === 'message' || name === THE_REST ? text : undefined;
}

function jsonColumns(columns: readonly string[], isMerged: boolean): ColumnFormatter {
  const names = [...new Set(columns)].filter((name) => name !== THE_REST);
  const readers = names.map((name) => typedReader(name, isMerged));
  const rowOf = (cells: Cell[], more: Iterable<[string, Cell]>): string => {
    const row = new Map(names.map((name, at) => [name, cells[at]]));
    for (const [name, cell] of more) row.set(freeName(name, row), cell);
    return `${jsonObject([...row.keys()], [...row.values()])}\n`;
  };
  return {
    entry: (record, origin) =>
      rowOf(
        readers.map((read) => read(record, origin)),
        columns.includes(THE_REST) ? otherCells(record, columns) : [],
      ),
    stray: (text, origin) =>
      rowOf(
        names.map((name) => strayCell(name, text, origin)),
        [['text', text]],
      ),
  };
}

function csvColumns(names: readonly string[], isMerged: boolean): ColumnFormatter {
  const { row } = tableFormatter('csv', names);
  const readers = names.map((name): CellReader =>
    name === THE_REST ? (record) => restText(record, names) : typedReader(name, isMerged),
  );
  return {
    entry: (record, origin) => row(readers.map((read) => read(record, origin))),
    stray: (text, origin) => row(names.map((name) => strayCell(name, text, origin))),
  };
}

/** The heading waits for the first row, so that an error leaves no output. */
function withHeading(heading: string, sink: Sink): Sink {
  let waiting = heading;
  function* headed(output: Output = [], isLast: boolean = false): Output {
    for (const chunk of isLast ? [...output, new Uint8Array()] : output) {
      if (waiting && (chunk.length > 0 || isLast)) {
        yield Buffer.from(waiting);
        waiting = '';
      }
      yield chunk;
    }
  }
  return {
    entryFields: sink.entryFields,
    take: (rows, from, to) => headed(sink.take?.(rows, from, to)),
    flush: () => headed(sink.flush?.()),
    finish: (rows) => headed(sink.finish?.(rows), true),
  };
}

/** One sink may print several logs in turn, under one heading. */
export function formatSink({ format, columns, isMerged }: FormatRequest): Sink {
  const table = tableFormatter(format, columns ?? ENTRY_NAMES);
  if (!columns) return withHeading(table.heading, entrySink(table, isMerged));
  const formatter = { json: jsonColumns, csv: csvColumns, tsv: undefined }[format];
  return withHeading(table.heading, columnSink(columns, formatter?.(columns, isMerged)));
}
