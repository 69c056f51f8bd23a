import { expect, test } from 'vitest';
import { findTime, parseTime } from '../../src/text';
import { withDocument } from '../support/reference';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const clock = (date) => date.toISOString().slice(11, 19);
const STAMPS = {
  iso: (date) => date.toISOString(),
  syslog: (date) =>
    `${MONTHS[date.getUTCMonth()]} ${String(date.getUTCDate()).padStart(2)} ${clock(date)} host`,
  apache: (date) =>
    `10.0.0.1 - - [${date.getUTCDate()}/${MONTHS[date.getUTCMonth()]}/${date.getUTCFullYear()}:${clock(date)} +0000]`,
  json: (date) => `{"level":"info","time":"${date.toISOString()}"}`,
};

/** One entry every 10 s, from noon on New Year's Eve, some with a trace. */
function logOf(stamp) {
  const entry = (number) =>
    `${stamp(new Date(Date.UTC(2025, 11, 31, 12, 0, 10 * number)))} entry ${number}\n`;
  return Array.from(
    { length: 8000 },
    (_, number) => entry(number) + (number % 7 ? '' : '  at somewhere\n'),
  ).join('');
}

function entryAt(log, typed) {
  return withDocument(log, 256 * 1024, ({ text }) => {
    const { offset, isPastEnd } = findTime(text, parseTime(typed), 0);
    return [Number(/entry (\d+)/.exec(log.slice(offset, offset + 200))[1]), isPastEnd];
  });
}

test.each(Object.keys(STAMPS))(
  'a time is found among %s stamps, across the new year',
  async (name) => {
    const log = logOf(STAMPS[name]);
    expect(await entryAt(log, '14:05')).toEqual([750, false]);
    expect(await entryAt(log, '14:05:01')).toEqual([751, false]);
    expect(await entryAt(log, '1:00')).toEqual([4680, false]);
    expect(await entryAt(log, '2026-01-01 00:00:10')).toEqual([4321, false]);
    expect(await entryAt(log, 'Jan 1 23:00')).toEqual([7999, true]);
  },
);

test('a file without stamps says so', async () => {
  await expect(entryAt('no\ntimes\nhere\n', '14:05')).rejects.toThrow('no timestamps');
});

test('what is no time is refused', () => {
  expect(['25:00', '12:61', '2026-13-01', 'noon'].map(parseTime)).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});
