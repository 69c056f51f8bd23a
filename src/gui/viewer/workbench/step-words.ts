// Describes a step briefly, for its chip.
import { type Filter, endsOf } from '../../../query';
import { isRange, timesOf } from '../model/chain';
import { summaryOf } from '../model/heading';

const LONGEST = 48;

/** A date that both ends share is written once. */
function rangeWords(times: string): string {
  const [from, to] = endsOf(times);
  const date = /^\d{4}-\d\d-\d\d[ T]/.exec(from)?.[0] ?? '';
  return `${from} – ${to.startsWith(date) ? to.slice(date.length) : to}`;
}

function filterWords(filter: Filter): string {
  const { test, not } = filter;
  if (test.kind === 'any') return test.filters.map(filterWords).join(' or ');
  if (test.kind === 'outside') return `${not ? 'within' : 'outside'} ${rangeWords(test.time)}`;
  if (test.kind !== 'text') return summaryOf(filter);
  const text = test.regexp ? `/${test.text}/` : `“${test.text}”`;
  return `${not ? 'NOT ' : ''}${text}${test.caseSensitive ? ' Aa' : ''}`;
}

export function fullWordsOf(filters: readonly Filter[]): string {
  const words = isRange(filters)
    ? rangeWords(timesOf(filters))
    : filters
        .map((each) =>
          filters.length > 1 && each.test.kind === 'any'
            ? `(${filterWords(each)})`
            : filterWords(each),
        )
        .join(' and ');
  return words.replace(/\p{Cc}+/gu, ' ');
}

export function wordsOf(filters: readonly Filter[]): string {
  const letters = [...fullWordsOf(filters)];
  return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join('')}…` : letters.join('');
}
