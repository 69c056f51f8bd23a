// Decodes an Input to UTF-8. UTF-8 is read in place. Any other encoding is converted into a spool, and so is
// JSON whose entries must be split into rows.
import { reasonOf } from '../../../system/errors';
import { CoalescingRunner, pacer } from '../../../system/pacing';
import { Signal } from '../../../system/signal';
import { type Bytes, FileChangedError, NO_BYTES, joinBytes, readBytes } from '../../core/bytes';
import type { SharedLines } from '../../core/shared-lines';
import { BLOCK_SIZE } from '../../kernel/kernel';
import {
  type EncodingDetection,
  byteOrderMark,
  detectNarrowEncoding,
  detectWideEncoding,
  isTooShortToTell,
} from '../encoding/detect';
import { UTF_8, createDecoder } from '../encoding/encodings';
import { EntrySplitter } from '../json/entry-splitter';
import { type AfterHead, type FramingGuess, FRAMING_HEAD_BYTES, framingOf } from '../json/framing';
import { FileInput } from '../raw/file-input';
import type { Input } from '../raw/input';
import { type CopyLimit, Spool } from '../raw/spool';

/** At least this many leading NULs are a hole, left when a log was truncated while its writer had it open. */
const SHORTEST_HOLE = 64;
/** UTF-16 and UTF-32 with no byte-order mark are recognised by the NULs in this many bytes at the start. */
const HEAD_BYTES = 8 * 1024;
const CHUNK_BYTES = 64 * 1024;
const MOST_GUESSES = 20;
const LONGEST_HALF_CHARACTER = 3;

interface Conversion {
  readonly spool: Spool;
  /** Undefined if the input is UTF-8. */
  decode?: (chunk?: Buffer) => Buffer;
  /** The text that was already read in place before the encoding was detected. */
  readonly head: Bytes;
}

export class Decoding {
  /** The text only ever grows. */
  text: Bytes = NO_BYTES;
  /** Nothing more will be added to the text. */
  isFinal = false;
  /** Undefined while all that has been seen is ASCII. */
  detected?: EncodingDetection;
  problem?: string;
  readonly changed: Signal = new Signal();

  private readonly abort = new AbortController();
  private readonly stopListening: () => void;
  private readonly catchUp: CoalescingRunner;
  private leadingNuls = 0;
  /** The input offset that has been decoded so far. Undefined until the text's start is known. */
  private position?: number;
  private conversion?: Conversion;
  private splitter?: EntrySplitter;
  private evidenceStart?: number;
  private guesses = 0;
  private isWorking = false;
  private textStart = 0;
  private releasedInput = 0;
  /** Whether the text that was given out in place may still be read. */
  private needsHead = true;

  constructor(
    private readonly input: Input,
    private readonly chosenEncoding: string | undefined,
    private readonly limit: CopyLimit,
    /** True until the first bytes show whether JSON entries share a line. No text is published until then. */
    private maySplit: boolean = false,
  ) {
    this.catchUp = new CoalescingRunner(
      () => this.decodeNewInput(),
      (error: unknown) => this.finish(error),
    );
    this.stopListening = input.changed.listen(() => this.catchUp.request());
    this.catchUp.request();
  }

  /** Whether the input holds more than has been turned into text. */
  get isBusy(): boolean {
    return this.catchUp.busy && (this.isWorking || this.catchUp.isWanted);
  }

  /** Whether the text is a copy, and not the input's own bytes. */
  get isConverted(): boolean {
    return this.conversion !== undefined;
  }

  /** Set if JSON entries are being split into rows. */
  get sharedLines(): SharedLines | undefined {
    return this.splitter?.lines;
  }

  get skippedNuls(): number {
    return this.leadingNuls >= SHORTEST_HOLE ? this.leadingNuls : 0;
  }

  /** Frees the text before `offset`. See `Spool.releaseBefore`. */
  releaseBefore(offset: number, isStarved: boolean): void {
    const { conversion, position = 0 } = this;
    const headSize = (conversion?.head ?? this.text).size;
    conversion?.spool.releaseBefore(offset - headSize, isStarved);
    this.needsHead = !conversion || offset < headSize;
    if (!this.needsHead) return this.releaseInput(position - CHUNK_BYTES, false);
    // The last byte of the text is looked at to tell whether it ends a line.
    const inPlace = Math.min(offset, headSize - 2);
    this.releaseInput(this.textStart + inPlace, isStarved && !this.isWorking);
  }

  close(): void {
    this.stopListening();
    this.abort.abort();
    this.conversion?.spool.close();
  }

  /** For a UTF-8 file this awaits nothing, so the text is whole when the constructor returns. */
  private async decodeNewInput(): Promise<void> {
    const { bytes, isFinal } = this.input;
    this.isWorking = true;
    if (this.position === undefined) {
      const pace = pacer(this.abort.signal);
      while (this.skipNuls(bytes)) await pace();
      this.position = this.findTextStart(bytes, isFinal);
      this.textStart = this.position ?? 0;
    }
    if (this.position !== undefined) {
      if (bytes.size > this.position) this.detect(bytes, this.position);
      const encoding = this.detected?.encoding ?? UTF_8;
      if (this.maySplit) this.detectFraming(encoding, bytes, this.position, isFinal);
      if (!this.maySplit) {
        if (encoding === UTF_8 && !this.splitter) this.takeInPlace(bytes, this.position, isFinal);
        else await this.convert(encoding, bytes, this.position, isFinal);
      }
    }
    this.isFinal = isFinal;
    this.isWorking = false;
    this.changed.emit();
  }

