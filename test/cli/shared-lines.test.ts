// JSON whose entries share a line, and the field `source`.
import { appendFileSync, mkdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { EntrySplitter } from '../../src/text/input/json/entry-splitter';
import { start, useWarmProcess, xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';

useWarmProcess();

const entry = (n) => ({
  time: `2026-03-01T10:00:0${n}Z`,
  level: n % 2 ? 'info' : 'error',
  msg: 'a "},{" \\',
  user: `u${n}`,
  items: [{ a: 1 }, { a: 2 }],
});
const json = (value) => JSON.stringify(value);
const trail = (...numbers) => json({ Records: numbers.map(entry) });
const rows = (...args) =>
  xpg('--stdout', ...args)
    .stdout.trim()
    .replaceAll('\t', ':')
    .split('\n');
const users = (...args) => rows('--columns', 'line,user', ...args).join(' ');

test.each([
  ['an array', json([1, 2, 3].map(entry)), '1:u1 1:u2 1:u3'],
  ['an object around an array', trail(1, 2, 3), '1:u1 1:u2 1:u3'],
  ['one entry', trail(1), '1:u1'],
  [
    'other members',
    `${json({ id: 'x'.repeat(300), events: [1, 2].map(entry), next: 1 })}\n`,
    '1:u1 1:u2',
  ],
  ['documents run together', trail() + trail(1, 2) + trail(3), '1:u1 1:u2 1:u3'],
  ['a document on each line', `${trail(1, 2)}\r\n\r\n${trail(3, 4)}\r\n`, '1:u1 1:u2 3:u3 3:u4'],
  [
    'objects run together',
    `${json(entry(1))}${json(entry(2))}\n${json(entry(3))}`,
    '1:u1 1:u2 2:u3',
  ],
  ['ordinary lines', `${json(entry(1))}\n${json(entry(2))}\n`, '1:u1 2:u2'],
  [
    'ordinary lines with no time',
    `${json({ user: 'u', all: [1, 2].map(entry) })}\n`.repeat(2),
    '1:u 2:u',
  ],
  ['UTF-16', Buffer.from(`\ufeff${trail(1, 2)}`, 'utf16le'), '1:u1 1:u2'],
])('%s', (_, text, expected) => {
  expect(users(file('f', text))).toBe(expected);
  expect(users(file('f.gz', gzipSync(text)))).toBe(expected);
  expect(users('--merge', 'f')).toBe(expected);
});

test.each([
  ['a lost quote', trail(1, 2, 3).replace('"a":1', '"a:1'), /u1.* 1:u2 1:u3$/],
  ['a lost brace', trail(1, 2, 3).replace(']},{', '],{'), /u1.* 1:u2 1:u3$/],
  ['a cut before another document', trail(1, 2).slice(0, -49) + trail(3, 4), /^1:u1 .* 1:u3 1:u4$/],
  ['a cut first line', `${trail(1, 2).slice(0, -49)}\n${trail(3)}`, /^1:u1 .* 2:u3$/],
  ['a cut', trail(1, 2, 3).slice(0, -20), /^1:u1 1:u2 .*u3/],
])('%s spoils only its own entry', (_, text, expected) => {
  expect(users(file('f', text))).toMatch(expected);
});

test('the layout is the same wherever the chunks end, and drops nothing', () => {
  const bytes = Buffer.from(`${trail(1, 2)}\r\n${trail(3)}`);
  const splitter = () => new EntrySplitter({ kind: 'wrapped', key: 'Records' });
  const whole = splitter().split(bytes).toString();
  const bytewise = splitter();
  expect([...bytes].map((byte) => bytewise.split(Buffer.of(byte)).toString()).join('')).toBe(whole);
  expect(whole.replace(/(?<!\r)\n ?/g, '')).toBe(bytes.toString());
});

test("line numbers are the file's, and so is the text with no log option", () => {
  const text = `${trail(1, 2)}\n${trail(3, 4)}\n`;
  file('f', text);
  expect(xpg('--stdout', 'f').stdout).toBe(text);
  expect(rows('--count-by', 'line', 'f')).toEqual(['2:1', '2:2']);
  expect(users('--field', 'line=2', 'f')).toBe('2:u3 2:u4');
  expect(users('--line', '2', 'f')).toBe('2:u3 2:u4');
  expect(rows('--field', 'user=u3', 'f')).toEqual([`*2 :  ${json(entry(3))},`]);
});

test('entries are merged one by one', () => {
  file('a.gz', gzipSync(trail(1, 4)));
  file('b', trail(2, 3, 5));
  expect(users('--merge', 'a.gz', 'b')).toBe('1:u1 1:u2 1:u3 1:u4 1:u5');
});

test.each([[[]], [['--merge']]])('a follower splits what comes (%s)', async (options) => {
  const path = file('f', `${trail(1, 2)}\n`);
  const running = start(script('xpg'), [
    '--follow',
    '--stdout',
    '--columns',
    'line,user',
    ...options,
    path,
  ]);
  await expect.poll(() => running.stdout).toBe('1\tu1\n1\tu2\n');
  appendFileSync(path, `${trail(3, 4)}\n`);
  await expect.poll(() => running.stdout).toBe('1\tu1\n1\tu2\n2\tu3\n2\tu4\n');
});

test("source names a rotated set, and gives way to an entry's own key", () => {
  for (const folder of ['a', 'b']) mkdirSync(`${scratch()}/${folder}`);
  file('a/app.log.1.gz', gzipSync(`${json(entry(1))}\n`));
  file('a/app.log', `${json(entry(2))}\n${json({ ...entry(3), source: 'own' })}\n`);
  file('b/app.log', `${json(entry(4))}\n`);
  const all = ['--merge', 'a', 'b'];
  expect(rows('--count-by', 'source', ...all)).toEqual(['2:a/app.log', '1:b/app.log', '1:own']);
  expect(users('--field', 'source=a/app.log', ...all)).toBe('1:u1 1:u2');
  expect(users('--field', 'source!=a/app.log', ...all)).toBe('2:u3 1:u4');
  expect(rows('--columns', 'source,.source', 'a/app.log')).toEqual(['app.log:', 'own:own']);
  expect(rows('--columns', 'source', 'a/app.log.1.gz')).toEqual(['app.log']);
  expect(rows('--columns', '*', 'b/app.log')[0]).not.toContain('source');
});
