import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { run, shell, start } from '../support/commands';
import { AWKWARD_NAME, file, scratch, script } from '../support/files';
import { SshHosts } from '../support/ssh';

let hosts;
beforeEach(() => void (hosts = new SshHosts(scratch('ssh')).add('web1')));
afterEach(() => hosts.close());

const at = (second, text = `INFO line ${second}`) =>
  `${new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString()} ${text}\n`;
const lines = (from, to) => Array.from({ length: to - from }, (_, n) => at(from + n)).join('');
const prints = (stdout) => ({ status: 0, stdout, stderr: '' });
const xpg = (...args) => run('xpg', args, { env: { ...hosts.env, TZ: 'UTC' } });
const on = (name, host = 'web1') => `${host}:${scratch(name)}`;
const follow = (...args) =>
  start(script('xpg'), ['--follow', '--stdout', ...args], { env: hosts.env });

function writeFolder() {
  file('r/app.log.2.gz', gzipSync(at(0)));
  file('r/app.log.1', at(2));
  file('r/app.log', at(4, 'ERROR down'));
  file('r/db/db.log', at(1) + at(3));
  return lines(0, 4) + at(4, 'ERROR down');
}

describe('reading', () => {
  test('a file, with and without its copies', () => {
    writeFolder();
    expect(xpg('--stdout', on('r/app.log'))).toEqual(prints(at(4, 'ERROR down')));
    expect(xpg('--rotated', '--stdout', on('r/app.log'))).toEqual(
      prints(at(0) + at(2) + at(4, 'ERROR down')),
    );
  });

  test('folders are one log, whose sources start with the host', () => {
    const whole = writeFolder();
    expect(xpg('--stdout', on('r'))).toEqual(prints(whole));
    const { stdout } = xpg('--count-by', 'source', on('r'), on('r/db', 'web2'));
    expect(stdout.trim().split('\n').sort()).toEqual([
      '2\tweb1:db.log',
      '2\tweb2:db.log',
      '3\tweb1:app.log',
    ]);
  });

  test('a file that is named twice, or also by its folder, is read once', () => {
    file('r/a.log', at(0));
    expect(xpg('--merge', '--stdout', on('r/a.log'), on('r'), on('r/a.log'))).toEqual(
      prints(at(0)),
    );
  });

  test('archives, and a file that is large enough to be compressed on the way', () => {
    const whole = writeFolder();
    shell('tar cJf r.tar.xz r; zip -qr r.zip r');
    for (const name of ['r.tar.xz', 'r.zip'])
      expect(xpg('--merge', '--rotated', '--stdout', on(name))).toEqual(prints(whole));
    file('large', lines(0, 40_000));
    expect(xpg('--stdout', on('large')).stdout === lines(0, 40_000)).toBe(true);
  });

  test('a compressed file whose name does not say so', () => {
    const packed = gzipSync(lines(0, 5000));
    file('d/plain-name', packed);
    expect(xpg('--count', on('d'))).toEqual(prints('5000\n'));
  });

  test('~ and relative paths start in the home folder', () => {
    file(join(hosts.homeOf('web1').slice(scratch().length), '-logs/a.log'), at(0));
    for (const path of ['~/-logs/a.log', '-logs/a.log', '-logs/', '~', ''])
      expect(xpg('--stdout', `web1:${path}`), path).toEqual(prints(at(0)));
  });

  test.each(['sh', 'bash', 'zsh', 'fish'])('odd paths stay text, with %s to log in', (login) => {
    hosts.add('web1', { shell: login });
    const folder = `$(touch ran) \`touch ran\`; * \\n %s\n${AWKWARD_NAME}`;
    file(`${folder}/${AWKWARD_NAME}`, at(0));
    file(`${folder}/two\nlines`, at(1));
    file('other/a.log', at(2));
    expect(xpg('--stdout', on(folder))).toEqual(prints(lines(0, 2)));
    expect(existsSync(join(hosts.homeOf('web1'), 'ran'))).toBe(false);
  });

  test('a host name is no option, and no shell code', () => {
    file('a.log', at(0));
    for (const host of ['-V', '-Eran', 'a;touch ran', '$(touch ran)'])
      xpg('--stdout', '--', on('a.log', host));
    expect(readdirSync(scratch()).sort()).toEqual(['a.log', 'ssh']);
  });

  test('a local file of the same name wins', () => {
    file('web1:x', at(0));
    expect(xpg('--stdout', 'web1:x')).toEqual(prints(at(0)));
    expect(hosts.attemptsAt('web1')).toBe(0);
  });

  test('a host with few tools is read over one connection, and nothing is written there', () => {
    const whole = writeFolder();
    mkdirSync(scratch('far-tmp'));
    hosts.add('web1', {
      tools: ['sh', 'cat', 'find', 'head', 'tail', 'ls', 'date'],
      env: { TMPDIR: scratch('far-tmp') },
    });
    const state = () => shell(`find r far-tmp ${hosts.homeOf('web1')} -printf '%p %s %C@\\n'`);
    const before = state();
    expect(xpg('--stdout', on('r'))).toEqual(prints(whole));
    expect(state()).toEqual(before);
    expect(hosts.attemptsAt('web1')).toBe(1);
  });

  test("stamps with no zone take the host's, unless --zone names one", () => {
    hosts
      .add('tokyo', { env: { TZ: 'Asia/Tokyo' } })
      .add('york', { env: { TZ: 'America/New_York' } });
    file('a.log', '2026-07-01 19:00:00 INFO summer\n');
    file(
      'b.log',
      ['09', '11', '22', '23'].map((hour) => `2026-07-01T${hour}:30:00Z INFO b\n`).join(''),
    );
    const order = (...args) =>
      xpg('--merge', '--columns', 'message', '--stdout', 'b.log', ...args).stdout.replaceAll(
        '\n',
        ' ',
      );
    expect(order(on('a.log', 'tokyo'), on('a.log', 'york'))).toBe('b summer b b summer b ');
    expect(order('--zone', 'UTC', on('a.log', 'tokyo'))).toBe('b b summer b b ');
  });

  test('a remote baseline shows what is new', () => {
    file('good/app.log', lines(0, 200));
    const errors = [0, 1, 2, 3, 4].map((n) => at(1200 + 5 * n, 'ERROR out of memory')).join('');
    file('bad/app.log', lines(1000, 1200) + errors);
    const { status, stdout } = xpg('--output', 'json', '--baseline', on('good'), on('bad', 'web2'));
    expect(status).toBe(0);
    expect(JSON.parse(stdout).findings[0]).toMatchObject({
      kind: 'new',
      source: 'web2:app.log',
      count: 5,
    });
  });
});

