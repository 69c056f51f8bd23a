// Lets a search look through entries as their columns show them.
import type { TextBytes } from '../bytes';
import { bytesIn } from '../bytes';
import type { Pattern } from '../match/pattern';
import type { ColumnLayout } from './columns';
import { rowFormatter } from './columns';
import type { EntryBlocks } from './entry-tasks';
import type { EntryOrigin } from './fields';
import { NO_ORIGIN } from './fields';
import { BlockWalker } from './walk';

export interface ColumnScanTask extends EntryBlocks {
  readonly kind: 'columns';
  readonly layout: ColumnLayout;
  readonly pattern: Pattern;
  /** Where lines come from, by their index in the task. Each other line follows the one before. */
  readonly origins: ReadonlyMap<number, EntryOrigin>;
}

/** The text has a line for each line of the task's blocks. */
export function textInColumns({
  text,
  format,
  firstBlock,
  blockCount,
  layout,
  origins,
}: ColumnScanTask): {
  shown: TextBytes;
  lineCounts: number[];
} {
  const walker = new BlockWalker(text, format);
  const formatRow = rowFormatter(layout);
  const rows: string[] = [];
  let origin = NO_ORIGIN;
  const lineCounts = Array.from({ length: blockCount }, (_, index) =>
    walker.walk(firstBlock + index, (reader, startsEntry) => {
      origin = origins.get(rows.length) ?? { file: origin.file, line: origin.line + 1 };
      rows.push(
        startsEntry && reader.isWhole ? `${formatRow(reader, origin)}\n` : `${reader.lineText()}\n`,
      );
    }),
  );
  const bytes = Buffer.from(rows.join(''));
  return { shown: { ...bytesIn(bytes, 0, bytes.length), blockSize: text.blockSize }, lineCounts };
}
