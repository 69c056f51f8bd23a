// --merge and --rotated with no window.
import { execFile } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, renameSync, utimesSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run, shell, start, useWarmProcess, xpg } from '../support/commands';
import { file, numberedLines, scratch, script } from '../support/files';
import { compress, copyAndTruncate, renameAndCreate } from '../support/rotation';

useWarmProcess();

const START = Date.parse('2026-03-01T10:00:00Z');
const entry = (second, text) => `${new Date(START + 1000 * second).toISOString()} INFO ${text}\n`;
const prints = (stdout) => ({ status: 0, stdout, stderr: '' });
const BINARY = Buffer.from(Array.from({ length: 2000 }, (_, index) => (index * 7) % 256));

/** Deals entries out to logs by turns, and returns the text of each and of the whole. */
function dealt(logCount, entryCount, padding = '') {
  const entries = Array.from({ length: entryCount }, (_, n) => entry(n, `n=${n}${padding}`));
  const logs = Array(logCount).fill('');
  entries.forEach((text, index) => (logs[index % logCount] += text));
  return { logs, whole: entries.join('') };
}

describe('--rotated', () => {
  test.each([
    ['numbered', ['app.log.10', 'app.log.9', 'app.log.2', 'app.log.1', 'app.log.0']],
    ['dated', ['app.log-20251231', 'app.log-20260228', 'app.log-20260301']],
    ['dated with dashes', ['app.log.2025-12-31', 'app.log.2026-02-28', 'app.log.2026-03-01']],
    ['numbered before the extension', ['app.10.log', 'app.2.log', 'app.1.log']],
  ])('joins %s copies, oldest first, whatever their stamps say', (_, copies) => {
    const names = [...copies, 'app.log'];
    const texts = names.map((name, index) => entry(100 - index, name));
    names.forEach((name, index) => file(name, texts[index]));
    for (const name of ['app.log.bak', 'app.logger', 'app.logger.1', 'myapp.log.1'])
      file(name, entry(0, 'no copy'));
    expect(xpg('--rotated', '--stdout', 'app.log')).toEqual(prints(texts.join('')));
  });

  test('reads each copy in its own compression and encoding', () => {
    const russian = 'Не удалось открыть файл настроек, соединение с сервером потеряно\n'.repeat(9);
    file('app.log.5', iconv.encode(russian, 'windows-1251'));
    file('app.log.4', iconv.encode('été 4\r\n', 'utf-16le', { addBOM: true }));
    file('app.log.3', iconv.encode('été 3\n', 'latin1'));
    file('app.log.2', 'été 2');
    file('app.log.1', iconv.encode('été 1\n', 'utf-16be', { addBOM: true }));
    file('app.log', 'été 0\n');
    shell('gzip app.log.5; xz app.log.4; bzip2 app.log.3; zstd -q --rm app.log.2');
    expect(xpg('--rotated', '--stdout', 'app.log')).toEqual(
      prints(`${russian}été 4\nété 3\nété 2\nété 1\nété 0\n`),
    );
  });

  test('gives each row its own file and line', () => {
    file('app.log.1.gz', gzipSync('one\nerror two\n'));
    file('app.log', 'error three\n');
    expect(xpg('--rotated', '--matches', 'error', '--stdout', 'app.log')).toEqual(
      prints('*app.log.1.gz:2 : error two \n*app.log:1 : error three \n'),
    );
  });

  test('with --merge, each file brings its set', () => {
    ['a.log.1', 'b.log.1', 'a.log', 'b.log'].forEach((name, n) => file(name, entry(n, name)));
    expect(xpg('--merge', '--rotated', '--columns', 'file', '--stdout', 'b.log', 'a.log')).toEqual(
      prints('a.log.1\nb.log.1\na.log\nb.log\n'),
    );
  });
});

