import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  Extract,
  ExtractRows,
  allChunks,
  formatRows,
  textFilter,
  rangeText,
  rowEnd,
  rowStart,
} from '../../src/query';
import {
  anyFilter,
  anyText,
  expectedRows,
  idle,
  joined,
  rowsOf,
  tinyBlockSize,
  withDocument,
} from '../support/reference';

const anyChain = fc.array(anyFilter, { minLength: 1, maxLength: 3 });

test('a chain of filters gives the rows of the reference, whatever the block size', async () => {
  await fc.assert(
    fc.asyncProperty(anyText, anyChain, tinyBlockSize, async (text, filters, blockSize) => {
      expect(await withDocument(text, blockSize, (document) => rowsOf(document, filters))).toBe(
        expectedRows(text, filters),
      );
    }),
  );
});

test('a match in a line of some KB hides no match in the lines after it', async () => {
  const anyLine = fc
    .tuple(fc.nat(700), fc.constantFrom('needle', ''), fc.oneof(fc.nat(3), fc.nat(2000)))
    .map(([before, word, after]) => `${'x'.repeat(before)}${word}${'x'.repeat(after)}\n`);
  const filters = [textFilter('needle')];
  await fc.assert(
    fc.asyncProperty(fc.array(anyLine, { minLength: 2, maxLength: 12 }), async (lines) => {
      const text = lines.join('');
      expect(await withDocument(text, 8192, (document) => rowsOf(document, filters))).toBe(
        expectedRows(text, filters),
      );
    }),
  );
});

test('an extract of a growing text prints each row once, and never takes one back', async () => {
  await fc.assert(
    fc.asyncProperty(
      anyText,
      anyChain,
      tinyBlockSize,
      fc.array(fc.nat(40), { maxLength: 15 }),
      async (text, filters, blockSize, steps) => {
        const total = Buffer.byteLength(text);
        const grow = async (document, growTo) => {
          const extract = new Extract(document, filters);
          let printed = '';
          let upTo = 0;
          for (const step of [...steps, Infinity]) {
            growTo(Math.min(total, document.text.size + step), step === Infinity);
            await idle(extract);
            printed += joined(formatRows(extract, upTo, extract.settledLines));
            upTo = Math.max(upTo, extract.settledLines);
          }
          extract.close();
          return printed;
        };
        expect(await withDocument(text, blockSize, grow, 0)).toBe(expectedRows(text, filters));
      },
    ),
  );
});

test('the rows of a window are the printed rows, walked either way and cut anywhere', async () => {
  await fc.assert(
    fc.asyncProperty(
      anyText,
      anyChain,
      tinyBlockSize,
      fc.nat(),
      fc.nat(),
      (text, filters, blockSize, a, b) =>
        withDocument(text, blockSize, async (document) => {
          const rows = new ExtractRows(new Extract(document, filters), () => ['one', 'two']);
          await idle(rows);
          const expected = `one\ntwo\n${expectedRows(text, filters)}`;
          const down = [];
          const up = [];
          for (let key = rows.first(); key !== undefined; key = rows.next(key)) down.push(key);
          for (let key = rows.last(); key !== undefined; key = rows.previous(key)) up.unshift(key);
          expect(up).toEqual(down);
          expect(joined(allChunks(rows))).toBe(expected);
          const [first, last] = [a % down.length, b % down.length].sort((x, y) => x - y);
          const from = { row: down[first], at: rowStart(rows.row(down[first])) };
          const to = { row: down[last], at: rowEnd(rows.row(down[last])) };
          expect(rangeText(rows, { from, to })).toBe(
            expected
              .split('\n')
              .slice(first, last + 1)
              .join('\n'),
          );
          rows.close();
        }),
    ),
  );
});

function extractOf(text, ...filters) {
  return withDocument(text, 64, (document) =>
    rowsOf(
      document,
      filters.map((filter) => textFilter(filter.text, filter)),
    ),
  );
}

test('rows have the original format, with an empty row after the Nth line past a match', async () => {
  expect(await extractOf('a\nhit\nb\nc\nd\ne\nhit\nf\nhit', { text: 'HIT', context: 1 })).toBe(
    ' 1 : a \n*2 : hit \n 3 : b \n\n 6 : e \n*7 : hit \n 8 : f \n\n*9 : hit \n',
  );
});

test('two CRs at the edge of a block are two line ends', async () => {
  expect(await withDocument('\n\r\ra', 3, (document) => rowsOf(document, [textFilter('a')]))).toBe(
    '*4 : a \n',
  );
});

test.each([
  ['ok', '*1 : éok \n*2 : ðo\u212a \n'],
  ['É', '*1 : éok \n'],
])('%s is found beside bytes that are not UTF-8', async (text, rows) => {
  // The second line has a stray lead byte, and then a Kelvin sign.
  const bytes = Buffer.from('\xe9ok\n\xf0o\xe2\x84\xaa\no\xe2k\n', 'latin1');
  expect(await extractOf(bytes, { text })).toBe(rows);
});

