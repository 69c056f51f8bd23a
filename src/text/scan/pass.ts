// One scan of a whole document that keeps up as it grows. It counts lines for the index and, given
// a pattern, keeps a bit for every line that matches. Extracts are worked out from those bits.
import { CatchUp } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { TextBytes } from '../bytes';
import { blockCount, lineEndLengthBefore } from '../bytes';
import type { LineIndex } from '../line-index';
import { LineSet } from '../line-set';
import type { Pattern } from '../match/pattern';
import { scan } from './scanner';
import type { ScanResult } from './tasks';

interface Scanned {
  readonly text: TextBytes;
  readonly index: LineIndex;
  readonly isFinal: boolean;
  readonly changed: Signal;
}

export class Pass {
  readonly hits: LineSet = new LineSet();
  readonly changed: Signal = new Signal();
  /** How many lines it has seen. */
  knownLines = 0;
  scannedBytes = 0;
  failure?: unknown;

  private readonly abort = new AbortController();
  private readonly stopListening: () => void;
  private readonly catchUp: CatchUp;
  private lastLineIsWhole = true;

  constructor(
    private readonly document: Scanned,
    private readonly pattern?: Pattern,
  ) {
    this.catchUp = new CatchUp(
      () => this.scanNewBytes(),
      (error: unknown) => this.finish(error),
    );
    this.stopListening = document.changed.listen(() => this.catchUp.request());
    this.catchUp.request();
  }

  get isBusy(): boolean {
    return this.catchUp.busy;
  }

  /** The lines whose bits will not change. The last line may still be written to. */
  get settledLines(): number {
    const sawAll = this.document.isFinal && this.scannedBytes === this.document.text.size;
    return this.lastLineIsWhole || sawAll ? this.knownLines : this.knownLines - 1;
  }

  close(): void {
    this.stopListening();
    this.abort.abort();
    this.hits.close();
  }

  private async scanNewBytes(): Promise<void> {
    const { text, index } = this.document;
    if (text.size === this.scannedBytes) return;
    const fromBlock = this.knownLines === 0 ? 0 : index.blockOf(this.knownLines - 1);
    const request = { text, pattern: this.pattern, fromBlock, toBlock: blockCount(text) };
    for await (const result of scan(request, this.abort.signal)) {
      this.record(text, result);
      this.changed.emit();
    }
    this.lastLineIsWhole = lineEndLengthBefore(text, text.size) > 0;
  }

  private record(text: TextBytes, { firstBlock, lineCounts, hits }: ScanResult): void {
    const { index } = this.document;
    const from = index.firstLineOf(firstBlock);
    let to = from;
    lineCounts.forEach((count: number, offset: number) => {
      index.record(text, firstBlock + offset, count);
      to += count;
    });
    if (this.pattern) this.hits.write(from, to, hits);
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