describe('--merge', () => {
  test('a row names the shortest end of the path that tells the files apart', () => {
    file('x/one/web.log', entry(0, 'start') + entry(3, 'error c'));
    file('x/two/web.log', entry(2, 'error b'));
    file('x/db.log', entry(1, 'error a'));
    const row = (place, ...rest) => `*${place} : ${entry(...rest).trim()} \n`;
    expect(xpg('--merge', '--matches', 'error', '--stdout', 'x')).toEqual(
      prints(
        row('db.log:1', 1, 'error a') +
          row('two/web.log:1', 2, 'error b') +
          row('one/web.log:2', 3, 'error c'),
      ),
    );
    expect(xpg('--merge', '--field', 'file=one/web.log', '--count', 'x')).toEqual(prints('2\n'));
  });

  test('ties go by the order of the arguments', () => {
    for (const name of 'ab') file(name, entry(0, name));
    expect(xpg('--merge', '--stdout', 'b', 'a')).toEqual(prints(entry(0, 'b') + entry(0, 'a')));
  });

  test('--zone applies to the files after it, and stamps stay as written', () => {
    file('local', '2026-03-01 10:00:00 second\n');
    file('paris', '2026-03-01 10:30:00 first\n');
    const args = ['--merge', '--stdout', 'local', '--zone', 'Europe/Paris', 'paris'];
    expect(run('xpg', args, { env: { TZ: 'UTC' } })).toEqual(
      prints('2026-03-01 10:30:00 first\n2026-03-01 10:00:00 second\n'),
    );
  });

  test('a bare clock is read on the local clock', () => {
    dealt(2, 6).logs.forEach((text, index) => file(`d/${index}`, text));
    const args = ['--merge', '--since', '11:00:02', '--until', '11:00:04', '--count', 'd'];
    expect(run('xpg', args, { env: { TZ: 'Europe/Paris' } })).toEqual(prints('3\n'));
  });

  test('--line counts the lines of the whole, whatever the range of time', () => {
    dealt(2, 6).logs.forEach((text, index) => file(`d/${index}`, text));
    const args = ['--since', `@${START / 1000 + 2}`, '--line', '4', '--columns', 'n', '--stdout'];
    expect(xpg('--merge', ...args, 'd')).toEqual(prints('3\n4\n5\n'));
  });

  test('a field that no file has is an error, even where the range of time is empty', () => {
    dealt(2, 6).logs.forEach((text, index) => file(`d/${index}`, text));
    const args = ['--since', '2030-01-01', '--field', 'other=1', '--count', 'd'];
    const { status, stderr } = xpg('--merge', ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining('has no field "other"')]);
  });

  test('a rare field that lies outside the range of time is no error', () => {
    const { logs } = dealt(2, 60_000);
    file('d/a', logs[0].replace('n=20202\n', 'n=20202 rare=1\n'));
    file('d/b', logs[1]);
    const args = ['--since', `@${START / 1000 + 50_000}`, '--field', 'rare=1', '--count', 'd'];
    expect(xpg('--merge', ...args)).toEqual({ status: 1, stdout: '0\n', stderr: '' });
  });

  test.each([
    [['--stdout', '--columns', 'n,rare'], '59999\t\n'],
    [['--count-by', 'rare'], '1\t\n'],
  ])('%j takes a field that occurs only outside the range of time', (args, printed) => {
    const { logs } = dealt(2, 60_000);
    file('d/a', logs[0].replace('n=20202\n', 'n=20202 rare=1\n'));
    file('d/b', logs[1]);
    const since = `@${START / 1000 + 59_999}`;
    expect(xpg('--merge', '--since', since, ...args, 'd')).toEqual(prints(printed));
  });

  test('many compressed files pass through their small rings, with no disk', () => {
    const { logs, whole } = dealt(8, 48_000, ' '.padEnd(250, 'x'));
    logs.forEach((text, index) => file(`d/${index}.gz`, gzipSync(text, { level: 1 })));
    const env = { TMPDIR: scratch('nowhere') };
    const { status, stdout, stderr } = run('xpg', ['--merge', '--stdout', 'd'], { env });
    expect([status, stderr, stdout === whole]).toEqual([0, '', true]);
  });

  test('context comes from the other files too', () => {
    dealt(2, 6).logs.forEach((text, index) => file(`d/${index}.log`, text));
    const { stdout } = xpg('--merge', '--matches', 'n=3', '--context', '1', '--stdout', 'd');
    expect(stdout.match(/^.\S+:\d(?= : )/gm)).toEqual([' 0.log:2', '*1.log:2', ' 0.log:3']);
  });

  test('a file with no stamps goes in whole at its modification time, and xpg says so', () => {
    file('a.log', entry(0, 'before') + entry(10, 'after'));
    utimesSync(file('notes', 'one\ntwo\n'), START / 1000 + 5, START / 1000 + 5);
    expect(xpg('--merge', '--stdout', 'notes', 'a.log')).toEqual({
      status: 0,
      stdout: `${entry(0, 'before')}one\ntwo\n${entry(10, 'after')}`,
      stderr: expect.stringContaining('notes has no timestamps, so it goes in whole'),
    });
  });

  test.each([
    ['a folder', 'mv d bundle'],
    ['a tar', 'tar cf bundle d && rm -r d'],
    ['a compressed tar', 'tar czf bundle d && rm -r d'],
    ['a zip', 'zip -qr b.zip d && mv b.zip bundle && rm -r d'],
  ])('%s stands for its text files, and the others are listed', (_, pack) => {
    const { logs, whole } = dealt(3, 9);
    file('d/a.log', logs[0]);
    file('d/sub/b.log.gz', gzipSync(logs[1]));
    file('d/c.log', iconv.encode(logs[2], 'utf-16le', { addBOM: true }));
    file('d/empty', '');
    file('d/core', BINARY);
    shell(pack);
    expect(xpg('--merge', '--stdout', 'bundle')).toEqual({
      status: 0,
      stdout: whole,
      stderr: expect.stringMatching(/^[^\n]*Left out bundle\/(d\/)?core: binary\.\n$/),
    });
    expect(readdirSync(scratch())).toEqual(['bundle']);
  });

  test('a named file that cannot be read gives status 2, and the rest is merged', () => {
    file('a', entry(0, 'a'));
    expect(xpg('--merge', '--stdout', 'a', 'missing')).toEqual({
      status: 2,
      stdout: entry(0, 'a'),
      stderr: expect.stringContaining('Left out missing: '),
    });
  });

  test('a damaged file gives what it can, and is named', () => {
    file('a.gz', gzipSync(entry(0, 'a')).subarray(0, -4));
    file('b', entry(1, 'b'));
    expect(xpg('--merge', '--stdout', 'a.gz', 'b')).toEqual({
      status: 2,
      stdout: entry(0, 'a') + entry(1, 'b'),
      stderr: expect.stringContaining('a.gz: '),
    });
  });

  test('a pipe is merged with files', () => {
    const { logs, whole } = dealt(2, 6);
    logs.forEach((text, index) => file(`${index}`, text));
    expect(shell('cat 0 | "$0" --merge --stdout - 1')).toEqual(prints(whole));
  });
});

