// Skeletons against a plain reference, the grouping of messages, and the field `pattern`.
import { appendFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseFieldTest } from '../../src/query';
import { fieldTestText, setTest } from '../../src/query/filter/entry-tests';
import { Region, kernel } from '../../src/text/kernel/kernel';
import { MARK, formOf } from '../../src/log/patterns/words';
import { run, shell, start, useWarmProcess, xpg } from '../support/commands';
import { countsIn, countsOfValues, printedCounts, seeded, textOf, wordOf } from '../support/counts';
import { file, script } from '../support/files';
import { idle, rowsOf, withDocument } from '../support/reference';

useWarmProcess();

const logOf = (messages) => textOf(messages.map((text) => `2026-03-01 10:00:00 INFO ${text}`));
const jsonOf = (messages) => textOf(messages.map((msg) => JSON.stringify({ level: 'info', msg })));
const filterOf = (pattern) => ({
  test: parseFieldTest(`pattern=${pattern}`),
  not: false,
  context: 0,
});
const NAMES = ['ann', 'bob', 'eve', 'joe'];

function expectedSkeleton(text) {
  const isValue = (piece, at) =>
    /[\d/\\]/.test(piece) ||
    text[at - 1] === '=' ||
    piece.length >= 64 ||
    (/[^.]\.[^.]/.test(piece) && !/[A-Z]/.test(piece));
  const bytes = Buffer.from(
    text.replace(/[^\0- "'(),:;<=>[\]{|}\x80-\uffff]+/g, (piece, at) =>
      isValue(piece, at) ? MARK : piece,
    ),
  );
  if (bytes.length < 640) return bytes.toString();
  let cut = Math.max(320, bytes.lastIndexOf(' ', 638) + 1);
  while (bytes[cut] >> 6 === 2) cut--;
  return bytes.toString('utf8', 0, cut) + MARK;
}

/** The bytes around the text would change its skeleton, if they were taken for a part of it. */
function skeletonOf(text) {
  const simd = kernel();
  const at = Region.window + simd.bytes.write('=', Region.window);
  simd.bytes.write(`${text}${'7'.repeat(70)}`, at);
  const length = simd.writeSkeleton(at, at + Buffer.byteLength(text), Region.skeleton);
  return simd.bytes.toString('utf8', Region.skeleton, Region.skeleton + length);
}

const anyPiece = fc.oneof(
  fc.constantFrom(' ', ' ', '=', '.', 'word', 'Name', 'a.b', '7', 'é', '中', '😀'),
  fc.nat(127).map((code) => String.fromCharCode(code)),
  fc.tuple(fc.constantFrom('x', '中'), fc.nat(140)).map(([each, count]) => each.repeat(count)),
  fc.integer({ min: 61, max: 65 }).map((count) => ` ${'y'.repeat(count)}`),
);
const anyMessage = (maxLength) =>
  fc.array(anyPiece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));

test("the kernel's skeleton is that of the reference", () =>
  fc.assert(
    fc.property(anyMessage(40), (text) => {
      expect(skeletonOf(text)).toBe(expectedSkeleton(text));
    }),
    { numRuns: 20 * fc.readConfigureGlobal().numRuns },
  ));

test.each([
  ['Mon ', 'Mon '.repeat(160).trim()],
  ['a.', 'a.'.repeat(320)],
  ['é', 'é'.repeat(640)],
  ['* ', '* '.repeat(320).trim()],
  [`${MARK}-- `, `${MARK}--`],
  [`(${MARK}`, `(${MARK}`.repeat(320)],
])('a skeleton that only repeats %j is no trap for the regular expressions', (piece, form) => {
  expect(formOf(piece.repeat(640 / piece.length))).toBe(form);
});

