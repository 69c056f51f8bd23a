// A filter is plain data, so that it can go to a worker and into a saved command.
import type { FieldTest, LevelTest } from './entry-tests';
import { termOfField } from './entry-tests';
import { checkTerm } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';

/** A line passes if it holds the text. */
export interface TextTest {
  readonly kind: 'text';
  readonly text: string;
  readonly caseSensitive: boolean;
  readonly regexp: boolean;
  /** A match brings its whole entry. */
  readonly records: boolean;
}

export interface TimeTest {
  readonly kind: 'since' | 'until';
  /** It is kept as it was typed, since what it means depends on the log. */
  readonly time: string;
}

/** All but a text test pass or fail whole entries. */
export type Test = TextTest | TimeTest | LevelTest | FieldTest;

/** One step of ShowAllMatches. */
export interface Filter {
  readonly test: Test;
  /** It keeps what fails the test. */
  readonly not: boolean;
  /** How many rows to show on each side of a match. It has no effect with `not`. */
  readonly context: number;
}

export type TextFilterOptions = Partial<Omit<TextTest, 'kind' | 'text'> & Omit<Filter, 'test'>>;

export function filterOf(test: Test, not: boolean = false): Filter {
  return { test, not, context: 0 };
}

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

export function termOf({ text, regexp, caseSensitive }: TextTest): SearchTerm {
  return { text, syntax: regexp ? 'regexp' : 'alternatives', caseSensitive };
}

/** What a test looks for in a line, if it looks for text. */
export function termIn(test: Test): SearchTerm | undefined {
  if (test.kind === 'text') return termOf(test);
  return test.kind === 'field' ? termOfField(test) : undefined;
}

/** Throws a UserError if the filter's term cannot be used. */
export function checkFilter({ test }: Filter): void {
  const term = termIn(test);
  if (term) checkTerm(term);
}

export function goesByEntries({ test }: Filter): boolean {
  return test.kind !== 'text' || test.records;
}
