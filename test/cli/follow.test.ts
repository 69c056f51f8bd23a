// --follow --stdout: every line comes out once, and in order.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  rmdirSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { constants, createGzip, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { bytesReadBy, start } from '../support/commands';
import { file, numberedLines, scratch, script } from '../support/files';
import { whileStopped } from '../support/processes';
import { compress, copyAndTruncate, renameAndCreate } from '../support/rotation';

function follow(path, ...args) {
  const running = start(script('xpg'), [...args, '--follow', '--stdout', path]);
  return Object.assign(running, {
    prints: (text) => expect.poll(() => running.stdout).toBe(text),
    whileStopped: (change) => whileStopped(running.child, change),
  });
}

describe('a rotation', () => {
  test('comes after all of the old file, however far behind the follower is', async () => {
    const path = file('f', 'needle first\n');
    const follower = follow(path, '--matches', 'needle');
    await follower.prints('*1 : needle first \n');
    const part = `${'hay '.repeat(24)}\n`.repeat(399) + 'needle\n';
    await follower.whileStopped(() => {
      appendFileSync(path, part.repeat(1000));
      renameAndCreate(path, 'needle last\n');
    });
    const rows = numberedLines(1000, (line) => `*${1 + 400 * line} : needle `);
    await follower.prints(`*1 : needle first \n${rows}*1 : needle last \n`);
  });

  test('of a ring leads from one current file to the next', async () => {
    const name = (number, end = '.current') => scratch(`gc.log.${number}${end}`);
    const turn = (from, to, text) => {
      renameSync(name(from), name(from, ''));
      rmSync(name(to, ''), { force: true });
      writeFileSync(name(to), text);
    };
    const follower = follow(file('gc.log.1.current', 'one\n'));
    await follower.prints('one\n');
    appendFileSync(name(1), 'two\n');
    turn(1, 2, 'three\n');
    await follower.prints('one\ntwo\nthree\n');
    await follower.whileStopped(() => {
      turn(2, 0, 'four\n');
      turn(0, 1, 'five\n');
    });
    await follower.prints('one\ntwo\nthree\nfour\nfive\n');
    appendFileSync(name(1), 'six\n');
    await follower.prints('one\ntwo\nthree\nfour\nfive\nsix\n');
  });

  test('keeps its order where a compressor has rounded a time down', async () => {
    const path = file('f', 'one\n');
    const follower = follow(path);
    await follower.prints('one\n');
    await follower.whileStopped(() => {
      for (const text of ['two\n', 'three\n', 'four\n']) renameAndCreate(path, text);
      compress(`${path}.2`);
      const second = Math.ceil(Date.now() / 1000);
      utimesSync(`${path}.3`, second, second + 0.000_6);
      utimesSync(`${path}.2.gz`, second, second + 0.000_5);
      utimesSync(`${path}.1`, second, second + 1);
    });
    await follower.prints('one\ntwo\nthree\nfour\n');
  });

  test('takes in what an empty file held before it was truncated and compressed', async () => {
    const path = file('f', 'one\n');
    const follower = follow(path);
    await follower.prints('one\n');
    await follower.whileStopped(() => {
      appendFileSync(path, 'two\n');
      copyAndTruncate(path);
    });
    await follower.prints('one\ntwo\n');
    await follower.whileStopped(() => {
      appendFileSync(path, 'three\n');
      copyAndTruncate(path);
      appendFileSync(path, 'four\n');
      renameAndCreate(path, 'five\n');
      compress(`${path}.1`);
    });
    await follower.prints('one\ntwo\nthree\nfour\nfive\n');
  });

  test('takes in a copy that starts as the first half of a new line does', async () => {
    const path = file('f', 'line 1\n');
    const follower = follow(path);
    await follower.prints('line 1\n');
    await follower.whileStopped(() => {
      renameAndCreate(path, 'line 2\n');
      renameAndCreate(path, 'line');
    });
    await follower.prints('line 1\nline 2\n');
    appendFileSync(path, ' 3\n');
    await follower.prints('line 1\nline 2\nline 3\n');
  });

  test('takes in a file that logrotate moved out of its way, once', async () => {
    const path = file('f', 'one\n');
    const follower = follow(path);
    await follower.prints('one\n');
    await follower.whileStopped(() => {
      renameAndCreate(path, 'two\n');
      renameSync(path, `${path}-2026030112.backup`);
      writeFileSync(path, 'three\n');
    });
    await follower.prints('one\ntwo\nthree\n');
    renameAndCreate(path, 'four\n');
    await follower.prints('one\ntwo\nthree\nfour\n');
  });

  test('ends a last line that has no line end', async () => {
    const path = file('f', 'one\ntwo');
    const follower = follow(path);
    await follower.prints('one\n');
    renameAndCreate(path);
    await follower.prints('one\ntwo\n');
    appendFileSync(path, 'three\n');
    await follower.prints('one\ntwo\nthree\n');
  });

  test('leaves the last entry open until the next begins', async () => {
    const path = file('f', '2026-03-01 10:00:00 a\n2026-03-01 10:00:01 b\n  at b\n');
    const follower = follow(path, '--matches', 'other', '--not', '--records');
    await follower.prints(' 1 : 2026-03-01 10:00:00 a \n');
    renameAndCreate(path);
    appendFileSync(path, '2026-03-01 10:00:02 other\n');
    await follower.prints(
      ' 1 : 2026-03-01 10:00:00 a \n 2 : 2026-03-01 10:00:01 b \n 3 :   at b \n',
    );
  });

  test('loses nothing that is written to the old file afterwards', async () => {
    const path = file('f', 'x old\n');
    const follower = follow(path, '--matches', 'x');
    await follower.prints('*1 : x old \n');
    renameAndCreate(path, 'x new\n');
    await follower.prints('*1 : x old \n*1 : x new \n');
    appendFileSync(`${path}.1`, 'x late\n');
    await follower.prints('*1 : x old \n*1 : x new \n*2 : x late \n');
    appendFileSync(path, 'x newer\n');
    await follower.prints('*1 : x old \n*1 : x new \n*2 : x late \n*2 : x newer \n');
  });

  test.each([
    ['renaming', renameAndCreate],
    ['copying and truncating', copyAndTruncate],
  ])('by %s, three times over, is made up from the copies', async (_how, rotate) => {
    const path = file('f', 'line 1\n');
    file('f.1', 'from before\n');
    const follower = follow(path);
    await follower.prints('line 1\n');
    await follower.whileStopped(() => {
      for (const line of [2, 3, 4]) {
        appendFileSync(path, `line ${line}\n`);
        rotate(path);
        compress(`${path}.${line === 2 ? 2 : 1}`);
      }
      appendFileSync(path, 'line 5\n');
    });
    await follower.prints(numberedLines(5, (line) => `line ${line}`));
  });

  test('leaves no deleted file open', async () => {
    const path = file('f', 'one\n');
    const follower = follow(path);
    await follower.prints('one\n');
    rmSync(path);
    writeFileSync(path, 'two\n');
    await follower.prints('one\ntwo\n');
    const folder = `/proc/${follower.child.pid}/fd`;
    const held = () => readdirSync(folder).map((fd) => readlinkSync(`${folder}/${fd}`));
    await expect.poll(() => held().filter((name) => name.startsWith(path))).toEqual([path]);
  });

  test('to a file that cannot be opened is said, and following goes on once it can', async () => {
    const path = file('f', 'one\n');
    const follower = follow(path);
    await follower.prints('one\n');
    await follower.whileStopped(() => {
      renameSync(path, `${path}.old`);
      mkdirSync(path);
    });
    await expect
      .poll(() => follower.stderr)
      .toBe(
        `xpg: Cannot open ${path}: it is a folder, not a file. With --merge, its files open as one log.\n`,
      );
    rmdirSync(path);
    writeFileSync(path, 'two\n');
    await follower.prints('one\ntwo\n');
  });
});