describe('grouping', () => {
  const patternsOf = (text) =>
    withDocument(text, 4096, async (document) =>
      countsIn(await printedCounts(document, 'pattern')).map(([pattern]) => pattern),
    );

  test.each([
    ['sent <*> to <*>', ['sent 5 KB to 10.0.0.1:80', 'sent 1.5 MB to db.example.org']],
    ['cannot read <*>', ['cannot read /etc/a', 'cannot read C:\\temp\\b', 'cannot read /é/josé']],
    ['peers are <*>', ['peers are 1', 'peers are 1, 2, 3', 'peers are 4 5']],
    ['lease ends <*>', ['lease ends Mon, 2 Mar', 'lease ends Fri Apr 3', 'lease ends 09:00 CEST']],
    ['login as who=<*>', ['ann', 'josé', 'Müller', 'Иван'].map((name) => `login as who=${name}`)],
    ['no mail for <*> today', NAMES.map((name) => `no mail for ${name} today`)],
    ['no such user <*>', ['no such user ann', 'no such user bob']],
    ['job <*> is done', ['job 17 is done', 'job nightly is done']],
    ['the cache has hit|<*>', ['the cache has hit|5', 'the cache has hit|6|7']],
    ['处理了<*>个请求', ['处理了5个请求', '处理了120个请求']],
    ['bell and tab', ['bell\x07and\ttab', 'bell \x7f and\x85tab', 'bell and\0tab']],
  ])('makes one pattern %s', async (pattern, messages) => {
    expect(await patternsOf(logOf(messages))).toEqual([pattern]);
  });

  test.each([
    [['the link is down', 'the link is up']],
    [['closed', 'opened', 'paused', 'resumed', 'waiting'].map((state) => `the session ${state}`)],
    [['get', 'list', 'put', 'scan'].map((verb) => `${verb} the table now`)],
    [['ready', 'steady']],
    [['disk is full', 'disk is full again']],
  ])('keeps apart %j', async (messages) => {
    expect(await patternsOf(logOf(messages))).toEqual(messages);
  });

  test('takes the first line of a message in JSON, however it is spelt', async () => {
    const log = `${jsonOf(['café 1 shut\n  at a', 'café 2 shut'])}{"msg":"caf\\u00e9 3 shut"}\n`;
    expect(await patternsOf(log)).toEqual(['café <*> shut']);
  });

  test('makes one value of the rest of a long message', async () => {
    const opening = 'long '.repeat(200);
    expect(await patternsOf(logOf([`${opening}tale`, `${opening}other story`]))).toEqual([
      `${'long '.repeat(127)}<*>`,
    ]);
  });
});

test('each printed pattern, as a filter, takes as many entries as were counted', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(anyMessage(5), fc.constantFrom('<*>', '5', '~= a', '\x9b', '\\t', '')), {
        minLength: 2,
        maxLength: 8,
      }),
      fc.constantFrom(jsonOf, (messages) => logOf(messages.map((m) => m.replace(/[\r\n]/g, '')))),
      (messages, write) =>
        withDocument(write(messages), 4096, async (document) => {
          const counts = countsIn(await printedCounts(document, 'pattern'));
          expect(counts.reduce((sum, [, count]) => sum + count, 0)).toBe(messages.length);
          for (const [pattern, count] of counts)
            expect((await rowsOf(document, [filterOf(pattern)])).match(/^\*/gm)).toHaveLength(
              count,
            );
        }),
    ),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 3) },
  ));

/** Four kinds of message, which only the whole log shows to be four. */
function smallLog() {
  const below = seeded(5);
  const kinds = [
    () => `no mail for ${wordOf(below(40))} today`,
    () => `read ${below(900)} bytes from C:\\logs\\${wordOf(below(9))}`,
    () => `odd\tsigns \x07 "é" $HOME \ufffd ${below(9)}`,
    () => '',
  ];
  return logOf(Array.from({ length: 300 }, () => kinds[below(kinds.length)]()));
}

/** The names of one family come before the 20,000th skeleton, and those of another after it. */
function variedLog(padding = '') {
  return logOf([
    ...NAMES.map((name) => `no mail for ${name} today`),
    ...Array.from({ length: 21_000 }, (_, index) => `made the queue ${wordOf(index)} ${padding}`),
    ...NAMES.map((name) => `a gift to ${name} today`),
    'no mail for zed today',
  ]);
}
const variedCounts = (ending = '') =>
  textOf([
    `21000\tmade the queue <*>${ending}`,
    '5\tno mail for <*> today',
    ...NAMES.map((name) => `1\ta gift to ${name} today`),
  ]);

test('patterns do not depend on the pieces in which the text comes', async () => {
  const text = smallLog();
  const length = Buffer.byteLength(text);
  const whole = await withDocument(text, 4096, (document) => printedCounts(document, 'pattern'));
  async function inPieces(document, grow) {
    const printed = printedCounts(document, 'pattern');
    for (let end = 50; end < length; end += 150) {
      grow(end, false);
      for (let turn = 0; turn < 10; turn++) await idle({});
    }
    grow(length, true);
    return printed;
  }
  expect(countsIn(whole)).toHaveLength(4);
  expect(await withDocument(text, 128, inPieces, 0)).toBe(whole);
});

