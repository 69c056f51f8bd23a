import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FileRows, allChunks, findNext, glyphsOf, termOf, rangeText } from '../../src/query';
import { LineSet } from '../../src/text/core/line-set';
import {
  anyPattern,
  anyText,
  expressionOf,
  idle,
  joined,
  linesOf,
  tinyBlockSize,
  withDocument,
} from '../support/reference';

function withRows(content, blockSize, use) {
  return withDocument(content, blockSize, async (document) => {
    const rows = new FileRows(document);
    await idle(rows);
    try {
      return await use(rows);
    } finally {
      rows.close();
    }
  });
}

function textOf(rows, key) {
  return rangeText(rows, { from: { row: key, at: 0 }, to: { row: key, at: rows.row(key).length } });
}

test('the index knows every line: by number, forward and backward', async () => {
  await fc.assert(
    fc.asyncProperty(anyText, tinyBlockSize, (text, blockSize) =>
      withRows(text, blockSize, (rows) => {
        const lines = linesOf(text);
        const keys = lines.map((_, line) => rows.keyFromLine(line));
        expect(rows.document.index.lineCount).toBe(lines.length);
        expect(keys.map((key) => textOf(rows, key))).toEqual(lines);
        expect(keys.map((key) => rows.lineOf(key))).toEqual([...lines.keys()]);
        expect([rows.first(), ...keys.map((key) => rows.next(key))]).toEqual([...keys, undefined]);
        expect([...keys.map((key) => rows.previous(key)), rows.last()]).toEqual([
          undefined,
          ...keys,
        ]);
        expect(joined(allChunks(rows))).toBe(lines.map((line) => `${line}\n`).join(''));
      }),
    ),
  );
});

test('the first and the last line need no count', async () => {
  await withDocument(`first\n${'middle\n'.repeat(1000)}last\n`, 64, (document) => {
    const rows = new FileRows(document);
    rows.stop();
    expect(document.index.isComplete).toBe(false);
    expect([textOf(rows, rows.first()), textOf(rows, rows.last())]).toEqual(['first', 'last']);
  });
});

test('a selection past the limit for copying is refused', async () => {
  const all = { from: { row: 0, at: 0 }, to: { row: Infinity, at: 0 } };
  const copying = withRows(Buffer.alloc(65 << 20, 'a line\n'), 256 * 1024, (rows) =>
    rangeText(rows, all),
  );
  await expect(copying).rejects.toThrow('too large to copy: the limit is 64 MiB');
});

async function allHits(rows, term, backward) {
  const hits = [];
  const request = { term, backward, abort: new AbortController().signal };
  for (let hit = await findNext(rows, request); hit;) {
    hits.push([rows.lineOf(hit.from.row), hit.from.at, rangeText(rows, hit)]);
    hit = await findNext(rows, {
      ...request,
      from: backward ? hit.from : hit.to,
      skipEmpty: hit.from.at === hit.to.at,
    });
  }
  return hits;
}

test('a search finds each match in turn, also across the edge of a block', async () => {
  await fc.assert(
    fc.asyncProperty(
      anyText,
      anyPattern,
      fc.boolean(),
      tinyBlockSize,
      (text, term, caseSensitive, blockSize) =>
        withRows(text, blockSize, async (rows) => {
          const filter = { ...term, caseSensitive };
          const expected = linesOf(text).flatMap((line, number) =>
            [...line.matchAll(expressionOf(filter, 'g'))].map((found) => [
              number,
              Buffer.byteLength(line.slice(0, found.index)),
              found[0],
            ]),
          );
          expect(await allHits(rows, termOf(filter), false)).toEqual(expected);
          expect((await allHits(rows, termOf(filter), true)).reverse()).toEqual(expected);
        }),
    ),
  );
});

test('the longer of two alternatives wins, even where a piece of the line ends inside it', async () => {
  const term = { text: 'a|abab', syntax: 'alternatives', caseSensitive: true };
  expect(await withRows('abab', 1, (rows) => allHits(rows, term, false))).toEqual([[0, 0, 'abab']]);
});