test('an entry that matches is printed before the next one begins', async () => {
  const follower = follow(
    file('f', '2026-03-01 10:00:00 failed\n  at a\n'),
    '--matches',
    'failed',
    '--records',
  );
  await follower.prints('*1 : 2026-03-01 10:00:00 failed \n 2 :   at a \n');
});

test('a FIFO is read from one writer after another', async () => {
  execFileSync('mkfifo', [scratch('f')]);
  const follower = follow(scratch('f'), '--matches', 'writer');
  for (const count of [1, 2, 3]) {
    writeFileSync(scratch('f'), `writer ${count}\n`);
    await follower.prints(numberedLines(count, (line) => `*${line} : writer ${line} `));
  }
});

test.each([
  ['sparse', 'utf8', (path) => truncateSync(path, 2 ** 32)],
  ['written out', 'utf8', (path) => appendFileSync(path, Buffer.alloc(300_000))],
  ['after UTF-16', 'utf16le', (path) => appendFileSync(path, Buffer.alloc(300_000))],
])('a file padded with NULs (%s) grows where they begin', async (_kind, encoding, pad) => {
  const path = file('f', Buffer.from('the first line\n', encoding));
  pad(path);
  const follower = follow(path);
  await follower.prints('the first line\n');
  const fd = openSync(path, 'r+');
  writeSync(fd, 'the second\n', Buffer.byteLength('the first line\n', encoding), encoding);
  closeSync(fd);
  await follower.prints('the first line\nthe second\n');
});

