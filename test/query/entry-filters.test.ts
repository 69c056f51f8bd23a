// Filters that go by entries, against a reference that is told each entry's facts and reads no text.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { levelNamed } from '../../src/log';
import { Extract, formatRows, parseFieldTest, textFilter } from '../../src/query';
import { idle, joined, rowsOf, withDocument } from '../support/reference';

const LEVELS = ['debug', 'info', 'warn', 'error', 'fatal'];
const stampOf = (second) => `2026-03-21 14:05:${String(second).padStart(2, '0')}`;

const COMPARISONS = {
  '=': (a, b) => String(a) === String(b),
  '!=': (a, b) => String(a) !== String(b),
  '~=': (a, b) => String(a).toLowerCase().includes(String(b).toLowerCase()),
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
};

const anyEntry = fc.record({
  second: fc.nat(20),
  level: fc.nat(4),
  word: fc.constantFrom('ant', 'bee', 'cow'),
  ms: fc.option(fc.integer({ min: -3, max: 12 }), { nil: undefined }),
  trace: fc.array(fc.constantFrom('  at ant', '\tat cow ms=5', 'Caused by: bee', '', ' ERROR'), {
    maxLength: 4,
  }),
});

/** Every log starts with these, so that it has each field and its format is not in doubt. */
const OPENING = [3, 17, 9, 12].map((second, level) => ({
  second,
  level,
  word: 'ant',
  ms: level,
  trace: [],
}));

const FIRST_LINES = {
  text: ({ second, level, word, ms }) =>
    `${stampOf(second)} ${LEVELS[level].toUpperCase()} ${word}${ms === undefined ? '' : ` ms=${ms}`}`,
  levelFirst: ({ second, level, word, ms }) =>
    `${LEVELS[level].toUpperCase()} ${stampOf(second)} ${word}${ms === undefined ? '' : ` ms=${ms}`}`,
  json: ({ second, level, word, ms }) =>
    JSON.stringify({ time: stampOf(second), level: LEVELS[level], msg: word, ms }),
};

const anyLog = fc
  .tuple(
    fc.array(anyEntry, { maxLength: 30, size: 'max' }),
    fc.constantFrom(...Object.keys(FIRST_LINES)),
    fc.constantFrom('\n', '\r\n'),
    fc.boolean(),
  )
  .map(([entries, kind, end, isEnded]) => {
    const rows = [...OPENING, ...entries]
      .flatMap((entry) => {
        const own = { ...entry };
        // The vote for JSON counts only the lines that are not indented.
        const trace = entry.trace.map((line) =>
          kind === 'json' ? line.replace(/^C/, ' C') : line,
        );
        return [FIRST_LINES[kind](entry), ...trace].map((text) => ({ text, entry: own }));
      })
      .map((row, index) => ({ ...row, number: index + 1 }));
    const textOf = (some) => some.map(({ text }) => text + end).join('');
    const whole = textOf(rows);
    const text = isEnded || rows.at(-1).text === '' ? whole : whole.slice(0, -end.length);
    return {
      rows,
      text,
      openingSize: Math.min(text.length, textOf(rows.slice(0, OPENING.length)).length),
    };
  });

const anyTest = fc.oneof(
  fc.nat(20).map((second) => ({
    test: { kind: 'since', time: stampOf(second) },
    passes: (entry) => entry.second >= second,
  })),
  fc.nat(20).map((second) => ({
    test: { kind: 'until', time: stampOf(second) },
    passes: (entry) => entry.second <= second,
  })),
  fc.nat(4).map((level) => ({
    test: { kind: 'level', level: levelNamed(LEVELS[level]) },
    passes: (entry) => entry.level >= level,
  })),
  fc.tuple(fc.constantFrom(...Object.keys(COMPARISONS)), fc.nat(9)).map(([operator, value]) => ({
    test: parseFieldTest(`ms${operator}${value}`),
    passes: ({ ms }) => ms !== undefined && COMPARISONS[operator](ms, value),
  })),
  fc.constant({
    test: parseFieldTest('message~~=^(ANT|cow)'),
    passes: ({ word }) => word !== 'bee',
  }),
  fc
    .tuple(fc.constantFrom('ant', 'bee', 'cow', 'at '), fc.boolean())
    .map(([text, records]) => ({ test: textFilter(text, { records }).test })),
);

const anyChain = fc.array(
  fc
    .tuple(anyTest, fc.constantFrom(false, false, true), fc.constantFrom(0, 0, 1, 3))
    .map(([{ test, passes }, not, context]) => ({ filter: { test, not, context }, passes })),
  { minLength: 1, maxLength: 3 },
);

const anyBlockSize = fc.constantFrom(96, 128, 200, 1024);

