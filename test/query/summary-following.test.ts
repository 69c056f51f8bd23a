// The summary of a log that grows: its sparklines, and how much work new lines cost.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { pacer } from '../../src/system/pacing';
import { Breakdown, Figures, Ranking, Totals } from '../../src/query';
import { Count } from '../../src/query/count/count';
import { withDocument } from '../support/reference';

const START = Date.UTC(2026, 2, 1, 12);
const YEAR = 365 * 86_400_000;

const lineAt = (time, msg = 'done') => JSON.stringify({ time: new Date(time), msg, v: 'a' });
const evenLines = (length, start = START) =>
  Array.from({ length }, (_, at) => lineAt(start + 100 * at));
const add = (table, value) => table.count(table.values[0].addText(String(value)), 1);

/** `check` is called when the log has grown to each of `lengths`, which are in lines. */
function follow(lines, key, lengths, check) {
  const textOf = (length) => `${lines.slice(0, length).join('\n')}\n`;
  const use = async (document, grow) => {
    const totals = new Totals(() => [new Breakdown(key)]);
    const count = new Count(document, totals, { isLive: true });
    for (const length of lengths) {
      grow(textOf(length).length, false);
      await expect.poll(() => !count.isBusy && totals.sums[0].taken.total).toBe(length);
      await check(totals.sums[0], length);
    }
    count.stop();
  };
  return withDocument(textOf(lines.length), 65_536, use, textOf(lengths[0]).length);
}

async function sparklineOf(breakdown) {
  return (await new Ranking(breakdown, 'most', '').update(1, pacer())).values[0].slices;
}

async function expectEven(breakdown, entries) {
  const slices = await sparklineOf(breakdown);
  expect(slices.reduce((a, b) => a + b)).toBe(entries);
  for (const count of slices) expect(Math.abs(count - entries / 32)).toBeLessThan(2);
}

test.each(['v', 'pattern'])('an even stream has an even sparkline of %s as it grows', (key) =>
  follow(evenLines(20_000), key, [500, 540, 1001, 3333, 20_000], expectEven),
);

test('wild dates, early and late, leave the sparkline as it is', () => {
  const lines = evenLines(20_000).flatMap((line, at) =>
    at % 100 === 50 ? [lineAt(START + ((at - 5000) / 500) * YEAR), line] : [line],
  );
  return follow(lines, 'v', [1010, 20_200], (breakdown, length) =>
    expectEven(breakdown, length / 1.01),
  );
});

test('a log that goes on after a long pause has both parts in its sparkline', () =>
  follow(
    [...evenLines(500), ...evenLines(500, START + YEAR)],
    'v',
    [500, 1000],
    async (breakdown, length) => {
      if (length > 500)
        expect(await sparklineOf(breakdown)).toEqual([500, ...Array(30).fill(0), 500]);
    },
  ));

test('new lines add to the patterns, and are not counted again while they teach nothing new', async () => {
  const wordOf = (number) => [...String(number)].map((digit) => 'ghjkmnpqrs'[digit]).join('');
  const lines = Array.from({ length: 2500 }, (_, at) =>
    lineAt(START, `found the ${wordOf(at)} here`),
  );
  const seen = [];
  await follow(lines, 'pattern', [2000, 2020, 2500], (breakdown, length) => {
    expect([breakdown.taken.text(0), breakdown.taken.countOf(0)]).toEqual([
      'found the <*> here',
      length,
    ]);
    seen.push(breakdown);
  });
  expect(new Set(seen).size).toBe(1);
});

test('a ranking that is kept up, even with interruptions, is that of a plain sort', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.array(fc.nat(40), { maxLength: 30 }), fc.nat(8))),
      fc.constantFrom(['most', 1], ['rarest', -1]),
      fc.constantFrom('', '1'),
      async (batches, [order, sign], part) => {
        const breakdown = new Breakdown('v');
        const ranking = new Ranking(breakdown, order, part);
        const counts = {};
        for (const [batch, patience] of batches) {
          for (const value of batch) {
            add(breakdown.taken, value);
            counts[value] = (counts[value] ?? 0) + 1;
          }
          let left = patience;
          const pace = () => (left-- > 0 ? Promise.resolve() : Promise.reject(new Error('stop')));
          const listed = await ranking.update(5, pace).catch(() => undefined);
          if (!listed) continue;
          const expected = Object.keys(counts)
            .filter((value) => value.includes(part))
            .sort((a, b) => sign * (counts[b] - counts[a]) || (a < b ? -1 : 1));
          expect(listed.values.map(({ value }) => value)).toEqual(expected.slice(0, 5));
          expect(listed.matching).toBe(expected.length);
        }
      },
    ),
  ));

test.each([
  ['most', '19'],
  ['rarest', '100'],
])(
  '20 new entries among 100,000 values cost few looks at rows in the order %s',
  async (order, first) => {
    const breakdown = new Breakdown('v');
    const { taken } = breakdown;
    for (let at = 0; at < 100_000; at++) add(taken, (at * 7919) % 100_000);
    const [ranking, figures] = [new Ranking(breakdown, order, '1'), new Figures(taken)];
    await ranking.update(10, pacer());
    await figures.update(pacer());
    for (const value of [1, 10, ...Array(17).fill(19), 200_000]) add(taken, value);
    const [text, countOf] = [vi.spyOn(taken, 'text'), vi.spyOn(taken, 'countOf')];
    expect((await ranking.update(10, pacer())).values[0].value).toBe(first);
    expect(await figures.update(pacer())).toEqual({
      minimum: 0,
      median: 49_990,
      percentile99: 99_000,
      maximum: 200_000,
    });
    expect(text.mock.calls.length).toBeLessThan(20);
    expect(countOf.mock.calls.length).toBeLessThan(1000);
  },
);
