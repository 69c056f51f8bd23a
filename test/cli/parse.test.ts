// --parse, through the command.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { useWarmProcess, xpg } from '../support/commands';
import { file } from '../support/files';

useWarmProcess();

const textOf = (...lines) => lines.map((line) => `${line}\n`).join('');
const QUERIES = textOf(
  '2026-03-01 10:00:00 INFO Query took 5 ms',
  '2026-03-01 10:00:01 WARN Query  took   900 ms user=ann',
  '2026-03-01 10:00:02 INFO up',
);
const PIPED = '<*>|<time>|<unit>|<level>|<message>';

function printed(...args) {
  const { stdout, stderr } = xpg('--stdout', ...args);
  expect(stderr).toBe('');
  return stdout;
}
const columns = (content, names, ...args) =>
  printed(...args, '--columns', names, file('app.log', content));

test('a number in a message is filtered, shown and counted', () => {
  const parse = ['--parse', 'took <ms> ms'];
  expect(columns(QUERIES, 'line,*', ...parse, '--field', 'ms>100')).toBe('2\tuser=ann ms=900\n');
  for (const route of [[], ['--merge']])
    expect(printed(...parse, ...route, '--count-by', 'ms', file('a.gz', gzipSync(QUERIES)))).toBe(
      '1\t\n1\t5\n1\t900\n',
    );
});

test('the message is tried first, with no escapes, and then the line', () => {
  const log = textOf(JSON.stringify({ msg: 'open "a b" now\nmore', id: 'x-7' }));
  const parse = ['--parse', '<verb> "<name>" <rest>', '--parse', '"x-<id>"'];
  expect(columns(log, 'verb,name,rest,id', ...parse)).toBe('open\ta b\tnow\t7\n');
  expect(columns(log, 'msg,message', '--parse', '<msg> ')).toBe('open\topen "a b" now\\nmore\n');
});

test('<time> starts entries, has its order voted, and orders a merge', () => {
  const a = textOf(
    'eu|02/03/2026 10:00:00|cart|w|slow|very',
    'rest',
    'eu|13/03/2026 10:00:00|cart|odd|x',
  );
  const b = textOf('us|2026-03-05 09:00:00|pay|error|down');
  expect(
    printed(
      '--parse',
      PIPED,
      '--columns',
      'time,level,message,*',
      '--merge',
      file('a', a),
      file('b', b),
    ),
  ).toBe(
    textOf(
      '2026-03-02T10:00:00\twarn\tslow|very\tunit=cart',
      '2026-03-05T09:00:00\terror\tdown\tunit=pay',
      '2026-03-13T10:00:00\t\tx\tunit=cart level=odd',
    ),
  );
});

test('<time> takes a whole stamp, blanks included', () => {
  expect(columns(QUERIES, 'word', '--parse', '<time> <*> <word> ')).toBe('Query\nQuery\n\n');
});

test('--regexp goes with the --parse or the --matches before it', () => {
  const parse = ['--parse', 'took +(?<ms>\\d+) ms( user=(?<who>.*))?', '--regexp'];
  const matches = ['--matches', 'Q.ery', '--regexp'];
  expect(columns(QUERIES, 'ms,who', ...parse, ...matches)).toBe('5\t\n900\tann\n');
  expect(columns(QUERIES, 'ms,who', ...matches, ...parse)).toBe('5\t\n900\tann\n');
});

test('one line far into a large log is enough', () => {
  const filler = QUERIES.repeat(40_000);
  const path = file('big.log', `${filler}2026-03-01 10:00:03 INFO lost 3 rows\n${filler}`);
  for (const filter of [
    ['--field', 'n=3'],
    ['--matches', 'lost'],
  ])
    expect(xpg('--parse', 'lost <n> rows', ...filter, '--count', path)).toMatchObject({
      stdout: '1\n',
      status: 0,
    });
});

test.each([
  [['--field', 'n>1', '--count']],
  [['--level', 'warn', '--count']],
  [['--matches', 'up', '--count']],
  [['--count-by', 'n']],
  [['--merge', '--stdout']],
])('a template that fits no line is an error with %j', (args) => {
  const { status, stderr } = xpg('--parse', 'lost <n> rows', ...args, file('app.log', QUERIES));
  expect(stderr).toContain('"lost <n> rows" fits no line');
  expect(status).toBe(2);
});

test.each([
  [['took'], 'has no placeholder'],
  [['took <*>'], 'has no named placeholder'],
  [['<a><*>'], 'nothing between <a> and <*>'],
  [['<a> <a>'], 'names <a> twice'],
  [['(?<a>.)'], 'Put --regexp after it'],
  [['(\\d+)', '--regexp'], 'has no named group'],
  [['(?<a>', '--regexp'], 'Bad regular expression'],
  [['(?<a>(a+)+)$', '--regexp'], 'takes too long'],
])('%j is refused', (args, cause) => {
  const path = file('app.log', `${'a'.repeat(60)}!\n`);
  const { status, stderr } = xpg('--parse', ...args, '--count-by', 'a', path);
  expect(stderr).toContain(cause);
  expect(status).toBe(2);
});

test('a payload in JSON is fitted without its envelope', () => {
  const entry = { log: 'cart|slow\n', stream: 'stdout', time: '2026-03-02T10:00:05Z' };
  expect(
    columns(textOf(JSON.stringify(entry)), 'time,message,*', '--parse', '<unit>|<message>'),
  ).toBe('2026-03-02T10:00:05Z\tslow\tstream=stdout unit=cart\n');
});

test("a template leaves the header's fields, and an access log's patterns, as they were", () => {
  const orders = file(
    'a',
    textOf('2026-03-01 10:00:00 ERROR [main] shop.Orders - order 7 lost').repeat(9),
  );
  expect(
    xpg('--parse', 'order <id> lost', '--columns', 'thread,id', '--stdout', orders).stdout,
  ).toBe('main\t7\n'.repeat(9));
  const access = file(
    'b',
    textOf('10.0.0.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a/7 HTTP/1.1" 502 3'),
  );
  expect(xpg('--parse', '/a/<id> ', '--count-by', 'pattern', access).stdout).toBe(
    '1\tGET /a/<*> 502\n',
  );
});
