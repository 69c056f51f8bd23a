// From counts of entries by time to the bars and labels of a timeline.
import { describe, expect, test } from 'vitest';
import { barsOf, ticksOf } from '../../src/query/count/bars';
import { usualExtent } from '../../src/log/time/extent';
import { Histogram, LEFT_OUT } from '../../src/query/count/histogram';
import { DAY, HOUR, MINUTE, SECOND } from '../../src/log/time/civil-time';
import { Level } from '../../src/log/levels/levels';

const CLOCK = { kind: 'own', steadyFrom: Infinity, offset: 0, suffix: '' };
const NOON = Date.UTC(2026, 2, 1, 12);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const every = (step, count, from = NOON) =>
  Array.from({ length: count }, (_, n) => from + n * step);
const totals = ({ bars }) => bars.map(({ levels }) => sum(levels));

function histogramOf(times, mostSteps = 10_000) {
  const histogram = new Histogram(1, mostSteps);
  for (const time of times) histogram.add(time, Level.info, 1);
  return histogram;
}

describe('a histogram', () => {
  test('goes over to longer steps, and loses no entry', () => {
    const { step, starts, counts } = histogramOf(every(SECOND, 3600), 100).pack();
    expect(step).toBe(MINUTE);
    expect([...starts]).toEqual(every(MINUTE, 60));
    expect([...counts.filter(Boolean)]).toEqual(Array(60).fill(60));
  });

  test('spends one step on a wild date', () => {
    const histogram = histogramOf([0, NOON, NOON + 1], 10);
    expect([histogram.step, histogram.size]).toEqual([1, 3]);
  });

  test('takes in a coarser one', () => {
    const histogram = histogramOf([NOON + 1, NOON + MINUTE + 1]);
    histogram.addAll(histogramOf(every(SECOND, 3600), 100).pack());
    expect(histogram.step).toBe(MINUTE);
    expect(totals(barsOf(histogram.pack(), CLOCK, 60)).slice(0, 3)).toEqual([61, 61, 60]);
  });

  test('remembers times that are finer than a millisecond', () => {
    const histogram = histogramOf([NOON]);
    expect(histogram.hasFineTimes).toBe(false);
    histogram.addAll(histogramOf([NOON + 0.5]).pack());
    expect(histogram.hasFineTimes).toBe(true);
  });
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
    expect(barsOf(histogramOf([]).pack(), CLOCK, 100)).toBeUndefined();
  });

  test.each([7, 1300, 47_000, 3_100_000, 900_000_000])(
    'match a naive count of shuffled entries, %d ms apart',
    (gap) => {
      const times = Array.from({ length: 3000 }, (_, n) => NOON + ((n * n * 31) % 2999) * gap);
      const bars = barsOf(histogramOf(times, 500).pack(), CLOCK, 120);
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
    const histogram = histogramOf([NOON]);
    histogram.add(NOON, LEFT_OUT, 9);
    histogram.add(NOON + 2 * SECOND, Level.error, 2);
    expect(barsOf(histogram.pack(), CLOCK, 100).bars).toEqual([
      { levels: [0, 0, 0, 1, 0, 0, 0], rest: 9 },
      { levels: [0, 0, 0, 0, 0, 0, 0], rest: 0 },
      { levels: [0, 0, 0, 0, 0, 2, 0], rest: 0 },
    ]);
  });

  test('are no finer than stamps in whole seconds', () => {
    expect(barsOf(histogramOf(every(SECOND, 5)).pack(), CLOCK, 200).step).toBe(SECOND);
  });

  test('count the entries that are left off the axis, but not the rest of the log', () => {
    const histogram = histogramOf([0, 1, ...every(SECOND, 600), NOON + 9000 * DAY]);
    histogram.add(0, LEFT_OUT, 1);
    expect(barsOf(histogram.pack(), CLOCK, 10)).toMatchObject({
      start: NOON,
      step: MINUTE,
      before: 2,
      after: 1,
    });
  });

  test('cover the time that is expected', () => {
    const bars = barsOf(histogramOf([NOON]).pack(), CLOCK, 4, { from: NOON, to: NOON + 3 * HOUR });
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
