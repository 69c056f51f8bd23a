// What the text in the field means as a filter, and the text that stands for a filter.
import { LEVEL_NAMES, levelNamed, logOf } from '../../../../log';
import {
  type Filter,
  type Test,
  fieldTestText,
  filterOf,
  parseFieldTest,
  textFilter,
  typedFilter,
} from '../../../../query';
import type { Document } from '../../../../text';

export interface Typed {
  readonly text: string;
  readonly caseSensitive: boolean;
  readonly regexp: boolean;
}

export interface Comparison {
  readonly key: string;
  readonly operator: string;
  readonly value: string;
}

/** The parts of `KEY=VALUE` and its like, if the log's samples have that key or it is `knownKey`. */
export function comparisonIn(
  document: Document,
  text: string,
  knownKey?: string,
): Comparison | undefined {
  const [, key, operator, value] = /^\s*(.+?)\s*(~~=|[~!<>]?=|[<>]) *(.*)$/s.exec(text) ?? [];
  const isKey = key && (key === knownKey || logOf(document).hasField(key));
  return isKey ? { key, operator, value } : undefined;
}

function testOf(document: Document, { key, operator, value }: Comparison, typed: Typed): Test {
  if (key === 'level' && operator === '>=') return { kind: 'level', level: levelNamed(value) };
  if (key === 'time' && /^[<>]/.test(operator)) {
    logOf(document).boundOf(value);
    return { kind: operator.startsWith('>') ? 'since' : 'until', time: value };
  }
  if (key === 'level' && /^!?=$/.test(operator) && value !== '') levelNamed(value);
  return parseFieldTest(key + operator + value, typed.caseSensitive);
}

/** In a log with stamps, a text takes its whole entry, so that no trace loses its head. It throws a UserError. */
export function filterTyped(
  document: Document,
  typed: Typed,
  isText: boolean = false,
  knownKey?: string,
): Filter {
  const comparison = isText ? undefined : comparisonIn(document, typed.text, knownKey);
  const records = logOf(document).fieldNames.includes('time');
  return typedFilter(
    comparison
      ? filterOf(testOf(document, comparison, typed))
      : textFilter(typed.text, { ...typed, records }),
  );
}

export function typedOf(test: Test): Typed {
  const plain = { caseSensitive: false, regexp: false };
  if (test.kind === 'text') return test;
  if (test.kind === 'level') return { ...plain, text: `level>=${LEVEL_NAMES[test.level]}` };
  if (test.kind !== 'field')
    return { ...plain, text: `time${test.kind === 'since' ? '>=' : '<='}${test.time}` };
  const caseSensitive = 'values' in test || test.caseSensitive;
  return { ...plain, caseSensitive, text: fieldTestText(test) };
}
