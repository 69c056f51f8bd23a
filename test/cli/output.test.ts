import { isUtf8 } from 'node:buffer';
import { appendFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run, start, useWarmProcess, xpg } from '../support/commands';
import { file, script } from '../support/files';

useWarmProcess();

const LOG = [
  '2026-03-01 10:00:00 INFO up user=ann',
  '2026-03-01 10:01:00 ERROR down user=bob',
  '  at x',
  '2026-03-01 10:02:00 INFO =1+1',
  '',
].join('\n');

const objectsOf = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const json = (...args) => objectsOf(xpg('--output', 'json', ...args).stdout);

test('an entry comes whole, with its place and its fields', () => {
  file('a.log', LOG);
  expect(json('--matches', 'at x', 'a.log')).toEqual([
    {
      time: '2026-03-01T10:01:00',
      level: 'error',
      message: 'down user=bob',
      file: 'a.log',
      line: 2,
      fields: { user: 'bob' },
      text: '2026-03-01 10:01:00 ERROR down user=bob\n  at x',
    },
  ]);
});

test('values of JSON keep their types and digits', () => {
  const own = '"id":12345678901234567890,"a":{"b":[1,null]},"s":"7","ok":true';
  const path = file('log', `{"msg":"up",${own}}\n`);
  expect(xpg('--output', 'json', path).stdout).toContain(`"fields":{${own}}`);
  expect(xpg('--output', 'json', '--columns', 'id,level,*', path).stdout).toBe(
    '{"id":12345678901234567890,"level":null,"msg":"up","a.b":[1,null],"s":"7","ok":true}\n',
  );
});

test('a title and an empty line above the names of a table give no row', () => {
  const rows = [1, 2, 3].map((second) => `2026-03-01T12:00:0${second}Z,info,up\n`);
  const path = file('a.csv', `Export\n\ntime,level,msg\n${rows.join('')}`);
  expect(json(path).map(({ line }) => line)).toEqual([4, 5, 6]);
  expect(json('--columns', 'line', path)).toEqual([4, 5, 6].map((line) => ({ line })));
});

test.each([
  ['a&b', 'a\\u0026b'],
  ['C:\\tmp', 'C:\\\\tmp'],
])('--field finds the key %s, which is written %s', (key, written) => {
  const path = file('log', `{"msg":"up","${written}":1}\n{"msg":"down","${written}":2}\n`);
  expect(json('--field', `${key}=2`, '--columns', 'message', path)).toEqual([{ message: 'down' }]);
});

test('* keeps the keys that are written with escapes', () => {
  const path = file('log', '{"msg":"up","a\\u0026b":1,"C:\\\\tmp":"x","a\\u0026b":2}\n');
  const own = { 'a&b': 2, 'C:\\tmp': 'x' };
  expect(json('--columns', 'message,*', path)).toEqual([{ message: 'up', ...own }]);
  expect(json(path)[0].fields).toEqual(own);
});

test('* keeps a key that is named like a column', () => {
  const path = file('log', '{"msg":"up","file":"app.py","line":88}\n');
  expect(json('--columns', 'message,line,*', path)).toEqual([
    { message: 'up', line: 1, file: 'app.py', '.line': 88 },
  ]);
});

test('a cell is never a formula, and a number stays one', () => {
  const cells = ['=1+1', '+A1', '-x', '@SUM(1)', ' =2', '\t=3', '-5', '+1.5e3', 'a;=b'];
  const path = file('log', cells.map((v) => `${JSON.stringify({ msg: 'm', v })}\n`).join(''));
  expect(parse(xpg('--output', 'csv', '--columns', 'v', path).stdout).flat()).toEqual([
    'v',
    ...cells.slice(0, 6).map((cell) => `'${cell}`),
    ...cells.slice(6),
  ]);
});

