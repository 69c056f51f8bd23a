// Wild dates, the hour that comes twice, and files that were written in other zones.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { run, useWarmProcess } from '../support/commands';
import { file, numberedLines } from '../support/files';

useWarmProcess();

const xpgIn = (zone, ...args) => run('xpg', args, { env: { TZ: zone } });
const lastWords = ({ stdout }) => stdout.match(/\S+$/gm).join(' ');
const log = (name, ...rows) => file(name, rows.map((row) => `${row}\n`).join(''));
const at = (clock, text) => `2026-03-01 ${clock} ${text}`;
const WILD = '2066-10-24 23:45:52';

describe('a few stamps far from their neighbours', () => {
  const other = () => log('b', at('10:00:01', 'b1'), at('10:00:03', 'b2'));

  test.each([
    ['one', [at('10:00:00', 'a1'), `${WILD} x`, at('10:00:02', 'a2')], 'a1 x b1 a2 b2'],
    [
      'two in a row',
      [at('10:00:00', 'a1'), `${WILD} x`, `${WILD} y`, at('10:00:02', 'a2')],
      'a1 x y b1 a2 b2',
    ],
    [
      'hours ahead',
      [at('10:00:00', 'a1'), at('15:00:00', 'x'), at('10:00:02', 'a2')],
      'a1 x b1 a2 b2',
    ],
    ['the first', [`${WILD} x`, at('10:00:02', 'a1'), at('10:00:04', 'a2')], 'b1 x a1 b2 a2'],
    [
      'not a true gap',
      [
        at('07:00:00', 'a1'),
        at('10:00:02', 'a2'),
        at('07:00:01', 'x'),
        at('10:00:04', 'a3'),
        at('10:00:05', 'a4'),
      ],
      'a1 b1 a2 x b2 a3 a4',
    ],
  ])('go with them in a merge: %s', (_, rows, order) => {
    expect(lastWords(xpgIn('UTC', '--merge', '--stdout', log('a', ...rows), other()))).toBe(order);
  });

  test.each(['plain', 'gzip'])('are found at the very end of a block of a %s file', (form) => {
    const row = (line) => (line === 8192 ? `${WILD} x` : at('10:00:00', 'a')).padEnd(31, '.');
    const text = numberedLines(9000, row);
    const path = file('a', form === 'gzip' ? gzipSync(text) : text);
    const { stdout } = xpgIn('UTC', '--merge', '--stdout', path, other());
    expect(stdout.trimEnd().split('\n').slice(-2)).toEqual([
      at('10:00:01', 'b1'),
      at('10:00:03', 'b2'),
    ]);
  });

  test.each([
    ['in the middle', 5],
    ['at the end', 20],
    ['at the start', 0],
  ])('do not move a bare clock to their day: %s', (_, place) => {
    const rows = Array.from({ length: 20 }, (_, index) => at(`14:${10 + index}:00`, 'tick'));
    const text = `${rows.toSpliced(place, 0, `${WILD} x`, '2067-01-02 03:04:05 y').join('\n')}\n`;
    const args = ['--since', '14:15', '--until', '14:19', '--count'];
    expect(xpgIn('UTC', ...args, file('f', text)).stdout).toBe('5\n');
    expect(run('xpg', args, { input: text }).stdout).toBe('5\n');
  });
});

