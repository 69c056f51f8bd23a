// Makes a Document of an Input. UTF-8 is read where it lies; anything else is converted to a spool.
import { reasonOf } from '../../system/errors';
import { nextDataOffset } from '../../system/libc';
import { CatchUp, pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import { readBytes } from '../bytes';
import { Document } from '../document';
import { BLOCK_SIZE } from '../kernel/kernel';
import type { Verdict } from './detect';
import {
  byteOrderMark,
  detectNarrowEncoding,
  detectWideEncoding,
  isTooShortToTell,
} from './detect';
import { UTF_8, createDecoder } from './encodings';
import type { Input } from './input';
import type { CopyLimit } from './spool';
import { Spool } from './spool';

/** So many NULs before any text are the hole that truncating a log leaves under its writer. */
const SHORTEST_HOLE = 64;
const HEAD_BYTES = 8 * 1024;
const CHUNK_BYTES = 64 * 1024;

interface Conversion {
  readonly spool: Spool;
  readonly decode: (chunk?: Buffer) => Buffer;
  /** The input offset up to which it has read. */
  position: number;
}

export class Decoding {
  /** Replaced once the start of the text has been seen, and if ASCII turns out not to be UTF-8. */
  document: Document;
  /** Undefined while all that has been seen is ASCII. Once given, it stays. */
  verdict?: Verdict;
  problem?: string;
  readonly changed: Signal = new Signal();

  private readonly raw: { fd: number; skip: 0 };
  private readonly abort = new AbortController();
  private readonly stopListening: () => void;
  private readonly catchUp: CatchUp;
  private leadingNuls = 0;
  private textStart?: number;
  private inspected = 0;
  private conversion?: Conversion;

  constructor(
    private readonly input: Input,
    private readonly chosenEncoding: string | undefined,
    private readonly limit: CopyLimit,
  ) {
    this.raw = { fd: input.fd, skip: 0 };
    this.document = new Document(input.fd);
    this.catchUp = new CatchUp(
      () => this.takeIn(),
      (error: unknown) => this.finish(error),
    );
    this.stopListening = input.changed.listen(() => this.catchUp.request());
    this.catchUp.request();
  }

  get isBusy(): boolean {
    return this.catchUp.busy;
  }

  get skippedNuls(): number {
    return this.leadingNuls >= SHORTEST_HOLE ? this.leadingNuls : 0;
  }

  close(): void {
    this.stopListening();
    this.abort.abort();
    this.conversion?.spool.close();
  }

  /** For a UTF-8 file this awaits nothing, so the document is whole when the constructor returns. */
  private async takeIn(): Promise<void> {
    const { size, isFinal } = this.input;
    if (this.textStart === undefined) {
      const pace = pacer(this.abort.signal);
      while (this.passNuls(size)) await pace();
      if (!this.findTextStart(size, isFinal)) return this.document.update(0, isFinal);
    }
    if (!this.verdict && size > this.inspected) {
      this.verdict = detectNarrowEncoding(this.raw, this.inspected, size);
      this.inspected = size;
    }
    const encoding = this.verdict?.encoding ?? UTF_8;
    if (encoding !== UTF_8) return this.convert(encoding, size, isFinal);
    this.document.update(size - this.document.text.skip, isFinal);
    this.changed.emit();
  }

  /** Returns whether there may be more of them. */
  private passNuls(size: number): boolean {
    if (this.leadingNuls >= BLOCK_SIZE) {
      this.leadingNuls = Math.min(size, nextDataOffset(this.raw.fd, this.leadingNuls));
    }
    const length = Math.min(
      this.leadingNuls === 0 ? HEAD_BYTES : BLOCK_SIZE,
      size - this.leadingNuls,
    );
    const bytes = readBytes(this.raw, this.leadingNuls, this.leadingNuls + length);
    const allNuls = bytes.equals(Buffer.alloc(length));
    this.leadingNuls += allNuls ? length : bytes.findIndex((byte: number) => byte !== 0);
    return allNuls && length > 0;
  }

  private findTextStart(size: number, isFinal: boolean): boolean {
    // A wide character may begin with NULs of its own.
    const aligned = this.skippedNuls - (this.skippedNuls % 4);
    const head = readBytes(this.raw, aligned, Math.min(size, aligned + HEAD_BYTES));
    if (size === this.skippedNuls || (isTooShortToTell(head) && !isFinal)) return false;
    const mark = byteOrderMark(head);
    const found = mark?.encoding ?? detectWideEncoding(head);
    const encoding = this.chosenEncoding ?? found;
    const isWide = /^(utf-?(16|32)|ucs)/.test(encoding ?? '');
    this.textStart = isWide ? aligned : this.skippedNuls;
    if (mark && mark.encoding === encoding) this.textStart = aligned + mark.length;
    this.inspected = this.textStart;
    this.verdict = encoding === undefined ? undefined : { encoding };
    if (this.textStart > 0) this.document = new Document(this.raw.fd, this.textStart);
    return true;
  }

  private async convert(encoding: string, size: number, isFinal: boolean): Promise<void> {
    if (!this.conversion) {
      const spool = new Spool(this.limit);
      this.conversion = { spool, decode: createDecoder(encoding), position: this.textStart ?? 0 };
      this.document = new Document(spool.fd);
      this.changed.emit();
    }
    const { conversion, document } = this;
    const { spool, decode } = conversion;
    const publish = (): void => {
      document.update(spool.size, false);
      this.changed.emit();
    };
    const pace = pacer(this.abort.signal);
    while (conversion.position < size) {
      const to = Math.min(size, conversion.position + CHUNK_BYTES);
      const bytes = readBytes(this.raw, conversion.position, to);
      conversion.position = to;
      await spool.append(decode(bytes), publish);
      await pace();
    }
    if (isFinal) await spool.append(decode(), publish);
    document.update(spool.size, isFinal);
  }

  private finish(error: unknown): void {
    if (this.abort.signal.aborted) return;
    if (error !== undefined) {
      this.problem = reasonOf(error);
      this.stopListening();
      this.document.update(this.document.text.size, true);
    }
    this.changed.emit();
  }
}
