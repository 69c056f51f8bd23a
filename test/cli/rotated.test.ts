// Which files are a log's copies, and in what order they come.
import { appendFileSync, renameSync, utimesSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { liveName } from '../../src/text/input/follow/rotated-copies';
import { shell, start, useWarmProcess, xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';

useWarmProcess();

const HOUR = 3_600_000;
const START = Date.parse('2026-03-01T10:00:00Z');
const entry = (time, text) => `${new Date(time).toISOString()} INFO ${text}\n`;
const hour = (n) => [0, 1, 2].map((m) => entry(START + n * HOUR + m * 60_000, `h${n}`)).join('');
const prints = (stdout) => ({ status: 0, stdout, stderr: '' });
const rotated = (...args) => xpg('--rotated', '--stdout', ...args);
const touch = (name, time) => utimesSync(scratch(name), time / 1000, time / 1000);

/** Writes files that are given oldest first, and returns their text. */
function write(names, textOf = hour, timeOf = (n) => START + (100 - n) * HOUR) {
  names.forEach((name, n) => {
    const plain = name.replace(/\.zip$/, '');
    file(plain, name.endsWith('.gz') ? gzipSync(textOf(n)) : textOf(n));
    if (plain !== name) shell(`zip -qm ${name} ${plain}`);
    touch(name, timeOf(n));
  });
  return names.map((_, n) => textOf(n)).join('');
}

const UPWARDS = ['a.log.1', 'a.log.2', 'a.log.3', 'a.log'];
const DOWNWARDS = ['a.log.3', 'a.log.2', 'a.log.1', 'a.log'];
const RING = ['a.log.3', 'a.log.4', 'a.log.0', 'a.log.1', 'a.log.2', 'a.log'];
const trueTime = (n) => START + (n + 0.9) * HOUR;
const unstamped = (n) => `part ${'abcdefg'[n]}\n`;

test.each([
  ['b.log.2.gz', 'b.log'],
  ['app-2026-02-28-1.log.gz', 'app.log'],
  ['app-1.log.gz', 'app.log'],
  ['app.log-20260301.zip', 'app.log'],
  ['gc.log.2.current', 'gc.log'],
  ['syslog.1', 'syslog'],
  ['worker-1.log.3', 'worker-1.log'],
  ['worker-1-2026-02-28.log', 'worker-1.log'],
  ['worker-1.log', 'worker-1.log'],
  ['2026-03-01.log', '2026-03-01.log'],
  ['2026-03-15.log.gz', '2026-03-15.log'],
  ['10.0.0.1.log', '10.0.0.1.log'],
])('the live name of %s is %s', (name, live) => expect(liveName(name)).toBe(live));

describe('order', () => {
  test.each([
    [UPWARDS],
    [DOWNWARDS],
    [RING],
    [['a.log.2', 'a.log.4', 'a.log.1', 'a.log.3', 'a.log']],
    [['a-1.log.gz', 'a-2.log.zip', 'a-3.log.gz', 'a.log']],
  ])('stamps tell it for %s, named, in a folder or in an archive', (names) => {
    const whole = write(names.map((name) => `d/${name}`));
    expect(rotated('d/a.log')).toEqual(prints(whole));
    expect(rotated('--merge', 'd')).toEqual(prints(whole));
    if (names.some((name) => name.endsWith('.zip'))) return;
    shell('tar czf d.tgz d');
    expect(rotated('--merge', 'd.tgz')).toEqual(prints(whole));
  });

  test.each([[UPWARDS], [RING]])('modification times tell it for %s', (names) => {
    const whole = write(names, unstamped, trueTime);
    expect(rotated('a.log')).toEqual(prints(whole));
  });

  test.each([
    [DOWNWARDS],
    [['a.log-2026022723', 'a.log-20260301', 'a.log-2026030201', 'a.log']],
    [['a-2026-02-28-2.log.gz', 'a-2026-02-28-10.log.zip', 'a-2026-03-01-1.log.gz', 'a.log']],
    [['gc.log.3', 'gc.log.4', 'gc.log.0', 'gc.log.1', 'gc.log.2.current']],
  ])('names tell it for %s, after a copy that reset the times', (names) => {
    const whole = write(names, unstamped);
    expect(rotated(names.at(-1))).toEqual(prints(whole));
  });

  describe.each(['1970-01-01', '2019-02-14'])('with a clock that starts at %s', (date) => {
    test.each([[UPWARDS], [DOWNWARDS]])('%s keep their order', (names) => {
      const boot = entry(Date.parse(date), 'boot').repeat(5);
      let whole = write(names, (n) => boot + hour(n));
      expect(rotated('a.log').stdout).toBe(whole);
      whole = write(names, (n) => (n === 1 ? boot : hour(n)));
      expect(rotated('a.log').stdout).toBe(whole);
    });
  });

  test('names and true modification times outvote the stamps of one copy', () => {
    const whole = write(DOWNWARDS, (n) => hour(n === 1 ? -50 : n), trueTime);
    expect(rotated('a.log')).toEqual(prints(whole));
  });

  test('copies whose log is gone are one set', () => {
    const whole = write(['d/a.log.2.gz', 'd/a.log.1'], unstamped, () => START);
    expect(rotated('--merge', 'd').stdout).toBe(whole);
  });
});

describe('other logs', () => {
  const dealt = (n) => [0, 1, 2, 3].map((m) => entry(START + 3000 * m + 1000 * n, n)).join('');

  test('files that look like copies are named, and not read', () => {
    const others = ['w-1.log', 'w-2.log.gz', 'w.log.1.gz', 'w.log.2.lz4', 'w.log.old'];
    write(['w.log', ...others], dealt);
    file('w.log.1', hour(-1));
    const { status, stdout, stderr } = rotated('w.log');
    expect([status, stdout]).toEqual([0, hour(-1) + dealt(0)]);
    expect([...stderr.matchAll(/Left out (\S+):/g)].map(([, name]) => name).sort()).toEqual(others);
  });

  test.each([
    [['w.log', 'w-1.log', 'w-2.log']],
    [['w.log.gz', 'w-1.log.gz', 'w-2.log.gz']],
    [['w.1.log', 'w.2.log', 'w.3.log']],
  ])('%s run side by side, and are merged', (names) => {
    const lines = write(names, dealt).split(/(?<=\n)/);
    expect(rotated('--merge', ...names)).toEqual(prints(lines.sort().join('')));
  });
});

test.each([
  ['upwards', [1, 2, 3, 4, 5, 6], [7, 8, 9]],
  ['in a ring', [2, 3, 4, 0, 1], [2, 3, 4]],
  ['in a ring that starts again', [0, 1, 2, 3], [0, 1, 2]],
  ['upwards from none', [], [1, 2, 3]],
])('a followed log whose copies number %s gives each line once', async (_, old, added) => {
  const names = [...old.map((number) => `a.log.${number}`), 'a.log'];
  write(names, unstamped, trueTime);
  const path = scratch('a.log');
  const follower = start(script('xpg'), ['--follow', '--stdout', path]);
  let whole = unstamped(old.length);
  await expect.poll(() => follower.stdout).toBe(whole);
  for (const numbers of [added.slice(0, 2), added.slice(2)]) {
    follower.child.kill('SIGSTOP');
    for (const number of numbers) {
      touch('a.log', trueTime(10 + added.indexOf(number)));
      renameSync(path, `${path}.${number}`);
      file('a.log', `after ${number}\n`);
      whole += `after ${number}\n`;
    }
    follower.child.kill('SIGCONT');
    await expect.poll(() => follower.stdout).toBe(whole);
  }
});

test('a followed log that is zipped is not read again from the zip', async () => {
  const path = file('a.log', hour(0));
  const follower = start(script('xpg'), ['--follow', '--stdout', path]);
  await expect.poll(() => follower.stdout).toBe(hour(0));
  follower.child.kill('SIGSTOP');
  appendFileSync(path, hour(1));
  shell('zip -qm a-1.log.zip a.log');
  file('a.log', hour(2));
  follower.child.kill('SIGCONT');
  await expect.poll(() => follower.stdout).toBe(hour(0) + hour(1) + hour(2));
});
