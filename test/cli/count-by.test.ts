// --count-by, through the command.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { run, shell, useWarmProcess, xpg } from '../support/commands';
import {
  SYNTAXES,
  countsIn,
  countsOfValues,
  expectedCounts,
  seededLog,
  textOf,
} from '../support/counts';
import { file } from '../support/files';

useWarmProcess();

const jsonOf = (...entries) => textOf(entries.map((entry) => JSON.stringify(entry)));
const logAt = (...stamps) => textOf(stamps.map((stamp) => `${stamp} INFO up`));

function printed(args, options = {}) {
  const { status, stdout, stderr } = run('xpg', args, { env: { TZ: 'UTC' }, ...options });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

function counted(content, key, TZ = 'UTC') {
  return printed(['--count-by', key, file('app.log', content)], { env: { TZ } });
}

describe('the counts are those of the reference', () => {
  const { text, entries } = seededLog('json', 400);

  test.each(SYNTAXES)('for a file of %s', (syntax) => {
    const log = seededLog(syntax, 400);
    expect(counted(log.text, 'user')).toBe(expectedCounts(log.entries, 'user'));
  });

  test('for a pipe, after a filter', () => {
    expect(printed(['--level', 'error', '--count-by', '30s'], { input: text })).toBe(
      expectedCounts(
        entries.filter(({ level }) => level === 'error'),
        '30s',
      ),
    );
  });

  test('for a compressed file', () => {
    expect(printed(['--count-by', 'message', file('f.gz', gzipSync(text))])).toBe(
      expectedCounts(entries, 'message'),
    );
  });

  describe.each(['--merge', '--rotated'])('with %s', (option) => {
    test.each(['user', 'level', 'file', 'line', '5m'])('by %s', (key) => {
      const older = seededLog('text', 300, 2);
      file('app.log', text);
      file('app.log.1.gz', gzipSync(older.text));
      const names = option === '--merge' ? ['app.log', 'app.log.1.gz'] : ['app.log'];
      const all = [
        ...entries.map((entry) => ({ ...entry, file: 'app.log' })),
        ...older.entries.map((entry) => ({ ...entry, file: 'app.log.1.gz' })),
      ];
      expect(printed([option, '--count-by', key, ...names])).toBe(expectedCounts(all, key));
    });
  });

  test('for enough text to need the workers, and more than a pipe keeps in memory', () => {
    const log = seededLog('logfmt', 2000);
    const copies = Math.ceil(36e6 / log.text.length);
    const times = (rows) => rows.replace(/^\d+/gm, (count) => String(count * copies));
    file('big.log', log.text.repeat(copies));
    expect(printed(['--count-by', 'user', 'big.log'])).toBe(
      times(expectedCounts(log.entries, 'user')),
    );
    const traced = log.entries.filter(({ lines }) => lines.length > 1);
    expect(shell('cat big.log | "$0" --matches "at end" --count-by 5m').stdout).toBe(
      times(expectedCounts(traced, '5m')),
    );
  });
});

describe('values', () => {
  test('that tie come in the order of their bytes', () => {
    const values = ['😀', 'ｚ', 'b', '9', 'é', '10', 'B', 'ab', 'a'];
    expect(counted(jsonOf(...values.map((v) => ({ v }))), 'v')).toBe(
      textOf(['10', '9', 'B', 'a', 'ab', 'b', 'é', 'ｚ', '😀'].map((value) => `1\t${value}`)),
    );
  });

  test('have their control characters escaped', () => {
    expect(counted(jsonOf({ v: 'a\tb\nc\\d\x1b[2J' }, { v: 'z' }), 'v')).toBe(
      '1\ta\\tb\\nc\\\\d\\x1b[2J\n1\tz\n',
    );
  });

  test('are one however JSON spells them', () => {
    expect(counted('{"v":"\\u00e9"}\n{"v":"é"}\n{"v":5}\n{"v":"5"}\n', 'v')).toBe('2\t5\n2\té\n');
  });

  test('that are empty count with the entries that lack the key', () => {
    expect(counted(`${jsonOf({ v: '' }, { w: 1 }, { v: 'a' }, { w: 2 })}{"v":\n`, 'v')).toBe(
      '4\t\n1\ta\n',
    );
  });

  test("are the log's own after a dot", () => {
    expect(counted(jsonOf({ level: 30 }, { level: 30 }, { level: 50 }), '.level')).toBe(
      '2\t30\n1\t50\n',
    );
  });

  test('of a key that the samples miss are found', () => {
    const values = Array.from({ length: 30_000 }, (_, index) => (index === 12_345 ? 7 : undefined));
    const lines = values.map((b) => JSON.stringify({ msg: 'up', a: { b } }));
    expect(counted(textOf(lines), 'a.b')).toBe(countsOfValues(values));
  });

  test('past a million are left out, and the counts of the others stay exact', () => {
    const { status, stdout, stderr } = shell(
      '{ seq -f v=%.0f 1000003; echo v=7; echo v=1000002; } | "$0" --count-by v > out; s=$?; head -2 out; wc -l < out; exit $s',
    );
    expect({ status, stdout }).toEqual({ status: 2, stdout: '2\t7\n1\t1\n1000000\n' });
    expect(stderr).toMatch(/"v" has more than a million values.* 4 entries/);
  });
});

describe('steps', () => {
  const epochs = (first, count) =>
    jsonOf(
      ...Array.from({ length: count }, (_, hour) => ({
        ts: Date.parse(first) / 1000 + 3600 * hour,
        msg: 'up',
      })),
    );

  test('keep the zone of the stamps, and bring other offsets to it', () => {
    const log = logAt(
      '2026-03-01T10:10:00+05:30',
      '2026-03-01T10:59:59+05:30',
      '2026-03-01T06:30:00Z',
    );
    expect(counted(log, '1h', 'Europe/Paris')).toBe(
      '2\t2026-03-01T10:00:00+05:30\n0\t2026-03-01T11:00:00+05:30\n1\t2026-03-01T12:00:00+05:30\n',
    );
  });

  test('of less than a second have a fraction', () => {
    expect(counted(logAt('2026-03-01 10:00:00.499', '2026-03-01 10:00:00.500'), '500ms')).toBe(
      '1\t2026-03-01T10:00:00.000\n1\t2026-03-01T10:00:00.500\n',
    );
  });

  test('of epochs start on the local hour', () => {
    expect(counted(epochs('2026-03-01T10:00Z', 2), '1h', 'Asia/Kolkata')).toBe(
      '1\t2026-03-01T15:00:00+05:30\n1\t2026-03-01T16:00:00+05:30\n',
    );
  });

  test('leave out the hour that the clocks skip', () => {
    expect(counted(epochs('2026-03-29T00:00Z', 2), '1h', 'Europe/Paris')).toBe(
      '1\t2026-03-29T01:00:00+01:00\n1\t2026-03-29T03:00:00+02:00\n',
    );
  });

  test('tell apart the two hours when the clocks go back', () => {
    expect(counted(epochs('2026-10-25T00:00Z', 2), '1h', 'Europe/Paris')).toBe(
      '1\t2026-10-25T02:00:00+02:00\n1\t2026-10-25T02:00:00+01:00\n',
    );
  });

  test('of a day start at midnight when the clocks change', () => {
    expect(counted(epochs('2026-10-24T22:00Z', 26), '1d', 'Europe/Paris')).toBe(
      '25\t2026-10-25T00:00:00+02:00\n1\t2026-10-26T00:00:00+01:00\n',
    );
  });

  test('of a merge are on the local clock', () => {
    file('a.log', logAt('2026-03-01T10:10:00+05:30', '2026-03-01T10:20:00+05:30'));
    file('b.log', logAt('2026-03-01 05:10:00', '2026-03-01 05:20:00'));
    const args = ['--merge', '--count-by', '1h', 'a.log', '--zone', 'UTC', 'b.log'];
    expect(printed(args, { env: { TZ: 'Europe/Paris' } })).toBe(
      '2\t2026-03-01T05:00:00+01:00\n2\t2026-03-01T06:00:00+01:00\n',
    );
  });

  test('are followed by the entries that have no time', () => {
    const time = '2026-03-01T10:00:00Z';
    expect(counted(jsonOf({ time }, { msg: 'a' }, { time }, { time }), '1m')).toBe(
      `3\t${time}\n1\t\n`,
    );
  });

  test('are refused for one absurd date, unless a filter leaves it out', () => {
    file('f', logAt('2026-03-01 10:00:00', '1970-01-01 00:00:05', '2026-03-01 10:00:30'));
    expect(xpg('--count-by', '1m', 'f')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(
        'million time steps, from 1970-01-01T00:00:00 to 2026-03-01T10:00',
      ),
    });
    expect(printed(['--since', '2026-01-01', '--count-by', '1m', 'f'])).toBe(
      '2\t2026-03-01T10:00:00\n',
    );
  });
});

