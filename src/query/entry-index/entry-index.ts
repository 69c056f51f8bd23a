// A compact record of each entry of a log: its line, time, level and skeleton. One pass on the workers
// builds it and keeps up as the log grows. Counts, filters and the report then read no text.
import { logOf } from '../../log/log';
import { type LogFormat, reachOf } from '../../log/record/format';
import { LARGE_TEXT_BYTES, limitGarbage } from '../../system/garbage';
import { returnFreedMemory } from '../../system/libc';
import type { Document } from '../../text/document';
import { Pass } from '../../text/scan/pass';
import type { ScanResult } from '../../text/scan/scan-result';
import { type Indexed, indexTask } from './index-task';
import { type ColumnName, type SegmentColumns, type SegmentSummary, columnOf } from './segment';
import { SegmentStore } from './segment-store';
import { Skeletons } from './skeletons';

export class EntryIndex {
  /** The pass that builds the index. Its hits are the lines that start entries. */
  readonly pass: Pass;
  readonly skeletons: Skeletons = new Skeletons();

  private readonly store: SegmentStore = new SegmentStore();
  /** For each block, how many skeletons the log had by its end. */
  private readonly skeletonCounts: number[] = [];
  private users: number = 0;

  constructor(
    readonly document: Document,
    readonly format: LogFormat,
  ) {
    this.pass = new Pass(
      document,
      {
        key: 'index',
        looksAhead: true,
        reach: reachOf(format),
        taskFor(text, firstBlock, blockCount) {
          logOf(document).refresh();
          return indexTask({ text, format, firstBlock, blockCount, isFinal: document.isFinal });
        },
        take: (result) => this.take(result as Indexed),
      },
      true,
    );
  }

  /** Whether the index covers all the text so far, and the file is not still being unpacked. */
  get isCaughtUp(): boolean {
    const { pass, document } = this;
    return (
      !pass.isBusy && pass.scannedBytes === document.text.size && document.arrival !== 'unpacking'
    );
  }

  /** From 0 to 1. */
  get progress(): number {
    return Math.min(1, this.pass.scannedBytes / Math.max(1, this.document.text.size));
  }

  /** Keeps the index growing until `until` aborts. With no holder left, it pauses and keeps what it has. */
  hold(until: AbortSignal, onChange: () => void): this {
    if (until.aborted) return this;
    this.pass.changed.listenUntil(until, onChange);
    this.users++;
    this.pass.isPaused = false;
    until.addEventListener('abort', () => (this.pass.isPaused = --this.users === 0));
    return this;
  }

  /** Whether the segments before `toBlock` are up to date with the text. */
  covers(toBlock: number): boolean {
    const { text } = this.document;
    const { scannedBytes, isBusy } = this.pass;
    // How an entry is parsed may depend on up to a block of the text after it.
    return (
      (scannedBytes === text.size && !isBusy) || (toBlock + 2) * text.blockSize <= scannedBytes
    );
  }

  summary(block: number): SegmentSummary {
    return this.store.summaries[block];
  }

  /** The array is valid only until the same column of any other block is asked for. */
  column<Name extends ColumnName>(block: number, name: Name): SegmentColumns[Name] {
    return this.store.column(block, name);
  }

  /** The skeletons up to the end of a block have numbers below this. */
  skeletonsUpTo(block: number): number {
    return this.skeletonCounts[block];
  }

  /** What a scan of some blocks for the starts of entries would find. */
  startsIn(firstBlock: number, blockCount: number): ScanResult {
    const { index } = this.document;
    const [from, to] = [firstBlock, firstBlock + blockCount].map((each) => index.firstLineOf(each));
    return {
      firstBlock,
      lineCounts: Array.from(
        { length: blockCount },
        (_, at) => index.firstLineOf(firstBlock + at + 1) - index.firstLineOf(firstBlock + at),
      ),
      hits: this.pass.hits.read(from, to),
      lateParts: this.pass.lateParts
        .between(from, to)
        .map(([line, after]) => [line - from, after - from]),
    };
  }

  private async take({ firstBlock, segments, skeletons, worstLevels }: Indexed): Promise<void> {
    const numbers = await this.skeletons.add(skeletons, worstLevels);
    segments.forEach((segment, at) => {
      const own = columnOf(segment, 'skeletons');
      for (let entry = 0; entry < own.length; entry++) own[entry] = numbers[own[entry]];
      this.store.set(firstBlock + at, segment);
      this.skeletonCounts[firstBlock + at] = this.skeletons.size;
    });
    if (firstBlock * this.document.text.blockSize < LARGE_TEXT_BYTES) return;
    returnFreedMemory();
    limitGarbage();
  }
}

const indexes = new WeakMap<LogFormat, EntryIndex>();

/** The index of a log by its present format, if anything has asked for one. */
export function existingIndex(format: LogFormat): EntryIndex | undefined {
  return indexes.get(format);
}

/** The log must be ready. The index stays empty until someone holds it. */
export function indexOfLog(document: Document): EntryIndex {
  const { format } = logOf(document);
  let index = indexes.get(format);
  if (!index) indexes.set(format, (index = new EntryIndex(document, format)));
  return index;
}

/** Holds the index of a log through changes of its format. */
export class IndexHolder {
  private held?: { readonly index: EntryIndex; readonly release: AbortController };

  constructor(
    private readonly document: Document,
    private readonly onChange: () => void,
  ) {}

  /** The index that was last taken. */
  get current(): EntryIndex | undefined {
    return this.held?.index;
  }

  /** The log must be ready. */
  take(): EntryIndex {
    const index = indexOfLog(this.document);
    if (index === this.held?.index) return index;
    this.release();
    const release = new AbortController();
    this.held = { index: index.hold(release.signal, this.onChange), release };
    return index;
  }

  release(): void {
    this.held?.release.abort();
    this.held = undefined;
  }
}
