// Waits until a log has been read far enough to judge.
import { logOf } from '../../log/log';
import { Signal, nextOf } from '../../system/signal';
import { blockCount } from '../../text/core/bytes';
import type { Document } from '../../text/document';
import type { Source } from '../../text/input/source';
import { IndexHolder } from '../entry-index/entry-index';
import type { FilteredSource } from './counting';
import type { IndexedExtent, Progress } from './input-log';

/** How an entry is parsed may depend on the block after it, and the last block may be read again. */
const UNSETTLED_BLOCKS = 3;

export interface LoadOptions {
  /** Whether to build the index of entries. Without it, only the lines are counted. */
  readonly needsIndex: boolean;
  /** A watch judges an open pipe or command as it stands, even if that is not followed. */
  readonly isWatched?: boolean;
}

function extentOf(document: Document, bytes: number): IndexedExtent {
  const blocks = blockCount({ ...document.text, size: bytes });
  const isWhole = document.isFinal && bytes === document.text.size;
  return {
    bytes,
    blocks,
    settledBlocks: isWhole ? blocks : Math.max(0, blocks - UNSETTLED_BLOCKS),
  };
}

/** Waits until enough text has arrived to detect the log's format. */
export async function waitForFormat(source: Source, abort: AbortSignal): Promise<void> {
  const log = logOf(source.document);
  while (!log.isReady) await nextOf([source.changed, log.changed], abort);
}

/** Waits until a log has arrived and been scanned, and its filters have been applied. */
export async function load(
  { source, lines: extract }: Pick<FilteredSource, 'source' | 'lines'>,
  { needsIndex, isWatched }: LoadOptions,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<IndexedExtent> {
  const { document } = source;
  const log = logOf(document);
  const indexed = new Signal();
  const holder = new IndexHolder(document, () => indexed.emit());
  const lease = needsIndex ? undefined : document.usePass();
  const signals = [
    indexed,
    ...[source, log, extract, lease?.pass].flatMap((each) => each?.changed ?? []),
  ];
  try {
    for (;;) {
      // The index counts the lines too, and grows while a merge does.
      const pass = log.isReady ? (lease ?? holder.take()).pass : undefined;
      for (const work of [pass, extract])
        if (work?.failure !== undefined) throw work.failure as Error;
      const isArriving = isWatched || source.isFollowing ? source.isLoading : !document.isFinal;
      if (pass && !isArriving && !pass.isBusy && !extract?.isBusy)
        return extentOf(document, pass.scannedBytes);
      const scanned = Math.min(1, (pass?.scannedBytes ?? 0) / Math.max(1, document.text.size));
      onProgress((source.progress ?? 1) * scanned);
      await nextOf(signals, abort);
    }
  } finally {
    holder.release();
    lease?.release();
  }
}
