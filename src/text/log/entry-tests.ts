// The tests that entries can be put to, as plain data and as functions.
import { UserError } from '../../system/errors';
import { Region, kernel } from '../kernel/kernel';
import type { Budget } from '../match/budget';
import { checkPattern, matcherFor } from '../match/matchers';
import type { Pattern } from '../match/pattern';
import { DASH, DOT, ZERO, isDigit } from './ascii';
import type { EntryReader } from './entry-reader';
import { NO_ORIGIN, fieldGetter, ownKeyOf } from './fields';
import { LEVEL_NAMES, levelNamed } from './levels';
import { ValueKind } from './members';
import type { Bound } from './moment';

const OPERATORS = ['~~=', '~=', '!=', '>=', '<=', '=', '>', '<'] as const;

export interface FieldTest {
  readonly kind: 'field';
  readonly key: string;
  readonly operator: (typeof OPERATORS)[number];
  readonly value: string;
  /** It bears on `~=` and `~~=` only. */
  readonly caseSensitive: boolean;
}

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

export type EntryTest =
  FieldTest | LevelTest | BoundTest | { readonly kind: 'has'; readonly key: string };

export type Predicate = (reader: EntryReader) => boolean;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** A double holds any whole number of so many digits. */
const EXACT_DIGITS = 15;

function isOrdering({ operator }: FieldTest): boolean {
  return /[<>]/.test(operator);
}

export function patternOfField({ operator, value, caseSensitive }: FieldTest): Pattern | undefined {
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
  const test: FieldTest = {
    kind: 'field',
    key: key.trim(),
    operator: operator as FieldTest['operator'],
    value,
    caseSensitive,
  };
  if (isOrdering(test) && !NUMBER.test(value.trim()))
    throw new UserError(
      `${operator} needs a number, not "${value}". For times use --since and --until, and for levels --level.`,
    );
  const pattern = patternOfField(test);
  if (pattern) checkPattern(pattern);
  return test;
}

/** The number that a value is, or NaN. */
export function numberOf(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** Reads a short decimal number with no string made. It gives undefined for anything else. */
export function quickNumber(bytes: Uint8Array, start: number, end: number): number | undefined {
  const first = bytes[start] === DASH ? start + 1 : start;
  if (end <= first || end - first > EXACT_DIGITS || !isDigit(bytes[first])) return undefined;
  let value = 0;
  let scale = 0;
  for (let at = first; at < end; at++) {
    if (isDigit(bytes[at])) {
      value = value * 10 + bytes[at] - ZERO;
      scale *= 10;
    } else if (bytes[at] === DOT && scale === 0) scale = 1;
    else return undefined;
  }
  return (first > start ? -value : value) / (scale || 1);
}

function orderingOf({ operator, value }: FieldTest): {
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

function matches(pattern: Pattern, text: string, budget: Budget): boolean {
  const { bytes } = kernel();
  const length = bytes.write(text, Region.window, Region.output - Region.window - 128);
  const subject = {
    bytes: bytes.subarray(Region.window, Region.window + length),
    startsLine: true,
    endsLine: true,
  };
  return typeof matcherFor(pattern).find(subject, 0, budget) !== 'number';
}

/** Returns a function that tells whether a field's value passes. */
export function textPredicate(test: FieldTest, budget: Budget): (text: string) => boolean {
  const pattern = patternOfField(test);
  if (pattern?.syntax === 'regexp' && pattern.text.startsWith('\\A'))
    return (text) => matches(pattern, text, budget);
  // Unless it asks for the value's very start, a pattern is tried on one line at a time, as it is in a search.
  if (pattern) return (text) => text.split('\n').some((line) => matches(pattern, line, budget));
  if (isOrdering(test)) return orderingOf(test).ofText;
  const isLevel = test.key === 'level' && test.value !== '' && !test.operator.startsWith('~');
  const value = isLevel ? LEVEL_NAMES[levelNamed(test.value)] : test.value;
  return (text) => test.operator.startsWith('~') || (text === value) === (test.operator === '=');
}

function fieldPredicate(test: FieldTest, budget: Budget): Predicate {
  const ofText = textPredicate(test, budget);
  const key = ownKeyOf(test.key);
  if (!key) {
    const get = fieldGetter(test.key);
    return (reader) => {
      const text = get(reader, NO_ORIGIN);
      return text !== undefined && ofText(text);
    };
  }
  const { ofNumber } = orderingOf(test);
  const comparesNumbers = isOrdering(test);
  const wanted =
    test.operator === '=' || test.operator === '!=' ? Buffer.from(test.value) : undefined;
  return (reader) => {
    const members = reader.members();
    const index = members.find(key);
    if (index < 0) return false;
    const start = members.valueStart(index);
    const end = members.valueEnd(index);
    if (wanted && members.kind(index) !== ValueKind.escaped) {
      let isEqual = end - start === wanted.length;
      for (let at = 0; isEqual && at < wanted.length; at++)
        isEqual = reader.bytes[start + at] === wanted[at];
      return isEqual === (test.operator === '=');
    }
    const number = comparesNumbers ? quickNumber(reader.bytes, start, end) : undefined;
    return number === undefined ? ofText(members.text(index)) : ofNumber(number);
  };
}

export function predicateOf(test: EntryTest, budget: Budget): Predicate {
  switch (test.kind) {
    case 'level':
      return (reader) => reader.level() >= test.level;
    case 'field':
      return fieldPredicate(test, budget);
    case 'has': {
      const get = fieldGetter(test.key);
      return (reader) => get(reader, NO_ORIGIN) !== undefined;
    }
    default:
      return boundPredicate(test);
  }
}

export function boundPredicate({ kind, bound: { value, isWall } }: BoundTest): Predicate {
  const sign = kind === 'since' ? 1 : -1;
  return (reader) => sign * ((isWall ? reader.wall() : reader.time()) - value) >= 0;
}
