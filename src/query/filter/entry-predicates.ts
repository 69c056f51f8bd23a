// Tells whether an entry passes a test.
import { Field } from '../../log/fields';
import { LEVEL_NAMES, levelNamed } from '../../log/levels/levels';
import { patternTestOf } from '../../log/patterns/fit';
import type { EntryRecord } from '../../log/record/record';
import { Region, kernel } from '../../text/kernel/kernel';
import type { Budget } from '../../text/match/budget';
import { matcherFor } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';
import {
  type BoundTest,
  type EntryTest,
  type FieldTest,
  isOrdering,
  orderingOf,
  termOfField,
} from './entry-tests';

type Predicate = (record: EntryRecord) => boolean;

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
  // Unless it starts with `\A`, a term is tried on one line at a time, as it is in a search.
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
      const fits = patternTestOf(test.foreign);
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
