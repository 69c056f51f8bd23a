// Finds what can be folded in one block: each entry's later lines, and runs of one pattern.
import { patternOfEntry } from '../../log/patterns/finder';
import { type LogFormat, positionOf } from '../../log/record/format';
import { BlockWalker } from '../../log/record/walk';
import type { Rows } from './rows';

/** The shown lines of one entry that follow each other in one block. */
export interface EntryPart {
  readonly block: number;
  /** Identifies the first line by its place in the document, so the id survives a change of filters. */
  readonly id: number;
  readonly key: number;
  lastKey: number;
  lineCount: number;
  /**
   * Only such a part can start a fold, so text with no stamps, such as a build's, is not folded.
   */
  readonly startsStampedEntry: boolean;
  /** Whether the part may continue the last entry of the previous block. */
  readonly continuesPreviousBlock: boolean;
  endsBlock: boolean;
  run?: RepeatedEntries;
}

/** Two or more entries in a row that have one pattern and one level. */
export interface RepeatedEntries {
  readonly first: EntryPart;
  last: EntryPart;
  count: number;
}

/** The lines of a block, from 0, at which another file cuts into an entry. */
function breaksIn({ document: { index, origins, text } }: Rows, block: number): Set<number> {
  if (block * text.blockSize >= index.countedBytes) return new Set();
  const first = index.firstLineOf(block);
  const breaks = origins.breaksBetween(first, index.firstLineOf(block + 1));
  return new Set(breaks.map(({ line }) => line - first));
}

/** Lists the parts of a block. Runs are found only if `format` has patterns. */
export function entryPartsOf(rows: Rows, format: LogFormat, block: number): EntryPart[] {
  const { text, index } = rows.document;
  // Asking for keys may use the kernel, so it comes before the walk.
  const keys = Array.from({ length: index.startsUpTo(block, Infinity) }, (_, line) =>
    rows.keyInBlock(block, line),
  );
  const breaks = breaksIn(rows, block);
  const parts: EntryPart[] = [];
  let lastKind: string | undefined;
  new BlockWalker(text, format).walk(
    block,
    (record, startsEntry, line) => {
      const key = keys[line] as number;
      const endsBlock = line === keys.length - 1;
      const before = parts.at(-1);
      const goesOn = !startsEntry && record.linesBack === 1 && !breaks.has(line);
      if (before && goesOn && keys[line - 1] !== undefined) {
        Object.assign(before, { lastKey: key, lineCount: before.lineCount + 1, endsBlock });
        return;
      }
      const part: EntryPart = {
        block,
        id: positionOf(block, line),
        key,
        lastKey: key,
        lineCount: 1,
        startsStampedEntry: startsEntry && !Number.isNaN(record.wall()),
        continuesPreviousBlock: goesOn && line === 0,
        endsBlock,
      };
      const pattern = startsEntry ? patternOfEntry(record) : undefined;
      const kind = pattern && `${record.level()} ${pattern}`;
      if (before && kind && kind === lastKind) {
        const run = (part.run = before.run ??= { first: before, last: before, count: 1 });
        run.last = part;
        run.count++;
      }
      lastKind = kind;
      parts.push(part);
    },
    (line) => keys[line] !== undefined,
  );
  return parts;
}
