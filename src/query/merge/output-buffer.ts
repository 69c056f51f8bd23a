// Buffers merged lines, and the runs that say where they came from, until there are enough to flush.
import { LF } from '../../text/core/bytes';
import { grown } from '../../text/core/value-table';
import { RunWord, WORDS_PER_RUN } from '../../log/record/mix';
import type { Batch } from './batch';

const FLUSH_BYTES = 256 * 1024;
/** A block's lines may be six times its size as plain text. */
const CAPACITY = 2 * 2 ** 20;
/** Up to this many bytes, `copyText` is quicker than `TypedArray.set`. */
const SHORT_COPY = 1024;

/** Receives a flush. Both arrays are reused once the call has returned or its promise has settled. */
export type FlushHandler = (text: Uint8Array, runs: Float64Array) => Promise<void> | void;

/**
 * Copies 32 bytes at a time, so up to 31 bytes too many. Only a NaN could change on its way through a
 * double, and no eight bytes of UTF-8 form a NaN.
 */
function copyText(
  source: DataView,
  from: number,
  target: DataView,
  to: number,
  count: number,
): void {
  for (const end = from + count; from < end; from += 32) {
    target.setFloat64(to, source.getFloat64(from, true), true);
    target.setFloat64(to + 8, source.getFloat64(from + 8, true), true);
    target.setFloat64(to + 16, source.getFloat64(from + 16, true), true);
    target.setFloat64(to + 24, source.getFloat64(from + 24, true), true);
    to += 32;
  }
}

export class OutputBuffer {
  lineCount = 0;

  private readonly text = Buffer.allocUnsafeSlow(CAPACITY);
  private readonly view = new DataView(this.text.buffer);
  private length = 0;
  private runs = new Float64Array(4096 * WORDS_PER_RUN);
  private runWords = 0;
  private bytesFlushed = 0;
  /** The offset since which all the text has come from one log. */
  private logStart = 0;

  /** Text that is only printed needs no runs. */
  constructor(
    private readonly onFlush: FlushHandler,
    private readonly keepsRuns: boolean,
  ) {}

  get isFull(): boolean {
    return this.length >= FLUSH_BYTES;
  }

  /**
   * Adds some of a batch's lines as one run. `isAdjacent` says that the previous run came from the same
   * log. A long line's text must follow, through `addPiece`.
   */
  add(batch: Batch, from: number, to: number, source: number, isAdjacent: boolean): void {
    const { length } = this;
    if (this.keepsRuns) this.addRun(batch, from, source, isAdjacent);
    this.lineCount += to - from;
    const start = batch.starts[from] | 0;
    const count = (batch.starts[to] - start) | 0;
    if (count > SHORT_COPY) this.text.set(batch.text.subarray(start, start + count), length);
    else copyText(batch.view, start, this.view, length, count);
    this.length = length + count;
  }

  addPiece(piece: Uint8Array, endsLine: boolean): void {
    this.text.set(piece, this.length);
    this.length += piece.length;
    if (endsLine) this.text[this.length++] = LF;
  }

  async flush(): Promise<void> {
    if (this.length === 0) return;
    await this.onFlush(this.text.subarray(0, this.length), this.runs.subarray(0, this.runWords));
    this.bytesFlushed += this.length;
    this.length = this.runWords = 0;
  }

  private addRun(batch: Batch, from: number, source: number, isAdjacent: boolean): void {
    this.runs = grown(this.runs, this.runWords + WORDS_PER_RUN);
    const { runs, runWords } = this;
    const offset = this.bytesFlushed + this.length;
    if (!isAdjacent) this.logStart = offset;
    runs[runWords + RunWord.offset] = offset;
    runs[runWords + RunWord.line] = this.lineCount;
    runs[runWords + RunWord.lineInFile] = batch.firstInFile + from;
    runs[runWords + RunWord.reference] = batch.reference;
    runs[runWords + RunWord.source] = source;
    runs[runWords + RunWord.logStart] = this.logStart;
    this.runWords += WORDS_PER_RUN;
  }
}
