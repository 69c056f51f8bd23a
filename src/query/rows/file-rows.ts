import { Signal } from '../../system/signal';
import { LF, lineEndLengthBefore } from '../../text/core/bytes';
import type { Document, PassLease } from '../../text/document';
import { plainChunks } from '../../text/core/plain-text';
import type { Row, Rows } from './rows';

/** The length of the line at `start` or, while its end is unknown, of the part known to be in it. */
export function lineLength({ text, index }: Document, start: number): number {
  const next = index.startAfter(start);
  if (next === undefined) return Math.max(index.countedBytes - start, text.blockSize);
  return Math.max(0, next - start - lineEndLengthBefore(text, next));
}

/** Every line of a document. A row's key is its offset, which needs no count of lines. */
export class FileRows implements Rows {
  readonly changed: Signal = new Signal();
  private counting?: PassLease;
  private readonly stopListening: () => void;

  constructor(readonly document: Document) {
    this.stopListening = document.changed.listen(() => this.changed.emit());
    this.resume();
  }

  get isBusy(): boolean {
    return this.counting?.pass.isBusy ?? false;
  }

  get failure(): unknown {
    return this.counting?.pass.failure;
  }

  get isComplete(): boolean {
    return this.document.index.isComplete;
  }

  get progress(): number {
    return this.document.index.countedBytes / Math.max(1, this.document.text.size);
  }

  get lineCount(): number {
    return this.document.index.lineCount;
  }

  get matchCount(): number {
    return this.lineCount;
  }

  get settledLines(): number {
    const { settledLines = 0, knownLines = 0 } = this.counting?.pass ?? {};
    // Until all is counted, the start of the line after the last settled one may be unknown.
    return this.isComplete ? settledLines : Math.max(0, knownLines - 1);
  }

  showsLine(): boolean {
    return true;
  }

  resume(): void {
    if (this.counting) return;
    const { pass, release } = this.document.usePass();
    const stopListening = pass.changed.listen(() => this.changed.emit());
    this.counting = {
      pass,
      release(): void {
        stopListening();
        release();
      },
    };
  }

  first(): number | undefined {
    return this.document.text.size > 0 ? 0 : undefined;
  }

  last(): number | undefined {
    return this.previous(this.document.text.size);
  }

  next(key: number): number | undefined {
    const next = this.document.index.startAfter(key);
    return next === this.document.text.size ? undefined : next;
  }

  previous(key: number): number | undefined {
    return key > 0 ? this.document.index.startOfLineAt(key - 1) : undefined;
  }

  row(key: number): Row {
    const length = lineLength(this.document, key);
    return {
      key,
      kind: 'line',
      prefix: '',
      suffix: '',
      offset: key,
      text: this.document.text,
      start: key,
      length,
    };
  }

  lineOf(key: number): number | undefined {
    return this.document.index.lineAt(key);
  }

  keyFromLine(line: number): number | undefined {
    return this.document.index.offsetOf(line);
  }

  keyInBlock(block: number, index: number): number {
    return this.document.index.startInBlock(block, index);
  }

  hasDecided(): boolean {
    return true;
  }

  /** Measures in lines once they are all counted, and in bytes until then. */
  fractionBefore(key: number): number {
    const { index, text } = this.document;
    return index.isComplete ? (index.lineAt(key) ?? 0) / index.lineCount : key / text.size;
  }

  keyAtFraction(fraction: number): number | undefined {
    const { index, text } = this.document;
    const total = index.isComplete ? index.lineCount : text.size;
    if (total === 0) return undefined;
    const at = Math.min(total - 1, Math.floor(fraction * total));
    return index.isComplete ? index.offsetOf(at) : index.startOfLineAt(at);
  }

  *chunks(from: number, to: number): Generator<Uint8Array> {
    const { text } = this.document;
    yield* plainChunks(text, from, Math.min(to, text.size));
    const lacksLineEnd =
      to > text.size && from < text.size && lineEndLengthBefore(text, text.size) === 0;
    if (lacksLineEnd) yield Uint8Array.of(LF);
  }

  chunksOfLines(from: number, to: number): Iterable<Uint8Array> {
    return this.chunks(this.keyFromLine(from) ?? Infinity, this.keyFromLine(to) ?? Infinity);
  }

  stop(): void {
    this.counting?.release();
    this.counting = undefined;
    this.changed.emit();
  }

  close(): void {
    this.stopListening();
    this.stop();
  }
}
