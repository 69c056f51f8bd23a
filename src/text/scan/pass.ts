// One scan of a whole document, which continues as the document grows. It counts lines for the index and,
// given a probe, keeps a bit for each line. Extracts are computed from those bits.
import { CoalescingRunner } from '../../system/pacing';
import { Signal } from '../../system/signal';
import { type TextBytes, blockAt, blockCount, lineEndLengthBefore } from '../core/bytes';
import { LateParts } from '../core/late-parts';
import type { LineIndex } from '../core/line-index';
import { LineSet } from '../core/line-set';
import { type Probe, termProbe, scanWith } from './probe';
import type { ScanResult } from './scan-result';

interface Scanned {
  readonly text: TextBytes;
  readonly index: LineIndex;
  readonly isFinal: boolean;
  readonly changed: Signal;
}

/** A long unfinished line is searched again once it has not grown for this long. */
const QUIET_MS = 500;

export class Pass {
  readonly hits: LineSet = new LineSet();
  /** For a probe that tests entries, one set for each test: the first lines of the entries that pass. */
  readonly passed: LineSet[] = [];
  readonly lateParts: LateParts = new LateParts();
  readonly changed: Signal = new Signal();
  /** The number of lines that the pass has seen so far. */
  knownLines = 0;
  scannedBytes = 0;
  failure?: unknown;

  private readonly abort = new AbortController();
  private readonly stopListening: () => void;
  private readonly catchUp: CoalescingRunner;
  private lastLineIsWhole = true;
  /** The size of the text when its last line was last searched. */
  private searchedBytes = 0;
  private quietTimer?: NodeJS.Timeout;
  private isQuiet = false;
  /** Whether the text was final when its last line was last searched. */
  private sawFinal = false;

  constructor(
    private readonly document: Scanned,
    private readonly probe?: Probe,
    private paused: boolean = false,
  ) {
    this.catchUp = new CoalescingRunner(
      () => this.scanNewBytes(),
      (error: unknown) => this.finish(error),
    );
    this.stopListening = document.changed.listen(() => this.catchUp.request());
    this.catchUp.request();
  }

  get isBusy(): boolean {
    return this.catchUp.busy;
  }

  /** A paused pass keeps its results, and continues when it is resumed. */
  set isPaused(isPaused: boolean) {
    this.paused = isPaused;
    if (!isPaused && this.failure === undefined) this.catchUp.request();
  }

  /** The number of lines whose bits are final. An unfinished last line is not among them. */
  get settledLines(): number {
    const isFinal = this.probe?.take ? this.sawFinal : this.document.isFinal;
    const sawAll = isFinal && this.searchedBytes === this.document.text.size;
    return this.lastLineIsWhole || sawAll ? this.knownLines : this.knownLines - 1;
  }

  close(): void {
    this.stopListening();
    this.abort.abort();
    clearTimeout(this.quietTimer);
    for (const set of [this.hits, ...this.passed]) set.close();
  }

  private async scanNewBytes(): Promise<void> {
    const { text, index, isFinal } = this.document;
    // A probe with `take` may have skipped an unfinished last line, which counts once the text is final.
    const hasLastLineEnded =
      !!this.probe?.take && isFinal && !this.sawFinal && !this.lastLineIsWhole;
    if (this.paused || (text.size === this.searchedBytes && !hasLastLineEnded)) return;
    clearTimeout(this.quietTimer);
    let fromBlock = blockAt(text, Math.max(0, this.scannedBytes - 1));
    const hasOpenLine = !this.lastLineIsWhole || this.searchedBytes < this.scannedBytes;
    if (this.probe && hasOpenLine) {
      const lineBlock = index.blockOf(this.knownLines - 1);
      // Searching a long line at each growth would take quadratic time, so it waits until it doubles.
      const searched = this.searchedBytes - lineBlock * text.blockSize;
      const mayWait = lineBlock + 1 < fromBlock && text.size - this.searchedBytes < searched;
      if (mayWait && !isFinal && !this.isQuiet && (await this.skipOpenLine(text, fromBlock)))
        return;
      fromBlock = lineBlock;
    }
    // The last entry may have needed lines that were not there yet.
    const lastStart = this.probe?.looksAhead ? this.hits.previous(this.knownLines - 1) : undefined;
    if (lastStart !== undefined && index.blockOf(lastStart) === fromBlock - 1) fromBlock--;
    const reach = Math.min(this.knownLines, this.probe?.reach ?? 0);
    if (reach > 0 && index.blockOf(this.knownLines - reach) < fromBlock)
      fromBlock = Math.min(fromBlock, blockAt(text, this.scannedBytes - 1) - 1);
    this.isQuiet = false;
    const blocks = { fromBlock, toBlock: blockCount(text), prefersLongTasks: !!this.probe?.take };
    for await (const result of scanWith(
      this.probe ?? termProbe(),
      text,
      blocks,
      this.abort.signal,
    )) {
      if (this.probe?.take) await this.probe.take(result);
      this.record(text, result);
      this.changed.emit();
      if (this.paused as boolean) return;
    }
    this.lastLineIsWhole = lineEndLengthBefore(text, text.size) > 0;
    this.searchedBytes = text.size;
    this.sawFinal = isFinal;
  }

  /**
   * Skips the new bytes without searching them, if they all belong to the unfinished last line. Returns
   * whether it did.
   */
  private async skipOpenLine(text: TextBytes, fromBlock: number): Promise<boolean> {
    if (lineEndLengthBefore(text, text.size) > 0) return false;
    const toBlock = blockCount(text);
    for await (const { lineCounts } of scanWith(
      termProbe(),
      text,
      { fromBlock, toBlock },
      this.abort.signal,
    )) {
      if (lineCounts.some((count) => count > 0)) return false;
    }
    for (let block = fromBlock; block < toBlock; block++)
      this.document.index.record(text, block, 0);
    this.scannedBytes = text.size;
    this.quietTimer = setTimeout(() => {
      this.isQuiet = true;
      this.catchUp.request();
    }, QUIET_MS).unref();
    return true;
  }

  private record(text: TextBytes, result: ScanResult): void {
    const { firstBlock, lineCounts, hits, passed, lateParts } = result;
    const { index } = this.document;
    const from = index.firstLineOf(firstBlock);
    let to = from;
    lineCounts.forEach((count: number, offset: number) => {
      index.record(text, firstBlock + offset, count);
      to += count;
    });
    if (this.probe) this.hits.write(from, to, hits);
    passed?.forEach((bits, test) => (this.passed[test] ??= new LineSet()).write(from, to, bits));
    this.lateParts.replaceFrom(
      from,
      lateParts?.map(([line, after]) => [from + line, from + after]),
    );
    this.knownLines = Math.max(this.knownLines, to);
    this.lastLineIsWhole = this.knownLines === 0;
    this.scannedBytes = Math.min(text.size, (firstBlock + lineCounts.length) * text.blockSize);
  }

  private finish(error: unknown): void {
    if (this.abort.signal.aborted) return;
    if (error !== undefined) {
      this.failure = error;
      this.stopListening();
    }
    this.changed.emit();
  }
}
