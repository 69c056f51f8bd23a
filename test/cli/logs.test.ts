// Entries, fields, filters and columns, through the command.
import { appendFileSync, utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { run, start, useWarmProcess, xpg } from '../support/commands';
import { file, numberedLines, script } from '../support/files';

useWarmProcess();

const LINES = [
  '2026-03-01 23:50:00 INFO started user=ann ms=5',
  '2026-03-01 23:55:00 ERROR failed user=Bob ms=120',
  'Traceback:',
  '  at work',
  '2026-03-02 00:05:00 WARN slow ms=99.5',
  '2026-03-02 00:10:00 CRITICAL gone user=bobby',
];
const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
const jsonOf = (...entries) => textOf(entries.map((entry) => JSON.stringify(entry)));
const LOG = textOf(LINES);
const ERROR_ROWS = `*2 : ${LINES[1]} \n 3 : Traceback: \n 4 :   at work \n*6 : ${LINES[5]} \n`;

function printed(content, ...args) {
  const { stdout, stderr } = xpg(...args, '--stdout', file('app.log', content));
  expect(stderr).toBe('');
  return stdout;
}

describe('filters', () => {
  test('keep the rows of each entry, and star the first', () => {
    expect(printed(LOG, '--level', 'error')).toBe(ERROR_ROWS);
  });

  test.each([
    ['--since 2026-03-01T23:55 --until 2026-03-02T00:05', '2 5'],
    ['--since 2026-03-02', '5 6'],
    ['--since 23:52', '2 5 6'],
    ['--since 23:52 --until 00:06', '2 5'],
    ['--zone +01:00 --since 2026-03-01T23:05:00Z', '5 6'],
    [`--zone Europe/Paris --until @${Date.UTC(2026, 2, 1, 22, 55) / 1000}`, '1 2'],
    ['--level crit', '6'],
    ['--level warn --not', '1'],
    ['--field user!=ann', '2 6'],
    ['--field user~=bob', '2 6'],
    ['--field user~~=^b --case', '6'],
    ['--field ms>=99.5', '2 5'],
    ['--field line>2', '5 6'],
    ['--matches work --context 1', '2'],
  ])('%s takes the entries at lines %s', (options, lines) => {
    expect(printed(LOG, ...options.split(' '), '--columns', 'line')).toBe(textOf(lines.split(' ')));
  });

  test('--count counts stars', () => {
    expect(xpg('--level', 'error', '--count', file('f', LOG)).stdout).toBe('2\n');
  });

  test('the status is 1 when no entry passes', () => {
    const result = xpg('--field', 'user=eve', '--stdout', file('f', LOG));
    expect(result).toEqual({ status: 1, stdout: '', stderr: '' });
  });

  test('--plain leaves out stars, numbers and empty rows', () => {
    expect(printed(LOG, '--field', 'ms=120', '--context', '1', '--plain')).toBe(
      textOf(LINES.slice(0, 5)),
    );
  });

  test('read a pipe', () => {
    expect(run('xpg', ['--level', 'error', '--stdout'], { input: LOG }).stdout).toBe(ERROR_ROWS);
  });

  test('read a compressed file', () => {
    expect(printed(gzipSync(LOG), '--level', 'error')).toBe(ERROR_ROWS);
  });

  test('follow a file, and an entry that goes on', async () => {
    const path = file('f', textOf(LINES.slice(0, 2)));
    const follower = start(script('xpg'), ['--level', 'error', '--follow', '--stdout', path]);
    await expect.poll(() => follower.stdout).toBe(`*2 : ${LINES[1]} \n`);
    appendFileSync(path, textOf(LINES.slice(2)));
    await expect.poll(() => follower.stdout).toBe(ERROR_ROWS);
  });

  test('find a key that the samples miss', () => {
    const log = numberedLines(40_000, (n) => JSON.stringify({ n, rare: n === 777 || undefined }));
    expect(printed(log, '--field', 'rare=true', '--columns', 'n,rare')).toBe('777\ttrue\n');
  });
});

describe('what a log lacks is an error that names what it has, with no rows first', () => {
  const log = numberedLines(40_000, (n) => JSON.stringify({ msg: 'hello', user: `u${n}` }));
  const failure = (what) => ({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`has no ${what}\\. Its fields are .*user`)),
  });

  test.each([
    ['--since today', 'timestamps'],
    ['--level warn --not', 'levels'],
    ['--field usr=1 --not', 'field "usr"'],
    ['--field .file=a --not', 'field ".file"'],
    ['--columns user,usr', 'field "usr"'],
  ])('%s', (options, what) => {
    expect(xpg(...options.split(' '), '--stdout', file('f', log))).toEqual(failure(what));
  });

  test('in a compressed file', () => {
    const path = file('f.gz', gzipSync(log));
    expect(xpg('--columns', 'usr', '--stdout', path)).toEqual(failure('field "usr"'));
  });

  test('but a level beside other columns is empty', () => {
    expect(printed(jsonOf({ msg: 'hello' }), '--columns', 'level,message')).toBe('\thello\n');
  });
});

