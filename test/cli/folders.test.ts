// Folders as they are found on real machines: with links, nodes, stray bytes and the times of a copy.
import {
  copyFileSync,
  mkdirSync,
  renameSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { shell, start, useWarmProcess, xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';

useWarmProcess();

const START = Date.parse('2021-09-14T06:00:00Z');
const entries = (from, count, text = 'INFO sold') =>
  Array.from(
    { length: count },
    (_, n) => `${new Date(START + 1000 * (from + n)).toISOString()} ${text}\n`,
  ).join('');
const prints = (stdout) => ({ status: 0, stdout, stderr: '' });
const touch = (path, time) => utimesSync(path, time / 1000, time / 1000);

describe('a link', () => {
  function linked(top) {
    file(`${top}/store/0.log.2.gz`, gzipSync(entries(0, 2)));
    file(`${top}/store/0.log.1`, entries(2, 2));
    file(`${top}/store/0.log`, entries(4, 2));
    mkdirSync(scratch(`${top}/links`));
    symlinkSync('../store/0.log', scratch(`${top}/links/till.log`));
  }

  test("has its target's copies, and gives them its name", () => {
    linked('a');
    expect(xpg('--rotated', '--stdout', 'a/links/till.log')).toEqual(prints(entries(0, 6)));
    for (const folder of ['a/links', 'a'])
      expect(xpg('--count-by', 'source', folder)).toEqual(prints('6\ttill.log\n'));
  });

  test('that is followed loses nothing to copytruncate', async () => {
    linked('b');
    const running = start(script('xpg'), ['--follow', '--stdout', 'b/links/till.log']);
    await expect.poll(() => running.stdout).toBe(entries(4, 2));
    running.child.kill('SIGSTOP');
    renameSync(scratch('b/store/0.log.1'), scratch('b/store/0.log.2'));
    file('b/store/0.log.1', entries(4, 4));
    file('b/store/0.log', entries(8, 1));
    running.child.kill('SIGCONT');
    await expect.poll(() => running.stdout).toBe(entries(4, 5));
  });
});

describe('numbered files', () => {
  test.each([[[]], [['--merge']]])('are sources if their times overlap anywhere %s', (options) => {
    file('nodes/db.1.log', entries(0, 9000));
    file('nodes/db.2.log', entries(5000, 8000));
    expect(xpg(...options, '--count-by', 'source', 'nodes').stdout).toBe(
      '9000\tdb.1.log\n8000\tdb.2.log\n',
    );
  });

  test.each([[[]], [['--merge']]])('are one source if they follow each other %s', (options) => {
    file('copies/db.2.log', entries(0, 5000));
    file('copies/db.1.log', entries(5000, 5000));
    expect(xpg(...options, '--count-by', 'source', 'copies').stdout).toBe('10000\tdb.log\n');
  });

  test('are sources if they have copies', () => {
    for (const node of [1, 2]) file(`both/db.${node}.log.1`, entries(0, node));
    for (const node of [1, 2]) file(`both/db.${node}.log`, entries(10 * node, 1));
    expect(xpg('--count-by', 'source', 'both').stdout).toBe('3\tdb.2.log\n2\tdb.1.log\n');
  });
});

test('a log that quotes binary data is text', () => {
  file('bytes/web.log', entries(0, 3) + entries(3, 1, `WARN got ${'\0\x02\x10'.repeat(300)}`));
  file('bytes/core', Buffer.from(Array.from({ length: 5000 }, (_, n) => (n * n + 3 * n) % 251)));
  expect(xpg('--count-by', 'source', 'bytes')).toMatchObject({
    stdout: '4\tweb.log\n',
    stderr: expect.stringMatching(/^[^\n]*core: binary\.\n$/),
  });
});

test('an object under `source` leaves the field to the file, and its keys to the rest', () => {
  file('objects/a.log', '{"time":"2021-09-14T06:00:00Z","msg":"m","source":{"line":3}}\n');
  file('objects/b.log', '{"time":"2021-09-14T06:00:01Z","msg":"m","source":"till"}\n');
  expect(xpg('--columns', 'time,source,message,*', '--stdout', 'objects').stdout).toBe(
    '2021-09-14T06:00:00Z\ta.log\tm\tsource.line=3\n2021-09-14T06:00:01Z\ttill\tm\t\n',
  );
  expect(xpg('--columns', '.source', '--stdout', 'objects').stdout).toBe('{"line":3}\ntill\n');
});

test('a --zone-of that names none of the files is said once', () => {
  const paths = [file('x.log', entries(0, 1)), file('y.log', entries(0, 1))];
  const zones = ['--zone-of', 'y.log=UTC', '--zone-of', 'z.log=UTC'];
  expect(xpg(...zones, '--count', ...paths).stderr).toMatch(
    /^[^\n]*--zone-of names z\.log,[^\n]*\n$/,
  );
});

describe('stamps with no year', () => {
  const syslog = (...days) => days.map((day) => `${day} 06:00:00 hub cron[4]: ran\n`).join('');
  const daysIn = (folder) => {
    const { stdout, stderr } = xpg('--field', 'host=hub', '--columns', 'time', '--stdout', folder);
    return { days: stdout.match(/^.{10}/gm), stderr };
  };

  test('take the year of the dated logs in a copied folder', () => {
    const copied = Date.parse('2024-02-01T00:00:00Z');
    touch(file('copied/till.log', entries(0, 3)), copied);
    touch(file('copied/cron.1.gz', gzipSync(syslog('Dec 30', 'Jan  2'))), copied);
    touch(file('copied/cron', syslog('Sep 13', 'Sep 15')), copied);
    expect(daysIn('copied')).toEqual({
      days: ['2020-12-30', '2021-01-02', '2021-09-13', '2021-09-15'],
      stderr: expect.stringMatching(/cron names no year.* after till\.log.* 2021\.\n$/),
    });
  });

  test('keep their year beside a log that has long been idle', () => {
    touch(file('live/till.log', entries(0, 3)), START + 3000);
    touch(file('live/cron', syslog('Mar  5')), Date.parse('2024-03-05T06:00:01Z'));
    expect(daysIn('live')).toEqual({ days: ['2024-03-05'], stderr: '' });
  });
});

describe('a guess at day and month', () => {
  const dated = (day, count) => `${day}/06/2021 06:00:00 INFO ${'x'.repeat(200)}\n`.repeat(count);
  const LONG = dated('05', 60_000) + dated('25', 10);

  test.each([
    'cat dates | "$0" --count-by 1d',
    'gzip -c dates >dates.gz; "$0" --count-by 1d dates.gz',
    'gzip -c dates >dates.gz; "$0" --merge --count-by 1d dates.gz',
  ])('is said where only the start was seen: %s', (command) => {
    file('dates', LONG);
    expect(shell(command).stderr).toMatch(/taken as .*month.*start of a stream/);
  });

  test('is not said to a script where all was seen', () => {
    file('dates', dated('05', 3));
    expect(shell('cat dates | "$0" --count-by 1d').stderr).toBe('');
  });
});

describe('a rotation while the older copies are read', () => {
  const [OLDER, LIVE] = [entries(0, 100_000), entries(100_000, 100_000)];

  /** The output's pipe is left full, which holds xpg where it is until `rotate` has run. */
  async function readAround(folder, rotate, older = OLDER) {
    if (older) file(`${folder}/till.log.1`, older);
    const log = file(`${folder}/till.log`, LIVE);
    const running = start(script('xpg'), ['--stdout', folder]);
    await new Promise((resolve) => running.child.stdout.once('data', () => resolve(rotate(log))));
    await expect.poll(() => running.status).toBeDefined();
    return {
      status: running.status,
      stderr: running.stderr,
      isWhole: running.stdout === older + LIVE,
    };
  }

  function copyAndTruncate(log) {
    shell('[ ! -e "$1.1" ] || mv "$1.1" "$1.2"', log);
    copyFileSync(log, `${log}.1`);
    truncateSync(log);
  }

  const WHOLE = { status: 0, stderr: '', isWhole: true };

  test('loses nothing to copytruncate', async () => {
    expect(await readAround('cut', copyAndTruncate)).toEqual(WHOLE);
  });

  test('loses nothing if the copy is compressed', async () => {
    const rotate = (log) => (copyAndTruncate(log), shell('gzip "$1.1"', log));
    expect(await readAround('packed', rotate)).toEqual(WHOLE);
  });

  test('loses nothing if the open file is truncated, and outgrows its old size', async () => {
    const rotate = (log) => (copyAndTruncate(log), writeFileSync(log, entries(500_000, 110_000)));
    expect(await readAround('regrown', rotate, '')).toEqual(WHOLE);
  });

  test('is an error if no copy was taken', async () => {
    expect(await readAround('lost', (log) => truncateSync(log))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('till.log: The file was cut short'),
    });
  });
});
