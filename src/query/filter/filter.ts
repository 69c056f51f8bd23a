// A filter is plain data, so that it can go to a worker and into a saved command.
import { UserError } from '../../system/errors';
import { type FieldTest, type LevelTest, fieldTestText, setTest, termOfField } from './entry-tests';
import { valuesOfRegexp } from './set-regexp';
import { LEVEL_NAMES } from '../../log/levels/levels';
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
  readonly kind: 'since' | 'until' | 'outside';
  /** The time as it was typed, since its meaning depends on the log. `outside` has FROM..TO. */
  readonly time: string;
}

/** A text test applies to lines. The others pass or fail whole entries. */
export type SimpleTest = TextTest | TimeTest | LevelTest | FieldTest;

export interface SimpleFilter extends Filter {
  readonly test: SimpleTest;
}

/** Keeps what any of two or more filters keeps. Each of those has its own `not` and `context`. */
export interface AnyTest {
  readonly kind: 'any';
  readonly filters: readonly SimpleFilter[];
}

export type Test = SimpleTest | AnyTest;

export interface Filter {
  readonly test: Test;
  /** Whether the filter keeps what fails the test. */
  readonly not: boolean;
  /** How many rows to show on each side of a match. Ignored with `not`. */
  readonly context: number;
}

/** A filter as a command line gives it, with what a window needs to make steps of it. */
export interface MarkedFilter extends Filter {
  readonly isOff?: boolean;
  /** `--or` came before the filter. `withAlternativesJoined` takes this mark away. */
  readonly or?: boolean;
  /** Whether the filter shares a step with the one before it. By default only the end of a time range does. */
  readonly step?: 'same' | 'new';
}

export function unmarked({ test, not, context }: MarkedFilter): Filter {
  return { test, not, context };
}

export function alternativesOf(filter: Filter): readonly SimpleFilter[] {
  return filter.test.kind === 'any' ? filter.test.filters : [filter as SimpleFilter];
}

export function anyOf(filters: readonly Filter[]): Filter {
  const all = new Map(filters.flatMap(alternativesOf).map((each) => [JSON.stringify(each), each]));
  const distinct = [...all.values()];
  return distinct.length === 1 ? distinct[0] : filterOf({ kind: 'any', filters: distinct });
}

/** Makes one filter of each run that `or` marks join. The result is off if any filter of the run is. */
export function withAlternativesJoined(filters: readonly MarkedFilter[]): MarkedFilter[] {
  const joined: MarkedFilter[] = [];
  for (const { or, ...filter } of filters) {
    const before = or ? joined.pop() : undefined;
    const marks = { isOff: before?.isOff ?? filter.isOff, step: before?.step ?? filter.step };
    joined.push(before ? { ...anyOf([before, filter].map(unmarked)), ...marks } : filter);
  }
  return joined;
}

export function contextOf(filter: Filter): number {
  return Math.max(...alternativesOf(filter).map(({ context }) => context));
}

export function withContextOf(filter: Filter, context: number): Filter {
  const changed = alternativesOf(filter).map((each) => ({ ...each, context }));
  return anyOf(changed);
}

/** Reads FROM..TO. Throws a UserError for anything else. */
export function endsOf(range: string): [from: string, to: string] {
  const [from, to, ...more] = range.split('..').map((end) => end.trim());
  if (from && to && more.length === 0) return [from, to];
  throw new UserError(`"${range}" is not a range of time. Write FROM..TO, as in 14:05..14:20.`);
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

export interface ValueChoice {
  readonly key: string;
  /** The empty value stands also for the entries that lack the field. */
  readonly values: readonly string[];
  readonly hide: boolean;
}

export function filterOfValues({ key, values, hide }: ValueChoice): Filter {
  const [value] = values;
  // A value with a control character or invalid UTF-8 becomes a set, since a set is escaped on a
  // command line.
  if (values.length === 1 && /^[^\p{Cc}\uFFFD]+$/u.test(value))
    return filterOf({ kind: 'field', key, operator: '=', value, caseSensitive: false }, hide);
  const test = setTest(key, values);
  return filterOf(test, hide === (test.operator === 'in'));
}

export function valuesChosenBy({ test, not }: Filter): ValueChoice | undefined {
  if (!('values' in test)) return undefined;
  return { key: test.key, values: test.values, hide: not === (test.operator === 'in') };
}

/** Checks a filter that was typed, and reads a set of values back from its regular expression. */
export function typedFilter(filter: Filter): Filter {
  const { test } = filter;
  const mayBeSet = test.kind === 'field' && test.operator === '~~=' && test.caseSensitive;
  const values = mayBeSet && valuesOfRegexp(test.value);
  if (values) return { ...filter, test: setTest(test.key, values) };
  checkFilter(filter);
  return filter;
}

function testValue(test: SimpleTest): string {
  if (test.kind === 'field') return fieldTestText(test);
  if (test.kind === 'level') return LEVEL_NAMES[test.level];
  return test.kind === 'text' ? test.text : test.time;
}

/** The words of a command line that stand for a filter. */
export function filterWords(filter: MarkedFilter): string[] {
  const { isOff, step } = filter;
  return [
    ...alternativesOf(filter).flatMap((each, at) => [
      ...(at > 0 ? ['--or'] : []),
      ...simpleWords(each),
    ]),
    ...(step ? ['--step', step] : []),
    ...(isOff ? ['--off'] : []),
  ];
}

function simpleWords({ test, context, not }: SimpleFilter): string[] {
  return [
    test.kind === 'text' ? '--matches' : `--${test.kind}`,
    testValue(test),
    ...(context > 0 ? ['--context', String(context)] : []),
    ('values' in test || ('caseSensitive' in test && test.caseSensitive)) && '--case',
    test.kind === 'text' && test.regexp && '--regexp',
    test.kind === 'text' && test.records && '--records',
    not && '--not',
  ].filter((word) => word !== false);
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

export function needsEntries({ test }: Filter): boolean {
  if (test.kind === 'any') return test.filters.some(needsEntries);
  return test.kind !== 'text' || test.records;
}
