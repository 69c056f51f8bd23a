// What the text in the field means as filters, and the text that stands for a step.
import { LEVEL_NAMES, levelNamed, logOf } from '../../../../log';
import {
  type Filter,
  type SimpleFilter,
  type SimpleTest,
  alternativesOf,
  contextOf,
  eitherOf,
  fieldTestText,
  filterOf,
  negationOf,
  parseFieldTest,
  sampleValues,
  textFilter,
  typedFilter,
  withContextOf,
} from '../../../../query';
import { UserError } from '../../../../system/errors';
import type { Document } from '../../../../text';
import { mainFilterIndex } from '../../model/chain';
import { fullWordsOf } from '../step-words';
import {
  type FieldComparison,
  type Expression,
  type FieldKeys,
  type FilterToken,
  expressionOf,
  quoted,
  quotedIfNeeded,
  tokensOf,
} from './expression';

export interface FieldInput {
  readonly text: string;
  readonly caseSensitive: boolean;
  readonly regexp: boolean;
}

interface ParseOptions {
  /** The text is taken as it stands, even if it reads as an expression. */
  readonly isText?: boolean;
  /** Keys that count as fields even if the log's samples lack them. */
  readonly knownKeys?: readonly string[];
}

const KEYS_WITH_BLANKS: readonly string[] = ['time', 'message', 'pattern'];

const keysWithBlanks = new WeakMap<Document, Map<string, boolean>>();

/** Whether any sampled value of a key has a blank. Cached, since the text is parsed at every key press. */
function hasBlanks(document: Document, key: string): boolean {
  const known = keysWithBlanks.get(document) ?? new Map<string, boolean>();
  keysWithBlanks.set(document, known);
  if (!known.has(key))
    known.set(
      key,
      sampleValues(document, key).counts.some(([value]) => value.includes(' ')),
    );
  return !!known.get(key);
}

function keysOf(document: Document, knownKeys: readonly string[] = []): FieldKeys {
  return {
    has: (key) => knownKeys.includes(key) || logOf(document).hasField(key),
    takesWords: (key) => KEYS_WITH_BLANKS.includes(key) || hasBlanks(document, key),
  };
}

/**
 * Returns undefined if the text is to be taken literally. A text is an expression if it has a comparison or,
 * with Regexp off, has `and`, `or`, `not` or quotes and parses without error.
 */
function expressionIn(
  tokens: readonly FilterToken[],
  { regexp }: FieldInput,
): Expression | undefined {
  if (tokens.some(({ kind }) => kind === 'comparison')) return expressionOf(tokens);
  const isSyntax = (token: FilterToken): boolean =>
    token.kind === 'text' ? token.isQuoted : token.kind !== '(' && token.kind !== ')';
  try {
    return !regexp && tokens.some(isSyntax) ? expressionOf(tokens) : undefined;
  } catch {
    return undefined;
  }
}

function testOf(
  document: Document,
  { key, operator, value }: FieldComparison,
  input: FieldInput,
): SimpleTest {
  if (key === 'level' && operator === '>=') return { kind: 'level', level: levelNamed(value) };
  if (key === 'time' && /^[<>]/.test(operator)) {
    logOf(document).boundOf(value);
    return { kind: operator.startsWith('>') ? 'since' : 'until', time: value };
  }
  if (key === 'level' && /^!?=$/.test(operator) && value !== '') levelNamed(value);
  return parseFieldTest(key + operator + value, input.caseSensitive);
}

/** In a log with timestamps, a text filter takes whole entries, so that a stack trace keeps its first line. */
function filterOfText(document: Document, text: string, input: FieldInput): Filter {
  const records = logOf(document).fieldNames.includes('time');
  return typedFilter(textFilter(text, { ...input, records }));
}

function filtersOf(document: Document, expression: Expression, input: FieldInput): Filter[] {
  const own = (part: Expression): Filter[] => filtersOf(document, part, input);
  switch (expression.kind) {
    case 'and':
      return expression.parts.flatMap(own);
    case 'or':
      return eitherOf(expression.parts.map(own));
    case 'not':
      return negationOf(own(expression.part));
    case 'text':
      return [filterOfText(document, expression.text, input)];
    case 'comparison': {
      const { operator, value, isQuoted } = expression;
      const listed = !isQuoted && /^[!~]?=$/.test(operator) ? value.split('|').filter(Boolean) : [];
      const filters = (listed.length > 0 ? listed : [value]).map((each) =>
        typedFilter(filterOf(testOf(document, { ...expression, value: each }, input))),
      );
      return operator === '!=' ? filters : eitherOf(filters.map((each) => [each]));
    }
  }
}

/** The filters that a typed text stands for. Throws a UserError if the text is not valid. */
export function filtersOfInput(
  document: Document,
  input: FieldInput,
  { isText, knownKeys }: ParseOptions = {},
): Filter[] {
  const expression =
    !isText && expressionIn(tokensOf(input.text, keysOf(document, knownKeys)), input);
  return expression
    ? filtersOf(document, expression, input)
    : [filterOfText(document, input.text, input)];
}

