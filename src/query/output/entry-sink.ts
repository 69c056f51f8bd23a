// Prints each entry whole, with its time, level, message, place and fields.
import type { EntryRecord } from '../../log/record/record';
import { UserError } from '../../system/errors';
import { readBytes } from '../../text/core/bytes';
import type { Document } from '../../text/document';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { type Cell, type TableSpelling, numberCell } from '../rows/cells';
import { ownFieldsCell, typedReader } from '../rows/entry-cells';
import type { Rows } from '../rows/rows';
import type { Output, Sink } from './sinks';
import { printTaken } from './taken-lines';

const READ_FIELDS = ['time', 'level', 'message', 'file', 'line'];
export const ENTRY_NAMES: readonly string[] = [...READ_FIELDS, 'fields', 'text'];

/** An entry with more text than this goes on in another row. */
const MOST_CHARACTERS = 8 << 20;
const LONGEST_LINE = 64 << 20;

/** A record holds only the start of a very long line. */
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

/** Lines that cannot join their entry, such as those that come late to a follower, get a row with only a place. */
export function entrySink({ row }: TableSpelling, hasOneClock: boolean): Sink {
  const readers = READ_FIELDS.map((name) => typedReader(name, hasOneClock));
  let open: { readonly cells: Cell[]; text: string; nextLine: number } | undefined;
  function close(): string {
    const printed = open ? row([...open.cells, open.text]) : '';
    open = undefined;
    return printed;
  }
  function take(rows: Rows, from: number, to: number): Output {
    const { document } = rows;
    return printTaken(rows, from, to, (record, startsEntry, line) => {
      if (!startsEntry && open?.nextLine === line && open.text.length < MOST_CHARACTERS) {
        open.text += `\n${textOfLine(document, record, line)}`;
        open.nextLine++;
        return '';
      }
      // What frames a log's entries, such as a row of names or an empty line, is none.
      const { ownsLine, start, end } = record.parser;
      if (!startsEntry && !open && (ownsLine || start === end)) return '';
      const printed = close();
      const origin = document.origins.placeOf(line);
      const cells: Cell[] = startsEntry
        ? [...readers.map((read) => read(record, origin)), ownFieldsCell(record)]
        : [undefined, undefined, undefined, origin.file, numberCell(origin.line), { text: '{}' }];
      open = { cells, text: textOfLine(document, record, line), nextLine: line + 1 };
      return printed;
    });
  }
  const flush = (): Output => [Buffer.from(close())];
  return { entryFields: [], take, flush, finish: flush };
}