describe('limits', () => {
  test('1,000 files are merged with few descriptors', () => {
    const { logs, whole } = dealt(1000, 3000);
    logs.forEach((text, index) => file(`d/${index}`, index % 10 ? text : gzipSync(text)));
    expect(shell('ulimit -n 64; "$0" --merge --stdout d')).toEqual(prints(whole));
  });

  test('more than 2,000 logs are merged', () => {
    const { logs, whole } = dealt(2001, 2001);
    logs.forEach((text, index) => file(`d/${index}`, text));
    expect(xpg('--merge', '--stdout', 'd')).toEqual(prints(whole));
  });

  test('following more files than there are descriptors is refused', () => {
    dealt(100, 100).logs.forEach((text, index) => file(`d/${index}`, text));
    const { status, stderr } = shell('ulimit -n 64; timeout 30 "$0" --merge --follow --stdout d');
    expect([status, stderr]).toEqual([2, expect.stringContaining('Raise "ulimit -n"')]);
  });
});

describe('the disk', () => {
  const withNoDisk = (...args) => run('xpg', args, { env: { TMPDIR: scratch('missing') } });

  test('is not needed for a merge that is larger than its memory', () => {
    const { logs, whole } = dealt(3, 45_000, ` ${'x'.repeat(400)}`);
    file('d/a', logs[0]);
    file('d/b.gz', gzipSync(logs[1], { level: 1 }));
    file('d/c', Buffer.from(`\ufeff${logs[2]}`, 'utf16le'));
    const { stdout, ...rest } = withNoDisk('--merge', '--stdout', 'd');
    expect({ ...rest, isWhole: stdout === whole }).toEqual({
      status: 0,
      stderr: '',
      isWhole: true,
    });
    expect(
      withNoDisk('--merge', '--field', 'n>44997', '--columns', 'file,line', '--stdout', 'd'),
    ).toEqual(prints('b.gz\t15000\nc\t15000\n'));
    expect(withNoDisk('--merge', '--matches', 'n=', '--count', 'd')).toEqual(prints('45000\n'));
  });

  describe('takes a line that is longer than the memory', () => {
    const long = entry(1, `${'x'.repeat(20 << 20)} needle`);
    const writeLogs = () => {
      file('a.gz', gzipSync(long, { level: 1 }));
      file('b', entry(0, 'needle first') + entry(2, 'needle last'));
    };
    const command = '"$0" --merge --matches needle --columns file,line --stdout a.gz b';

    test('and loses nothing', () => {
      writeLogs();
      expect(shell(command)).toEqual(prints('b\t1\na.gz\t1\nb\t2\n'));
    });

    test('and when it is full, what was merged is printed with the reason', () => {
      writeLogs();
      expect(shell(`ulimit -f 64; trap "" XFSZ; ${command}`)).toEqual({
        status: 2,
        stdout: expect.stringMatching(/^b\t1\n/),
        stderr: expect.stringContaining('the temporary copy cannot grow'),
      });
    });
  });
});

