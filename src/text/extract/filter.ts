import type { Pattern } from '../match/pattern';

/** One step of ShowAllMatches. */
export interface Filter {
  readonly text: string;
  /** Rows to show on each side of a match. It has no effect with `not`. */
  readonly context: number;
  readonly caseSensitive: boolean;
  readonly not: boolean;
  readonly regexp: boolean;
  /** A match brings its whole entry. */
  readonly records: boolean;
}

export function plainFilter(text: string): Filter {
  return { text, context: 0, caseSensitive: false, not: false, regexp: false, records: false };
}

export function patternOf({ text, regexp, caseSensitive }: Filter): Pattern {
  return { text, syntax: regexp ? 'regexp' : 'alternatives', caseSensitive };
}
