import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { listFiles } from '../../src/query/merge/list-files';
import { file, numberedLines, scratch } from '../support/files';

const { signal } = new AbortController();
const LONG = `${'long'.repeat(30)}é.log`;
const sh = (command) => execFileSync('sh', ['-c', command], { cwd: scratch() });
const listed = (paths, options = {}, abort = signal) =>
  listFiles(
    paths.map((path) => ({ path: scratch(path) })),
    { merge: true, rotated: false, ...options },
    abort,
  );
const names = ({ series }) => series.map((set) => set.map(({ name }) => name));
const reasons = ({ leftOut }) =>
  Object.fromEntries(leftOut.map(({ path, reason }) => [path.split('/').at(-1), reason]));

async function textOf({ read }) {
  let text = '';
  for await (const chunk of read(signal)) text += chunk.toString('latin1');
  return text;
}

test('a folder stands for its text files, each once', async () => {
  file('d/a/x.log', 'a\n');
  file('d/b/x.log', Buffer.from('wide text\n', 'utf16le'));
  file('d/empty', '');
  file('d/holed', `${'\0'.repeat(100_001)}after a hole\n`);
  file('d/wtmp.gz', gzipSync(`\x07\0\0\0\x01\x02\0\0tty1${'\0'.repeat(372)}`.repeat(9)));
  symlinkSync('.', scratch('d/loop'));
  sh('mkfifo d/fifo');
  const found = await listed(['d', 'd/empty', 'missing']);
  expect(names(found).flat()).toEqual(['a/x.log', 'b/x.log', 'empty', 'holed']);
  expect(reasons(found)).toEqual({
    fifo: 'not a regular file',
    'wtmp.gz': 'binary',
    missing: 'no such file or directory',
  });
});

test.each([
  [['app.log.10', 'app.log.9', 'app.log.1', 'app.log.0']],
  [['app.log-20260228', 'app.log-20260301']],
  [['app.log.2026-02-28', 'app.log.2026-03-01']],
  [['app.2.log', 'app.1.log']],
])('%s are copies, beside a log, in a folder and in an archive', async (copies) => {
  for (const name of [...copies, 'app.log', 'app.log.bak', 'app.logger']) file(`r/${name}`, 'x\n');
  sh('tar cf r.tar r');
  const set = [...copies, 'app.log'];
  expect(names(await listed(['r/app.log'], { rotated: true }))).toEqual([set]);
  for (const whole of ['r', 'r.tar'])
    expect(names(await listed([whole], { rotated: true }))).toEqual([
      set,
      ['app.log.bak'],
      ['app.logger'],
    ]);
});

test.each([
  'tar cf out b',
  'tar czf out --format=pax b',
  'tar cJf out b',
  'tar cjf out b',
  'tar --zstd -cf out b',
  'zip -qr - b | cat > out',
  'zip -qr0 -fz out.zip b && mv out.zip out',
])('%s gives its text files, and keeps no descriptor past its end', async (command) => {
  file('b/a.log', numberedLines(50_000));
  file(`b/${LONG}`, 'long\n');
  file('b/image', randomBytes(9000));
  sh(`tar czf b/inner.tgz b/a.log && ${command}`);
  const openFiles = () => readdirSync('/proc/self/fd').length;
  await listed(['out']);
  const before = openFiles();
  const merge = new AbortController();
  const found = await listed(['out'], {}, merge.signal);
  expect(names(found).flat()).toEqual(['a.log', LONG]);
  expect(reasons(found)).toEqual({ image: 'binary', 'inner.tgz': 'an archive inside an archive' });
  expect(await textOf(found.series[1][0])).toBe('long\n');
  expect((await textOf(found.series[0][0])) === numberedLines(50_000)).toBe(true);
  merge.abort();
  expect(await textOf(found.series[1][0])).toBe('long\n');
  await expect.poll(openFiles).toBeLessThanOrEqual(before);
});

test('a large member is read whole, and so is the next', async () => {
  sh('echo a > a; yes row | head -c 52000000 > big; echo z > z; tar cf - a big z | gzip -1 > out');
  const [, big, last] = (await listed(['out'])).series.flat();
  expect((await textOf(big)).length).toBe(52_000_000);
  expect(await textOf(last)).toBe('z\n');
});

test.each(['tar cf w.zip', 'tar czf w.zip', 'zip -q w.zip'])(
  '%s, cut short, gives what is left and says so',
  async (command) => {
    file('a', 'first\n');
    file('b', numberedLines(50_000));
    sh(`${command} a b`);
    file('cut', readFileSync(scratch('w.zip')).subarray(0, 30_000));
    const found = await listed(['cut']);
    expect(reasons(found).cut).toMatch(/^damaged/);
    expect(await textOf(found.series[0][0])).toBe('first\n');
    await expect(textOf(found.series[1][0])).rejects.toThrow('damaged');
  },
);

test('too many files, of which none has timestamps, are refused', async () => {
  for (let index = 0; index <= 2000; index++) file(`many/${index}`, 'x\n');
  await expect(listed(['many'])).rejects.toThrow('None of these 2,001 files has timestamps');
});
