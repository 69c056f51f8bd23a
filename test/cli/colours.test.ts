// Colours and alignment of --stdout, on a real terminal.
import { appendFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { shell, start } from '../support/commands';
import { file, numberedLines, script } from '../support/files';

const INFO = '2026-03-01 12:00:01 INFO café open';
const WARN = '2026-03-01 12:00:02 WARN disk low';
const ERROR = '2026-03-01 12:00:03 ERROR disk full';
const LOG = `${INFO}\n${WARN}\n${ERROR}\n    at write\n`;
const RED = (text) => `\x1b[31m${text}\x1b[0m`;
const YELLOW = (text) => `\x1b[33m${text}\x1b[0m`;
const marked = (text, word) => text.replace(word, `\x1b[7m${word}\x1b[27m`);

const piped = (words) => shell(`"$0" --stdout ${words}`).stdout;
const onTerminal = (words, env = '') =>
  shell(
    `XPG=$0 TERM=xterm NO_COLOR= ${env} script -qec '"$XPG" --stdout ${words}' /dev/null`,
  ).stdout.replaceAll('\r\n', '\n');

test('levels colour whole entries, and matches are marked', () => {
  file('a', LOG);
  expect(onTerminal('a')).toBe(`${INFO}\n${YELLOW(WARN)}\n${RED(ERROR)}\n${RED('    at write')}\n`);
  expect(onTerminal('--matches full a')).toBe(`*3 : ${RED(marked(ERROR, 'full'))} \n`);
  expect(onTerminal('--plain --matches CAFÉ a')).toBe(`${marked(INFO, 'café')}\n`);
});

test('matches that touch or overlap get one mark, and an empty one gets none', () => {
  file('a', 'é abcde aa\n');
  const terms = "--matches abc --matches bcd --matches a --matches 'x*' --regexp";
  expect(piped(`--color-output always --plain ${terms} a`)).toBe(
    `${marked(marked('é abcde aa', 'abcd'), 'aa')}\n`,
  );
});

test('a text with no levels is not coloured', () => {
  file('a', 'one\ntwo\n');
  expect(onTerminal('a')).toBe('one\ntwo\n');
});

test('NO_COLOR and never turn colours off, and always turns them on', () => {
  file('a', LOG);
  expect([
    piped('a'),
    onTerminal('a', 'NO_COLOR=1'),
    onTerminal('a', 'TERM=dumb'),
    onTerminal('--color-output never a'),
  ]).toEqual([LOG, LOG, LOG, LOG]);
  expect(onTerminal('--color-output always a', 'NO_COLOR=1')).toContain(RED(ERROR));
});

test('columns are aligned on a terminal only', () => {
  file('a', LOG);
  expect(onTerminal('--columns level,message a', 'NO_COLOR=1')).toBe(
    'info   café open\nwarn   disk low\nerror  disk full\n',
  );
  expect(
    piped('--color-output always --columns level,message --matches disk --level error a'),
  ).toBe(`${RED(marked('error\tdisk full', 'disk'))}\n`);
});

test('among columns, a term does not match in the code of a colour', () => {
  file('a', `${ERROR} at 31 m\n`);
  expect(piped("--color-output always --columns message --matches '\\d+' --regexp a")).toBe(
    `${RED(marked('disk full at 31 m', '31'))}\n`,
  );
});

test.each([
  'a',
  '--matches disk --context 1 a',
  '--plain --level warn a',
  '--merge a b',
  '--merge --matches disk a b',
])('without its colours, %s is what a pipe gets', (words) => {
  const odd = `${WARN} \x1b[32mdi\x1b[0msk\r\n${ERROR} ${'é'.repeat(300_000)}\n${INFO}\n`;
  file(
    'a',
    Buffer.concat([Buffer.from(`${LOG}${INFO}\n${INFO}\n${odd}${ERROR}`), Buffer.of(0xff)]),
  );
  file('b', LOG);
  const coloured = piped(`--color-output always ${words}`);
  expect(coloured).toContain('\x1b[31m');
  expect(stripVTControlCharacters(coloured) === piped(words)).toBe(true);
});

test('a log that is larger than the memory it passes through is coloured to its end', () => {
  file('a.gz', gzipSync(numberedLines(60_000, (line) => `${ERROR} ${'x'.repeat(300)} n${line}`)));
  const always = '"$0" --stdout --color-output always';
  expect(shell(`${always} a.gz | grep -c '31m2026'`).stdout).toBe('60000\n');
  expect(shell(`zcat a.gz | ${always} --matches n60000 - | grep -c '31m2026'`).stdout).toBe('1\n');
});

test('a followed log is coloured as it grows', async () => {
  const path = file('a', `${INFO}\n${WARN}\n`);
  const program = start(script('xpg'), ['--stdout', '--follow', '--color-output', 'always', path]);
  await expect.poll(() => program.stdout).toBe(`${INFO}\n${YELLOW(WARN)}\n`);
  appendFileSync(path, `${ERROR}\n`);
  await expect.poll(() => program.stdout).toBe(`${INFO}\n${YELLOW(WARN)}\n${RED(ERROR)}\n`);
});