export interface Interpretation {
  /** A description of the filter, or undefined while the text is not yet a valid one. */
  readonly words?: string;
  readonly isText: boolean;
  /** Whether the text has several terms or a `not`, so that it can be a filter but not a search. */
  readonly isCompound: boolean;
  /** The term that is being typed. */
  readonly lastTerm: { readonly start: number; readonly comparison?: FieldComparison };
}

export function interpret(document: Document, input: FieldInput): Interpretation {
  const { text } = input;
  const tokens = tokensOf(text, keysOf(document));
  const last = tokens.at(-1);
  const isCompound = tokens.length > 1;
  const isOpen =
    last?.kind === 'comparison' ? last.value === '' || !/\s$/.test(text) : last?.kind === 'text';
  const lastTerm = {
    start: last && isOpen ? last.start : text.length,
    comparison: last?.kind === 'comparison' && isOpen ? last : undefined,
  };
  try {
    if (!expressionIn(tokens, input))
      return { words: `“${text}”`, isText: true, isCompound: false, lastTerm: { start: 0 } };
    return {
      words: fullWordsOf(filtersOfInput(document, input)),
      isText: false,
      isCompound,
      lastTerm,
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { isText: false, isCompound, lastTerm };
  }
}

function termOf(test: SimpleTest): string {
  if (test.kind === 'text') return quoted(test.text);
  if (test.kind === 'level') return `level>=${LEVEL_NAMES[test.level]}`;
  if (test.kind !== 'field')
    return `time${test.kind === 'since' ? '>=' : '<='}${quotedIfNeeded(test.time)}`;
  const [, start, value] = /^(.*?(?:~~=|[~!<>]?=|[<>]))(.*)$/s.exec(
    fieldTestText(test),
  ) as RegExpExecArray;
  return start + quotedIfNeeded(value);
}

/** The settings of the Case and Regexp switches that a filter requires. */
function switchesOf({ test }: SimpleFilter): Partial<FieldInput> {
  if (test.kind === 'text') return { caseSensitive: test.caseSensitive, regexp: test.regexp };
  if (test.kind !== 'field') return {};
  if ('values' in test) return { caseSensitive: true };
  return test.operator.startsWith('~') ? { caseSensitive: test.caseSensitive } : {};
}

/** Whether these filters can be written as one text, with one setting of the switches. */
function isTypable(filters: readonly Filter[]): boolean {
  const simple = filters.flatMap(alternativesOf);
  const switches = simple.map(switchesOf);
  return (
    simple.every(({ test }) => test.kind !== 'outside') &&
    !switches.some(({ regexp }) => regexp) &&
    new Set(switches.flatMap(({ caseSensitive }) => caseSensitive ?? [])).size < 2
  );
}

/** The index of the one filter to edit, or undefined if the whole step is edited as an expression. */
function editedPlace(filters: readonly Filter[]): number | undefined {
  const isCompound = filters.flatMap(alternativesOf).length > 1;
  if (isCompound && isTypable(filters)) return undefined;
  const at = mainFilterIndex(filters);
  if (filters[at].test.kind !== 'any') return at;
  throw new UserError(
    'This filter mixes Case or Regexp settings, so it cannot be typed. Remove it instead.',
  );
}

/** The text and switches with which to edit a step. Throws a UserError if the step cannot be typed. */
export function inputOf(document: Document, filters: readonly Filter[]): FieldInput {
  const at = editedPlace(filters);
  const simple = (at === undefined ? filters : [filters[at]]).flatMap(alternativesOf);
  const switches = Object.assign(
    { caseSensitive: false, regexp: false },
    ...simple.map(switchesOf),
  ) as FieldInput;
  const [{ test }] = simple;
  if (at !== undefined) {
    const isPlain = test.kind === 'text' && interpret(document, test).isText;
    return { ...switches, text: isPlain ? test.text : termOf(test) };
  }
  const texts = filters.map((filter) => {
    const terms = alternativesOf(filter).map(
      (each) => `${each.not ? 'not ' : ''}${termOf(each.test)}`,
    );
    return terms.length > 1 && filters.length > 1 ? `(${terms.join(' or ')})` : terms.join(' or ');
  });
  return { ...switches, text: texts.join(' and ') };
}

/**
 * A step's filters after an edit. If `not` is undefined, the step keeps or hides as before. Throws a UserError
 * if the text is not valid.
 */
export function editedFilters(
  document: Document,
  filters: readonly Filter[],
  input: FieldInput,
  { not, isText }: { readonly not?: boolean; readonly isText: boolean },
): Filter[] {
  const at = editedPlace(filters);
  const old = filters[at ?? mainFilterIndex(filters)];
  const knownKeys = filters
    .flatMap(alternativesOf)
    .flatMap(({ test }) => (test.kind === 'field' ? test.key : []));
  let fresh = filtersOfInput(document, input, { isText, knownKeys });
  const [{ test }] = fresh;
  if (fresh.length === 1 && test.kind === 'text' && old.test.kind === 'text')
    fresh = [{ ...fresh[0], test: { ...test, records: old.test.records } }];
  if (not ?? (at !== undefined && old.not)) fresh = negationOf(fresh);
  const subject = mainFilterIndex(fresh);
  fresh[subject] = withContextOf(fresh[subject], contextOf(old));
  return at === undefined ? fresh : filters.toSpliced(at, 1, ...fresh);
}
