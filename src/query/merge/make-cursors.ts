// Makes the cursors for a merge's files: shares memory among them, and decides which are followed.
import { isCopyOf, isOfRing, livePath, stemOf } from '../../text/input/follow/rotated-copies';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { type CursorOptions, FileCursor } from './file-cursor';
import type { FileSeries, LogFile } from './log-file';
import { SiblingFiles } from './sibling-files';

/** The batches of all series together hold about this much text. */
const BYTES_IN_BATCHES = 24 * 2 ** 20;
/** The size of a task that reads stamps is this number of blocks, divided among the series. */
const BLOCKS_IN_TASKS = 32;
const MANY_SERIES = 8;

type ReadOptions = Omit<CursorOptions, 'batchBytes' | 'blocksPerTask' | 'isOneOfMany'>;

/**
 * Whether following `log` makes it needless to follow `other`. Text that a rotation moves to a copy has
 * been read from the log itself. Where files are written in a ring, a writer that was stopped leaves an
 * older "current" file behind.
 */
function supersedes(log: LogFile, other: LogFile): boolean {
  if (log === other) return false;
  if (isCopyOf(log.path, other.path)) return true;
  const isNewer = (log.modifiedAt ?? 0) > (other.modifiedAt ?? 0);
  return isOfRing(log.path, other.path) && (isNewer || !isOfRing(other.path, log.path));
}

/** The newest file of each series, unless it cannot grow or another file supersedes it. */
function filesToFollow(series: readonly FileSeries[]): Set<LogFile> {
  const newest = series.map((files) => files[files.length - 1]);
  const siblings = new SiblingFiles(newest);
  const followed = new Set(newest.filter((file) => !file.read || file.follow || file.isCommand));
  for (const log of newest)
    for (const other of siblings.beside(log.path, stemOf(livePath(log.path))))
      if (supersedes(log, other)) followed.delete(other);
  return followed;
}

/** Returns a cursor for each file of each series. `seriesCount` includes those that the merge already has. */
export function makeCursors(
  series: readonly FileSeries[],
  seriesCount: number,
  { follow, encoding, templates, splitsEntries, checkIntervalMs }: ReadOptions,
): FileCursor[][] {
  const followed = filesToFollow(follow ? series : []);
  const options = {
    encoding,
    templates,
    splitsEntries,
    checkIntervalMs,
    batchBytes: Math.min(6 * BLOCK_SIZE, BYTES_IN_BATCHES / seriesCount),
    blocksPerTask: Math.ceil(BLOCKS_IN_TASKS / Math.max(4, seriesCount)),
    isOneOfMany: seriesCount >= MANY_SERIES,
  };
  return series.map((files) =>
    files.map((file) => new FileCursor(file, { ...options, follow: followed.has(file) })),
  );
}
