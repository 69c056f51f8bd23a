// Tables add up, and files that are counted one by one give what their merge gives.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { MergedSource, Totals, countBy, textFilter } from '../../src/query';
import { Count } from '../../src/query/count/count';
import { placeAt } from '../../src/query/count/count-tasks';
import { Table, allRows } from '../../src/query/count/table';
import { KEYS, START, SYNTAXES, seededLog, stampOf, textOf, wordOf } from '../support/counts';
import { withLog } from '../support/log-entries';
import { idle } from '../support/reference';

const USER = { kind: 'field', key: 'user' };
const MINUTES = { kind: 'step', step: 60_000 };
const RING_BYTES = 1 << 20;

function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'xpg-group-by-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  return folder;
}

/** A filter that drops nothing makes the count go through the merge. */
async function bothWays(path, key) {
  const run = async (filters) => {
    const request = { operands: [{ path }], merge: true, rotated: false };
    const source = new MergedSource(request, { ringBytes: RING_BYTES });
    let printed = '';
    const total = await countBy(source, { filters, key, write: (text) => (printed += text) });
    const answer = { printed, total, notes: [...source.notes] };
    const wasMerged = !source.isReading;
    source.close();
    return { answer, wasMerged };
  };
  const [plain, merged] = [await run([]), await run([textFilter('no such text', { not: true })])];
  expect(plain.answer).toEqual(merged.answer);
  return plain;
}

test('one pass fills several tables, whose rows keep their times and places', () => {
  const { entries, text } = seededLog('json', 400);
  return withLog(text.trimEnd().split('\n'), async (document) => {
    const kept = { keepsTimes: true, keepsPlaces: true };
    const totals = new Totals(() =>
      [[USER], [MINUTES, USER]].map((by) => new Table({ by, ...kept })),
    );
    await idle(new Count(document, totals, { isLive: true }));
    const lineAt = ({ block, line }) => document.index.firstLineOf(block) + line + 1;
    const expected = [...new Set(entries.map(({ user = '' }) => user))].map((value) => {
      const own = entries.filter(({ user = '' }) => user === value);
      const times = own.map(({ time }) => time);
      return [
        value,
        own.length,
        Math.min(...times),
        Math.max(...times),
        own[0].line,
        own.at(-1).line,
      ];
    });
    const [table] = totals.sums;
    expect(
      Array.from(allRows(table.size), (row) => [
        table.text(row),
        table.counts[row],
        ...table.times.subarray(2 * row, 2 * row + 2),
        ...[...table.places.subarray(2 * row, 2 * row + 2)].map(placeAt).map(lineAt),
      ]),
    ).toEqual(expected);
  });
});

test('files that are counted one by one give what their merge gives', { timeout: 120_000 }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom(...SYNTAXES), fc.nat(), fc.boolean()), {
        minLength: 2,
        maxLength: 3,
      }),
      fc.shuffledSubarray([...KEYS, 'file', 'pattern'], { minLength: 3, maxLength: 3 }),
      async (logs, keys) => {
        const files = { empty: '', binary: Buffer.alloc(99, '\0\x01\x02'), notes: 'no stamp\n' };
        logs.forEach(([syntax, seed, isPacked], at) => {
          const { text } = seededLog(syntax, 20_000, seed);
          files[`${at}.log${isPacked ? '.gz' : ''}`] = isPacked ? gzipSync(text) : text;
        });
        const folder = folderOf(files);
        for (const key of keys) expect((await bothWays(folder, key)).wasMerged).toBe(false);
      },
    ),
    { numRuns: 6 },
  ),
);

const linesFrom = (start, message = (at) => `served the page ${at} with no trouble at all`) =>
  textOf(
    Array.from({ length: 25_000 }, (_, at) => `${stampOf(start + 40 * at)} INFO ${message(at)}`),
  );

test.each([
  ['a file seems to be in another zone', () => linesFrom(START + 7_200_000), ['zone']],
  ['a file is cut short', () => gzipSync(linesFrom(START)).subarray(0, -999), ['failure']],
  ['there are too many skeletons', () => linesFrom(START, (at) => `met ${wordOf(at)} here`), []],
])('the merge does the counting where %s', { timeout: 60_000 }, async (_, other, kinds) => {
  const folder = folderOf({ 'app.log': linesFrom(START), 'web.log': other() });
  const { answer, wasMerged } = await bothWays(folder, 'pattern');
  expect([wasMerged, answer.notes.map(({ kind }) => kind)]).toEqual([true, kinds]);
});
