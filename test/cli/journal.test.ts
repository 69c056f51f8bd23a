import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ExportReader } from '../../src/query/sources/journal/export-format';
import { run, start, xpg } from '../support/commands';
import { file, scratch, script, shellScript } from '../support/files';
import { BOOT_ID, exported, writeJournal } from '../support/journals';
import { SshHosts } from '../support/ssh';

const START = Date.UTC(2026, 2, 1, 10);
const HOUR = 3_600_000;
const JOURNALCTL = execFileSync('sh', ['-c', 'command -v journalctl'], { encoding: 'utf8' }).trim();

const entry = (second, MESSAGE, more = {}) => ({
  time: START + 1000 * second,
  MESSAGE,
  PRIORITY: 6,
  SYSLOG_IDENTIFIER: 'shop',
  _PID: 71,
  _SYSTEMD_UNIT: 'shop.service',
  ...more,
});
const MAIL = { SYSLOG_IDENTIFIER: 'mailer', _PID: 90, _SYSTEMD_UNIT: 'mail.service' };
const DAY = [entry(0, 'open'), entry(2, 'queue stuck', { ...MAIL, PRIORITY: 3 }), entry(4, 'shut')];
const journal = (name, entries) => writeJournal(scratch(name), entries);
const rows = ({ stdout }) => stdout.split('\n').slice(0, -1);
const MESSAGES = ['--columns', 'message', '--stdout'];

/** Makes a folder the machine's journal. `calls` gives the arguments that journalctl has had. */
function asSystemJournal(folder, launcher = '') {
  const log = file(`${folder}.calls`, '');
  const body = `echo "$*" >>${log}; exec ${launcher} ${JOURNALCTL} -D ${scratch(folder)} "$@"`;
  shellScript(`${folder}.bin/journalctl`, body);
  const env = { PATH: `${scratch(`${folder}.bin`)}:${process.env.PATH}`, TZ: 'UTC' };
  return {
    env,
    xpg: (...args) => run('xpg', args, { env }),
    calls: () => fs.readFileSync(log, 'utf8'),
  };
}

