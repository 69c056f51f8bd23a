import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { logOf } from '../../src/log/log';
import { hasSlowdown, readDetails } from '../../src/query/changes/details';
import { Frame } from '../../src/query/changes/details/parts';
import { shiftIn } from '../../src/query/changes/details/shift';
import { exampleAt } from '../../src/query/changes/sides';
import { clockOf } from '../../src/query/count/clock';
import { patternAt, patternsOf } from '../../src/query/count/patterns';
import { filterWords } from '../../src/query/filter/filter';
import { LineSet } from '../../src/text/core/line-set';
import { START, countsIn, printedCounts, seeded, stampOf, wordOf } from '../support/counts';
import { scratch } from '../support/files';
import { withLog } from '../support/log-entries';

const MINUTE = 60_000;
const { signal } = new AbortController();
const SETTINGS = ['colour', 'banner', 'locale', 'theme', 'footer'];
const TROUBLE = { from: START + 150 * MINUTE, to: Infinity };

/** Three hours. With trouble, a setting changes at 140 minutes, and slowness and failures follow. */
function day(hasTrouble, perSecond = 1) {
  const pick = seeded(7);
  const lines = [];
  for (let second = 0; second < 180 * 60; second++) {
    const say = (text) => lines.push(`${stampOf(START + 1000 * second)} ${text}`);
    const isAfter = (minutes) => hasTrouble && second >= 60 * minutes;
    if (second % 300 === 0) {
      const name = hasTrouble && second === 140 * 60 ? 'poolsize' : SETTINGS[(second / 300) % 5];
      say(`INFO config changed ${name} from ${pick(50)} to ${pick(50)}`);
    }
    if (second % 20 === 0) say(`INFO welcomed the guest ${wordOf(pick(5000))} at the door`);
    for (let turn = 0; turn < perSecond; turn++) {
      const host = `web${pick(6)}`;
      const ms = (isAfter(145) ? 600 : 35) + pick(11);
      if (isAfter(150) && host === 'web3' && pick(2)) say(`ERROR gave up host=${host}`);
      else if (pick(100) === 0) say(`ERROR bad input host=${host}`);
      else
        say(`INFO served host=${host} ms=${ms} seq=${lines.length} port=${isAfter(99) ? 443 : 80}`);
    }
  }
  return lines;
}

async function sideOf(document, more = {}) {
  const lease = document.usePass();
  await patternAt(document, 0, new AbortController().signal, () => {});
  await expect.poll(() => lease.pass.isBusy || !logOf(document).isReady).toBe(false);
  return { document, format: patternsOf(document).format, isBaseline: false, ...more };
}

const detailsOf = async (document, more) =>
  readDetails({ judged: await sideOf(document, more) }, clockOf(document), signal, () => {});

test.each([1, 20])('the setting, slowness and host are found at %i a second', (perSecond) =>
  withLog(day(true, perSecond), async (document) => {
    const details = await detailsOf(document);
    expect(details.slowdowns).toHaveLength(1);
    expect(Math.abs(details.slowdowns[0].time - START - 145 * MINUTE)).toBeLessThan(3000);
    expect(details.slowdowns[0].end).toBeUndefined();
    const [word, number, host, ...others] = details.cluesFor(TROUBLE);
    expect(others).toEqual([]);
    expect(exampleAt(word.side, word.line).text).toContain('config changed poolsize');
    expect(word).toMatchObject({ kind: 'value', count: 1, expected: 0 });
    expect(countsIn(await printedCounts(document, 'level', word.filters))).toEqual([['info', 1]]);
    expect(number.why).toBe('The median of ms rose from 40 to 605.');
    expect(host.filters.flatMap(filterWords)).toEqual(['--level', 'error', '--field', 'host=web3']);
  }),
);

test.each([
  ['newest first', (lines) => lines.toReversed()],
  ['a file and then its older copy', (lines) => [...lines.slice(9000), ...lines.slice(0, 9000)]],
])('a slowdown is found in a log that is %s', async (_, arranged) => {
  const slowdownsIn = (lines) =>
    withLog(lines, async (document) => {
      const { slowdowns } = await detailsOf(document);
      return slowdowns.map(({ time, end, count, why }) => ({ time, end, count, why }));
    });
  const inOrder = await slowdownsIn(day(true));
  expect(inOrder).toHaveLength(1);
  expect(await slowdownsIn(arranged(day(true)))).toEqual(inOrder);
});

test('a quiet log has no clues, despite new guests, a counter and chronic errors', () =>
  withLog(day(false), async (document) => {
    const details = await detailsOf(document);
    expect([details.slowdowns, details.cluesFor(TROUBLE)]).toEqual([[], []]);
  }));

test.each([true, false])('a quick look tells whether a log slows down: %s', (hasTrouble) =>
  withLog(day(hasTrouble, 20), async (document) => {
    const side = await sideOf(document);
    expect(await hasSlowdown(side, clockOf(document), signal, () => {})).toBe(hasTrouble);
  }),
);

test('entries that the filters leave out give no clues', () =>
  withLog(day(true), async (document) => {
    const taken = new LineSet();
    taken.fill(0, 8000, true);
    const details = await detailsOf(document, { taken });
    expect([details.slowdowns, details.cluesFor(TROUBLE)]).toEqual([[], []]);
  }));

test('the values of a message are found with their units', () => {
  const parts = new Frame('sent <*> rows in <*>').partsOf('sent 12  rows in 1.5 s');
  expect(parts.map(({ name, value }) => `${name} ${value}`)).toEqual(['sent 12', 'in 1.5 s']);
});

function shiftOf(minutes, numberAt) {
  const random = seeded(3);
  const times = Array.from({ length: minutes }, (_, minute) => minute * MINUTE);
  const numbers = times.map((_, minute) => numberAt(minute) * (0.8 + random(400) / 1000));
  return shiftIn(times, numbers, 2);
}

test('a shift has its exact start and end, whichever way it goes', () => {
  for (const level of [200, 5])
    expect(shiftOf(900, (at) => (at >= 400 && at < 500 ? level : 40))).toMatchObject({
      from: 400,
      to: 500,
    });
});

test('a spike, a daily swell and a nightly job are no shifts', () => {
  expect(shiftOf(900, (at) => (at >= 400 && at < 405 ? 900 : 40))).toBeUndefined();
  expect(shiftOf(1440, (at) => 40 + 200 * Math.sin((Math.PI * at) / 1440) ** 4)).toBeUndefined();
  expect(shiftOf(4320, (at) => (at % 1440 > 1300 ? 400 : 40))).toBeUndefined();
});

test('a baseline is the past of a log that is troubled from its start', async () => {
  const lines = day(true).filter((line) => line >= stampOf(START + 145 * MINUTE));
  lines.unshift(`${stampOf(START + 145 * MINUTE)} INFO config changed poolsize from 50 to 5`);
  await withLog(day(false), async (good) => {
    const baseline = await sideOf(good, { isBaseline: true });
    // The next log takes this one's name, and this one stays open.
    rmSync(scratch('log'));
    await withLog(lines, async (document) => {
      patternsOf(document).adopt(patternsOf(good).rules);
      const sides = { baseline, judged: await sideOf(document) };
      const details = await readDetails(sides, clockOf(document), signal, () => {});
      const clues = details.cluesFor({ from: -Infinity, to: Infinity });
      expect(clues.map(({ kind }) => kind)).toEqual(['value', 'number', 'value']);
      expect([clues[0].line, details.slowdowns[0].time]).toEqual([0, START + 145 * MINUTE]);
    });
  });
});
