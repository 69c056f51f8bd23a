// Finds the matches in one line of any length. It slides a window of plain text along the line,
// and keeps only what a match in progress still needs.
import { UserError } from '../../system/errors';
import type { TextBytes } from '../bytes';
import { Region, kernel } from '../kernel/kernel';
import { pieceBoundary, readPiece } from '../plain-text';
import type { Budget } from './budget';
import type { Matcher, Span } from './matcher';

/** Text kept before the search point, for look-behind and word boundaries. */
const CONTEXT_BYTES = 1024;
const LONGEST_MATCH = 256 << 20;

/** File offsets. The search runs from `from` to the line's end, or stops near `to`. */
export interface LineRange {
  readonly lineStart: number;
  readonly from: number;
  readonly to?: number;
}

interface HeldPiece {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  map?: Uint32Array;
}

class Window {
  startsLine: boolean;
  endsLine = false;
  private memory: Uint8Array = kernel().bytes.subarray(Region.window, Region.output - 128);
  private readonly pieces: HeldPiece[] = [];
  private length = 0;

  constructor(
    private readonly text: TextBytes,
    lineStart: number,
    private next: number,
  ) {
    this.startsLine = next === lineStart;
  }

  get bytes(): Uint8Array {
    return this.memory.subarray(0, this.length);
  }

  /** The file offset up to which it has read. */
  get end(): number {
    return this.next;
  }

  extend(to: number): void {
    const { plain, next, endsLine } = readPiece(this.text, this.next, to);
    if (this.length + plain.length > this.memory.length) this.grow();
    this.memory.set(plain, this.length);
    this.pieces.push({ from: this.next, to: next, length: plain.length });
    this.length += plain.length;
    this.next = next;
    this.endsLine = endsLine;
  }

  /** Lets go of pieces well before `index`, and returns how many bytes went. */
  dropBefore(index: number): number {
    let dropped = 0;
    while (this.pieces.length > 0 && dropped + this.pieces[0].length <= index - CONTEXT_BYTES) {
      dropped += (this.pieces.shift() as HeldPiece).length;
      this.startsLine = false;
    }
    if (dropped > 0) this.memory.copyWithin(0, dropped, this.length);
    this.length -= dropped;
    return dropped;
  }

  offsetOf(index: number): number {
    for (const piece of this.pieces) {
      if (index < piece.length) {
        piece.map ??= readPiece(this.text, piece.from, piece.to, { withMap: true }).map.slice();
        return piece.from + piece.map[index];
      }
      index -= piece.length;
    }
    return this.next;
  }

  /** Only a regular expression can need this: it has not yet given up on a very long match. */
  private grow(): void {
    if (this.length >= LONGEST_MATCH) {
      throw new UserError(
        `A match in one line is longer than the limit, ${LONGEST_MATCH >> 20} MiB.`,
      );
    }
    const larger = new Uint8Array(this.memory.length * 2);
    larger.set(this.bytes);
    this.memory = larger;
  }
}

/** Matches in order, as file offsets. Take what you need before anything else uses the kernel. */
export function* matchesInLine(
  text: TextBytes,
  matcher: Matcher,
  { lineStart, from, to = text.size }: LineRange,
  budget: Budget,
): Generator<Span> {
  const contextStart = pieceBoundary(text, lineStart, Math.max(lineStart, from - CONTEXT_BYTES));
  const window = new Window(text, lineStart, contextStart);
  while (window.end < from && !window.endsLine) window.extend(from);
  let at = window.bytes.length;
  for (let isLast = false; !isLast; at -= window.dropBefore(at)) {
    // A match in progress is tried again from its start, so double its room each time.
    const wanted = 2 * window.bytes.length - at;
    do {
      budget.begin();
      budget.check();
      window.extend(to);
      isLast = window.endsLine || window.end >= to;
    } while (!isLast && window.bytes.length <= wanted);

    const subject = { bytes: window.bytes, startsLine: window.startsLine, endsLine: isLast };
    while (at <= subject.bytes.length) {
      const found = matcher.find(subject, at, budget);
      if (typeof found === 'number' || (found.start === subject.bytes.length && !isLast)) {
        at = typeof found === 'number' ? found : found.start;
        break;
      }
      yield { start: window.offsetOf(found.start), end: window.offsetOf(found.end) };
      at = Math.max(found.end, found.start + 1);
      while (at < subject.bytes.length && (subject.bytes[at] & 0xc0) === 0x80) at++;
    }
  }
}
