import { expect, test } from 'vitest';
import { findTime } from '../../src/query/filter/find-time';
import { checkUserTime, parseUserTime } from '../../src/log/time/user-time';
import { PLAIN_FORMAT } from '../../src/log/record/format';
import { zoneNamed } from '../../src/log/time/zone';
import { withLog } from '../support/log-entries';

const utc = (text) => Date.parse(`${text}Z`);
const CONTEXT = {
  format: { ...PLAIN_FORMAT, zone: 'UTC' },
  now: utc('2026-03-05T12:00'),
  span: () => ({ first: utc('2026-02-28T09:00'), last: utc('2026-03-01T15:00') }),
};

test.each([
  ['2026-03-01 14:05:30', '2026-03-01T14:05:30', true],
  ['2026-03-01 14', '2026-03-01T14:00', true],
  ['2026-03-01', '2026-03-01T00:00', true],
  ['14:05', '2026-03-01T14:05', true],
  ['16:00', '2026-02-28T16:00', true],
  ['2:05 PM', '2026-03-01T14:05', true],
  ['Mar  1 14:05:30', '2026-03-01T14:05:30', true],
  ['today', '2026-03-05T00:00', true],
  ['yesterday', '2026-03-04T00:00', true],
  ['-2h', '2026-03-05T10:00', false],
  ['10 min ago', '2026-03-05T11:50', false],
  ['@1772373930', '2026-03-01T14:05:30', false],
  ['[01/Mar/2026:14:05:30 +0100]', '2026-03-01T13:05:30', false],
  ['2026-07-01 14:00 Europe/Paris', '2026-07-01T12:00', false],
])('%s is a time', (typed, time, isWall) => {
  expect(parseUserTime(typed, CONTEXT)).toEqual({ value: utc(time), isWall });
});

test('a bare clock after another time is the next such moment', () => {
  const after = { value: utc('2026-02-28T23:00'), isWall: true };
  expect(parseUserTime('1:00', { ...CONTEXT, after }).value).toBe(utc('2026-03-01T01:00'));
});

test.each(['25:00', '12:61', '2026-13-01', '2026-02-29', 'noon', ''])(
  '"%s" is no time',
  (typed) => {
    expect(() => checkUserTime(typed)).toThrow('is not a time');
  },
);

test('a zone follows daylight saving, and a repeated hour is the first', () => {
  const walls = ['03-29T01:59', '03-29T03:00', '10-25T02:30', '10-25T03:00'];
  const { offsetAtWall } = zoneNamed('Europe/Paris');
  expect(walls.map((wall) => offsetAtWall(utc(`2026-${wall}`)) / 3_600_000)).toEqual([1, 2, 2, 1]);
  expect(() => zoneNamed('Mars/Base')).toThrow('Unknown zone');
});

const parts = (date) => date.toUTCString().split(' ');
const STAMPS = {
  iso: (date) => date.toISOString(),
  syslog: (date) => `${parts(date)[2]} ${parts(date)[1]} ${parts(date)[4]} host`,
  access: (date) => `10.0.0.1 - - [${parts(date).slice(1, 4).join('/')}:${parts(date)[4]} +0000]`,
  json: (date) => `{"level":"info","time":"${date.toISOString()}"}`,
};
const NUMBERS = Array.from({ length: 8000 }, (_, number) => number);
const ORDERS = {
  ascending: NUMBERS,
  'newest-first': NUMBERS.toReversed(),
  shuffled: NUMBERS.map((number) => number ^ 5),
  concatenated: [0, 1, 2].flatMap((run) => NUMBERS.filter((number) => number % 3 === run)),
};

async function entryAt(lines, typed, zone = 'UTC') {
  const find = (document) => findTime(document, typed, new AbortController().signal);
  const { offset, isPastEnd } = await withLog(lines, find, { zone });
  return [Number(/entry (\d+)/.exec(lines.join('\n').slice(offset))[1]), isPastEnd];
}

test.each(
  Object.keys(STAMPS).flatMap((stamp) => Object.keys(ORDERS).map((order) => [stamp, order])),
)('a time is found among %s stamps that are %s, across the new year', async (stamp, order) => {
  const lines = ORDERS[order].map((number) => {
    const date = new Date(Date.UTC(2025, 11, 31, 12, 0, 10 * number));
    return `${STAMPS[stamp](date)} entry ${number}${number % 7 ? '' : '\n  at somewhere'}`;
  });
  expect(await entryAt(lines, '14:05')).toEqual([750, false]);
  expect(await entryAt(lines, '14:05:01')).toEqual([751, false]);
  expect(await entryAt(lines, '1:00')).toEqual([4680, false]);
  expect(await entryAt(lines, '2026-01-01 00:00:10')).toEqual([4321, false]);
  expect(await entryAt(lines, 'Jan 1 23:00')).toEqual([7999, true]);
});

test('stamps that name no zone are in the zone given, across a change of the clocks', async () => {
  const lines = ['01:30', '03:00', '03:30'].map((clock, n) => `2026-03-29 ${clock}:00 entry ${n}`);
  expect(await entryAt(lines, '2026-03-29 01:00 UTC', 'Europe/Paris')).toEqual([1, false]);
});

test('a file without stamps says so', async () => {
  await expect(entryAt(['no', 'times', 'here'], '14:05')).rejects.toThrow('no timestamps');
});
