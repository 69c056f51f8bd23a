// The tests that entries can be put to, as plain data and as functions.
import type { EntryTimes } from '../count/block-times';
import { UserError } from '../../system/errors';
import { Region, kernel } from '../../text/kernel/kernel';
import type { Budget } from '../../text/match/budget';
import { checkTerm, matcherFor } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';
import type { EntryRecord } from '../../log/record/record';
import { Field, numberOf } from '../../log/fields';
import { LEVEL_NAMES, levelNamed } from '../../log/levels/levels';
import { fitterOf } from '../../log/patterns/fit';
import type { Bound } from '../../log/time/moment';
import { expressionOf, valuesSpeltBy } from './set-spelling';

const OPERATORS = ['~~=', '~=', '!=', '>=', '<=', '=', '>', '<'] as const;

interface Comparison {
  readonly kind: 'field';
  readonly key: string;
  readonly operator: (typeof OPERATORS)[number];
  readonly value: string;
  /** It bears on `~=` and `~~=` only. */
  readonly caseSensitive: boolean;
}

interface SetTest {
  readonly kind: 'field';
  readonly key: string;
  readonly operator: 'in' | 'not in';
  readonly values: readonly string[];
}

/** An entry that lacks the field fails it. */
export type FieldTest = Comparison | SetTest;

export interface LevelTest {
  readonly kind: 'level';
  /** Entries of this level or worse pass. */
  readonly level: number;
}

/** A time test once its time has been placed in a log. */
export interface BoundTest {
  readonly kind: 'since' | 'until';
  readonly bound: Bound;
}

/** A test of `pattern` with values that are none of the log's patterns. */
interface FitTest {
  readonly kind: 'fit';
  readonly own: readonly string[];
  readonly foreign: readonly string[];
  readonly isNegated: boolean;
}

/** It passes just the entries that a `since` and an `until` together would drop. */
interface OutsideTest {
  readonly kind: 'outside';
  readonly since: Bound;
  readonly until: Bound;
}

export type EntryTest =
  | FieldTest
  | OutsideTest
  | FitTest
  | LevelTest
  | BoundTest
  | { readonly kind: 'has'; readonly key: string };

export type Predicate = (record: EntryRecord) => boolean;

/** The empty value stands also for a missing field, so a set that has it is tested from outside. */
export function setTest(key: string, values: readonly string[]): SetTest {
  return { kind: 'field', key, operator: values.includes('') ? 'not in' : 'in', values };
}

/** The patterns that a test names whole. */
export function patternsNamedBy(test: FieldTest): readonly string[] {
  if (test.key !== 'pattern') return [];
  return 'values' in test ? test.values : /^!?=$/.test(test.operator) ? [test.value] : [];
}

/** A pattern that is not the log's own stands for the messages that fit it. */
export function withForeignPatterns(
  test: FieldTest,
  isOwn: (pattern: string) => boolean,
): EntryTest {
  const named = patternsNamedBy(test);
  const foreign = named.filter((pattern) => !isOwn(pattern));
  const isNegated = test.operator === '!=' || test.operator === 'not in';
  return foreign.length > 0 ? { kind: 'fit', own: named.filter(isOwn), foreign, isNegated } : test;
}

/** What `parseFieldTest` reads. */
export function fieldTestText(test: FieldTest): string {
  return (
    test.key + ('values' in test ? `~~=${expressionOf(test.values)}` : test.operator + test.value)
  );
}

function isOrdering({ operator }: FieldTest): boolean {
  return /[<>]/.test(operator);
}

export function termOfField(test: FieldTest): SearchTerm | undefined {
  if ('values' in test) return undefined;
  const { operator, value, caseSensitive } = test;
  if (!operator.startsWith('~') || value === '') return undefined;
  return { text: value, syntax: operator === '~=' ? 'literal' : 'regexp', caseSensitive };
}

/** Reads `KEY=VALUE` and its like. It throws a UserError for anything else. */
export function parseFieldTest(text: string, caseSensitive: boolean = false): FieldTest {
  const [, key, operator, value] =
    new RegExp(`^(.+?)(${OPERATORS.join('|')})(.*)$`, 's').exec(text) ?? [];
  if (key === undefined) {
    throw new UserError(
      `"${text}" is not a test of a field. Write KEY=VALUE, KEY!=VALUE, KEY~=PART, KEY~~=REGEXP or KEY>NUMBER.`,
    );
  }
  const sign = operator as Comparison['operator'];
  const test: Comparison = { kind: 'field', key: key.trim(), operator: sign, value, caseSensitive };
  if (isOrdering(test) && Number.isNaN(numberOf(value.trim())))
    throw new UserError(
      `${operator} needs a number, not "${value}". For times use --since and --until, and for levels --level.`,
    );
  const term = termOfField(test);
  // A set may be too long for an expression. `typedFilter` checks what turns out not to be one.
  if (term && !valuesSpeltBy(value)) checkTerm(term);
  return test;
}