  private releaseInput(offset: number, isStarved: boolean): void {
    if (this.limit.ringBytes === undefined) return;
    this.releasedInput = Math.max(this.releasedInput, offset);
    this.input.releaseBefore?.(offset, isStarved);
  }

  /** Skips one chunk of leading NULs, and returns whether more may follow. */
  private skipNuls(raw: Bytes): boolean {
    if (this.leadingNuls >= BLOCK_SIZE && this.input.skipHole) {
      this.leadingNuls = Math.min(raw.size, this.input.skipHole(this.leadingNuls));
    }
    const length = Math.min(
      this.leadingNuls === 0 ? HEAD_BYTES : BLOCK_SIZE,
      raw.size - this.leadingNuls,
    );
    const bytes = readBytes(raw, this.leadingNuls, this.leadingNuls + length);
    const allNuls = bytes.equals(Buffer.alloc(length));
    this.leadingNuls += allNuls ? length : bytes.findIndex((byte: number) => byte !== 0);
    return allNuls && length > 0;
  }

  private findTextStart(raw: Bytes, isFinal: boolean): number | undefined {
    // A wide character may begin with NULs of its own.
    const aligned = this.skippedNuls - (this.skippedNuls % 4);
    const head = readBytes(raw, aligned, Math.min(raw.size, aligned + HEAD_BYTES));
    if (raw.size === this.skippedNuls || (isTooShortToTell(head) && !isFinal)) return undefined;
    const mark = byteOrderMark(head);
    const encoding = this.chosenEncoding ?? mark?.encoding ?? detectWideEncoding(head);
    this.detected = encoding === undefined ? undefined : { encoding };
    if (mark && mark.encoding === encoding) return aligned + mark.length;
    return /^(utf-?(16|32)|ucs)/.test(encoding ?? '') ? aligned : this.skippedNuls;
  }

  /**
   * Detects the encoding. A guess of Windows-1252 is revised as the text grows, since early evidence may be
   * thin.
   */
  private detect(raw: Bytes, from: number): void {
    if (this.detected && !(this.detected.hasStrayBytes && this.guesses < MOST_GUESSES)) return;
    if (from >= (this.input.asciiFrom ?? Infinity)) return;
    const found = detectNarrowEncoding(raw, from, raw.size);
    if (!found) return;
    this.guesses++;
    this.evidenceStart = Math.max(this.evidenceStart ?? from, this.releasedInput);
    if (this.evidenceStart === from) this.detected = found;
    else this.detected = detectNarrowEncoding(raw, this.evidenceStart, raw.size) ?? this.detected;
  }

  private detectFraming(encoding: string, raw: Bytes, from: number, isFinal: boolean): void {
    const guessFrom = (length: number, end: AfterHead): FramingGuess => {
      const bytes = readBytes(raw, from, Math.min(raw.size, from + length));
      const head = encoding === UTF_8 ? bytes : createDecoder(encoding)(bytes);
      return framingOf(head.toString('latin1'), end);
    };
    const isFull = raw.size - from > FRAMING_HEAD_BYTES;
    const end = isFull ? 'full' : isFinal ? 'final' : this.input.isBusy ? 'arriving' : 'idle';
    // A short head is enough to rule out most texts.
    const isOther = guessFrom(HEAD_BYTES, 'arriving') === 'none';
    const framing = isOther ? 'none' : guessFrom(FRAMING_HEAD_BYTES, end);
    this.maySplit = framing === 'more';
    if (typeof framing === 'object') this.splitter = new EntrySplitter(framing);
  }

  /**
   * Returns how far it is safe to decode. A possible half character at the end waits until the encoding is
   * known.
   */
  private settledEnd(raw: Bytes, from: number, isFinal: boolean): number {
    if (this.detected || isFinal) return raw.size;
    const tail = readBytes(raw, Math.max(from, raw.size - LONGEST_HALF_CHARACTER), raw.size);
    return raw.size - (tail.length - 1 - tail.findLastIndex((byte) => byte < 0x80));
  }

  private takeInPlace(raw: Bytes, from: number, isFinal: boolean): void {
    const to = this.settledEnd(raw, from, isFinal);
    this.text = joinBytes(this.text, raw, from, to);
    this.position = to;
  }

  private async convert(
    encoding: string,
    raw: Bytes,
    from: number,
    isFinal: boolean,
  ): Promise<void> {
    this.conversion ??= { spool: new Spool(this.limit), head: this.text };
    if (encoding !== UTF_8) this.conversion.decode ??= createDecoder(encoding);
    const { spool, decode, head } = this.conversion;
    const publish = (): void => {
      this.text = joinBytes(head, spool.bytes, 0);
      this.changed.emit();
    };
    const append = (text: Buffer): Promise<void> =>
      spool.append(this.splitter?.split(text) ?? text, publish);
    const pace = pacer(this.abort.signal);
    const to = this.settledEnd(raw, from, isFinal);
    for (let at = from; at < to; at = this.position) {
      this.position = Math.min(to, at + CHUNK_BYTES);
      const chunk = readBytes(raw, at, this.position);
      await append(decode?.(chunk) ?? chunk);
      if (!this.needsHead) this.releaseInput(this.position, false);
      await pace();
    }
    if (isFinal && decode) await append(decode());
  }

  private finish(error: unknown): void {
    if (this.abort.signal.aborted || error === undefined) return;
    this.isWorking = false;
    // A followed file was cut short under the read. Its follower will go on from the copy.
    if (error instanceof FileChangedError && this.input instanceof FileInput && !this.input.isFinal)
      return;
    this.problem = reasonOf(error);
    this.isFinal = true;
    this.stopListening();
    this.changed.emit();
  }
}
