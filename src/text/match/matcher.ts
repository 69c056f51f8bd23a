// A Matcher finds a search term in plain text. It knows nothing of files.
import type { BlockTolerance, PlainBlock } from '../core/blocks';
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

/** The BlockTolerance fields say which unnormalized blocks `markLines` still gives the right answer for. */
export interface Matcher extends BlockTolerance {
  /** How many bytes before a match can affect it. With Infinity, `find` needs the whole line. */
  readonly reachBack: number;
  /** Returns a bit for each line, set if the line matches. The result is a view of the kernel's memory. */
  markLines(block: PlainBlock, budget: Budget): Uint32Array;
  /**
   * Returns the first match at or after `from`. If there is none, it returns the index at which to resume:
   * no match can start before it, whatever the rest of the line holds.
   */
  find(subject: Subject, from: number, budget: Budget): Span | number;
  close(): void;
}
