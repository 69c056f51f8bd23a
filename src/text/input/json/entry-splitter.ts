// Splits JSON so that each entry has a row of its own. Only line ends and spaces are added; nothing is
// dropped.
import { CR, LF } from '../../core/bytes';
import { SharedLines } from '../../core/shared-lines';
import type { JsonFraming } from './framing';

const [
  SPACE,
  QUOTE,
  BACKSLASH,
  COMMA,
  COLON,
  OPEN_BRACE,
  CLOSE_BRACE,
  OPEN_BRACKET,
  CLOSE_BRACKET,
] = Buffer.from(' "\\,:{}[]');
const ENTRY_DEPTHS = { objects: 0, array: 1 };
const LONGEST_KEY = 1024;
/** Beyond this depth, closing brackets are assumed to match their openers. */
const DEEPEST_KNOWN = 256;

function mayFollowString(byte: number): boolean {
  return (
    byte === COMMA ||
    byte === COLON ||
    byte === CLOSE_BRACE ||
    byte === CLOSE_BRACKET ||
    byte <= SPACE
  );
}

export class EntrySplitter {
  readonly lines: SharedLines = new SharedLines();

  private readonly entryDepth: number;
  private readonly groupDepth?: number;
  /** The bracket that opened each level. */
  private readonly openers: Uint8Array = new Uint8Array(DEEPEST_KNOWN);
  private depth = 0;
  private state: 'outside' | 'string' | 'escape' | 'after-string' = 'outside';
  /** The previous byte, and the last non-blank byte outside a string. */
  private previous: number = LF;
  private lastMark = 0;
  /** The last string of the object around the entries, or the first after some damage. */
  private key = '';
  private followsDamage = false;
  /** Whether the array that holds the entries is open. */
  private isInList = false;
  private output: Buffer = Buffer.alloc(0);
  private size = 0;

  constructor(private readonly framing: JsonFraming) {
    this.entryDepth = framing.kind === 'wrapped' ? framing.depth : ENTRY_DEPTHS[framing.kind];
    if (framing.kind === 'wrapped') this.groupDepth = framing.groupDepth;
  }

  /** Returns the chunk with line ends added. The buffer is valid until the next call. */
  split(chunk: Uint8Array): Buffer {
    if (this.output.length < 3 * chunk.length) this.output = Buffer.allocUnsafe(3 * chunk.length);
    this.size = 0;
    for (let at = 0; at < chunk.length; at++) {
      if (this.state === 'string' && !this.needsKey()) at = this.copyPlainText(chunk, at);
      const byte = chunk[at];
      if (byte === LF || byte === CR) this.endLine(byte);
      else if (this.state === 'outside' || !this.takeInString(byte)) this.takeMark(byte);
      this.output[this.size++] = this.previous = byte;
    }
    return this.output.subarray(0, this.size);
  }

  /**
   * Copies string bytes up to a quote, backslash or control. Returns where it stopped, at most the last
   * byte.
   */
  private copyPlainText(chunk: Uint8Array, from: number): number {
    const { output } = this;
    let { size } = this;
    let at = from;
    for (; at < chunk.length - 1; at++) {
      const byte = chunk[at];
      if (byte === QUOTE || byte === BACKSLASH || byte < SPACE) break;
      output[size++] = byte;
    }
    this.size = size;
    return at;
  }

  private endLine(byte: number): void {
    if (byte === CR || this.previous !== CR) this.lines.line++;
    this.state = 'outside';
  }

  /** Returns whether the byte is part of the string. */
  private takeInString(byte: number): boolean {
    const { state } = this;
    // Where a quote has been lost, what seemed to close a string has opened one.
    if (state === 'after-string' && mayFollowString(byte)) {
      this.state = 'outside';
      return false;
    }
    if (state === 'after-string') {
      this.followsDamage = true;
      this.key = '';
    }
    if (state === 'escape') this.state = 'string';
    else this.state = byte === QUOTE ? 'after-string' : byte === BACKSLASH ? 'escape' : 'string';
    if (this.needsKey() && this.state !== 'after-string')
      this.key = this.key.slice(0, LONGEST_KEY) + String.fromCharCode(byte);
    return true;
  }

  private needsKey(): boolean {
    return (
      this.framing.kind === 'wrapped' && (this.depth === this.entryDepth - 1 || this.followsDamage)
    );
  }

  private takeMark(byte: number): void {
    if (byte === QUOTE) {
      this.state = 'string';
      this.key = '';
    } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) this.open(byte);
    else if (byte === CLOSE_BRACE) this.close(OPEN_BRACE);
    else if (byte === CLOSE_BRACKET) this.close(OPEN_BRACKET);
    else if (byte === COMMA) this.followsDamage = false;
    if (byte > SPACE) this.lastMark = byte;
  }

  private open(byte: number): void {
    const { framing, entryDepth } = this;
    const isList =
      byte === OPEN_BRACKET && (framing.kind !== 'wrapped' || framing.key === this.key);
    // A document that was cut short may be followed at once by the next.
    if (isList && this.needsKey()) this.depth = entryDepth - 1;
    else if (this.groupDepth && this.startsLine()) this.depth = 0;
    else if (this.depth > 0) this.recover(byte);
    const { depth } = this;
    if (depth < entryDepth) this.isInList = isList && depth === entryDepth - 1;
    if (byte === OPEN_BRACE && depth === entryDepth) this.startEntry();
    else if (byte === OPEN_BRACE && depth === this.groupDepth) this.breakLine();
    this.openers[this.depth++] = byte;
  }

  /**
   * Resynchronizes after damage: a bracket that JSON does not allow here starts the next entry or document.
   */
  private recover(byte: number): void {
    const { lastMark, depth, entryDepth } = this;
    const isInArray = this.openers[depth - 1] !== OPEN_BRACE;
    const isInPlace =
      lastMark === COLON || lastMark === OPEN_BRACKET || (lastMark === COMMA && isInArray);
    if (isInPlace) return;
    this.followsDamage = true;
    if (this.startsLine()) this.depth = 0;
    else if (byte === OPEN_BRACE) this.depth = Math.min(depth, entryDepth);
  }

  private startEntry(): void {
    if (this.entryDepth === 0) {
      // Braces in a line of other text start nothing.
      if (this.lastMark === CLOSE_BRACE || this.lastMark === COMMA) this.breakLine();
    } else if (this.isInList) {
      this.breakLine();
      // The indent distinguishes an entry's row from the rows of its wrapper.
      this.output[this.size++] = SPACE;
    }
  }

  private close(opener: number): void {
    const { depth } = this;
    if (depth === 0 || (depth <= DEEPEST_KNOWN && this.openers[depth - 1] !== opener)) return;
    if (this.depth-- !== this.entryDepth || !this.isInList) return;
    this.isInList = false;
    this.breakLine();
  }

  private startsLine(): boolean {
    return this.previous === LF || this.previous === CR;
  }

  private breakLine(): void {
    if (this.startsLine()) return;
    this.output[this.size++] = LF;
    this.lines.addBreak();
  }
}
