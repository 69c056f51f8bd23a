// What is typed in the workbench's field, and the command that stands for it.
import { expect, onTestFinished, test } from 'vitest';
import { inverted } from '../../src/gui/viewer/model/chain';
import { Suggester } from '../../src/gui/viewer/workbench/field/suggestions';
import { editedFilters, filtersOfInput, inputOf } from '../../src/gui/viewer/workbench/field/input';
import { filterWords, textFilter } from '../../src/query';
import { FileSource } from '../../src/text';
import { file } from '../support/files';

const LOG = `2026-03-01 10:00:00 INFO served status=200 method=GET agent="Fox 1"
2026-03-01 10:00:01 WARN page not found status=404 method=GET agent="Owl 2"
`;

function open() {
  const source = new FileSource(file('a.log', LOG));
  onTestFinished(() => source.close());
  return source.document;
}

const typed = (text, switches = {}) => ({ text, caseSensitive: false, regexp: false, ...switches });
const spelt = (filters) =>
  filters
    .flatMap(filterWords)
    .filter((word) => word !== '--records')
    .join(' ')
    .replace(/--(field|matches) /g, '');

const READINGS = [
  ['status=404 or status=500', 'status=404 --or status=500'],
  ['status=404|500', 'status=404 --or status=500'],
  ['status!=404|500', 'status!=404 status!=500'],
  ['status="404|500"', 'status=404|500'],
  ['status=404 method=GET', 'status=404 method=GET'],
  ['status=404 AND NOT method=GET', 'status=404 method=GET --not'],
  ['status=404 page', 'status=404 page'],
  ['agent=Owl 2 status>=400', 'agent=Owl 2 status>=400'],
  ['message~=page not found or level>=error', 'message~=page not found --or --level error'],
  ['time>=2026-03-01 10:00:01 status=404', '--since 2026-03-01 10:00:01 status=404'],
  ['method=GET and (status=404 or slow)', 'method=GET status=404 --or slow'],
  ['method=GET status=404 or slow', 'method=GET --or slow status=404 --or slow'],
  ['not (status=404 method=GET)', 'status=404 --not --or method=GET --not'],
  ['not (status=404 or slow)', 'status=404 --not slow --not'],
  ['page not "not found"', 'page not found --not'],
  ['"status=404"', 'status=404'],
  ['"say \\"or\\" twice" or \'a b\'', 'say "or" twice --or a b'],
  ['status~~=^(4|5)0 or slow', 'status~~=^(4|5)0 --or slow'],
];

test.each(READINGS)('%s is %s, and its step is edited as the same', (text, words) => {
  const document = open();
  const filters = filtersOfInput(document, typed(text));
  expect(spelt(filters)).toBe(words);
  expect(editedFilters(document, filters, inputOf(document, filters), { isText: false })).toEqual(
    filters,
  );
});

test.each([
  'page not found',
  'a|b',
  '"level":"error"',
  'f(x) (y',
  '(retry) failed',
  'either or',
  'colour=red',
  ' two  blanks ',
])('%s stays one text', (text) => {
  expect(filtersOfInput(open(), typed(text))).toEqual([textFilter(text, { records: true })]);
});

test('a regular expression has no operators', () => {
  expect(spelt(filtersOfInput(open(), typed('(a|b) or c', { regexp: true })))).toBe(
    '(a|b) or c --regexp',
  );
});

test.each([
  ['status=404 or', 'missing after "or"'],
  ['(status=404 or slow', 'not closed'],
  [Array.from({ length: 7 }, (_, at) => `status=${at} method=${at}`).join(' or '), 'too many'],
])('%s is refused', (text, reason) => {
  expect(() => filtersOfInput(open(), typed(text))).toThrow(reason);
});

test('inverting a step negates all of it, and inverting again brings it back', () => {
  const filters = filtersOfInput(open(), typed('method=GET (status=404 or slow)'));
  expect(spelt(inverted(filters))).toBe(
    'method=GET --not --or status=404 --not method=GET --not --or slow --not',
  );
  expect(spelt(inverted(inverted(filters)))).toBe(spelt(filters));
});

test('the list completes the last term, and quotes a value that needs it', () => {
  const offers = new Suggester().suggestionsFor(open(), typed('status=404 or agent=Ow'));
  expect(offers[0].text).toBe('status=404 or agent="Owl 2"');
  expect(offers[1].label).toBe('Keep status=404 or agent=Ow');
});