const ESCAPE_PARTS = [
  '\x1b',
  '\x1b[',
  '\x1b]',
  '\x1b\\',
  '\x07',
  '31',
  ';',
  ':',
  '38;5;',
  '48;2;',
  'm',
  'K',
  '\b',
  '_',
  'a',
  'b',
  '\xc3',
  '\xa9',
  '\xe4',
  '\xf0\x9f',
  '\n',
  '\r',
  'sixteen plain ones',
];

test('fuzzed escapes and bytes: what is drawn is what is printed and what is searched', async () => {
  const anyBytes = fc
    .array(fc.constantFrom(...ESCAPE_PARTS), { maxLength: 150, size: 'max' })
    .map((parts) => Buffer.from(parts.join(''), 'latin1'));
  const visible = (text) =>
    text.replace(
      /[\0-\x08\x0b-\x1f]/g,
      (control) => `^${String.fromCharCode(control.charCodeAt(0) ^ 0x40)}`,
    );
  await fc.assert(
    fc.asyncProperty(anyBytes, fc.constantFrom(5, 64, 4096), (bytes, blockSize) =>
      withRows(bytes, blockSize, async (rows) => {
        const drawn = [];
        for (let key = rows.first(); key !== undefined; key = rows.next(key)) {
          drawn.push(glyphsOf(rows.document.text, rows.row(key), 0, Infinity).text);
        }
        expect(drawn).toHaveLength(linesOf(bytes.toString('latin1')).length);
        expect(drawn).toEqual(linesOf(visible(joined(allChunks(rows)))));
        const hits = await allHits(
          rows,
          { text: 'ab', syntax: 'literal', caseSensitive: true },
          false,
        );
        expect(hits.map(([line]) => line)).toEqual(
          drawn.flatMap((line, number) => line.split('ab').slice(1).fill(number)),
        );
      }),
    ),
  );
});

test('ANSI colours and overstrikes become styles, and other escapes are hidden', async () => {
  const line = '\x1b]0;title\x07\x1b[31mr\x1b[38;5;21mb\x1b[48;2;1;2;3mt\x1b[0m\x1b[2Kp_\buB\bB\0';
  const { text, runs } = await withRows(line, 64, (rows) =>
    glyphsOf(rows.document.text, rows.row(0), 0, Infinity),
  );
  const styleAt = (index) => runs.findLast(({ from }) => from <= index).style;
  expect(text).toBe('rbtpuB^@');
  expect([0, 1, 2, 3, 4, 5, 6].map(styleAt)).toEqual([
    { foreground: '#cd0000' },
    { foreground: '#0000ff' },
    { foreground: '#0000ff', background: '#010203' },
    {},
    { underline: true },
    { bold: true },
    { inverse: true },
  ]);
});

test('a set of lines that spills to disk behaves as a Set does', () => {
  const change = fc.tuple(fc.nat(600), fc.nat(150), fc.boolean());
  fc.assert(
    fc.property(fc.array(change, { maxLength: 25 }), fc.nat(800), (changes, probe) => {
      const lines = new LineSet(64, 2);
      const model = new Set();
      for (const [from, count, value] of changes) {
        lines.fill(from, from + count, value);
        for (let line = from; line < from + count; line++) model[value ? 'add' : 'delete'](line);
      }
      const sorted = [...model].sort((a, b) => a - b);
      expect([
        lines.size,
        lines.has(probe),
        lines.next(probe),
        lines.previous(probe),
        lines.rank(probe),
        lines.select(probe),
      ]).toEqual([
        model.size,
        model.has(probe),
        sorted.find((line) => line >= probe),
        sorted.findLast((line) => line <= probe),
        sorted.filter((line) => line < probe).length,
        sorted[probe],
      ]);
      lines.close();
    }),
  );
});

test('line numbers go past 2^32', () => {
  const lines = new LineSet();
  lines.fill(2 ** 32 + 5, 2 ** 32 + 8, true);
  expect([lines.next(0), lines.rank(2 ** 32 + 7), lines.select(2), lines.has(5)]).toEqual([
    2 ** 32 + 5,
    2,
    2 ** 32 + 7,
    false,
  ]);
});
