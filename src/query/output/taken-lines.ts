// Walks the lines of the entries that a chain of filters took.
import type { EntryRecord } from '../../log/record/record';
import { BlockWalker } from '../../log/record/walk';
import { patternsOf } from '../count/patterns';
import type { Rows } from '../rows/rows';

/** Returns what to print for a line. `line` counts from the start of the document. */
export type LinePrinter = (record: EntryRecord, startsEntry: boolean, line: number) => string;

/** Gives a chunk for each block. */
export function* printTaken(
  rows: Rows,
  from: number,
  to: number,
  print: LinePrinter,
): Generator<Buffer> {
  const { text, index } = rows.document;
  const taken = rows.extract?.takenEntries;
  const walker = new BlockWalker(text, patternsOf(rows.document).format);
  for (let line = taken?.next(from); taken && line !== undefined && line < to;) {
    const block = index.blockOf(line);
    const first = index.firstLineOf(block);
    let printed = '';
    const count = walker.walk(
      block,
      (record, startsEntry, each) => (printed += print(record, startsEntry, first + each)),
      (each) => first + each >= from && first + each < to && taken.has(first + each),
    );
    yield Buffer.from(printed);
    line = taken.next(first + Math.max(1, count));
  }
}