describe('a compressed file that grows', () => {
  const noise = () => fc.sample(fc.uuid(), 60_000).join('\n');

  test.each(['gzip', 'xz', 'zstd'])('is not unpacked from its start again: %s', async (program) => {
    const pack = (input) => execFileSync(program, ['-1', '-c'], { input, maxBuffer: 1 << 26 });
    const first = pack(`${noise()}\nneedle 0\n`);
    const follower = follow(file('f', first), '--matches', 'needle');
    const rows = (count) =>
      numberedLines(count, (line) => `*${60_000 + line} : needle ${line - 1} `);
    await follower.prints(rows(1));
    const before = bytesReadBy(follower);
    const next = pack('needle 1\n');
    appendFileSync(scratch('f'), next.subarray(0, 12));
    appendFileSync(scratch('f'), next.subarray(12));
    await follower.prints(rows(2));
    expect([bytesReadBy(follower) - before < first.length * 1.5, follower.stderr]).toEqual([
      true,
      '',
    ]);
  });

  test('gives each line as it is flushed, before its member has ended', async () => {
    const path = file('f', gzipSync('one\n'));
    const follower = follow(path);
    const writer = createGzip().on('data', (bytes) => appendFileSync(path, bytes));
    for (const [line, expected] of [
      ['two\n', 'one\ntwo\n'],
      ['three\n', 'one\ntwo\nthree\n'],
    ]) {
      writer.write(line);
      writer.flush(constants.Z_SYNC_FLUSH);
      await follower.prints(expected);
    }
    expect(follower.stderr).toBe('');
  });
});

test('lines that are written, rotated and truncated at random come out once and in order', async () => {
  const anyStep = fc.record({
    kind: fc.constantFrom(
      'write',
      'write',
      'write',
      'burst',
      'half',
      'rename',
      'copy',
      'compress',
      'truncate',
      'stop',
      'go',
      'wait',
    ),
    count: fc.integer({ min: 1, max: 9 }),
  });
  let round = 0;
  async function play(steps) {
    const path = file(`${round++}/app.log`, 'line 0\n');
    const follower = follow(path);
    let expected = 'line 0\n';
    let number = 0;
    const next = (count) =>
      numberedLines(count, () => `line ${++number} ${'.'.repeat(number % 70)}`);
    const write = (text) => {
      appendFileSync(path, text);
      expected += text;
    };
    const catchUp = async () => {
      follower.child.kill('SIGCONT');
      await expect.poll(() => follower.stdout.length).toBeGreaterThanOrEqual(expected.length);
    };
    await catchUp();
    for (const { kind, count } of steps) {
      if (kind === 'write' || kind === 'burst')
        write(next(kind === 'write' ? count : count * 3000));
      // The first half has the line's number, or a new text would look like more of the old.
      else if (kind === 'half') for (const part of next(1).split(/(?<=\d)(?= )/)) write(part);
      else if (kind === 'rename') renameAndCreate(path);
      else if (kind === 'copy') copyAndTruncate(path);
      else if (kind === 'compress' && existsSync(`${path}.2`)) compress(`${path}.2`);
      else if (kind === 'stop' || kind === 'go')
        follower.child.kill(kind === 'stop' ? 'SIGSTOP' : 'SIGCONT');
      // With no copy, only what has been read is safe from a truncation.
      else if (kind === 'wait' || kind === 'truncate') await catchUp();
      if (kind === 'truncate') truncateSync(path, 0);
    }
    write(next(1));
    await catchUp();
    follower.child.kill('SIGKILL');
    expect([follower.stdout === expected, follower.stderr]).toEqual([true, '']);
  }
  await fc.assert(fc.asyncProperty(fc.array(anyStep, { minLength: 30, maxLength: 60 }), play), {
    numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 15),
    endOnFailure: true,
  });
}, 240_000);

test('one early accent does not decide the code page of a text that grows', async () => {
  const path = file('f', Buffer.from('caf\xe9\n', 'latin1'));
  const follower = follow(path);
  await follower.prints('café\n');
  const text = 'Ошибка подключения к базе данных\nСервер не отвечает\nПовторная попытка\n';
  appendFileSync(path, iconv.encode(text, 'windows-1251'));
  await follower.prints(`café\n${text}`);
});
