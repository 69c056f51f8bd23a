// Counts by field and by time, against a reference that is told each entry's facts.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { levelNamed } from '../../src/log';
import { parseFieldTest, intervalOf, textFilter } from '../../src/query';
import { ValueTable } from '../../src/text/core/value-table';
import {
  KEYS,
  START,
  SYNTAXES,
  expectedCounts,
  printedCounts,
  seededLog,
  stampOf,
} from '../support/counts';
import { idle, withDocument } from '../support/reference';

const anyLog = fc
  .tuple(fc.constantFrom(...SYNTAXES), fc.integer({ min: 8, max: 60 }), fc.nat())
  .map(([syntax, count, seed]) => seededLog(syntax, count, seed));
const anyKey = fc.constantFrom(...KEYS);
/** Fields are read in the first block of a line, so none is shorter than a line. */
const anyBlockSize = fc.constantFrom(128, 256, 4096);

const holds = (word) => (line) => line.includes(word);
const byEntry = (test, not = false) => ({ test, not, context: 0 });
const isWarning = ({ level }) => level === 'warn' || level === 'error';
const WARNINGS = { kind: 'level', level: levelNamed('warn') };

/** Each has its filters, and then says whether they take an entry. */
const SELECTIONS = [
  [[], () => true],
  [[textFilter('bee', { context: 2 })], ({ lines }) => lines.some(holds('bee'))],
  [[textFilter('at end', { records: true })], ({ lines }) => lines.some(holds('at end'))],
  [[textFilter('bee', { not: true })], ({ lines }) => !lines.every(holds('bee'))],
  [[textFilter('bee', { not: true, records: true })], ({ lines }) => !lines.some(holds('bee'))],
  [[{ ...byEntry(WARNINGS), context: 1 }], isWarning],
  [[byEntry(parseFieldTest('user=ann'), true)], ({ user }) => user !== 'ann'],
  [
    [byEntry({ kind: 'since', time: stampOf(START + 600_000) }), byEntry(WARNINGS, true)],
    (entry) => entry.time >= START + 600_000 && !isWarning(entry),
  ],
];
const anySelection = fc.constantFrom(...SELECTIONS);

test('counts are those of the entries that the filters take, in blocks of any size', () =>
  fc.assert(
    fc.asyncProperty(anyLog, anyKey, anySelection, anyBlockSize, (log, key, selection, size) =>
      withDocument(log.text, size, async (document) => {
        const [filters, takes] = selection;
        expect(await printedCounts(document, key, filters)).toBe(
          expectedCounts(log.entries.filter(takes), key),
        );
      }),
    ),
  ));

test('text that comes in pieces, cut anywhere, has the same counts', () =>
  fc.assert(
    fc.asyncProperty(anyLog, anyKey, anySelection, anyBlockSize, (log, key, selection, size) => {
      const [filters, takes] = selection;
      const length = Buffer.byteLength(log.text);
      async function count(document, grow) {
        const printed = printedCounts(document, key, filters);
        for (let end = 37; end < length; end += 211) {
          grow(end, false);
          for (let turn = 0; turn < 3; turn++) await idle({});
        }
        grow(length, true);
        expect(await printed).toBe(expectedCounts(log.entries.filter(takes), key));
      }
      return withDocument(log.text, size, count, 0);
    }),
  ));

test('a table numbers values in the order in which they come, until it is full', () =>
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: fc.constantFrom('a', '\0', 'é'), maxLength: 9 }), {
        maxLength: 400,
        size: 'max',
      }),
      fc.nat(300),
      (values, most) => {
        const table = new ValueTable(most);
        const kept = [...new Set(values)].slice(0, most);
        expect(values.map((value) => table.addText(value))).toEqual(
          values.map((value) => kept.indexOf(value)),
        );
        expect(kept.map((_, index) => table.text(index))).toEqual(kept);
      },
    ),
  ));

test('a table that has run out of bytes refuses even a short value, and still finds its own', () => {
  const table = new ValueTable(Infinity, 6);
  const indices = ['abcd', 'efg', 'h', 'abcd'].map((value) => table.addText(value));
  expect(indices).toEqual([0, -1, -1, 0]);
});

test.each([
  ['500ms', 500],
  ['1.5h', 5_400_000],
  ['1h30m', 5_400_000],
  ['2 days', 172_800_000],
  ['5xx', undefined],
  ['404', undefined],
  [`${'1'.repeat(50)}_id`, undefined],
])('the step of the key %s is %s', (key, step) => {
  expect(intervalOf(key)).toBe(step);
});