describe('the status', () => {
  test.each([
    ['an empty file', '', '--count-by user'],
    ['an empty file, by time', '', '--count-by 1h'],
    ['filters that take nothing', 'a user=ann\n', '--matches zebra --count-by user'],
  ])('is 1 for %s', (_, content, options) => {
    const result = xpg(...options.split(' '), file('f', content));
    expect(result).toEqual({ status: 1, stdout: '', stderr: '' });
  });

  test.each([
    ['--count-by usr', 'no field "usr". Its fields are message, pattern, file, line, user.'],
    ['--matches a --count-by usr', 'no field "usr"'],
    ['--count-by level', 'no levels'],
    ['--count-by 5m', 'no timestamps'],
    ['--count-by 0s', 'The step "0s"'],
    ['--count-by 1month', 'Give the step in days'],
    ['--count-by 1y', 'Give the step in days'],
    ['--count-by=', 'needs a field'],
    ['--count-by user --count-by line', 'Give --count-by once'],
    ['--count-by user --count', 'not both'],
    ['--count-by user --follow', 'a followed file has no end'],
  ])('is 2 for %s', (options, message) => {
    const result = xpg(...options.split(' '), file('f', 'a user=ann\n'));
    expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('is 2 for a missing file, and the others are counted under their names', () => {
    file('f', 'a user=ann\n');
    const { status, stdout, stderr } = xpg('--count-by', 'user', 'gone', 'f');
    expect({ status, stdout }).toEqual({ status: 2, stdout: '==> f <==\n1\tann\n' });
    expect(stderr).toContain('gone');
  });

  test('is 2 for a compressed file that is cut short, after the counts of what it holds', () => {
    const whole = gzipSync(seededLog('json', 2000).text);
    const { status, stdout, stderr } = xpg(
      '--count-by',
      'level',
      file('f.gz', whole.subarray(0, 5000)),
    );
    expect(status).toBe(2);
    expect(countsIn(stdout)[0][0]).toBe('info');
    expect(stderr).toContain('f.gz');
  });
});

test.each([
  ['--count', '--level warn --count', '2\n', '1\n'],
  ['--count-by', '--count-by level', '2\twarn\n', '1\twarn\n'],
])('%s ignores --line, and says so only on a terminal', (option, words, whole, part) => {
  file('a', '2026-03-01 10:00:00 WARN one\n2026-03-01 10:00:01 WARN two\n');
  expect(shell(`"$0" +2 ${words} a`)).toMatchObject({ status: 0, stdout: whole, stderr: '' });
  expect(shell(`XPG=$0 script -qec '"$XPG" +2 ${words} a' /dev/null`).stdout).toContain(
    `${option} ignores --line. To count from there, give --field 'line>=2'.`,
  );
  expect(shell(`"$0" --field 'line>=2' ${words} a`).stdout).toBe(part);
});
