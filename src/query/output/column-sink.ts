// Prints a row of fields for each entry.
import { patternsOf } from '../count/patterns';
import { THE_REST, escapeValue, rowFormatter } from '../rows/columns';
import { BlockWalker } from '../../log/record/walk';
import type { Rows } from '../rows/rows';
import type { Output, Sink } from './sinks';

function* rowsOfEntries(rows: Rows, names: readonly string[], from: number, to: number): Output {
  const { text, index, origins } = rows.document;
  const { format } = patternsOf(rows.document);
  const taken = rows.extract?.takenEntries;
  const walker = new BlockWalker(text, format);
  const formatRow = rowFormatter({ names });
  for (let line = taken?.next(from); taken && line !== undefined && line < to;) {
    const block = index.blockOf(line);
    const first = index.firstLineOf(block);
    let printed = '';
    let joinedUntil = 0;
    const wants = (each: number): boolean =>
      first + each >= from && first + each < to && taken.has(first + each);
    const count = walker.walk(
      block,
      (record, startsEntry, each) => {
        if (startsEntry) joinedUntil = each + record.linesJoined;
        if (startsEntry && record.isWhole)
          printed += `${formatRow(record, origins.placeOf(first + each))}\n`;
        // Among lines of JSON, one that is not must not vanish.
        else if (
          (startsEntry || (each >= joinedUntil && !record.parser.ownsLine)) &&
          record.format.layouts[0].isJson &&
          /^\S/.test(record.lineText())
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

export function columnSink(names: readonly string[]): Sink {
  return {
    entryFields: fieldsNeededBy(names),
    take: (rows, from, to) => rowsOfEntries(rows, names, from, to),
  };
}
