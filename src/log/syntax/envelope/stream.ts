// An envelope's lines come from several senders, such as containers or stdout and stderr, in any
// interleaving. The lines of one sender are its stream, and entries are joined within a stream.
import type { Neighbours } from '../syntax';

/** The addresses of one line's payload, and of its sender's name. */
export class PayloadSpan {
  start: number = 0;
  end: number = 0;
  /** The bytes that say who wrote the line. */
  senderStart: number = 0;
  senderEnd: number = 0;
  /** The payload goes on in the sender's next line. */
  isPartial: boolean = false;
}

/** Two lines of a container's entry may have this many lines of other senders between them. */
export const CONTAINER_REACH = 1000;
/** The length of `stdout` and of `stderr`. */
export const STREAM_LENGTH = 6;

interface Envelope {
  readonly bytes: Buffer;
  /** The line that is being read. */
  readonly span: PayloadSpan;
  unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean;
}

/** Finds the other lines of the sender whose line is being read. */
export class Stream {
  /** The line that `before` or `after` found last. */
  readonly line: PayloadSpan = new PayloadSpan();

  /** `reach` is the most lines that one search looks at. */
  constructor(
    private readonly envelope: Envelope,
    private readonly lines: Neighbours,
    private readonly reach: number,
  ) {}

  /** Returns the step of the sender's last line before a step, or 0 if none is in reach. */
  before(step: number = 0): number {
    return this.find(step, -1);
  }

  /** Returns the step of the sender's first line after a step, or 0 if none is in reach. */
  after(step: number = 0): number {
    return this.find(step, 1);
  }

  private find(step: number, direction: number): number {
    const { lines } = this;
    for (let left = this.reach; left > 0; left--) {
      const isThere = lines.moveTo((step += direction));
      if (isThere && this.hasSameSender(lines.start, lines.end)) return step;
      if (!isThere && !lines.isAtOtherFile) break;
    }
    return 0;
  }

  private hasSameSender(start: number, end: number): boolean {
    const { envelope, line } = this;
    const { bytes, span } = envelope;
    const length = span.senderEnd - span.senderStart;
    let isSame =
      envelope.unwrap(start, end, line, false) && line.senderEnd - line.senderStart === length;
    for (let at = 0; isSame && at < length; at++)
      isSame = bytes[span.senderStart + at] === bytes[line.senderStart + at];
    return isSame;
  }
}