describe('journal files', () => {
  test('an entry is one readable line, with its fields', () => {
    const path = journal('one/system.journal', [
      entry(0, 'sold unit=kg', { PRIORITY: 4, TAG: ['a', 'b'], _CMDLINE: 'shop --serve' }),
      { time: START + 1, SYSLOG_IDENTIFIER: 'Web Content', _HOSTNAME: undefined },
    ]);
    const text = run('xpg', ['--plain', '--stdout', path], { env: { TZ: 'JST-9' } });
    expect(rows(text)).toEqual([
      `2026-03-01T19:00:00.000000+09:00 alder shop[71] warning: sold unit=kg\tunit=shop.service boot=${BOOT_ID} TAG="a, b"`,
      `2026-03-01T19:00:00.001000+09:00 - "Web Content": \tboot=${BOOT_ID}`,
    ]);
    const columns = ['--columns', 'level,host,program,pid,unit,boot,priority,TAG,message'];
    for (const log of [path, file('one/saved.txt', text.stdout)])
      expect(rows(xpg(...columns, '--stdout', log))).toEqual([
        `warn\talder\tshop\t71\tshop.service\t${BOOT_ID}\twarning\ta, b\tsold unit=kg`,
        `\t\tWeb Content\t\t\t${BOOT_ID}\t\t\t`,
      ]);
  });

  test('the level is the priority, unless that is info and the message states one', () => {
    const entries = [0, 1, 2, 3, 4, 5, 6, 7].map((PRIORITY) => entry(PRIORITY, 'x', { PRIORITY }));
    entries.push(entry(8, '{"level":"error","msg":"a"}'), entry(9, '[INFO] b', { PRIORITY: 3 }));
    const found = xpg('--columns', 'level', '--stdout', journal('levels/a.journal', entries));
    expect(rows(found).join(' ')).toBe('fatal fatal fatal error warn info info debug error error');
  });

  test('a message may be long, binary or of several lines', () => {
    const trace =
      'Traceback (most recent call last):\n  File "a.py", line 3, in pay\nKeyError: 7\n{"time":"2020-01-01T00:00:00Z","msg":"x"}\n';
    const path = journal('odd/a.journal', [
      entry(0, trace, { PRIORITY: 3 }),
      entry(1, Buffer.from('a\0\xff caf\xc3\xa9', 'latin1'), { BLOB: Buffer.of(0, 255, 1) }),
      entry(2, 'é'.repeat(50_000)),
    ]);
    expect(rows(xpg('--columns', 'exception,BLOB,message', '--stdout', path))).toEqual([
      'KeyError\t\tTraceback (most recent call last):',
      '\t[3 bytes of data]\ta\\\\x00\\\\xff café',
      `\t\t${'é'.repeat(50_000)}`,
    ]);
    expect(rows(xpg('--level', 'error', '--plain', '--stdout', path))[2]).toBe('  | KeyError: 7');
  });

  test("journalctl's output may come in any pieces", () => {
    const bytes = Buffer.concat([entry(0, 'a\nb'), entry(1, 'c')].map(exported));
    for (const size of [1, 2, 7, 50]) {
      const reader = new ExportReader();
      const found = [];
      for (let at = 0; at < bytes.length; at += size)
        found.push(...reader.take(bytes.subarray(at, at + size)));
      expect(found.map((each) => each.message)).toEqual(['a\nb', 'c']);
    }
  });

  test('those of a folder or a bundle are one source among the other logs', () => {
    journal('box/journal/[m]/system.journal', [DAY[0], DAY[2]]);
    const user = journal('box/journal/[m]/user.journal', [DAY[1]]);
    fs.renameSync(user, `${user}~`);
    file('box/app.log', '2026-03-01T10:00:01Z INFO paid\n');
    file('box/money.journal', '2026-03-01T10:00:03Z INFO rent\n');
    execFileSync('tar', ['czf', 'box.tgz', 'box'], { cwd: scratch() });
    const env = { TMPDIR: scratch('temporary') };
    fs.mkdirSync(env.TMPDIR);
    for (const log of ['box', 'box.tgz'])
      expect(
        run('xpg', ['--merge', '--columns', 'source,message', '--stdout', log], { env }),
      ).toEqual({
        status: 0,
        stdout:
          'journal\topen\napp.log\tpaid\njournal\tqueue stuck\nmoney.journal\trent\njournal\tshut\n',
        stderr: '',
      });
    expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
  });

  test('two machines are two sources, and a compressed file is read', () => {
    journal('north/log/system.journal', [DAY[0]]);
    execFileSync('gzip', ['-1', journal('south/log/system.journal', [DAY[1]])]);
    expect(rows(xpg('--columns', 'source,message', '--stdout', 'north', 'south'))).toEqual([
      'north/log\topen',
      'south/log\tqueue stuck',
    ]);
  });

  test('a file that is cut short is named, and the others are read', () => {
    journal('cut/good.journal', DAY);
    fs.truncateSync(journal('cut/short.journal', [entry(1, 'lost')]), 4096);
    const found = xpg(...MESSAGES, 'cut');
    expect([found.status, rows(found)]).toEqual([2, ['open', 'queue stuck', 'shut']]);
    expect(found.stderr).toMatch(/cut\/short\.journal: The file is damaged or cut short/);
  });

  test('damage among the entries is said', () => {
    const entries = Array.from({ length: 300 }, (_, at) => entry(at, `sale ${at}.`));
    const path = journal('worn/a.journal', entries);
    const bytes = fs.readFileSync(path);
    fs.writeFileSync(path, bytes.fill(255, bytes.indexOf('sale 100.'), bytes.indexOf('sale 104.')));
    const found = xpg(...MESSAGES, path);
    expect([found.status, rows(found).at(-1)]).toEqual([2, 'sale 299.']);
    expect(found.stderr).toContain('The journal is damaged, and some entries are lost.');
  });

  test('--changes names the program as the service', () => {
    const calm = Array.from({ length: 600 }, (_, at) => entry(6 * at, `order ${at} stored`));
    const failing = Array.from({ length: 60 }, (_, at) =>
      entry(3300 + 5 * at, 'cannot write: No space left on device', { ...MAIL, PRIORITY: 3 }),
    );
    const all = [...calm, ...failing].sort((a, b) => a.time - b.time);
    const report = xpg('--changes', '--output', 'json', journal('ill/a.journal', all));
    expect(JSON.parse(report.stdout).findings[0]).toMatchObject({ service: 'mailer' });
  });

  test.each([
    ['a folder', 'live1', 'live1'],
    ['a file', 'live2', 'live2/system.journal'],
  ])('%s is followed through a rotation', async (_, folder, operand) => {
    const path = journal(`${folder}/system.journal`, [entry(0, 'a')]);
    const follower = start(script('xpg'), ['--follow', ...MESSAGES, operand]);
    await expect.poll(() => follower.stdout).toBe('a\n');
    writeJournal(path, [entry(1, 'b')]);
    fs.renameSync(path, scratch(`${folder}/system@1.journal`));
    writeJournal(path, [entry(2, 'c')]);
    await expect.poll(() => follower.stdout).toBe('a\nb\nc\n');
    writeJournal(path, [entry(3, 'd')]);
    await expect.poll(() => follower.stdout).toBe('a\nb\nc\nd\n');
    expect(follower.stderr).toBe('');
  });
});

