// Describes an extract in text: the heading rows at its top, and its window's title.
import type { Source } from '../../../text';
import { LEVEL_NAMES } from '../../../log';
import {
  type Extract,
  type Filter,
  type Test,
  alternativesOf,
  fieldTestText,
  valuesChosenBy,
} from '../../../query';

const LONGEST_TITLE = 200;
const MOST_VALUES_NAMED = 5;

/** Unlike `counted` in system/numbers.ts, this puts no commas in the number. */
function countWithNoun(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

function describeTest(test: Test): string {
  if (test.kind === 'text') return test.text;
  if (test.kind === 'any') return test.filters.map(summaryOf).join(' or ');
  if (test.kind === 'level') return `level ${LEVEL_NAMES[test.level]} or worse`;
  return (test.kind === 'field' ? fieldTestText(test) : `${test.kind} ${test.time}`).replace(
    /[\r\n]+/g,
    ' ',
  );
}

/** Describes a filter that keeps or hides chosen values of a field. Any other gives undefined. */
function describeChoice(filter: Filter): string | undefined {
  const choice = valuesChosenBy(filter);
  if (!choice) return undefined;
  const { key, values, hide } = choice;
  const named = values
    .slice(0, MOST_VALUES_NAMED)
    .map((value) => (value === '' ? '(none)' : `'${value.replace(/\p{Cc}+/gu, ' ')}'`));
  const more = values.length > named.length ? ` or ${values.length - named.length} more` : '';
  return `${key} is ${hide ? 'NOT ' : ''}${named.join(' or ')}${more}`;
}

function describeFilter(filter: Filter): string {
  const { test, context, not } = filter;
  if (test.kind === 'any') return test.filters.map(describeFilter).join('  or  ');
  const choice = describeChoice(filter);
  const isText = test.kind === 'text';
  const hasCase = isText || ('value' in test && test.operator.startsWith('~'));
  const options = [
    not && !choice && 'NOT',
    hasCase && (test.caseSensitive ? 'case-sensitive' : 'any case'),
    isText && test.regexp && 'RegExp',
    isText && test.records && 'whole records',
    !not && (isText || context > 0) && `plus or minus ${countWithNoun(context, 'line')}`,
  ].filter(Boolean);
  const what = isText ? `'${test.text}'` : (choice ?? describeTest(test));
  return options.length > 0 ? `${what}  (${options.join(', ')})` : what;
}

function describeCount(extract: Extract, isReading: boolean): string {
  const { matched, filter } = extract.result;
  const isEntries = alternativesOf(filter).every(({ test, not }) => test.kind !== 'text' && !not);
  const count = `${isEntries ? countWithNoun(matched.size, 'entry', 'entries') : countWithNoun(matched.size, 'line')}${filter.not && valuesChosenBy(filter)?.hide !== false ? ' without it' : ''}`;
  if (extract.isStopped)
    return `${count} in the first ${extract.knownLines}: the scan was STOPPED there`;
  const isDone = !isReading && extract.isComplete;
  return isDone
    ? `${count}, ${isEntries ? `in ${countWithNoun(extract.knownLines, 'line')}` : `of ${extract.knownLines}`}`
    : `${count} so far`;
}

/** One extract's heading always has the same number of rows. */
export function headingOf(fileName: string, extract: Extract, source: Source): string[] {
  return [
    `${source.hasParts ? 'Files:' : 'File: '}   ${fileName}`,
    ...extract.filters.map(
      (filter: Filter, index: number) =>
        `${index > 0 ? '   then:' : filter.test.kind === 'text' ? 'Strings:' : 'Entries:'} ${describeFilter(filter)}`,
    ),
    `Matches: ${describeCount(extract, source.isReading)}${source.isIncomplete ? '  (the merge is INCOMPLETE)' : ''}`,
  ];
}

/** A filter in a few words, for a title or a menu. */
export function summaryOf(filter: Filter): string {
  const { test, not } = filter;
  return (describeChoice(filter) ?? `${not ? 'NOT ' : ''}${describeTest(test)}`).slice(
    0,
    LONGEST_TITLE,
  );
}

/** The filters as a title lists them, after the log's name. */
export function chainText(filters: readonly Filter[]): string {
  return filters
    .map((filter) => ` > ${summaryOf(filter)}`)
    .join('')
    .slice(0, LONGEST_TITLE);
}

export function titleOf(name: string, filters: readonly Filter[]): string {
  return `'xpg' file browser --- ${name}${chainText(filters)}`;
}
