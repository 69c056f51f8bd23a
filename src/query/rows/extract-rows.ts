import { Cache } from '../../system/cache';
import type { Signal } from '../../system/signal';
import { FileChangedError } from '../../text/core/bytes';
import type { Document } from '../../text/document';
import type { Extract } from '../filter/extract';
import { ROW_SUFFIX, formatRows, rowPrefix } from './row-format';
import { lineLength } from './file-rows';
import { rowChunks } from './range-text';
import { type Row, type Rows, rowStart } from './rows';

interface LineSpan {
  readonly start: number;
  readonly length: number;
}

/**
 * A heading, then an extract's rows. Line n has the key 2n, the empty row after it 2n + 1, and the
 * heading has the keys below 0.
 */
export class ExtractRows implements Rows {
  readonly document: Document;
  readonly changed: Signal;
  /**
   * Caches where lines lie. Rows far apart are in different blocks, which every page would otherwise read
   * again.
   */
  private readonly spans = new Cache<number, LineSpan>(512);
  private readonly headingLength: number;

  /** The heading may change, but not its number of rows. */
  constructor(
    readonly extract: Extract,
    private readonly heading: () => readonly string[],
  ) {
    this.document = extract.document;
    this.changed = extract.changed;
    this.headingLength = heading().length;
  }

  get isBusy(): boolean {
    return this.extract.isBusy;
  }

  get isComplete(): boolean {
    return this.extract.isComplete;
  }

  get progress(): number {
    return this.extract.progress;
  }

  get failure(): unknown {
    return this.extract.failure;
  }

  get lineCount(): number {
    return this.extract.result.selected.size;
  }

  get matchCount(): number {
    return this.extract.result.matched.size;
  }

  get settledLines(): number {
    return this.extract.settledLines;
  }

  showsLine(line: number): boolean {
    return this.extract.result.selected.has(line);
  }

  first(): number | undefined {
    return this.headingLength > 0 ? -this.headingLength : this.keyFromLine(0);
  }

  last(): number | undefined {
    return this.previous(2 * this.extract.knownLines);
  }

  next(key: number): number | undefined {
    if (key < -1) return key + 1;
    if (key >= 0 && key % 2 === 0 && this.extract.result.gaps.has(key / 2)) return key + 1;
    return this.keyFromLine(Math.floor(key / 2) + 1);
  }

  previous(key: number): number | undefined {
    if (key > 0 && key % 2 === 1) return key - 1;
    const { selected, gaps } = this.extract.result;
    const line = key > 0 ? selected.previous(key / 2 - 1) : undefined;
    if (line !== undefined) return 2 * line + Number(gaps.has(line));
    const heading = Math.min(key, 0) - 1;
    return heading >= -this.headingLength ? heading : undefined;
  }

  row(key: number): Row {
    const { text } = this.document;
    const line = Math.floor(key / 2);
    if (key < 0 || key % 2 === 1) {
      const prefix = key < 0 ? (this.heading().at(key) ?? '') : '';
      return {
        key,
        kind: key < 0 ? 'heading' : 'gap',
        prefix,
        suffix: '',
        offset: 0,
        text,
        start: 0,
        length: 0,
      };
    }
    // The last line may still be growing.
    const isLast = line === this.document.index.lineCount - 1;
    const span = isLast ? this.spanOf(line) : this.spans.get(line, () => this.spanOf(line));
    return {
      key,
      kind: 'line',
      prefix: rowPrefix(this.extract, line),
      suffix: ROW_SUFFIX,
      offset: span.start,
      text,
      ...span,
    };
  }

  lineOf(key: number): number | undefined {
    return key < 0 ? undefined : Math.floor(key / 2);
  }

  keyFromLine(line: number): number | undefined {
    const found = this.extract.result.selected.next(line);
    return found === undefined ? undefined : 2 * found;
  }

  keyInBlock(block: number, index: number): number | undefined {
    const line = this.document.index.firstLineOf(block) + index;
    return line < this.extract.knownLines && this.extract.result.selected.has(line)
      ? 2 * line
      : undefined;
  }

  hasDecided(block: number): boolean {
    return !this.isBusy || this.extract.settledLines >= this.document.index.firstLineOf(block + 1);
  }

  fractionBefore(key: number): number {
    const before = key < 0 ? key : this.extract.result.selected.rank(Math.ceil(key / 2));
    return (this.headingLength + before) / Math.max(1, this.rowCount);
  }

  keyAtFraction(fraction: number): number | undefined {
    const rank =
      Math.min(this.rowCount - 1, Math.floor(fraction * this.rowCount)) - this.headingLength;
    if (rank < 0) return this.rowCount > 0 ? rank : undefined;
    return 2 * (this.extract.result.selected.select(rank) ?? 0);
  }

  *chunks(from: number, to: number): Generator<Uint8Array> {
    for (let key = from; key < Math.min(0, to); key++)
      yield Buffer.from(`${this.row(key).prefix}\n`);
    if (from > 0 && from % 2 === 1 && from < to) yield Buffer.from('\n');
    const fromLine = Math.max(0, Math.ceil(from / 2));
    const toLine = Math.floor(to / 2);
    yield* formatRows(this.extract, fromLine, toLine);
    if (to % 2 === 1 && toLine >= fromLine) {
      // The range ends just before an empty row, so its last line is written without the one that
      // formatRows adds.
      const row = this.row(to - 1);
      yield* rowChunks(row, rowStart(row), Infinity);
    }
  }

  chunksOfLines(from: number, to: number): Iterable<Uint8Array> {
    return formatRows(this.extract, from, to);
  }

  stop(): void {
    this.extract.stop();
  }

  close(): void {
    this.extract.close();
  }

  /** Empty rows are left out: the scrollbar need not be exact. */
  private get rowCount(): number {
    return this.headingLength + this.extract.result.selected.size;
  }

  private spanOf(line: number): LineSpan {
    const start = this.document.index.offsetOf(line);
    if (start === undefined) throw new FileChangedError();
    return { start, length: lineLength(this.document, start) };
  }
}
