import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countMatchingLines, termOf, textFilter } from '../../src/query';
import { LineSet } from '../../src/text/core/line-set';
import {
  anyFilter,
  anyText,
  expectedRows,
  expressionOf,
  linesOf,
  rowsOf,
  tinyBlockSize,
  withDocument,
} from '../support/reference';

test('a count is that of the reference, however its text arrives', async () => {
  const anySteps = fc.array(fc.nat(40), { maxLength: 15 });
  await fc.assert(
    fc.asyncProperty(
      anyText,
      anyFilter,
      tinyBlockSize,
      anySteps,
      async (text, filter, blockSize, steps) => {
        const total = Buffer.byteLength(text);
        const count = async (document, grow) => {
          const source = {
            document,
            changed: document.changed,
            releaseBytesBefore: () => undefined,
          };
          const counted = countMatchingLines(source, termOf(filter.test));
          for (const step of [...steps, Infinity]) {
            await new Promise(setImmediate);
            grow(Math.min(total, document.text.size + step), step === Infinity);
          }
          return counted;
        };
        const matching = linesOf(text).filter((line) => expressionOf(filter.test).test(line));
        expect(await withDocument(text, blockSize, count, 0)).toBe(matching.length);
      },
    ),
  );
});

test.each(['rare$', 'rare.$', 'rare\\s', 'rare[^x]', '^rare \\d*$', '\\d$'])(
  'the CR of a line end is no part of the line for %s',
  async (expression) => {
    const lines = Array.from({ length: 3000 }, (_, line) =>
      line % 7 ? 'usual line' : ['rare', 'rare 1', 'rare '][line % 3],
    );
    const text = lines.map((line, index) => line + (index % 50 ? '\r\n' : '\n')).join('');
    const filters = [textFilter(expression, { regexp: true })];
    expect(await withDocument(text, 64, (document) => rowsOf(document, filters))).toBe(
      expectedRows(text, filters),
    );
  },
);

test('a set forgets the lines that were released, keeps their count, and needs no file', () => {
  const { TMPDIR } = process.env;
  process.env.TMPDIR = '/dev/null';
  const set = new LineSet(64, 4);
  try {
    for (let line = 0; line < 6400; line += 10) {
      set.fill(line, line + 1, true);
      set.releaseBefore(line);
    }
  } finally {
    if (TMPDIR === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = TMPDIR;
  }
  expect([set.size, set.has(0), set.previous(6389), set.previous(Infinity)]).toEqual([
    640,
    false,
    6380,
    6390,
  ]);
});
