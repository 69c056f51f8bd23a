// Lets a search look through entries as their columns show them.
import type { TextBytes } from '../bytes';
import { bytesIn } from '../bytes';
import type { Pattern } from '../match/pattern';
import type { ColumnLayout } from './columns';
import { rowFormatter } from './columns';
import type { EntryBlocks } from './entry-tasks';
import { NO_ORIGIN } from './fields';
import { BlockWalker } from './walk';

export interface ColumnScanTask extends EntryBlocks {
  readonly kind: 'columns';
  readonly layout: ColumnLayout;
  readonly pattern: Pattern;
}

/** The text has a line for each line of the task's blocks. */
export function textInColumns({ text, format, firstBlock, blockCount, layout }: ColumnScanTask): {
  shown: TextBytes;
  lineCounts: number[];
} {
  const walker = new BlockWalker(text, format);
  const formatRow = rowFormatter(layout);
  const rows: string[] = [];
  const lineCounts = Array.from({ length: blockCount }, (_, index) =>
    walker.walk(firstBlock + index, (reader, startsEntry) => {
      rows.push(
        startsEntry && reader.isWhole ? formatRow(reader, NO_ORIGIN) : reader.lineText(),
        '\n',
      );
    }),
  );
  const bytes = Buffer.from(rows.join(''));
  return { shown: { ...bytesIn(bytes, 0, bytes.length), blockSize: text.blockSize }, lineCounts };
}
