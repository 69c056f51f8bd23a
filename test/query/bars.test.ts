// From counts of entries by time to the bars and labels of a timeline.
import { describe, expect, test } from 'vitest';
import { barsOf, tableForBars } from '../../src/query/count/bars';
import { ticksOf } from '../../src/query/count/ticks';
import { usualExtent } from '../../src/log/time/extent';
import { Count } from '../../src/query/count/count';
import { Table, allRows, stepIn } from '../../src/query/count/table';
import { Totals } from '../../src/query/count/totals';
import { DAY, HOUR, MINUTE, SECOND } from '../../src/log/time/civil-time';
import { withLog } from '../support/log-entries';
import { idle } from '../support/reference';

const CLOCK = { kind: 'own', steadyFrom: Infinity, offset: 0, suffix: '' };
const NOON = Date.UTC(2026, 2, 1, 12);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const every = (step, count, from = NOON) =>
  Array.from({ length: count }, (_, n) => from + n * step);
const totals = ({ bars }) => bars.map(({ levels }) => sum(levels));

/** Entries with no `level` are of the rest of the log. */
function add(table, times, level = undefined, count = 1) {
  const added = new Table(tableForBars().grouping);
  const [steps, levels, sides] = added.values;
  for (const time of times) {
    added.key.set([
      steps.addNumber(time),
      levels.addText(level ?? ''),
      sides.addNumber(level ? 1 : 0),
    ]);
    added.count(added.rowOfKey(), count);
  }
  return table.add(added.pack());
}

const tableWith = (mostSteps) =>
  new Table({ by: tableForBars().grouping.by.with(0, { kind: 'step', step: 1, mostSteps }) });
const tableOf = (times, mostSteps = 10_000) => add(tableWith(mostSteps), times, 'info');
const stepOf = (table) => stepIn(table.grouping).step;

describe('a table by time', () => {
  test('goes over to longer steps, and loses no entry', () => {
    const table = tableOf(every(SECOND, 3600), 100);
    expect(stepOf(table)).toBe(MINUTE);
    expect(Array.from(allRows(table.size), (row) => table.number(row))).toEqual(every(MINUTE, 60));
    expect([...table.pack().counts]).toEqual(Array(60).fill(60));
  });

  test('spends one step on a wild date', () => {
    const table = tableOf([0, NOON, NOON + 1], 10);
    expect([stepOf(table), table.size]).toEqual([1, 3]);
  });

  test('takes in a coarser one', () => {
    const table = tableOf([NOON + 1, NOON + MINUTE + 1]);
    table.add(tableOf(every(SECOND, 3600), 100).pack());
    expect(stepOf(table)).toBe(MINUTE);
    expect(totals(barsOf(table, CLOCK, 60)).slice(0, 3)).toEqual([61, 61, 60]);
  });

  test.each([
    ['001000', false],
    ['000500', true],
  ])('remembers whether .%s is finer than a millisecond', (fraction, isFine) =>
    withLog(
      [0, 1, 2].map((at) => `2026-03-01 12:00:0${at}.${fraction} INFO up`),
      async (document) => {
        const count = new Count(document, new Totals(() => [tableForBars()]));
        await idle(count);
        expect([count.totals.sums[0].total, count.totals.hasFineTimes]).toEqual([3, isFine]);
      },
    ),
  );
});

describe('the usual extent', () => {
  const extentOf = (times) => usualExtent(Float64Array.from(times), () => 1);
  const hour = every(MINUTE, 61);

  test('leaves off an absurd date at each end', () => {
    expect(extentOf([0, ...hour, NOON + 9000 * DAY])).toEqual({ from: NOON, to: NOON + HOUR });
  });

  test('keeps an entry after a night of silence', () => {
    expect(extentOf([...hour, NOON + DAY]).to).toBe(NOON + DAY);
  });

  test('keeps a distant run that is a fair part of the log', () => {
    expect(extentOf([...every(MINUTE, 10, 0), ...hour]).from).toBe(0);
  });

  test('keeps all of a very few entries', () => {
    expect(extentOf([0, NOON, NOON + 1])).toEqual({ from: 0, to: NOON + 1 });
  });

  test('is not a number with no entries', () => {
    expect(extentOf([])).toEqual({ from: NaN, to: NaN });
  });
});

describe('bars', () => {
  test('are none with no entries', () => {
    expect(barsOf(tableOf([]), CLOCK, 100)).toBeUndefined();
  });

  test.each([7, 1300, 47_000, 3_100_000, 900_000_000])(
    'match a naive count of shuffled entries, %d ms apart',
    (gap) => {
      const times = Array.from({ length: 3000 }, (_, n) => NOON + ((n * n * 31) % 2999) * gap);
      const bars = barsOf(tableOf(times, 500), CLOCK, 120);
      const { start, step } = bars;
      expect(bars.bars.length).toBeLessThanOrEqual(120);
      expect(bars.bars.length).toBeGreaterThan(25);
      expect(sum(totals(bars))).toBe(3000);
      expect(totals(bars)).toEqual(
        every(step, bars.bars.length, start).map(
          (from) => times.filter((time) => time >= from && time < from + step).length,
        ),
      );
    },
  );

  test('keep levels and the rest of the log apart, and a silence empty', () => {
    const table = tableOf([NOON]);
    add(table, [NOON], undefined, 9);
    add(table, [NOON + 2 * SECOND], 'error', 2);
    expect(barsOf(table, CLOCK, 100).bars).toEqual([
      { levels: [0, 0, 0, 1, 0, 0, 0], rest: 9 },
      { levels: [0, 0, 0, 0, 0, 0, 0], rest: 0 },
      { levels: [0, 0, 0, 0, 0, 2, 0], rest: 0 },
    ]);
  });

  test('are no finer than stamps in whole seconds', () => {
    expect(barsOf(tableOf(every(SECOND, 5)), CLOCK, 200).step).toBe(SECOND);
  });

  test('count the entries that are left off the axis, but not the rest of the log', () => {
    const table = tableOf([0, 1, ...every(SECOND, 600), NOON + 9000 * DAY]);
    add(table, [0]);
    expect(barsOf(table, CLOCK, 10)).toMatchObject({
      start: NOON,
      step: MINUTE,
      before: 2,
      after: 1,
    });
  });

  test('cover the time that is expected', () => {
    const bars = barsOf(tableOf([NOON]), CLOCK, 4, { from: NOON, to: NOON + 3 * HOUR });
    expect(totals(bars)).toEqual([1, 0, 0, 0]);
  });
});

test.each([
  [NOON + 1, NOON + 450, ['12:00:00.200', '12:00:00.400']],
  [NOON, NOON + 25 * SECOND, ['12:00:00', '12:00:10', '12:00:20']],
  [NOON + 1, NOON + 18 * HOUR, ['18:00', '2026-03-02', '06:00']],
  [NOON, NOON + 80 * DAY, ['2026-04', '2026-05']],
  [NOON, NOON + 1000 * DAY, ['2027', '2028']],
])('the labels from %d to %d are round', (from, to, labels) => {
  expect(ticksOf(CLOCK, { from, to }, 3).map(({ label }) => label)).toEqual(labels);
});