describe('journal:', () => {
  test("is the machine's journal, or that of a unit", () => {
    journal('own/system.journal', DAY);
    const { xpg } = asSystemJournal('own');
    expect(rows(xpg(...MESSAGES, 'journal:'))).toEqual(['open', 'queue stuck', 'shut']);
    expect(rows(xpg(...MESSAGES, 'journal:mail'))).toEqual(['queue stuck']);
    for (const unit of ['--help', 'no*']) {
      const { status, stderr } = xpg('--count', `journal:${unit}`);
      expect(status).toBe(2);
      expect(stderr).toContain(`The journal has no entries of the unit ${unit}.`);
    }
  });

  test('--since is passed on only where it changes no answer', () => {
    const now = Date.now();
    const entries = [50, 30, 0.5].map((hours) =>
      entry(0, `${hours} h`, { time: now - hours * HOUR }),
    );
    journal('recent/system.journal', entries);
    const ask = (...args) => {
      const { xpg, calls } = asSystemJournal('recent');
      return [rows(xpg('--since', ...args, 'journal:')), calls().includes('--since')];
    };
    expect(ask('-1h', ...MESSAGES)).toEqual([['0.5 h'], true]);
    expect(ask('-10m', '--count')).toEqual([['0'], true]);
    expect(ask('-1h', '--not', '--count')).toEqual([['2'], false]);
    expect(ask('-1h', '--columns', 'line', '--stdout')).toEqual([['3'], false]);
    expect(ask('-1h', '--context', '1', ...MESSAGES)[1]).toBe(false);
  });

  test('a bare clock is on the last day', () => {
    const entries = Array.from({ length: 12_000 }, (_, at) => entry(20 * at, `sale ${at}`));
    journal('long/system.journal', entries);
    expect(asSystemJournal('long').xpg('--since', '04:39', '--count', 'journal:').stdout).toBe(
      '3\n',
    );
  });

  test('is followed, from a time when the unit has no entries', async () => {
    const path = journal('grows/system.journal', [DAY[0]]);
    const { env, calls } = asSystemJournal('grows');
    const follower = start(script('xpg'), ['--follow', ...MESSAGES, 'journal:mail'], { env });
    await expect.poll(calls).toContain('--follow');
    writeJournal(path, [entry(1, 'other'), entry(2, 'sent', MAIL)]);
    await expect.poll(() => follower.stdout).toBe('sent\n');
  });

  test('a user who may not read it is told which group to join', () => {
    fs.chmodSync(journal('locked/system.journal', DAY), 0);
    const launcher =
      process.getuid() === 0 ? 'setpriv --bounding-set -dac_override,-dac_read_search' : '';
    const { status, stderr } = asSystemJournal('locked', launcher).xpg('--count', 'journal:');
    expect(status).toBe(2);
    expect(stderr).toContain('Join the group systemd-journal');
  });

  test('so is one who may read only a part', () => {
    journal('part/user.journal', DAY);
    const hint = 'Hint: You are currently not seeing messages from other users and the system.';
    const { xpg } = asSystemJournal('part', `sh -c 'echo "${hint}" >&2; exec "$@"' sh`);
    const { status, stdout, stderr } = xpg('--count', 'journal:');
    expect([status, stdout]).toEqual([2, '3\n']);
    expect(stderr.match(/Join the group systemd-journal/g)).toHaveLength(1);
  });

  test('a missing journalctl is named', () => {
    fs.mkdirSync(scratch('few'));
    fs.symlinkSync(process.execPath, scratch('few/node'));
    fs.symlinkSync('/bin/sh', scratch('few/sh'));
    const { status, stderr } = run('xpg', ['--count', 'journal:'], {
      env: { PATH: scratch('few') },
    });
    expect(status).toBe(2);
    expect(stderr).toContain('"journalctl", which reads the journal, is not installed');
  });
});

describe('on another host', () => {
  function hostWith(folder) {
    const hosts = new SshHosts(scratch(`${folder}.ssh`));
    onTestFinished(() => hosts.close());
    return hosts.add('db', asSystemJournal(folder));
  }

  test('its journal and its journal files are read, and a missing journalctl is named', () => {
    journal('far/system.journal', DAY);
    const hosts = hostWith('far').add('bare', { tools: ['sh', 'cat', 'date'] });
    const operands = ['db:journal:mail', `web:${scratch('far')}`, 'bare:journal:'];
    const args = ['--level', 'error', '--columns', 'source,message', '--stdout', ...operands];
    const found = run('xpg', args, { env: hosts.env });
    expect(rows(found)).toEqual(['db:mail\tqueue stuck', 'web:journal\tqueue stuck']);
    expect(found.status).toBe(2);
    expect(found.stderr).toMatch(/bare:journal:.*"journalctl".* is not installed/);
  });

  test('no entry is lost or repeated over a dropped connection', async () => {
    const path = journal('shaky/system.journal', [entry(0, 'a')]);
    const hosts = hostWith('shaky');
    const follower = start(script('xpg'), ['--follow', ...MESSAGES, 'db:journal:'], {
      env: hosts.env,
    });
    await expect.poll(() => follower.stdout).toBe('a\n');
    hosts.takeDown('db');
    writeJournal(path, [entry(1, 'b'), entry(2, 'c')]);
    await expect.poll(() => hosts.attemptsAt('db')).toBeGreaterThan(1);
    hosts.bringUp('db');
    await expect.poll(() => follower.stdout).toBe('a\nb\nc\n');
  });
});