describe('--merge --follow --stdout', () => {
  function follow(...args) {
    const running = start(script('xpg'), ['--merge', '--follow', '--stdout', ...args]);
    let expected = '';
    return Object.assign(running, {
      adds: (text) => expect.poll(() => running.stdout).toBe((expected += text)),
    });
  }

  test.each([[[]], [['--rotated']]])(
    'gives each line of a ring in a folder once: %j',
    async (more) => {
      mkdirSync(scratch('d'));
      utimesSync(file('d/gc.log.7.current', entry(0, 'stale')), 1.7e9, 1.7e9);
      file('d/gc.log.0.current', entry(1, 'one'));
      const follower = follow(...more, scratch('d'));
      await follower.adds(entry(0, 'stale') + entry(1, 'one'));
      for (const turn of [1, 2]) {
        renameSync(scratch(`d/gc.log.${turn - 1}.current`), scratch(`d/gc.log.${turn - 1}`));
        file(`d/gc.log.${turn}.current`, entry(10 * turn, 'next'));
        await follower.adds(entry(10 * turn, 'next'));
        // A new log shows that the folder has been looked at since.
        file(`d/other${turn}`, entry(10 * turn + 1, 'other'));
        await follower.adds(entry(10 * turn + 1, 'other'));
      }
    },
  );

  test('appends a late entry, and waits for the end of a line', async () => {
    const [a, b] = [file('a', entry(10, 'a')), file('b', entry(5, 'b'))];
    const follower = follow(a, b, file('empty', ''));
    await follower.adds(entry(5, 'b') + entry(10, 'a'));
    appendFileSync(a, entry(20, 'halves').slice(0, 9));
    appendFileSync(b, entry(1, 'late'));
    await follower.adds(entry(1, 'late'));
    appendFileSync(a, entry(20, 'halves').slice(9));
    await follower.adds(entry(20, 'halves'));
    appendFileSync(scratch('empty'), entry(0, 'first'));
    await follower.adds(entry(0, 'first'));
  });

  test.each([
    ['renaming', renameAndCreate],
    ['copying and truncating', copyAndTruncate],
  ])('goes on through rotations by %s, with each line in its own file', async (_, rotate) => {
    const [a, b] = [file('a', entry(0, 'n=0')), file('b', entry(1, 'n=1'))];
    const follower = follow('--columns', 'file,line,n', a, b);
    await follower.adds('a\t1\t0\nb\t1\t1\n');
    for (const n of [10, 20, 30]) {
      follower.child.kill('SIGSTOP');
      if (n > 10) compress(`${a}.1`);
      appendFileSync(a, entry(n, `n=${n}`));
      rotate(a);
      appendFileSync(a, entry(n + 1, `n=${n + 1}`));
      follower.child.kill('SIGCONT');
      await follower.adds(`a\t2\t${n}\na\t1\t${n + 1}\n`);
      appendFileSync(b, entry(2, 'n=2'));
      await follower.adds(`b\t${1 + n / 10}\t2\n`);
    }
  });

  test('with --rotated, starts at the oldest copy', async () => {
    file('a.1.gz', gzipSync(entry(0, 'old')));
    const [a, b] = [file('a', entry(2, 'a')), file('b', entry(1, 'b'))];
    const follower = follow('--rotated', a, b);
    await follower.adds(entry(0, 'old') + entry(1, 'b') + entry(2, 'a'));
    renameAndCreate(a, entry(3, 'new'));
    await follower.adds(entry(3, 'new'));
  });

  test.each(['create', 'create\ncompress\ndelaycompress', 'copytruncate'])(
    'loses no line under logrotate (%j) and a busy writer',
    async (method) => {
      const names = ['a', 'b'];
      const paths = names.map((name) => file(`logs/${name}.log`, entry(0, `${name} 1`)));
      const rules = file('rules', `${scratch('logs')}/*.log {\nrotate 20\n${method}\n}\n`);
      const follower = follow(...paths);
      await follower.adds(entry(0, 'a 1') + entry(0, 'b 1'));
      let count = 1;
      const writer = setInterval(() => {
        const burst = (name) =>
          numberedLines(20, (n) => entry(count + n, `${name} ${count + n}`).trim());
        names.forEach((name, index) => appendFileSync(paths[index], burst(name)));
        count += 20;
      }, 1);
      onTestFinished(() => clearInterval(writer));
      const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
      for (let turn = 0; turn < 8; turn++) {
        const goal = count + 500;
        await expect.poll(() => count).toBeGreaterThan(goal);
        // logrotate gives up making the new file if the writer is twice the quicker.
        await promisify(execFile)('logrotate', ['-f', '-s', scratch('state'), rules], {
          env,
        }).catch(({ stderr }) => expect(stderr).toContain('File exists'));
      }
      clearInterval(writer);
      names.forEach((name, index) => appendFileSync(paths[index], entry(++count, `${name} end`)));
      await expect.poll(() => follower.stdout.match(/ end$/gm)?.length).toBe(2);
      for (const name of names) {
        // What copytruncate drops between its two steps is in no file, though xpg may have seen it.
        const kept = shell(`zcat -f $(ls -vr logs/${name}.log*)`).stdout.match(/.+/g);
        const lines = () => follower.stdout.match(new RegExp(`.* INFO ${name} .*`, 'g'));
        const missing = () => {
          const seen = new Set(lines());
          return kept.filter((line) => !seen.has(line)).slice(0, 3);
        };
        await expect.poll(missing).toEqual([]);
        const all = lines();
        expect(all.filter((line, index) => line <= all[index - 1]).slice(0, 3)).toEqual([]);
      }
      expect(follower.stderr).toBe('');
    },
  );
});