function applyStep(rows, { filter: { test, not, context }, passes }) {
  const isStarred = rows.map(({ text, entry }, index) =>
    passes ? passes(entry) && rows[index - 1]?.entry !== entry : text.includes(test.text),
  );
  const starred = new Set(rows.filter((_, index) => isStarred[index]).map(({ entry }) => entry));
  const isKept = passes || test.records ? rows.map(({ entry }) => starred.has(entry)) : isStarred;
  if (not)
    return rows
      .filter((_, index) => !isKept[index])
      .map((row) => ({ ...row, isStarred: false, hasGap: false }));
  return rows.flatMap((row, index) => {
    if (!isKept.slice(Math.max(0, index - context), index + context + 1).includes(true)) return [];
    const hasGap =
      context > 0 && index >= context && isKept.lastIndexOf(true, index) === index - context;
    return { ...row, isStarred: isStarred[index], hasGap };
  });
}

function expectedRows({ rows }, chain) {
  return chain
    .reduce(applyStep, rows)
    .map(
      (row) =>
        `${row.isStarred ? '*' : ' '}${row.number} : ${row.text} \n${row.hasGap ? '\n' : ''}`,
    )
    .join('');
}

const filtersOf = (chain) => chain.map(({ filter }) => filter);

test('a chain of any filters gives the rows of the reference, with times in any order', async () => {
  await fc.assert(
    fc.asyncProperty(anyLog, anyChain, anyBlockSize, async (log, chain, blockSize) => {
      expect(
        await withDocument(log.text, blockSize, (document) => rowsOf(document, filtersOf(chain))),
      ).toBe(expectedRows(log, chain));
    }),
    { seed: 13, numRuns: 150 },
  );
});

test('as a log grows, each row is printed once and none is taken back', async () => {
  const anySteps = fc.array(fc.nat(150), { maxLength: 12, size: 'max' });
  await fc.assert(
    fc.asyncProperty(anyLog, anyChain, anyBlockSize, anySteps, async (log, chain, size, steps) => {
      async function grow(document, growTo) {
        const extract = new Extract(document, filtersOf(chain));
        let printed = '';
        let upTo = 0;
        for (const step of [0, ...steps, Infinity]) {
          growTo(Math.min(log.text.length, document.text.size + step), step === Infinity);
          await idle(extract);
          if (extract.failure) throw extract.failure;
          printed += joined(formatRows(extract, upTo, extract.settledLines));
          upTo = Math.max(upTo, extract.settledLines);
        }
        extract.close();
        return printed;
      }
      expect(await withDocument(log.text, size, grow, log.openingSize)).toBe(
        expectedRows(log, chain),
      );
    }),
    { seed: 13, numRuns: 120 },
  );
});

test('a field of JSON has the value that JSON.parse gives it', async () => {
  const anyValue = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'ab"\\/\t\n{}[],: é😀\x01'), maxLength: 4 }),
    fc.integer({ min: -50, max: 50 }).map((number) => number / 4),
    fc.constantFrom(true, false, null, 1e21, 1e-7),
  );
  const anyLine = fc
    .tuple(anyValue, anyValue, fc.jsonValue({ maxDepth: 2 }), fc.boolean(), fc.boolean())
    .map(([v, inner, other, isSpaced, isAscii]) => {
      const line = JSON.stringify({ other: [other], a: { b: { v: inner } }, v }, null, +isSpaced);
      return line
        .replaceAll('\n', '')
        .replace(/[\x80-\uffff]/g, (unit) =>
          isAscii ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}` : unit,
        );
    });
  await fc.assert(
    fc.asyncProperty(
      fc.array(anyLine, { minLength: 1, maxLength: 12 }),
      fc.constantFrom('v', 'a.b.v'),
      fc.constantFrom('=', '!=', '>', '<='),
      async (lines, key, operator) => {
        const values = lines.map((line) =>
          key.split('.').reduce((object, part) => object[part], JSON.parse(line)),
        );
        const isOrdering = /[<>]/.test(operator);
        const wanted = isOrdering ? 0.25 : values[0];
        const passes = (value) =>
          (!isOrdering || typeof value === 'number') && COMPARISONS[operator](value, wanted);
        const test = parseFieldTest(`${key}${operator}${wanted}`);
        const rows = await withDocument(`${lines.join('\n')}\n`, 4096, (document) =>
          rowsOf(document, [{ test, not: false, context: 0 }]),
        );
        expect(rows).toBe(
          lines.map((line, at) => (passes(values[at]) ? `*${at + 1} : ${line} \n` : '')).join(''),
        );
      },
    ),
    { seed: 13, numRuns: 100 },
  );
});
