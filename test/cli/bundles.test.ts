import { appendFileSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { mayHaveStamps } from '../../src/query/merge/stamp-precheck';
import { shell, start, xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';

const at = (second, text) => `2026-03-01T10:00:0${second}Z ${text}\n`;
const BINARY = Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 3, 0, 1]);
const LOGS = at(0, 'INFO old') + at(1, 'ERROR db') + at(2, 'INFO newer') + at(3, 'INFO db');
const SUMMARY = 'Left out 2,041 files: no timestamps (2,020); binary (20); empty (new.log).';

function writeBundle() {
  for (let n = 0; n < 2020; n++)
    file(`b/etc/${n % 40}/${n}.conf`, `limit = ${n}\n${n ? 'ether 02:42:10:11:00:02\n' : ''}`);
  for (let n = 0; n < 20; n++) file(`b/boot/${n}.img`, BINARY);
  file('b/log/web.log.2.gz', gzipSync(at(0, 'INFO old')));
  file('b/log/web.log.1', at(2, 'INFO newer'));
  file('b/log/web.log', '');
  file('b/log/db', at(1, 'ERROR db') + at(3, 'INFO db'));
  file('b/etc/0/40.conf', '2026-01-05 Version 1\n2026-02-09 Version 2\n');
  file('b/log/new.log', '');
}

describe('a bundle of more than 2,000 files', () => {
  test('gives its logs, and one line on the rest, as a folder or an archive', () => {
    writeBundle();
    shell('tar czf b.tgz b; zip -qr b.zip b');
    for (const name of ['b', 'b.tgz', 'b.zip'])
      expect(xpg('--merge', '--rotated', '--stdout', name)).toEqual({
        status: 0,
        stdout: LOGS,
        stderr: `xpg: ${SUMMARY} --explain lists them.\n`,
      });
    const { stdout, stderr } = xpg('--explain', 'b');
    expect(stdout).toContain('web.log.1\n');
    expect(stderr.match(/Left out b\/\S+: /g)).toHaveLength(2041);
  });

  test('keeps the files that were named, and logs whose stamps have no date or come late', () => {
    writeBundle();
    file('b/dmesg', '[    0.000000] Linux\n[    0.120000] Memory\n[    1.500000] eth0 up\n');
    file('b/late', 'a long banner\n'.repeat(5000) + at(4, 'INFO late').repeat(2000));
    const { stdout, stderr } = xpg(
      ...['--merge', '--count-by', 'file', 'b/etc/0/0.conf', 'b/boot/0.img', 'b'],
    );
    expect(stdout.match(/\S+$/gm).sort().join(' ')).toBe(
      '0.conf db dmesg late web.log.1 web.log.2.gz',
    );
    expect(stderr).toContain('Left out b/boot/0.img: binary.\n');
    expect(stderr).toContain('0.conf has no timestamps');
  });

  test('is followed, with the logs that were empty', async () => {
    writeBundle();
    const running = start(script('xpg'), ['--follow', '--stdout', 'b']);
    await expect.poll(() => running.stdout).toBe(LOGS);
    appendFileSync(scratch('b/log/web.log'), at(4, 'INFO web'));
    await expect.poll(() => running.stdout).toBe(LOGS + at(4, 'INFO web'));
    appendFileSync(scratch('b/log/new.log'), at(5, 'INFO new'));
    await expect.poll(() => running.stdout).toBe(LOGS + at(4, 'INFO web') + at(5, 'INFO new'));
  });
});

test('a small folder keeps its files with no timestamps, with one line on each kind of file', () => {
  for (let n = 0; n < 30; n++) file(`d/build-${n}.txt`, 'compiling\n');
  for (let n = 0; n < 8; n++) symlinkSync('nowhere', scratch(`d/link${n}`));
  file('d/core', BINARY);
  expect(xpg('--count', 'd')).toEqual({
    status: 0,
    stdout: '30\n',
    stderr:
      'xpg: Left out 9 files: no such file or directory (8); binary (core). --explain lists them.\n' +
      'xpg: 30 files, such as build-0.txt, have no timestamps, so each goes in whole at its modification time. --explain lists them.\n',
  });
});

test.each([
  'Mar  1 10:00:00 box up',
  '1.2.3.4 - - [01/Mar/2026:10:00:00 +0000] "GET /"',
  'type=LOGIN msg=audit(1772359200.120:7): up',
  '{"t":1772359200120,"msg":"up"}',
  '260301 100000 up',
  '0301 100000 up',
  '20260301T100000 up',
  '[    1.500000] up',
  '@4000000069a40e2a0000beef up',
])('the quick look lets %s through to the vote', (line) => {
  expect(mayHaveStamps(Buffer.from(`${line}\n`))).toBe(true);
});