test('a long compressed file is merged whole', () => {
  const text = numberedLines(
    120_000,
    (line) => `2026-03-01 12:00:03 ERROR ${'x'.repeat(300)} ${line}`,
  );
  const paths = [file('a', text), file('b.gz', gzipSync(text))];
  expect(xpg('--merge', '--matches', 'xx', '--count', ...paths)).toMatchObject({
    stdout: '240000\n',
    stderr: '',
  });
});

test('a merge that is long enough for the workers keeps its order, and its entries whole', () => {
  const { logs, whole } = dealt(3, 400_000, `\n\tat ${'frame.'.repeat(12)}`);
  const paths = logs.map((text, index) => file(`${index}.log`, text));
  const { status, stdout } = xpg('--merge', '--stdout', ...paths);
  expect({ status, isWhole: stdout === whole }).toEqual({ status: 0, isWhole: true });
});

test.each([
  ['app.log', 'logs/app-2026-03-01.log'],
  ['app-2026-03-01.log', 'logs/app-2026-03-01.log'],
  ['./logs/app-2026-03-01.log', './logs/app-2026-03-01.log'],
  ['./logs/app.log', 'logs'],
])('--zone-of %s gives its zone to %s', (source, path) => {
  file('logs/app-2026-03-01.log', '2026-03-01 19:00:00 INFO up\n');
  const args = ['--zone-of', `${source}=+09:00`, '--until', '2026-03-01T10:00Z', '--count', path];
  expect(run('xpg', args, { env: { TZ: 'UTC' } })).toMatchObject({ stdout: '1\n', stderr: '' });
});
