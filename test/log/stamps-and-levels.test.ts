// The samples here are model-labelled.
import { expect, test } from 'vitest';
import { otherFields } from '../../src/log/fields';
import { logOf } from '../../src/log/log';
import { entriesOf, withLog } from '../support/log-entries';

const columnOf = async (lines, name, options = {}) =>
  (await entriesOf(lines, [name], options)).flat();
const stamped = (...texts) => texts.map((text, second) => `2026-03-01 10:00:0${second} ${text}`);

test.each([
  ['Mar  1 09:05:10 pm01 cron[1]: ran', '2026-03-01T09:05:10'],
  ['Mar  1 12:05:10 am-db cron[1]: ran', '2026-03-01T12:05:10'],
  ['Mar  1 09:05:10 pm.shop.test cron[1]: ran', '2026-03-01T09:05:10'],
  ['2026-03-01 2:05:10 p.m. ran', '2026-03-01T14:05:10'],
  ['2026-03-01 12:05:10\u00a0a.\u00a0m. ran', '2026-03-01T00:05:10'],
  ['Mar 1, 2026 2:05:10\u202fPM ran', '2026-03-01T14:05:10'],
  ['2026-03-01 10:00:00 GMT+8 ran', '2026-03-01T10:00:00+08:00'],
  ['2026-03-01 10:00:00 UTC-3:30 ran', '2026-03-01T10:00:00-03:30'],
  ['####<Mar 1, 2026 1:20:10 PM UTC> <Info> <ran>', '2026-03-01T13:20:10Z'],
  ['@4000000069a447b400000007 ran', '2026-03-01T14:05:30.000000007+00:00'],
  ['#+1772373930', '2026-03-01T14:05:30+00:00'],
])('%s has its time', async (line, time) => {
  expect(await columnOf([line], 'time')).toEqual([time]);
});

test.each([
  ['among other hosts', ['09:05:10 web', '09:05:11 pm', '09:05:12 web']],
  ['as the morning ends', ['11:59:59 pm', '12:00:00 pm', '13:00:00 pm', '13:00:01 pm']],
  ['at noon', ['12:00:00 am', '12:00:01 am', '13:00:00 am', '13:00:01 am']],
  ['alone', ['09:05:10 pm', '09:05:11 pm']],
])('a host may be called am or pm, %s', async (_, starts) => {
  const lines = starts.map((start) => `Mar  1 ${start} cron[1]: ran`);
  expect(await entriesOf(lines, ['time', 'host', 'message'])).toEqual(
    starts.map((start) => [...`2026-03-01T${start}`.split(' '), 'ran']),
  );
});

test.each([
  ['11:59:59 am cron[1]: ran', '01:00:00 pm cron[1]: ran', '13:00:00'],
  ['01:00:00 pm web cron[1]: ran', '01:00:01 pm web cron[1]: ran', '13:00:01'],
  ['1:00:00 pm cron[1]: ran', '1:00:01 pm cron[1]: ran', '13:00:01'],
])('%s, and %s, are on a clock of twelve hours', async (first, second, clock) => {
  const lines = [first, second, '14:00:00 one odd line'].map((rest) => `Mar  1 ${rest}`);
  expect((await columnOf(lines, 'time'))[1]).toBe(`2026-03-01T${clock}`);
});

test.each([
  ['CST', 'Asia/Shanghai', '+08:00'],
  ['CST', 'America/Chicago', '-06:00'],
  ['IST', 'Europe/Dublin', '+01:00'],
  ['IST', 'UTC', ''],
  ['BST', 'Asia/Dhaka', '+06:00'],
  ['BST', 'Asia/Tokyo', '+01:00'],
])('%s in %s is "%s"', async (name, zone, offset) => {
  expect(await columnOf(stamped(`${name} ran`), 'time', { zone })).toEqual([
    `2026-03-01T10:00:00${offset}`,
  ]);
});

test.each([
  ['level', [30, 30, 50], 'info info error'],
  ['level', [20, 20, 40], 'info info error'],
  ['level', [6, 6, 2], 'info info fatal'],
  ['level', [1, 1, 3], 'info info error'],
  ['level', [200, 300, 400], 'info warn error'],
  ['levelno', [10, 30, 50], 'debug warn fatal'],
  ['severity', [300, 400, 500], 'info warn error'],
  ['severity', [9, 13, 17], 'info warn error'],
  ['severityNumber', [5, 5, 1], 'debug debug trace'],
  ['priority', [1, 1, 3], '  '],
  ['Type', ['Information', 'Warning', 'Error'], 'info warn error'],
  ['status', ['ok', 'ok', 'error'], '  '],
  ['grade', ['A', 'C', 'D'], '  '],
  ['battery_level', [5, 4, 3], '  '],
])('%s of %j is "%s"', async (key, values, levels) => {
  const lines = values.map((value) => JSON.stringify({ [key]: value, message: 'ran' }));
  expect(await columnOf(lines, 'level')).toEqual(levels.split(' '));
});

