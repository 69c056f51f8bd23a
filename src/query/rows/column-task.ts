// Lets a search look through entries as their columns show them.
import { type TextBytes, blockCount as blocksIn, textIn } from '../../text/core/bytes';
import type { SearchTerm } from '../../text/match/term';
import { type ColumnLayout, rowFormatter } from './columns';
import { type ReadableStyle, readableCellReader } from './readable-cells';
import { taskKind } from '../../text/scan/tasks';
import { markMatches } from '../../text/scan/text-tasks';
import { type EntryOrigin, NO_ORIGIN } from '../../log/fields';
import { type EntryBlocks, BlockWalker } from '../../log/record/walk';

interface ColumnScanTask extends EntryBlocks {
  readonly layout: ColumnLayout;
  readonly style?: ReadableStyle;
  readonly term: SearchTerm;
  /** Origins by the line's index in the task. A line that is absent is the next line of the same file. */
  readonly origins: ReadonlyMap<number, EntryOrigin>;
}

/** Renders the task's blocks as columns, with one line of text for each of their lines. */
function textInColumns(task: ColumnScanTask): {
  shown: TextBytes;
  lineCounts: number[];
} {
  const { text, format, firstBlock, blockCount, layout, style, origins } = task;
  const walker = new BlockWalker(text, format);
  const formatRow = rowFormatter(layout, style && readableCellReader(layout.names, style));
  const rows: string[] = [];
  let origin = NO_ORIGIN;
  const lineCounts = Array.from({ length: blockCount }, (_, index) =>
    walker.walk(firstBlock + index, (record, startsEntry) => {
      origin = origins.get(rows.length) ?? { ...origin, line: origin.line + 1 };
      rows.push(
        startsEntry && record.isWhole ? `${formatRow(record, origin)}\n` : `${record.lineText()}\n`,
      );
    }),
  );
  const bytes = Buffer.from(rows.join(''));
  return { shown: textIn(bytes, text.blockSize), lineCounts };
}

export const columnTask = taskKind('columns', (task: ColumnScanTask, budget) => {
  const { shown: text, lineCounts } = textInColumns(task);
  const { hits } = markMatches(
    { text, term: task.term, firstBlock: 0, blockCount: blocksIn(text) },
    budget,
  );
  return { firstBlock: task.firstBlock, lineCounts, hits };
});