test.each([
  ['--since', 'soon', 'is not a time'],
  ['--level', 'loud', 'loud'],
  ['--field', 'user', 'is not a test of a field'],
  ['--field', 'ms>fast', 'needs a number'],
  ['--field', 'level=loud', 'loud'],
  ['--columns', 'a,,b', 'is not a list of fields'],
  ['--zone', 'Mars/Base', 'Mars/Base'],
])('%s %s is refused', (option, value, message) => {
  expect(xpg(option, value, '--stdout', file('f', LOG))).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

describe('columns', () => {
  test('give the common fields between tabs', () => {
    expect(printed(LOG, '--level', 'fatal', '--columns', 'time,level,message,file,line')).toBe(
      '2026-03-02T00:10:00\tfatal\tgone user=bobby\tapp.log\t6\n',
    );
  });

  test('give an epoch in the local zone', () => {
    const path = file('f', jsonOf({ time: 1772370330480, msg: 'a' }));
    const env = { TZ: 'Europe/Paris' };
    expect(run('xpg', ['--columns', 'time', '--stdout', path], { env }).stdout).toBe(
      '2026-03-01T14:05:30.480+01:00\n',
    );
  });

  test("give syslog's fields, with the year worked back from the file's time", () => {
    const path = file('f', 'Dec 31 23:59:00 web sshd[7]: a\nJan  1 00:01:00 web cron[8]: b\n');
    utimesSync(path, new Date('2024-01-05'), new Date('2024-01-05'));
    expect(xpg('--columns', 'time,host,program,pid', '--stdout', path).stdout).toBe(
      '2023-12-31T23:59:00\tweb\tsshd\t7\n2024-01-01T00:01:00\tweb\tcron\t8\n',
    );
  });

  test("give an access log's fields, with a level from the status", () => {
    const line = (status) =>
      `10.0.0.1 - ann [01/Mar/2026:14:05:30 +0100] "GET /a HTTP/1.1" ${status} 12 "-" "curl"`;
    expect(printed(textOf([404, 503].map(line)), '--columns', 'level,ip,path,status,agent')).toBe(
      'warn\t10.0.0.1\t/a\t404\tcurl\nerror\t10.0.0.1\t/a\t503\tcurl\n',
    );
  });

  test('let no control character out raw', () => {
    expect(printed(jsonOf({ v: 'a\tb\nc\\d\x1b[0m\x9b' }), '--columns', 'v')).toBe(
      'a\\tb\\nc\\\\d\\x1b[0m\\x9b\n',
    );
  });

  test("take a leading dot for the log's own key", () => {
    const log = jsonOf({ level: 50, file: 'a.js', msg: 'x' });
    expect(printed(log, '--columns', 'level,.level,file,.file')).toBe('error\t50\tapp.log\ta.js\n');
  });

  test('join nested keys by dots, and give the rest for *', () => {
    const log = jsonOf({ msg: 'x', req: { id: 1, url: { path: '/a' } }, who: 'a b' });
    expect(printed(log, '--columns', 'message,req.id,*')).toBe('x\t1\treq.url.path=/a who="a b"\n');
  });

  test('keep the digits of large integers', () => {
    const log = '{"id":9007199254740992}\n{"id":9007199254740993}\n';
    expect(printed(log, '--field', 'id>9007199254740992', '--columns', 'id')).toBe(
      '9007199254740993\n',
    );
  });

  test('take the numbers that loggers write and JSON lacks', () => {
    const values = ['NaN', '-Infinity', '+Inf', '1.5E+3'];
    const log = textOf(values.map((value) => `{"n":${value}}`));
    expect(printed(log, '--columns', 'n')).toBe(textOf(values));
  });

  test('show bad, cut and too deep JSON as text', () => {
    const deep = `${'{"a":'.repeat(100)}1${'}'.repeat(100)}`;
    const odd = ['{"msg":oops}', '{"n":1.2.3}', '{"n":12ab}', '{"msg":"cu', deep, 'panic: no JSON'];
    const log = textOf(['{"msg":"one"}', ...odd, '{"msg":"two"}']);
    expect(printed(log, '--columns', 'message')).toBe(textOf(['one', ...odd, 'two']));
  });
});

test('a date in a message does not beat the stamps that lead a few entries of one second', () => {
  const lines = ['10', '11'].map(
    (hour) => `2026-03-01 10:00:00 INFO lease ends Mon Mar 2 ${hour}:00:00 UTC`,
  );
  expect(printed(textOf(lines), '--columns', 'time')).toBe('2026-03-01T10:00:00\n'.repeat(2));
});

test('a long run of digits is refused as a time', () => {
  const { status, stderr } = xpg('--since', `-${'1'.repeat(50)}_`, '--count', file('app.log', LOG));
  expect([status, stderr]).toEqual([2, expect.stringContaining('1111_')]);
});

test('a key with a slash is found where JSON escapes that', () => {
  expect(printed('{"a\\/b":7}\n', '--columns', 'a/b')).toBe('7\n');
});