describe('through the command', () => {
  const SLOW_PIPE = '{ head -2 f; sleep 0.5; tail -n +3 f; } | "$0" "$@"';

  test('every pattern can be pasted into --field, and --columns agrees', () => {
    file('f', smallLog());
    const { stdout } = xpg('--count-by', 'pattern', 'f');
    expect(countsIn(stdout)).toHaveLength(4);
    for (const [pattern, count] of countsIn(stdout))
      expect(xpg('--field', `pattern=${pattern}`, '--count', 'f')).toEqual({
        status: 0,
        stdout: `${count}\n`,
        stderr: '',
      });
    const column = xpg('--columns', 'pattern', '--stdout', 'f').stdout.split('\n').slice(0, -1);
    expect(countsOfValues(column)).toBe(stdout);
  });

  test('a filter does not change the patterns', () => {
    const args = ['--matches', 'ann', '--count-by', 'pattern'];
    const input = logOf(NAMES.map((name) => `no mail for ${name} today`));
    expect(run('xpg', args, { input }).stdout).toBe('1\tno mail for <*> today\n');
  });

  test.each([
    ['a file', '"$0" "$@" f'],
    ['a slow pipe', SLOW_PIPE],
    ['a compressed file', '"$0" "$@" f.gz'],
    ['a merge', '"$0" --merge "$@" f'],
  ])('%s is grouped by what its first 20,000 skeletons teach', (_, command) => {
    file('f', variedLog());
    file('f.gz', gzipSync(variedLog()));
    expect(shell(command, '--count-by', 'pattern').stdout).toBe(variedCounts());
    expect(shell(command, '--field', 'pattern=no mail for <*> today', '--count').stdout).toBe(
      '5\n',
    );
  });

  test('a pattern that comes after the 20,000th skeleton is still taken exactly', () => {
    file('f', variedLog() + logOf(['took 5 ms', 'took 5 ms and failed']));
    const count = (pattern) => xpg('--field', `pattern=${pattern}`, '--count', 'f').stdout;
    expect(count('took <*>')).toBe('1\n');
    expect(count('a gift to <*> today')).toBe('4\n');
  });

  test.each([
    ['pattern=zone <*> was flushed', '1 2'],
    ['pattern!=zone <*> was flushed', '3 4 5'],
    ['pattern=took <*>', '3'],
    ['pattern=took <*> and <*>', '4'],
    ['pattern=took 5 <*>', '3'],
    ['pattern=zone <*> was', ''],
    ['pattern=lost <*> [java.io.IOException]', '5'],
    ['pattern=lost <*> [java.io.EOFException]', ''],
    [fieldTestText(setTest('pattern', ['took <*>', 'zone <*> was flushed'])), '1 2 3'],
  ])('%s takes lines %s, whether or not the log has that pattern', (field, lines) => {
    const flushes = ['zone red was flushed', 'zone  deep blue was flushed'];
    const trace = 'lost touch\njava.io.IOException: reset';
    file('f', logOf([...flushes, 'took 5 ms', 'took 6 ms and failed', trace]));
    const { stdout } = xpg('--field', field, '--case', '--columns', 'line', '--stdout', 'f');
    expect(stdout.trim().split('\n').join(' ')).toBe(lines);
  });

  test.each([
    ['small', smallLog],
    ['varied', variedLog],
  ])('copies of a %s log have its patterns', (_, log) => {
    for (const name of ['a', 'b', 'c']) file(name, log());
    file('all', log().repeat(3));
    const countsOf = (...args) => countsIn(xpg('--count-by', 'pattern', ...args).stdout);
    const tripled = countsOf('a').map(([pattern, count]) => [pattern, 3 * count]);
    expect(countsOf('all')).toEqual(tripled);
    expect(countsOf('--merge', 'a', 'b', 'c')).toEqual(tripled);
  });

  test('one core and several give the same patterns', () => {
    file('f', variedLog(`at ${'7'.repeat(1700)}`));
    const oneCore = 'taskset -c "$(taskset -cp $$ | grep -o "[0-9]*$")" "$0" "$@" f';
    for (const command of [oneCore, '"$0" "$@" f'])
      expect(shell(command, '--count-by', 'pattern').stdout).toBe(variedCounts(' at <*>'));
    expect(xpg('--field', 'pattern=made the queue <*> at <*>', '--count', 'f').stdout).toBe(
      '21000\n',
    );
  });

  const follow = (pattern, ...names) =>
    start(
      script('xpg'),
      ['--follow', '--field', `pattern=${pattern}`, '--stdout', '--plain', ...names],
      { stdin: 'pipe' },
    );

  test('--follow tests new entries by the patterns that it has learnt', async () => {
    const first = logOf(NAMES.map((name) => `no mail for ${name} today`));
    const path = file('f', first);
    const follower = follow('no mail for <*> today', path);
    await expect.poll(() => follower.stdout).toBe(first);
    appendFileSync(path, logOf(['all is well', 'no mail for zed today']));
    await expect.poll(() => follower.stdout).toBe(first + logOf(['no mail for zed today']));
  });

  test('--follow tests the patterns of a pipe that is empty at first', async () => {
    const follower = follow('took <*>');
    for (const taken of [['took 5 ms'], ['took 5 ms', 'took 7 ms']]) {
      follower.child.stdin.write(logOf(['all is well', taken.at(-1)]));
      await expect.poll(() => follower.stdout).toBe(logOf(taken));
    }
  });
});
