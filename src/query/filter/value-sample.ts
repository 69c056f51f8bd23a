// The values that a field takes, from a sample whose cost does not grow with the log.
import { Tally } from '../../log/line/tally';
import { Field } from '../../log/fields';
import { spread } from '../../log/format/samples';
import { logOf } from '../../log/log';
import { BlockWalker } from '../../log/record/walk';
import { blockCount } from '../../text/core/bytes';
import type { Document } from '../../text/document';

const MOST_BLOCKS = 16;
const MOST_LINES = 4000;

export interface ValueSample {
  /** How many entries were looked at. */
  readonly entries: number;
  /** The most frequent value comes first. */
  readonly counts: readonly (readonly [value: string, count: number])[];
}

export function sampleValues(document: Document, key: string): ValueSample {
  const { text, index, origins } = document;
  const field = new Field(key);
  const walker = new BlockWalker(text, logOf(document).format);
  const needsOrigin = ['file', 'line', 'source'].includes(key);
  // An entry's origin is known only where the lines have been counted.
  const counted = index.lineCount > 0 ? index.blockOf(index.lineCount - 1) + 1 : 0;
  const blocks = spread(0, needsOrigin ? counted : blockCount(text), MOST_BLOCKS);
  const counts = new Tally<string>();
  let entries = 0;
  for (const block of blocks) {
    const first = needsOrigin ? index.firstLineOf(block) : 0;
    // The first call of `placeOf` may read text, which must not happen during a walk.
    if (needsOrigin) origins.placeOf(first);
    walker.walk(
      block,
      (record, startsEntry, line) => {
        if (!startsEntry) return;
        entries++;
        const value = field.text(record, needsOrigin ? origins.placeOf(first + line) : undefined);
        if (value) counts.add(value);
      },
      (line) => line < MOST_LINES / blocks.length,
    );
  }
  return { entries, counts: counts.ranked().map((value) => [value, counts.of(value)]) };
}