describe('failures', () => {
  test('a missing file and a host that is gone are named, and the others are read', () => {
    file('a.log', at(0));
    const { status, stdout, stderr } = xpg(
      ...['--merge', '--stdout', on('missing'), on('a.log', 'gone'), on('a.log')],
    );
    expect([status, stdout]).toEqual([2, at(0)]);
    expect(stderr).toContain(`${on('missing')}: no such file or directory`);
    expect(stderr).toContain(`${on('a.log', 'gone')}: ssh could not reach the host`);
  });

  test('unreadable and binary files in a folder are named', () => {
    file('r/a.log', at(0));
    file('r/core', Buffer.alloc(400_000, Buffer.from([0, 1, 2, 3, 4, 5, 6])));
    chmodSync(file('r/secret.log', at(1)), 0);
    chmodSync(join(file('r/private/b.log', at(2)), '..'), 0);
    hosts.add('web1', { obeysModes: true });
    const folder = xpg('--stdout', on('r'));
    const named = xpg('--stdout', on('r/secret.log'));
    chmodSync(scratch('r/private'), 0o700);
    expect([folder.status, folder.stdout]).toEqual([0, at(0)]);
    expect(folder.stderr.trim().split('\n').sort()).toEqual([
      `xpg: Left out ${on('r/core')}: binary.`,
      `xpg: Left out ${on('r/private')}: permission denied.`,
      `xpg: Left out ${on('r/secret.log')}: permission denied.`,
    ]);
    expect(named).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('permission denied'),
    });
  });

  test('hosts that hang hold up no other, and no ssh outlives a killed xpg', async () => {
    file('a.log', at(0));
    const running = follow(
      '--merge',
      ...['hangs', 'stalls', 'web1'].map((each) => on('a.log', each)),
    );
    await expect.poll(() => running.stdout).toBe(at(0));
    expect(hosts.clients()).toHaveLength(3);
    running.child.kill('SIGKILL');
    await expect.poll(() => [...hosts.clients(), ...hosts.commandsOn('web1')]).toEqual([]);
  });
});

describe('following', () => {
  const log = (suffix = '') => scratch(`r/app.log${suffix}`);
  const shift = (suffix) => {
    for (const n of [3, 2, 1])
      if (existsSync(log(`.${n}${suffix}`)))
        renameSync(log(`.${n}${suffix}`), log(`.${n + 1}${suffix}`));
  };
  const ROTATIONS = {
    rename() {
      shift('');
      renameSync(log(), log('.1'));
    },
    copytruncate() {
      shift('');
      copyFileSync(log(), log('.1'));
      truncateSync(log());
    },
    compress() {
      shift('.gz');
      file('r/app.log.1.gz', gzipSync(readFileSync(log())));
      rmSync(log());
    },
  };

  test.each([
    ['rename', 'r/app.log'],
    ['copytruncate', 'r'],
    ['compress', 'r/app.log'],
  ])('no line is lost or repeated by %s in %s, also while the host is down', async (how, name) => {
    let count = 0;
    const write = (more) => appendFileSync(log(), lines(count, (count += more)));
    const rotate = () => {
      write(2);
      ROTATIONS[how]();
      write(2);
    };
    mkdirSync(scratch('r'));
    write(3);
    const running = follow(on(name));
    const caughtUp = () => expect.poll(() => running.stdout).toBe(lines(0, count));
    await caughtUp();
    rotate();
    await caughtUp();
    hosts.takeDown('web1');
    await expect.poll(() => running.stderr).toContain('xpg goes on trying');
    rotate();
    rotate();
    hosts.bringUp('web1');
    await caughtUp();
    write(1);
    await caughtUp();
    expect(running.stderr).toContain('web1 is connected again');
  });

  test('a new file in a folder is taken in, and half a line waits out a dropped connection', async () => {
    file('r/app.log', at(0) + at(2).slice(0, 15));
    const running = follow('--columns', 'source,message', on('r'));
    await expect.poll(() => running.stdout).toBe('web1:app.log\tline 0\n');
    file('r/new/db.log', at(1));
    await expect.poll(() => running.stdout).toContain('web1:db.log\tline 1\n');
    hosts.drop('web1');
    appendFileSync(log(), at(2).slice(15));
    await expect
      .poll(() => running.stdout)
      .toBe('web1:app.log\tline 0\nweb1:db.log\tline 1\nweb1:app.log\tline 2\n');
  });
});
