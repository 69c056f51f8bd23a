// What the samples of a report show: slowdowns, and the value in which failures gather.
import { expect, test } from 'vitest';
import { PatternTemplate } from '../../../src/query/changes/details/parameters';
import { riseIn } from '../../../src/query/changes/details/rise';
import { useWarmProcess } from '../../support/commands';
import { START, seeded, stampOf, textOf, wordOf } from '../../support/counts';
import { file } from '../../support/files';
import { reportOn } from '../../support/reports';

useWarmProcess();

const MINUTE = 60_000;
const SETTINGS = ['colour', 'banner', 'locale', 'theme', 'footer'];
const SLOW_FROM = START + 145 * MINUTE;

/** Three hours. With trouble, a setting changes at 145 minutes, and slowness and failures follow. */
function day(hasTrouble, perSecond = 1) {
  const pick = seeded(7);
  const lines = [];
  for (let second = 0; second < 180 * 60; second++) {
    const say = (text) => lines.push(`${stampOf(START + 1000 * second)} ${text}`);
    const isAfter = (minutes) => hasTrouble && second >= 60 * minutes;
    if (second % 300 === 0) {
      const name = hasTrouble && second === 145 * 60 ? 'poolsize' : SETTINGS[(second / 300) % 5];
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

const on = (lines, ...args) => reportOn({ 'a.log': textOf(lines) }, args);
const slowdownsIn = ({ findings }) => findings.filter(({ kind }) => kind === 'number');

function expectSlowdown(report) {
  const [slowdown, ...others] = slowdownsIn(report);
  expect(others).toEqual([]);
  expect(slowdown.why).toMatch(/^The median of ms rose from 40 to 60\d\.$/);
  expect(Math.abs(Date.parse(`${slowdown.time.slice(0, 19)}Z`) - SLOW_FROM)).toBeLessThan(10_000);
}

test.each([1, 20])('the setting, slowness and host are found at %i a second', (perSecond) => {
  const report = on(day(true, perSecond));
  expectSlowdown(report);
  expect(report.findings[0]).toMatchObject({
    role: 'change',
    count: 1,
    message: expect.stringContaining('poolsize'),
  });
  expect(report.impact).toEqual([expect.stringMatching(/^host=web3 has /)]);
});

test.each([
  ['newest first', (lines) => lines.toReversed()],
  ['a file and then its older copy', (lines) => [...lines.slice(9000), ...lines.slice(0, 9000)]],
])('a slowdown is found in a log that is %s', (_, arranged) =>
  expectSlowdown(on(arranged(day(true)))),
);

test('a quiet log has no findings, despite new guests, a counter and chronic errors', () => {
  expect(on(day(false))).toMatchObject({ trouble: false, findings: [] });
});

test('entries that the filters leave out are not judged', () => {
  expect(on(day(true), '--until', stampOf(SLOW_FROM - MINUTE))).toMatchObject({
    trouble: false,
    findings: [],
  });
});

test('a baseline is the past of a log that is slow from its start', () => {
  const lines = day(true).filter((line) => line >= stampOf(SLOW_FROM));
  expectSlowdown(on(lines, '--baseline', file('good.log', textOf(day(false)))));
});

test('the values of a message are found with their units', () => {
  const parameters = new PatternTemplate('sent <*> rows in <*>').parametersOf(
    'sent 12  rows in 1.5 s',
  );
  expect(parameters.map(({ name, value }) => `${name} ${value}`)).toEqual(['sent 12', 'in 1.5 s']);
});

function riseOf(minutes, numberAt) {
  const random = seeded(3);
  const times = Array.from({ length: minutes }, (_, minute) => minute * MINUTE);
  const numbers = times.map((_, minute) => numberAt(minute) * (0.8 + random(400) / 1000));
  return riseIn(times, numbers);
}

test('a rise has its exact start and end', () => {
  expect(riseOf(900, (at) => (at >= 400 && at < 500 ? 200 : 40))).toMatchObject({
    from: 400,
    to: 500,
  });
});

test('a spike, a daily swell and a nightly job are no rises', () => {
  expect(riseOf(900, (at) => (at >= 400 && at < 405 ? 900 : 40))).toBeUndefined();
  expect(riseOf(1440, (at) => 40 + 200 * Math.sin((Math.PI * at) / 1440) ** 4)).toBeUndefined();
  expect(riseOf(4320, (at) => (at % 1440 > 1300 ? 400 : 40))).toBeUndefined();
});
