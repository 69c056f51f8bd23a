// Prints each entry whole, with its time, level, message, place and fields.
import { logOf } from '../../log/log';
import { reachOf } from '../../log/record/format';
import type { EntryRecord } from '../../log/record/record';
import { UserError } from '../../system/errors';
import { readBytes } from '../../text/core/bytes';
import type { Document } from '../../text/document';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { type Cell, type TableFormatter, numberCell } from '../rows/cells';
import { ownFieldsCell, typedReader } from '../rows/entry-cells';
import type { Rows } from '../rows/rows';
import type { Output, Sink } from './sinks';
import { printTaken } from './taken-lines';

export const READ_FIELDS: readonly string[] = ['time', 'level', 'message', 'file', 'line'];
export const ENTRY_NAMES: readonly string[] = [...READ_FIELDS, 'fields', 'text'];

/** An entry with more text than this goes on in another row. */
const MOST_CHARACTERS = 8 << 20;
const LONGEST_LINE = 64 << 20;

/** The whole text of a line. A very long one is read from the document, since a record holds only its start. */
function textOfLine(document: Document, record: EntryRecord, line: number): string {
  const { index, text, origins } = document;
  if (record.parser.end - record.parser.start < BLOCK_SIZE / 2) return record.lineText();
  const from = index.offsetOf(line) as number;
  const to = index.offsetOf(line + 1) ?? text.size;
  if (to - from > LONGEST_LINE)
    throw new UserError(
      `Line ${origins.labelOf(line)} is longer than 64 MiB, which is too much for one value. --plain prints it.`,
    );
  return readBytes(text, from, to)
    .toString()
    .replace(/\r?\n$|\r$/, '');
}

/** An entry that is held until no more of its lines can come. */
interface OpenEntry {
  readonly cells: Cell[];
  text: string;
  lastLine: number;
}

/** The cells that hold an entry's own fields, and those of a line that has none. */
export interface FieldCells {
  of(record: EntryRecord): Cell[];
  readonly blank: readonly Cell[];
}

const IN_ONE_CELL: FieldCells = {
  of: (record) => [ownFieldsCell(record)],
  blank: [{ text: '{}' }],
};

/** Lines that cannot join their entry, such as those that come late to a follower, get a row with only a place. */
export function entrySink(
  { row }: TableFormatter,
  hasOneClock: boolean,
  fields: FieldCells = IN_ONE_CELL,
): Sink {
  const readers = READ_FIELDS.map((name) => typedReader(name, hasOneClock));
  /** The open entries, oldest first. Only a log whose senders interleave has several. */
  const open: OpenEntry[] = [];
  function closeBefore(line: number): string {
    let printed = '';
    for (; open.length > 0 && open[0].lastLine < line; open.shift())
      printed += row([...open[0].cells, open[0].text]);
    return printed;
  }
  function* take(rows: Rows, from: number, to: number): Output {
    const { document } = rows;
    const reach = reachOf(logOf(document).format);
    const breaks = document.origins.breaksBetween(from, to);
    const banners = new Set(breaks.flatMap(({ line, after }) => (after === undefined ? line : [])));
    yield* printTaken(rows, from, to, (record, startsEntry, line) => {
      const own =
        startsEntry || banners.has(line)
          ? undefined
          : open.findLast(({ lastLine }) => lastLine === line - record.linesBack);
      if (own && own.text.length < MOST_CHARACTERS) {
        own.text += `\n${textOfLine(document, record, line)}`;
        own.lastLine = line;
        return '';
      }
      // A line that belongs to no entry, such as a header row or an empty line, is not printed.
      const { ownsLine, start, end } = record.parser;
      if (!startsEntry && (open.length === 0 || banners.has(line)) && (ownsLine || start === end))
        return '';
      // A follower's lines are numbered afresh in each new document.
      const printed = closeBefore(line > (open.at(-1)?.lastLine ?? 0) ? line - reach : Infinity);
      const origin = document.origins.placeOf(line);
      const cells: Cell[] = startsEntry
        ? [...readers.map((read) => read(record, origin)), ...fields.of(record)]
        : [undefined, undefined, undefined, origin.file, numberCell(origin.line), ...fields.blank];
      open.push({ cells, text: textOfLine(document, record, line), lastLine: line });
      return printed;
    });
    // In a live log, all but the newest entry are printed now, without waiting `reach` lines for late
    // parts.
    const isLive = !document.isFinal && document.arrival !== 'unpacking';
    if (isLive && to === rows.settledLines && !rows.isBusy)
      yield Buffer.from(closeBefore(open.at(-1)?.lastLine ?? 0));
  }
  const flush = (): Output => [Buffer.from(closeBefore(Infinity))];
  return { entryFields: [], take, flush, finish: flush };
}
