// Finds the matches in one line of any length. It slides a window of plain text along the line,
// and keeps only what a match in progress still needs.
import { UserError } from '../../system/errors';
import type { TextBytes } from '../core/bytes';
import { Region, kernel } from '../kernel/kernel';
import { pieceBoundary, readPiece } from '../core/plain-text';
import type { Budget } from './budget';
import type { Matcher, Span } from './matcher';

/** The least text that is kept before the search point. */
const CONTEXT_BYTES = 1024;
const BYTES_BETWEEN_BUDGETS = 256 * 1024;
const LONGEST_MATCH = 256 << 20;

/**
 * A range of file offsets. The search runs from `from` to the line's end, or until no match can start before
 * `to`.
 */
interface LineRange {
  readonly lineStart: number;
  readonly from: number;
  readonly to?: number;
}

interface WindowPiece {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  map?: Uint32Array;
}

class Window {
  startsLine: boolean;
  endsLine = false;
  private memory: Uint8Array = kernel().bytes.subarray(Region.window, Region.output - 128);
  private readonly pieces: WindowPiece[] = [];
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

  /** Returns the file offset up to which the line has been read. */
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

  /** Drops the pieces that end at or before `index`, and returns the number of bytes dropped. */
  dropBefore(index: number): number {
    let dropped = 0;
    while (this.pieces.length > 0 && dropped + this.pieces[0].length <= index) {
      dropped += (this.pieces.shift() as WindowPiece).length;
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

  /** Doubles the window, for a very long match or for an expression that needs the whole line. */
  private grow(): void {
    if (this.length >= LONGEST_MATCH) {
      throw new UserError(
        `A match in one line is longer than the limit, ${LONGEST_MATCH >> 20} MiB.\nWith \\G or a verb such as (*SKIP), the limit is for the whole line.`,
      );
    }
    const larger = new Uint8Array(this.memory.length * 2);
    larger.set(this.bytes);
    this.memory = larger;
  }
}

/** A window that ends at `from`, and holds `context` bytes or else the start of the line. */
function windowBefore(
  text: TextBytes,
  { lineStart, from }: LineRange,
  context: number,
  budget: Budget,
): Window {
  // Escape sequences take room in the file and none in the window.
  for (let distance = 2 * context; ; distance *= 4) {
    const start = pieceBoundary(text, lineStart, Math.max(lineStart, from - distance));
    const window = new Window(text, lineStart, start);
    while (window.end < from && !window.endsLine) window.extend(from);
    if (window.startsLine || window.bytes.length >= context) return window;
    budget.check();
  }
}

/**
 * Yields a line's matches in order, as file offsets. The window is in the kernel's memory, so do not resume
 * the generator after anything else has used the kernel.
 */
export function* matchesInLine(
  text: TextBytes,
  matcher: Matcher,
  { lineStart, from, to = text.size }: LineRange,
  budget: Budget,
): Generator<Span> {
  const context = Math.max(CONTEXT_BYTES, matcher.reachBack);
  // A matcher that needs the whole line always searches from its start, so that its matches do not depend on
  // `from`.
  const isWhole = context === Infinity;
  const window = windowBefore(
    text,
    { lineStart, from: isWhole ? lineStart : from },
    context,
    budget,
  );
  let at = window.bytes.length;
  let lastEmpty: number | undefined;
  for (let isLast = false; !isLast; at -= window.dropBefore(at - context)) {
    // A match in progress is tried again from its start, so double its room each time.
    const wanted = isWhole ? Infinity : 2 * window.bytes.length - at;
    do {
      budget.begin();
      budget.check();
      window.extend(
        window.end < to ? to : window.end + Math.max(CONTEXT_BYTES, window.bytes.length),
      );
      isLast = window.endsLine || window.end >= text.size;
    } while (!isLast && window.bytes.length <= wanted);

    const subject = { bytes: window.bytes, startsLine: window.startsLine, endsLine: isLast };
    for (let budgetedAt = at; at <= subject.bytes.length;) {
      if (at - budgetedAt > BYTES_BETWEEN_BUDGETS) {
        budget.begin();
        budgetedAt = at;
      }
      const found = matcher.find(subject, at, budget);
      if (typeof found === 'number') {
        at = found;
        break;
      }
      const span = { start: window.offsetOf(found.start), end: window.offsetOf(found.end) };
      if (span.start > to) return;
      const isEmpty = found.start === found.end;
      if (!(isWhole && span.start < from) && !(isEmpty && span.start === lastEmpty)) yield span;
      if (isEmpty) lastEmpty = span.start;
      at = Math.max(found.end, at + 1);
      while (at < subject.bytes.length && (subject.bytes[at] & 0xc0) === 0x80) at++;
    }
    if (!isLast && window.end >= to && window.offsetOf(at) >= to) return;
  }
}