test('a word is found at every offset, after a start that lacks its letters', async () => {
  const lines = Array.from({ length: 200 }, (_, at) => `${'.'.repeat(at)}Quiz qui uiz`);
  const text = `${'- - - -\n'.repeat(5000)}${lines.join('\nqui z\n')}`;
  const filters = [textFilter('quiz')];
  const rows = await withDocument(text, 1 << 16, (document) => rowsOf(document, filters));
  expect(rows).toBe(lines.map((line, at) => `*${5001 + 2 * at} : ${line} \n`).join(''));
});

test('empty alternatives are ignored, and bars alone look for themselves', async () => {
  expect(await extractOf('a\nb||c\nd|\n', { text: '|a||' })).toBe('*1 : a \n');
  expect(await extractOf('a\nb||c\nd|\n', { text: '||' })).toBe('*2 : b||c \n');
});

test('a second filter sees the text of the file, not the numbers of the rows', async () => {
  expect(await extractOf('x\nx 1\nx\n', { text: 'x' }, { text: '1' })).toBe('*2 : x 1 \n');
});

test("Tcl's word boundaries are translated", async () => {
  expect(await extractOf('cat\nconcat\ncats\n', { text: '\\mcat\\M', regexp: true })).toBe(
    '*1 : cat \n',
  );
  expect(await extractOf('cat\nconcat\ncats\n', { text: '\\Ycat\\y', regexp: true })).toBe(
    '*2 : concat \n',
  );
});

test.each([
  ['^\\w+$', '*1 : été \n*2 : abc \n'],
  ['^.{3}$', '*1 : été \n*2 : abc \n'],
  ['^.t.$', '*1 : été \n'],
  ['^.{5}$', ''],
  ['t\\W', ''],
])('among ASCII lines, %s still reads the others as Unicode', async (text, rows) => {
  expect(await extractOf(`été\nabc\n${'- at\n'.repeat(8)}`, { text, regexp: true })).toBe(rows);
});

test.each([
  ['^a.*b$', '*1 : a1b2b \n*2 : ab \n'],
  ['^a.+b$', '*1 : a1b2b \n'],
  ['^a(?>.*b)$', '*1 : a1b2b \n*2 : ab \n'],
  ['^a(?:.*b)?+$', '*1 : a1b2b \n*2 : ab \n'],
  ['^a(?>.*b)2', ''],
  ['^a.*+b', ''],
])('%s finds the lines that a greedy search would', async (text, rows) => {
  expect(await extractOf('a1b2b\nab\nb\n', { text, regexp: true })).toBe(rows);
});

const TRACE =
  '2026-01-02 10:00:00 fine\n2026-01-02 10:00:01 failed\nNullPointerException\n  at a\n2026-01-02 10:00:02 fine\n';

test('in a log with timestamps, a record runs to the next one', async () => {
  expect(await extractOf(TRACE, { text: 'nullpointer', records: true })).toBe(
    ' 2 : 2026-01-02 10:00:01 failed \n*3 : NullPointerException \n 4 :   at a \n',
  );
  expect(await extractOf(TRACE, { text: 'nullpointer', records: true, not: true })).toBe(
    ' 1 : 2026-01-02 10:00:00 fine \n 5 : 2026-01-02 10:00:02 fine \n',
  );
});

test('records are whole wherever blocks and tasks are cut, with lines longer than a block', () => {
  const line = fc.record({
    isStart: fc.nat(12).map((lot) => lot === 0),
    isHit: fc.nat(40).map((lot) => lot === 0),
    length: fc.constantFrom(0, 0, 0, 10, 30, 300),
  });
  const lines = fc.array(line, { minLength: 100, maxLength: 400 });
  return fc.assert(
    fc.asyncProperty(lines, async (drawn) => {
      const facts = [0, 1, 2].map(() => ({ isStart: true, length: 0 })).concat(drawn);
      const texts = facts.map(({ isStart, isHit, length }, at) => {
        const head = isStart ? new Date(1.7e12 + 1000 * at).toISOString() : '  at';
        return `${head} ${'x'.repeat(length)}${isHit ? ' boom' : ''}\n`;
      });
      const entryOf = (at) => facts.findLastIndex(({ isStart }, other) => isStart && other <= at);
      const found = new Set(facts.flatMap(({ isHit }, at) => (isHit ? entryOf(at) : [])));
      await withDocument(texts.join(''), 64, async (document) => {
        const extract = new Extract(document, [textFilter('boom', { records: true })]);
        await idle(extract);
        expect(facts.map((_, at) => extract.result.selected.has(at))).toEqual(
          facts.map((_, at) => found.has(entryOf(at))),
        );
        extract.close();
      });
    }),
    { numRuns: 40 },
  );
});
