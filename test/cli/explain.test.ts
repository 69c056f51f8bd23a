// --explain says how a file is read, and --syntax overrules that.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { run, useWarmProcess, xpg } from '../support/commands';
import { file } from '../support/files';
import { WRITERS, seededEntries, written } from '../support/syntax-samples';

useWarmProcess();

const textOf = (name) => written(WRITERS[name], seededEntries(50)).text;
const explained = (...args) =>
  xpg('--explain', '--output', 'json', ...args)
    .stdout.trimEnd()
    .split('\n')
    .map((row) => JSON.parse(row));
const syntaxesIn = ({ syntax }) => syntax.match(/\w+(?=: )/g);

test('it names each part, and how many lines fit', () => {
  const line = (n) =>
    `{"ts":"01/02/2026 10:00:0${n}","sev":"${n ? 'info' : 'error'}","msg":"up"}\n`;
  file('app.log', `${line(0)}${line(1)}stray\n${line(2)}`);
  expect(run('xpg', ['--explain', 'app.log'], { env: { TZ: 'Asia/Tokyo', LC_ALL: 'C' } })).toEqual({
    status: 0,
    stderr: '',
    stdout: `app.log
  syntax     json: 75% of the sampled lines are JSON objects.
  timestamp  The key "ts", such as "01/02/2026 10:00:00".
             It is read as month, day, year, clock, and 100% of the entries have one.
             Its dates could be read in more than one order, and are taken as month, day, year.
  zone       The local one, Asia/Tokyo, since the log names none. --zone changes that.
  level      The key "sev", such as "error".
             The sampled entries have info 67%, error 33%.
  message    The key "msg", such as "up".
  fit        75% of 4 sampled lines fit: 3 start an entry, and 0 go on with one. The others are read as part of the entry before them.

`,
  });
});

test.each([
  ['text', ['plain']],
  ['logfmt', ['logfmt']],
  ['tsv', ['csv']],
  ['JSON in CRI', ['cri', 'json']],
  ['text in Docker', ['docker', 'plain']],
  ['stern', ['prefix', 'json']],
  ['JSON in syslog', ['syslog', 'json']],
])('%s is %j, and reads the same when that is asked for', (name, syntaxes) => {
  const path = file('log', textOf(name));
  expect(syntaxesIn(explained(path)[0])).toEqual(syntaxes);
  expect(xpg('--syntax', syntaxes[0], '--output', 'json', path)).toEqual(
    xpg('--output', 'json', path),
  );
});

test('it reads a folder, a compressed file and a pipe, and names a missing file', () => {
  file('logs/a.log.gz', gzipSync(textOf('json').repeat(2000)));
  file('logs/b.log', '');
  expect(explained('logs').map(({ file, syntax }) => [file, syntax.slice(0, 4)])).toEqual([
    ['a.log.gz', 'json'],
    ['b.log', 'None'],
  ]);
  expect(run('xpg', ['--explain'], { input: textOf('csv') }).stdout).toMatch(/syntax +csv: /);
  expect(xpg('--explain', 'nothing')).toMatchObject({ status: 2, stderr: /nothing/ });
});

test('a syntax holds for the files after it, or for one source', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => file(`logs/${name}.log`, textOf('csv')));
  const firsts = (...args) => explained(...args).map((each) => syntaxesIn(each)[0]);
  expect(firsts(a, '--syntax', 'plain', b, '--syntax', 'auto', c)).toEqual(['csv', 'plain', 'csv']);
  expect(firsts('--syntax-of', 'b.log=plain', 'logs')).toEqual(['csv', 'plain', 'csv']);
  const users = xpg(
    '--syntax-of',
    'b.log=plain',
    '--field',
    'user~=u',
    '--count-by',
    'file',
    'logs',
  );
  expect(users.stdout).toBe('50\ta.log\n50\tc.log\n');
});

test('a syntax that is unknown, comes last or fits no line is told of', () => {
  const path = file('log', textOf('text'));
  expect(xpg('--syntax', 'xml', '--count', path).stderr).toMatch(/not a syntax.*json, logfmt/);
  expect(xpg('--count', path, '--syntax', 'json').stderr).toMatch(/files after it/);
  expect(xpg('--syntax', 'cri', '--level', 'info', '--count', path).stderr).toMatch(
    /No line can be read as cri, so it is read as plain/,
  );
});
