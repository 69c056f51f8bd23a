// The tests that apply to whole entries, as plain data, and how they are parsed and written.
import { UserError } from '../../system/errors';
import { OPTION_ADVICE } from '../../system/option-advice';
import { checkTerm } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';
import { numberOf } from '../../log/fields';
import type { Bound } from '../../log/time/user-time';
import { expressionOf, valuesOfRegexp } from './set-regexp';

const OPERATORS = ['~~=', '~=', '!=', '>=', '<=', '=', '>', '<'] as const;

interface Comparison {
  readonly kind: 'field';
  readonly key: string;
  readonly operator: (typeof OPERATORS)[number];
  readonly value: string;
  /** Applies to `~=` and `~~=` only. */
  readonly caseSensitive: boolean;
}

interface SetTest {
  readonly kind: 'field';
  readonly key: string;
  readonly operator: 'in' | 'not in';
  readonly values: readonly string[];
}

/** An entry that lacks the field fails the test. */
export type FieldTest = Comparison | SetTest;

export interface LevelTest {
  readonly kind: 'level';
  /** Entries of this level or worse pass. */
  readonly level: number;
}

/** A time test whose typed time has been resolved for one log. */
export interface BoundTest {
  readonly kind: 'since' | 'until';
  readonly bound: Bound;
}

/**
 * A test of `pattern` that names `foreign` patterns, which the log lacks. Those are matched against messages.
 */
interface FitTest {
  readonly kind: 'fit';
  readonly own: readonly string[];
  readonly foreign: readonly string[];
  readonly isNegated: boolean;
}

/** Passes just the entries that a `since` and an `until` together would drop. */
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

/**
 * The empty value also stands for a missing field. A set that has it gives `not in`, for the caller to negate.
 */
export function setTest(key: string, values: readonly string[]): SetTest {
  return { kind: 'field', key, operator: values.includes('') ? 'not in' : 'in', values };
}

/** The patterns that a test of `pattern` names exactly, by `=`, `!=` or a set. */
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

/** Writes a test as `parseFieldTest` reads it. */
export function fieldTestText(test: FieldTest): string {
  return (
    test.key + ('values' in test ? `~~=${expressionOf(test.values)}` : test.operator + test.value)
  );
}

export function isOrdering({ operator }: FieldTest): boolean {
  return /[<>]/.test(operator);
}

export function termOfField(test: FieldTest): SearchTerm | undefined {
  if ('values' in test) return undefined;
  const { operator, value, caseSensitive } = test;
  if (!operator.startsWith('~') || value === '') return undefined;
  return { text: value, syntax: operator === '~=' ? 'literal' : 'regexp', caseSensitive };
}

/** Parses `KEY=VALUE`, or the same with another operator. Throws a UserError for anything else. */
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
      `${operator} needs a number, not "${value}". ${OPTION_ADVICE.timesAndLevels}`,
    );
  const term = termOfField(test);
  // A set of values may be too long to compile as a regular expression. `typedFilter` checks it if need be.
  if (term && !valuesOfRegexp(value)) checkTerm(term);
  return test;
}

export function orderingOf({ operator, value }: Comparison): {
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
