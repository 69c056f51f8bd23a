// A filter is plain data, so that it can go to a worker and into a saved command.
import type { Pattern } from '../match/pattern';

/** A line passes if it holds the text. */
export interface TextTest {
  readonly kind: 'text';
  readonly text: string;
  readonly caseSensitive: boolean;
  readonly regexp: boolean;
  /** A match brings its whole entry. */
  readonly records: boolean;
}

export type Test = TextTest;

/** One step of ShowAllMatches. */
export interface Filter {
  readonly test: Test;
  /** It keeps what fails the test. */
  readonly not: boolean;
  /** How many rows to show on each side of a match. It has no effect with `not`. */
  readonly context: number;
}

export type TextFilterOptions = Partial<Omit<TextTest, 'kind' | 'text'> & Omit<Filter, 'test'>>;

export function textFilter(text: string, options: TextFilterOptions = {}): Filter {
  const {
    caseSensitive = false,
    regexp = false,
    records = false,
    not = false,
    context = 0,
  } = options;
  return { test: { kind: 'text', text, caseSensitive, regexp, records }, not, context };
}

export function patternOf({ text, regexp, caseSensitive }: TextTest): Pattern {
  return { text, syntax: regexp ? 'regexp' : 'alternatives', caseSensitive };
}