test('whatever the bytes, JSON and CSV hold every line and agree', () => {
  const odd = fc.constantFrom(...Buffer.from('"\\,;=\t {}[]:é😀'), 1, 0x7f, 0xff, 0xc3, 0x61);
  const entries = fc.array(fc.array(fc.array(odd), { minLength: 1, maxLength: 3 }), {
    minLength: 20,
    maxLength: 60,
  });
  const check = (all) => {
    const lines = all.map((entry) =>
      entry.map((bytes, at) =>
        Buffer.from([...Buffer.from(at ? '  at ' : '2026-03-01 10:00:00 INFO x'), ...bytes]),
      ),
    );
    const path = file('log', Buffer.concat(lines.flat().flatMap((line) => [line, Buffer.of(10)])));
    const args = ['--encoding', 'utf-8', path];
    const texts = json(...args).map(({ text }) => text);
    expect(texts.map((text) => text.split('\n').length)).toEqual(all.map(({ length }) => length));
    const isText = (entry) => entry.every((line) => isUtf8(line));
    expect(texts.filter((_, at) => isText(lines[at]))).toEqual(
      lines.filter(isText).map((entry) => entry.join('\n')),
    );
    const rows = parse(xpg('--output', 'csv', ...args).stdout, { columns: true });
    expect(rows.map(({ text }) => text)).toEqual(texts);
    for (const { fields } of rows) expect(JSON.parse(fields)).toBeTypeOf('object');
  };
  fc.assert(fc.property(entries, check), { numRuns: 8 });
});

test('an entry stays whole across blocks and in a long line, through a pipe too', () => {
  const text = `2026-03-01 10:00:00 ERROR ${'x'.repeat(700_000)}${'\n  at y'.repeat(200_000)}`;
  const input = `${LOG}${text}\n${LOG}`;
  const piped = objectsOf(run('xpg', ['--output', 'json'], { input }).stdout);
  for (const entries of [json(file('log', input)), piped])
    expect([entries.length, entries[3].text === text]).toEqual([7, true]);
});

test('a line that is no JSON does not vanish among columns', () => {
  const path = file('log', '{"msg":"a"}\n{"msg":"b"}\npanic: no\n');
  expect(json('--columns', 'line', path).at(-1)).toEqual({ line: 3, text: 'panic: no' });
});

test.each(['json', 'csv', 'tsv'])('xpg reads its own %s as a log', (format) => {
  const saved = file('saved', xpg('--output', format, file('log', LOG)).stdout);
  expect(xpg('--level', 'error', '--columns', 'time,message', '--stdout', saved).stdout).toBe(
    '2026-03-01T10:01:00\tdown user=bob\n',
  );
});

test('the times of a merge are on one clock', () => {
  file('a', '2026-03-29 00:30:00Z INFO a\n2026-03-29 01:30:00.5Z INFO c\n');
  file('b', '2026-03-29 09:45:00+09:00 INFO b\n');
  const { stdout } = run('xpg', ['--merge', '--output', 'csv', '--columns', 'time', 'a', 'b'], {
    env: { TZ: 'Europe/Paris' },
  });
  expect(parse(stdout).flat()).toEqual([
    'time',
    '2026-03-29T01:30:00+01:00',
    '2026-03-29T01:45:00+01:00',
    '2026-03-29T02:30:00.5+01:00',
  ]);
});

test('several files go under one heading, which an error leaves out', () => {
  const paths = ['a', 'b'].map((name) => (file(name, LOG), name));
  const errors = ['--output', 'tsv', '--level', 'error'];
  expect(xpg(...errors, '--columns', 'file', ...paths).stdout).toBe('file\na\nb\n');
  expect(xpg(...errors, '--count', ...paths).stdout).toBe('count\tfile\n1\ta\n1\tb\n');
  expect(xpg(...errors, '--columns', 'nope', 'a')).toMatchObject({ stdout: '', status: 2 });
  expect(xpg('--output', 'tsv', '--level', 'fatal', '--columns', 'line', 'a').stdout).toBe(
    'line\n',
  );
});

test('a follower prints each entry as it comes', async () => {
  const path = file('log', LOG);
  const follower = start(script('xpg'), ['--follow', '--output', 'json', path]);
  await expect.poll(() => objectsOf(follower.stdout).length).toBe(3);
  appendFileSync(path, '2026-03-01 10:03:00 ERROR late\n  at z\n');
  await expect.poll(() => objectsOf(follower.stdout).at(-1).text).toMatch(/late\n {2}at z$/);
});
