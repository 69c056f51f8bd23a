// A matcher knows terms and nothing of files: it is handed plain text.
import type { Leniency, PlainBlock } from '../core/blocks';
import type { Budget } from './budget';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A subject is the text that a term is tried on: a line, or a part of one. */
export interface Subject {
  readonly bytes: Uint8Array;
  readonly startsLine: boolean;
  readonly endsLine: boolean;
}

/** Its leniency says which blocks `markLines` gives the same answer for. */
export interface Matcher extends Leniency {
  /** How many bytes before a match may bear on it. With Infinity, `find` needs the whole line. */
  readonly reachBack: number;
  /** A bit for each line that holds a match. It is a view of the kernel's memory. */
  markLines(block: PlainBlock, budget: Budget): Uint32Array;
  /**
   * The first match from `from`. Failing that, the place before which none can start, whatever the
   * rest of the line holds.
   */
  find(subject: Subject, from: number, budget: Budget): Span | number;
  close(): void;
}
