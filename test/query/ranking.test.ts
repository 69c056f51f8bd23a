// The summary's counts, orders and figures against a naive reference, and its filters against its counts.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseViewerOptions } from '../../src/cli/viewer-options';
import * as clock from '../../src/system/clock';
import { pacer } from '../../src/system/pacing';
import {
  Extract,
  Breakdown,
  Totals,
  Figures,
  Ranking,
  filterOf,
  filterOfValues,
  filterWords,
  parseFieldTest,
  patternsOf,
  valuesChosenBy,
  typedFilter,
} from '../../src/query';
import { Count } from '../../src/query/count/count';
import { MOST_VALUES } from '../../src/query/count/table';
import { withLog } from '../support/log-entries';
import { idle } from '../support/reference';

const START = Date.UTC(2026, 2, 1, 12);
const AWKWARD = [
  'a',
  'A',
  'ab',
  'a|b',
  'a\nb',
  'a\n',
  'b',
  '.',
  '\\',
  '(',
  '$x]',
  ' a',
  'é',
  '\0',
  '\t',
  '',
  undefined,
];
const FEW_RUNS = { numRuns: 40 };

/** Every log starts with entries that have each field, so that its format is not in doubt. */
const anyEntries = (value) =>
  fc
    .array(fc.record({ v: value, side: fc.constantFrom('in', 'out') }), {
      maxLength: 60,
      size: 'max',
    })
    .map((entries) => [
      ...['in', 'out', 'in', 'out'].map((side) => ({ v: '1', side })),
      ...entries,
    ]);
const linesOf = (entries) =>
  entries.map((entry, index) =>
    JSON.stringify({ time: new Date(START + 1000 * index), msg: 'done', ...entry }),
  );
const INSIDE = [filterOf(parseFieldTest('side=in'))];

async function countOf(document, key, filters = [], rules = undefined) {
  const extract = filters.length > 0 ? new Extract(document, filters, []) : undefined;
  const totals = new Totals(() => [new Breakdown(key)], rules);
  const count = new Count(document, totals, { lines: extract, isLive: true });
  await idle(count);
  extract?.close();
  expect(count.failure).toBeUndefined();
  return { breakdown: totals.sums[0], rules: totals.rules };
}

const ranked = (breakdown, order, part = '', most = 100) =>
  new Ranking(breakdown, order, part).update(most, pacer());
const figuresOf = (table, pace) => new Figures(table).update(pace);

function breakdownOf(taken, rest = {}) {
  const breakdown = new Breakdown('v');
  for (const [side, counts] of Object.entries({ taken, rest }))
    for (const [value, count] of Object.entries(counts))
      breakdown[side].count(breakdown[side].values[0].addText(value), count);
  return breakdown;
}

const valuesOf = ({ values }) => values.map(({ value }) => value);

test('counts, shares and times are those of a naive count', () =>
  fc.assert(
    fc.asyncProperty(anyEntries(fc.constantFrom(...AWKWARD)), (entries) =>
      withLog(linesOf(entries), async (document) => {
        const all = entries.map(({ v = '', side }, index) => ({
          v,
          side,
          time: START + 1000 * index,
        }));
        const [inside, outside] = ['in', 'out'].map((wanted) =>
          all.filter(({ side }) => side === wanted),
        );
        const expected = [...new Set(inside.map(({ v }) => v))]
          .map((value) => {
            const own = inside.filter(({ v }) => v === value);
            return {
              value,
              count: own.length,
              share: own.length / inside.length,
              shareOfRest: outside.filter(({ v }) => v === value).length / outside.length,
              first: own[0].time,
              last: own.at(-1).time,
              slices: own.length,
              place: (own[0].time - Math.min(inside[0].time, outside[0].time)) / 1000,
            };
          })
          .sort(
            (a, b) =>
              b.count - a.count || Buffer.compare(Buffer.from(a.value), Buffer.from(b.value)),
          );
        const { values } = await ranked((await countOf(document, 'v', INSIDE)).breakdown, 'most');
        expect(
          values.map((row) => ({ ...row, slices: row.slices.reduce((a, b) => a + b) })),
        ).toEqual(expected);
      }),
    ),
    FEW_RUNS,
  ));

test('the filter for any values takes exactly their entries, also once it has been saved', () =>
  fc.assert(
    fc.asyncProperty(
      anyEntries(fc.constantFrom(...AWKWARD)),
      fc.subarray(AWKWARD.slice(0, -1), { minLength: 1 }),
      fc.boolean(),
      (entries, values, hide) =>
        withLog(linesOf(entries), async (document) => {
          const filter = filterOfValues({ key: 'v', values, hide });
          const words = filterWords(filter);
          expect(words.join(' ')).not.toMatch(/\p{Cc}/u);
          const [restored] = parseViewerOptions('xpg', words).view.filters;
          const { taken } = (await countOf(document, 'v', [restored])).breakdown;
          expect(taken.total).toBe(
            entries.filter(({ v = '' }) => values.includes(v) !== hide).length,
          );
          if (filter.test.operator !== '=')
            expect(valuesChosenBy(restored)).toEqual({ key: 'v', values, hide });
        }),
    ),
    { numRuns: 80 },
  ));

test.each([
  [['a', 'b.'], false, ['--field', 'v~~=\\A(?:a|b\\.)\\z', '--case']],
  [['a', ''], false, ['--field', 'v~~=\\A(?!(?:a|)\\z)', '--case', '--not']],
  [[''], true, ['--field', 'v~~=\\A(?!(?:)\\z)', '--case']],
])('the set %j keeps the spelling that saved sessions hold', (values, hide, words) => {
  const filter = filterOfValues({ key: 'v', values, hide });
  expect(filterWords(filter)).toEqual(words);
  expect(parseViewerOptions('xpg', words).view.filters).toEqual([filter]);
});

