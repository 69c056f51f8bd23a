// --count-by with several keys, --stats and --output.
import { expect, test } from 'vitest';
import { linesOf } from '../../src/query/output/count-rows';
import { Histograms, MOST_EXACT_BINS } from '../../src/query/count/histograms';
import { Table } from '../../src/query/count/table';
import { run, useWarmProcess } from '../support/commands';
import { file } from '../support/files';

useWarmProcess();

const logOf = (entries, name = 'app.log') =>
  file(name, entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
const xpg = (words, ...paths) =>
  run('xpg', [...words.split(' '), ...paths], { env: { TZ: 'UTC' } });
const objects = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const time = '2026-01-05T10:00:00Z';
const small = [
  { time, level: 'info', msg: 'up', count: 1, 'a,b': 'x', ok: true, id: '7', ms: 0.1 },
  { time, level: 'info', msg: 'up', count: 1, 'a,b': 'x', ok: true, id: '7', ms: 0.2 },
  { time: '2026-01-05T10:02:00Z', level: 'error', msg: 'down', count: 2 },
];

test.each([
  [1, 'user,status', ''],
  [2, '1m,user', ''],
  [3, 'pattern,1m,status', '--level error '],
])('seed %i by %s agrees with a naive count', (seed, list, filter) => {
  const below = (most) => (seed = (seed * 48271) % 2147483647) % most;
  const entries = Array.from({ length: 30_000 }, (_, at) => ({
    time: new Date(Date.parse(time) + 20 * at).toISOString(),
    level: ['info', 'error'][below(2)],
    msg: ['disk is full', 'started'][below(2)],
    user: ['ann', 'bob', 'é,"', undefined][below(4)],
    status: [200, 404][below(2)],
    ms: below(9) ? (below(90_000) - 9000) / 100 : undefined,
  }));
  const keys = list.split(',');
  const groups = new Map();
  for (const entry of entries.filter(({ level }) => !filter || level === 'error')) {
    const fields = { ...entry, pattern: entry.msg, '1m': `${entry.time.slice(0, 16)}:00Z` };
    const name = JSON.stringify(Object.fromEntries(keys.map((key) => [key, fields[key] ?? null])));
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(entry.ms);
  }
  const expected = [...groups].map(([name, all]) => {
    const sorted = all.filter((ms) => ms !== undefined).sort((a, b) => a - b);
    const [p50, p99] = [0.5, 0.99].map((share) => sorted[Math.ceil(share * sorted.length) - 1]);
    const sum = sorted.reduce((total, ms) => total + Math.round(100 * ms), 0) / 100;
    return {
      ...JSON.parse(name),
      count: all.length,
      min: sorted[0],
      p50,
      p99,
      max: sorted.at(-1),
      sum,
    };
  });
  const rows = objects(xpg(`${filter}--count-by ${list} --stats ms --output json`, logOf(entries)));
  expect(new Set(rows)).toEqual(new Set(expected));
  expect(rows).toEqual(
    rows.toSorted((a, b) => (a['1m'] ?? '').localeCompare(b['1m'] ?? '') || b.count - a.count),
  );
});

test.each([
  ['a,b', '2\tx\n1\t\n'],
  ['a,b,level', '2\tx\tinfo\n1\t\terror\n'],
  [
    'count,ok,id --output json',
    '{".count":1,"ok":true,"id":"7","count":2}\n{".count":2,"ok":null,"id":null,"count":1}\n',
  ],
  [
    '1m --stats ms --output csv',
    'count,1m,min,p50,p99,max,sum\r\n2,2026-01-05T10:00:00Z,0.1,0.1,0.2,0.2,0.3\r\n0,2026-01-05T10:01:00Z,,,,,\r\n1,2026-01-05T10:02:00Z,,,,,\r\n',
  ],
])('--count-by %s', (words, stdout) => {
  expect(xpg(`--count-by ${words}`, logOf(small))).toMatchObject({ status: 0, stdout });
});

test('in JSON each value has its own type, in whatever order the values come', () => {
  const entries = ['200', 404, 'true', ['a'], { a: 1 }, '5', 5].map((v) => ({ msg: 'up', v }));
  for (const inOrder of [entries, entries.toReversed()])
    expect(objects(xpg('--count-by v --output json', logOf(inOrder)))).toEqual([
      { v: 5, count: 2 },
      ...['200', 404, ['a'], 'true', { a: 1 }].map((v) => ({ v, count: 1 })),
    ]);
});

test.each([
  ['1m,5m', 'at most one step'],
  ['level,level', 'twice'],
  ['level,nope', 'no field "nope"'],
  ['level --stats nope', 'no field "nope"'],
  ['level --stats nope --level info', 'no field "nope"'],
  ['level --stats ok', '"ok" is not one'],
])('--count-by %s is refused', (words, message) => {
  const { status, stdout, stderr } = xpg(`--count-by ${words}`, logOf(small));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});

test('a step of a merged log has its offset', () => {
  const paths = ['a.log', 'b.log'].map((name) => file(name, '2026-01-05 10:00:01 INFO up\n'));
  expect(objects(xpg('--merge --count-by 1h,level --output json', ...paths))).toEqual([
    { '1h': '2026-01-05T10:00:00+00:00', level: 'info', count: 2 },
  ]);
});

test('a terminal gets aligned counts and coloured levels', () => {
  const table = new Table({ by: [{ kind: 'field', key: 'level' }] });
  table.count(table.values[0].addText('info'), 120);
  table.count(table.values[0].addText('error'), 3);
  const answer = { table, keys: ['level'], clock: undefined };
  expect([...linesOf(answer, undefined, { isAligned: true, isColoured: true })]).toEqual([
    '120  info\n',
    '  3  \x1b[31merror\x1b[0m\n',
  ]);
});

test('percentiles of very many numbers are within 1%', () => {
  const histograms = new Histograms();
  const total = 2 * MOST_EXACT_BINS;
  for (let number = total; number > 0; number--) histograms.add(0, number, 1);
  expect(histograms.precision).toBe('rounded');
  for (const share of [0.5, 0.99])
    expect(Math.abs(histograms.percentiles(0, [share])[0] / (share * total) - 1)).toBeLessThan(
      0.01,
    );
});