function orderingOf({ operator, value }: Comparison): {
  ofNumber(number: number): boolean;
  ofText(text: string): boolean;
} {
  const limit = value.trim();
  const bound = Number(limit);
  const holds = (difference: number): boolean =>
    difference === 0
      ? operator.length === 2
      : operator[0] === '>'
        ? difference > 0
        : difference < 0;
  const isWhole = (text: string): boolean => /^-?\d+$/.test(text);
  return {
    ofNumber: (number) => holds(number - bound),
    // Large integers are compared by all their digits.
    ofText: (text) =>
      holds(
        isWhole(text) && isWhole(limit)
          ? Number(BigInt(text) - BigInt(limit))
          : numberOf(text) - bound,
      ),
  };
}

function matches(term: SearchTerm, text: string, budget: Budget): boolean {
  const { bytes } = kernel();
  const length = bytes.write(text, Region.window, Region.output - Region.window - 128);
  const subject = {
    bytes: bytes.subarray(Region.window, Region.window + length),
    startsLine: true,
    endsLine: true,
  };
  return typeof matcherFor(term).find(subject, 0, budget) !== 'number';
}

/** Returns a function that tells whether a field's value passes. */
export function textPredicate(test: FieldTest, budget: Budget): (text: string) => boolean {
  if ('values' in test) {
    const values = new Set(test.values);
    return (text) => values.has(text) === (test.operator === 'in');
  }
  const term = termOfField(test);
  if (term?.syntax === 'regexp' && term.text.startsWith('\\A'))
    return (text) => matches(term, text, budget);
  // Unless it asks for the value's very start, a term is tried on one line at a time, as it is in a search.
  if (term) return (text) => text.split('\n').some((line) => matches(term, line, budget));
  if (isOrdering(test)) return orderingOf(test).ofText;
  const isLevel = test.key === 'level' && test.value !== '' && !test.operator.startsWith('~');
  const value = isLevel ? LEVEL_NAMES[levelNamed(test.value)] : test.value;
  return (text) => test.operator.startsWith('~') || (text === value) === (test.operator === '=');
}

function fieldPredicate(test: FieldTest, budget: Budget): Predicate {
  const ofText = textPredicate(test, budget);
  const field = new Field(test.key);
  const ofNumber = 'value' in test && isOrdering(test) ? orderingOf(test).ofNumber : undefined;
  const isEquality = (test.operator === '=' || test.operator === '!=') && test.key !== 'level';
  const wanted = isEquality ? Buffer.from(test.value) : undefined;
  return (record) => {
    if (!field.find(record)) return false;
    const { start, end } = field;
    if (wanted) {
      let isEqual = end - start === wanted.length;
      for (let at = 0; isEqual && at < wanted.length; at++)
        isEqual = record.bytes[start + at] === wanted[at];
      return isEqual === (test.operator === '=');
    }
    const number = ofNumber ? field.shortNumber(record) : NaN;
    return !ofNumber || Number.isNaN(number)
      ? ofText(record.bytes.toString('utf8', start, end))
      : ofNumber(number);
  };
}

export function predicateOf(test: EntryTest, budget: Budget): Predicate {
  switch (test.kind) {
    case 'level':
      return (record) => record.level() >= test.level;
    case 'field':
      return fieldPredicate(test, budget);
    case 'fit': {
      const isOwn = fieldPredicate(
        { kind: 'field', key: 'pattern', operator: 'in', values: test.own },
        budget,
      );
      const fits = fitterOf(test.foreign);
      return (record) =>
        ((test.own.length > 0 && isOwn(record)) || fits(record)) !== test.isNegated;
    }
    case 'has': {
      const field = new Field(test.key);
      return (record) => field.find(record);
    }
    case 'outside': {
      const isLate = boundPredicate({ kind: 'since', bound: test.since });
      const isEarly = boundPredicate({ kind: 'until', bound: test.until });
      return (record) => !(isLate(record) && isEarly(record));
    }
    default:
      return boundPredicate(test);
  }
}

function boundPredicate({ kind, bound: { value, isWall } }: BoundTest): Predicate {
  const sign = kind === 'since' ? 1 : -1;
  return (record) => sign * ((isWall ? record.wall() : record.time()) - value) >= 0;
}

/** Whether all the entries that have some times pass a test, or none. It is undefined if the times do not tell. */
export function verdictOn(times: EntryTimes, test: EntryTest): boolean | undefined {
  if (test.kind === 'outside') {
    const isLate = verdictOn(times, { kind: 'since', bound: test.since });
    const isEarly = verdictOn(times, { kind: 'until', bound: test.until });
    if (isLate === false || isEarly === false) return true;
    return isLate && isEarly ? false : undefined;
  }
  if (test.kind !== 'since' && test.kind !== 'until') return undefined;
  const { value, isWall } = test.bound;
  const { from, to } = isWall ? times.wall : times.utc;
  const [isAny, isAll] =
    test.kind === 'since' ? [to >= value, from >= value] : [from <= value, to <= value];
  return isAny && (isAll && !times.hasUntimed ? true : undefined);
}