describe('the hour that comes twice in autumn', () => {
  const clocks = ['01:50', '02:30', '02:55', '02:05', '02:40', '03:10'];
  const autumn = () =>
    log('a', ...clocks.map((clock, index) => `2026-10-25 ${clock}:00 a${index}`));
  const inUtc = () => log('b', '2026-10-25T01:00:00Z b0', '2026-10-25T01:50:00Z b1');

  test('is merged in order, by the local zone or a given one', () => {
    const order = 'a0 a1 a2 b0 a3 a4 b1 a5';
    expect(lastWords(xpgIn('Europe/Paris', '--merge', '--stdout', autumn(), inUtc()))).toBe(order);
    expect(
      lastWords(xpgIn('UTC', '--merge', '--stdout', '--zone', 'Europe/Paris', autumn(), inUtc())),
    ).toBe(order);
  });

  test.each([[[]], [['--merge']], [['--rotated']]])(
    'is counted as two hours, with %j',
    (options) => {
      expect(xpgIn('Europe/Paris', ...options, '--count-by', '1h', autumn()).stdout).toBe(
        '1\t2026-10-25T01:00:00\n2\t2026-10-25T02:00:00+02:00\n2\t2026-10-25T02:00:00+01:00\n1\t2026-10-25T03:00:00\n',
      );
    },
  );

  test('is one hour in a log that goes through it once', () => {
    const path = log(
      'a',
      '2026-10-25 01:50:00 a',
      '2026-10-25 02:30:00 b',
      '2026-10-25 03:10:00 c',
    );
    expect(xpgIn('Europe/Paris', '--count-by', '1h', path).stdout.match(/\n/g)).toHaveLength(3);
  });

  test('is found in a long log, past one line that is late', () => {
    const stampOf = (second) =>
      new Date(Date.UTC(2026, 9, 25, 0, 0, second)).toISOString().slice(0, 19);
    const secondOf = (line) => (line === 9000 ? 7300 : line < 10800 ? line : line - 3600);
    const path = file(
      'a',
      numberedLines(20000, (line) => `${stampOf(secondOf(line))} ${'x'.repeat(90)}`),
    );
    const args = ['--since', '2026-10-25T02:00:00+01:00', '--count', path];
    expect(xpgIn('Europe/Paris', ...args).stdout).toBe(`${20000 - 10799}\n`);
  });
});

describe('a file that names no zone', () => {
  const hour = (name, from, zone = '') =>
    log(name, ...['05', '20', '50'].map((minute) => `2026-03-01T${from}:${minute}:00${zone} x`));
  const hintFor = (...args) => xpgIn('UTC', '--merge', '--count', ...args).stderr;

  test('is said to lie whole hours from the others', () => {
    expect(hintFor(hour('db.log', 12), hour('web.log', 10, 'Z'))).toMatch(
      /^xpg: db.log names no zone, and lies 2 hours after web.log\..*--zone-of NAME=ZONE/,
    );
    expect(hintFor(hour('a.log', 10), hour('b.log', 10), hour('db.log', '05'))).toMatch(
      /^xpg: db.log .* 5 hours before a.log[^\n]*\n$/,
    );
  });

  test('is not, with --zone, at the same hour, or among the hourly parts of one log', () => {
    expect(hintFor(hour('web.log', 10, 'Z'), '--zone', '+02:00', hour('db.log', 12))).toBe('');
    expect(hintFor(hour('web.log', 10, 'Z'), hour('db.log', 10))).toBe('');
    expect(hintFor(hour('app-10.log', 10), hour('app-11.log', 11))).toBe('');
  });
});

test.each([
  ['2026-03-01 UTC', 1],
  ['2026-03-01 +01:00', 2],
  ['2026-03-01 CET', 2],
  ['2026-03-01 Asia/Tokyo', 3],
  ['today UTC', 0],
])('TIME may be %s', (time, count) => {
  const path = log(
    'f',
    '2026-02-28T20:00:00Z a',
    '2026-02-28T23:30:00Z b',
    '2026-03-01T00:30:00Z c',
  );
  expect(xpgIn('America/New_York', '--since', time, '--count', path).stdout).toBe(`${count}\n`);
});

test('today in a zone starts at midnight there', () => {
  const midnight = Math.floor(Date.now() / 864e5) * 864e5;
  const path = log(
    'f',
    ...[-1000, 0].map((step) => `${new Date(midnight + step).toISOString()} x`),
  );
  for (const zone of ['Pacific/Kiritimati', 'Pacific/Pago_Pago'])
    expect(xpgIn(zone, '--since', 'today UTC', '--count', path).stdout).toBe('1\n');
});

test('a range of time does not change the patterns of a merge', () => {
  const flush = (clock, word) => at(clock, `INFO cache region ${word} was flushed`);
  const early = ['red', 'green', 'blue', 'black'].map((word) => flush('10:00:00', word));
  const paths = [
    log('a', ...early, flush('11:30:00', 'pink')),
    log('b', at('10:10:00', 'INFO up')),
  ];
  expect(
    xpgIn('UTC', '--merge', '--since', '11:00', '--count-by', 'pattern', ...paths).stdout,
  ).toBe('1\tcache region <*> was flushed\n');
});