test('a level word beats a number', async () => {
  const lines = [
    '{"level":3,"level_name":"INFO"}',
    '{"level":3,"level_name":"WARN"}',
    '{"level":3}',
  ];
  expect(await columnOf(lines, 'level')).toEqual(['info', 'warn', 'error']);
});

test.each([
  [['query: shop IN A +', 'query: shop IN A +'], ' '],
  [['A user came', 'A user left'], ' '],
  [['INFO up', 'A user came', 'INFO up'], 'info  info'],
  [['- up', '- down'], ' '],
  [['##[group]Tests', 'ok', '##[error]Exit code 1'], '  error'],
  [['\ta b c d\tINFO\tup', '\ta\tSEVERE\tdown', '\ta b c d e f\tINFO\tup'], 'info error info'],
])('%j has the levels "%s"', async (texts, levels) => {
  expect(await columnOf(stamped(...texts), 'level')).toEqual(levels.split(' '));
});

test.each([
  [
    ['LOG:  duration: 1 ms', 'LOG:  disconnection: 2 s'],
    ['duration: 1 ms', 'disconnection: 2 s'],
  ],
  [
    ['--- FAIL: TestCart: no', '--- FAIL: TestTill: no'],
    ['TestCart: no', 'TestTill: no'],
  ],
  [
    ['test_cart FAIL', 'test_till FAIL'],
    ['test_cart FAIL', 'test_till FAIL'],
  ],
])('the messages of %j keep their words', async (texts, messages) => {
  expect(await columnOf(stamped(...texts), 'message')).toEqual(messages);
});

test("a header gives way to the log's own keys, and is none of them", async () => {
  const lines = stamped('INFO [main] a.B - up thread=7', 'INFO [main] a.B - down');
  expect(await entriesOf(lines, ['thread', '.thread', 'header'])).toEqual([
    ['7', '7', 'main'],
    ['main', '', ''],
  ]);
  const others = await withLog(lines, (document) =>
    otherFields(logOf(document).readLine(0).record, []),
  );
  expect(others).toEqual([['thread', '7']]);
});

test("the time is the entry's own, though a nested one varies more", async () => {
  const lines = [...Array(9).keys()].map((n) =>
    JSON.stringify({ taken: '2026-03-01 10:00:00', job: { ran: `2026-02-01 10:00:0${n}` } }),
  );
  expect(new Set(await columnOf(lines, 'time'))).toEqual(new Set(['2026-03-01T10:00:00']));
});

test.each(
  [',', ';', '\t'].flatMap((separator) => [
    [separator, ''],
    [separator, '"'],
  ]),
)('a date and a clock in cells with %j and %j are one time', async (separator, quote) => {
  const rows = [
    ['Date', 'Time', 'Status', 'Text'],
    ['2026-03-01', '10:00:00', 'info', 'up'],
    ['2026-03-01', '10:00:01', 'error', 'down'],
  ];
  const lines = rows.map((row) => row.map((cell) => quote + cell + quote).join(separator));
  expect(await entriesOf(lines, ['time', 'level'])).toEqual([
    ['2026-03-01T10:00:00', 'info'],
    ['2026-03-01T10:00:01', 'error'],
  ]);
});

test('the escapes of an access log are undone', async () => {
  const line = String.raw`10.0.0.1 - Ann Lee [01/Mar/2026:10:00:00 +0000] "GET /caf\xc3\xa9 HTTP/1.1" 200 1 "\xff" "a \"b\" \x22c\\"`;
  expect(await entriesOf([line], ['ip', 'user', 'path', 'referrer', 'agent'])).toEqual([
    ['10.0.0.1', 'Ann Lee', '/café', '\\xff', 'a "b" "c\\'],
  ]);
});

test('a status= on every line does not make an access log', async () => {
  const lines = stamped('INFO paid status=200', 'ERROR refused status=200', 'INFO paid status=503');
  expect(await entriesOf(lines, ['level', 'message', 'status'])).toEqual([
    ['info', 'paid status=200', '200'],
    ['error', 'refused status=200', '200'],
    ['info', 'paid status=503', '503'],
  ]);
});

test("Redis's marks are its levels", async () => {
  const lines = [...'*#-.'].map(
    (mark, second) => `1:M 01 Mar 2026 14:05:3${second}.480 ${mark} ran`,
  );
  expect(await entriesOf(lines, ['level', 'header', 'message'])).toEqual(
    ['info', 'warn', 'debug', 'debug'].map((level) => [level, '1:M', 'ran']),
  );
});