test('a set may be too long for a regular expression', () => {
  const values = Array.from({ length: 30_000 }, (_, at) => `value${at}`);
  const words = filterWords(filterOfValues({ key: 'v', values, hide: false }));
  const { filters } = parseViewerOptions('xpg', words).view;
  return withLog(
    ['value7', 'other', 'value29999'].map((v) =>
      JSON.stringify({ time: '2026-03-01T12:00:00Z', v }),
    ),
    async (document) => {
      expect((await countOf(document, 'v', filters)).breakdown.taken.total).toBe(2);
    },
  );
});

test("a user's own expression is not taken for a choice of values", () => {
  const filter = typedFilter(filterOf(parseFieldTest('v~~=\\A(?:a+|b)\\z', true)));
  expect(valuesChosenBy(filter)).toBeUndefined();
});

test('the figures of numbers go by nearest rank', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: -50, max: 200 }), { minLength: 1, maxLength: 300, size: 'max' }),
      async (numbers) => {
        const counts = { '': 1000 };
        for (const number of numbers) counts[number / 4] = (counts[number / 4] ?? 0) + 1;
        const sorted = numbers.map((number) => number / 4).sort((a, b) => a - b);
        expect(await figuresOf(breakdownOf(counts).taken, pacer())).toEqual({
          minimum: sorted[0],
          median: sorted[Math.ceil(sorted.length / 2) - 1],
          percentile99: sorted[Math.ceil((99 * sorted.length) / 100) - 1],
          maximum: sorted.at(-1),
        });
      },
    ),
  ));

test('words with a few numbers among them have no figures', async () => {
  expect(await figuresOf(breakdownOf({ 7: 5, seven: 5 }).taken, pacer())).toBeUndefined();
});

test('what is new comes first, then what is commoner here, and what is rarer last', async () => {
  const breakdown = breakdownOf(
    { usual: 50, surge: 30, fading: 10, fresh: 1, fresher: 9 },
    { usual: 500, surge: 10, fading: 490 },
  );
  expect(valuesOf(await ranked(breakdown, 'different'))).toEqual([
    'fresher',
    'fresh',
    'surge',
    'usual',
    'fading',
  ]);
});

test('with no rest to differ from, the commonest come first and none is new', async () => {
  const { values } = await ranked(breakdownOf({ a: 1, b: 3 }), 'different');
  expect(values.map(({ value, shareOfRest }) => [value, shareOfRest])).toEqual([
    ['b', undefined],
    ['a', undefined],
  ]);
});

test('a short list is the start of the whole one, and tells how many values hold the part', async () => {
  const breakdown = breakdownOf(
    Object.fromEntries(
      Array.from({ length: 500 }, (_, at) => [
        `${at % 2 ? 'Odd' : 'even'}${at}`,
        1 + ((at * 37) % 101),
      ]),
    ),
  );
  for (const order of ['most', 'rarest']) {
    const [short, whole] = [
      await ranked(breakdown, order, 'oDD', 7),
      await ranked(breakdown, order, 'oDD', 500),
    ];
    expect(short).toEqual({ matching: 250, values: whole.values.slice(0, 7) });
    expect(short.values[0].count).toBe(order === 'most' ? 101 : 1);
  }
});

test('past a million values, nothing is called new and no figures are given', async () => {
  const breakdown = breakdownOf({ 0: 1, unseen: 1 });
  const { rest } = breakdown;
  for (let value = 0; value <= MOST_VALUES; value++)
    rest.count(rest.values[0].addText(String(value)), 1);
  expect(rest.unlisted).toBe(1);
  expect(await figuresOf(rest, pacer())).toBeUndefined();
  const { values } = await ranked(breakdown, 'different');
  expect(values.map(({ shareOfRest }) => shareOfRest)).toEqual([1 / (MOST_VALUES + 1), undefined]);
});

test('a count that is given rules counts by them, and its patterns select its entries', async () => {
  const linesFor = (names) =>
    names.map((name, at) => `2026-03-01 12:00:0${at} INFO mounted the volume ${name} again`);
  const { rules } = await withLog(linesFor(['red', 'tan', 'blue', 'grey', 'pink']), (document) =>
    countOf(document, 'pattern'),
  );
  await withLog(linesFor(['red', 'tan', 'red']), async (document) => {
    expect((await countOf(document, 'pattern')).breakdown.taken.size).toBe(2);
    const values = valuesOf(
      await ranked((await countOf(document, 'pattern', [], rules)).breakdown, 'most'),
    );
    expect(values).toEqual(['mounted the volume <*> again']);
    patternsOf(document).adopt(rules);
    const filter = filterOfValues({ key: 'pattern', values, hide: false });
    expect((await countOf(document, 'level', [filter])).breakdown.taken.total).toBe(3);
  });
});

test('patterns are shown before a slow count ends, and the last counts are none the worse', async () => {
  const lines = Array.from(
    { length: 30_000 },
    (_, at) => `2026-03-01 12:00:00 INFO ${at % 3 ? 'served the page' : 'lost a packet'} ${at}`,
  );
  let time = 0;
  const spy = vi.spyOn(clock, 'now').mockImplementation(() => (time += 1000));
  onTestFinished(() => spy.mockRestore());
  await withLog(lines, async (document) => {
    const count = new Count(document, new Totals(() => [new Breakdown('pattern')]), {
      isLive: true,
    });
    const totals = [];
    count.changed.listen(() => totals.push(count.totals.sums[0].taken.total));
    await idle(count);
    expect(totals.some((total) => total > 0 && total < lines.length)).toBe(true);
    expect((await ranked(count.totals.sums[0], 'most')).values.map(({ count }) => count)).toEqual([
      20_000, 10_000,
    ]);
  });
});
