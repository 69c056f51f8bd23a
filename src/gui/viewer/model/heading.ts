// The words that describe an extract: the rows at its top, and its window's title.
import type { Extract, Filter } from '../../../text';

const LONGEST_TITLE = 200;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function describeFilter({ test, context, not }: Filter): string {
  const { text, caseSensitive, regexp, records } = test;
  const options = [
    not && 'NOT',
    caseSensitive ? 'case-sensitive' : 'any case',
    regexp && 'RegExp',
    records && 'whole records',
    !not && `plus or minus ${counted(context, 'line')}`,
  ];
  return `'${text}'  (${options.filter(Boolean).join(', ')})`;
}

function describeCount(extract: Extract, isReading: boolean): string {
  const { matched, filter } = extract.result;
  const count = `${counted(matched.size, 'line')}${filter.not ? ' without it' : ''}`;
  if (extract.isStopped)
    return `${count} in the first ${extract.knownLines}: the scan was STOPPED there`;
  const isDone = !isReading && extract.isComplete;
  return isDone ? `${count}, of ${extract.knownLines}` : `${count} so far`;
}

/** One extract's heading always has the same number of rows. */
export function headingOf(fileName: string, extract: Extract, isReading: boolean): string[] {
  return [
    `File:    ${fileName}`,
    ...extract.filters.map(
      (filter: Filter, index: number) =>
        `${index === 0 ? 'Strings:' : '   then:'} ${describeFilter(filter)}`,
    ),
    `Matches: ${describeCount(extract, isReading)}`,
  ];
}

/** A filter in a few words, for a title or a menu. */
export function summaryOf({ test, not }: Filter): string {
  return `${not ? 'NOT ' : ''}${test.text}`.slice(0, LONGEST_TITLE);
}

export function titleOf(name: string, filters: readonly Filter[]): string {
  const chain = filters.map((filter) => ` > ${summaryOf(filter)}`).join('');
  return `'xpg' file browser --- ${name}${chain.slice(0, LONGEST_TITLE)}`;
}
