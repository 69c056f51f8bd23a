// Tells which file a row of a merge is from, even before the lines have been counted that far.
import { logOf } from '../../log/log';
import { RunWord, fileOf, runAtOffset, runsOfBlock } from '../../log/record/mix';
import { blockAt } from '../../text/core/bytes';
import type { OriginFile } from '../../text/core/origins';
import type { Rows } from './rows';

export function fileOfRow(rows: Rows, key: number): OriginFile | undefined {
  const { document } = rows;
  const { index, origins, text } = document;
  const line = rows.lineOf(key);
  if (line !== undefined && line < index.lineCount) return origins.runAt(line).file;
  const { kind, offset } = rows.row(key);
  const table = kind === 'line' ? logOf(document).format.mix?.table : undefined;
  const block = blockAt(text, offset);
  if (!table || block >= table.blockCount) return undefined;
  const runs = runsOfBlock(table, block);
  return origins.files[fileOf(runs[runAtOffset(runs, offset) + RunWord.source])];
}
