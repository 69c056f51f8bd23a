import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run, shell, start, xpg } from '../support/commands';
import { AWKWARD_NAME, file, numberedLines, scratch, script, shellScript } from '../support/files';

const LOG = 'start\nError: é\nnext\nlast error';
const ROWS = '*2 : Error: é \n*4 : last error \n';

describe('output and status', () => {
  test('--stdout prints the matching rows, with status 0', () => {
    file(AWKWARD_NAME, LOG);
    expect(xpg('--matches', 'ERROR', '--stdout', '--', AWKWARD_NAME)).toEqual({
      status: 0,
      stdout: ROWS,
      stderr: '',
    });
  });

  test('--count prints the number of matches, with status 0', () => {
    file(AWKWARD_NAME, LOG);
    expect(xpg('--matches', 'É', '--count', '--', AWKWARD_NAME)).toEqual({
      status: 0,
      stdout: '1\n',
      stderr: '',
    });
  });

  test('no match gives status 1, as in grep', () => {
    file(AWKWARD_NAME, LOG);
    expect(xpg('--matches', 'É', '--case', '--count', '--', AWKWARD_NAME)).toEqual({
      status: 1,
      stdout: '0\n',
      stderr: '',
    });
  });

  test('each option applies to the --matches before it', () => {
    const args = [
      '--matches',
      'error',
      '--context=1',
      '--matches',
      '^(n|l)',
      '--regexp',
      '--not',
      '--stdout',
    ];
    expect(xpg(...args, file('a', LOG)).stdout).toBe(' 1 : start \n 2 : Error: é \n');
  });

  test('a string that looks like an option, or like Tcl, is text', () => {
    const path = file('a', '-name\n--count\n[exit] $x "\\\n');
    const counts = ['-name', '--count', '[exit] $x "\\'].map(
      (text) => xpg('--matches', text, '--count', path).stdout,
    );
    expect(counts).toEqual(['1\n', '1\n', '1\n']);
  });

  test('several files are told apart, and a bad one does not stop the rest', () => {
    file('a', LOG);
    file('b', 'nothing');
    expect(xpg('--matches', 'error', '--count', 'a', 'gone', 'b')).toEqual({
      status: 2,
      stdout: 'a:2\nb:0\n',
      stderr: 'xpg: Cannot open gone: no such file or directory.\n',
    });
  });

  test('without --matches, --stdout prints the plain text', () => {
    expect(xpg('--stdout', file('a', '\x1b[1;31mred\x1b[0m\r\nb\bb_\bu\rend')).stdout).toBe(
      'red\nbu\nend\n',
    );
  });

  test('a closed pipe ends it quietly', () => {
    const path = file('a', numberedLines(300_000));
    expect(
      shell('"$0" --matches row --stdout "$1" | head -1; exit ${PIPESTATUS[0]}', path),
    ).toEqual({ status: 0, stdout: '*1 : row 1 \n', stderr: '' });
  });

  test('a command works through a link, and shofil.tk takes SHOFILENAME', () => {
    symlinkSync(script('shofil.tk'), scratch('link'));
    const env = { ...process.env, SHOFILENAME: file('a', LOG) };
    expect(
      execFileSync(scratch('link'), ['--matches', 'error', '--stdout'], {
        cwd: '/',
        env,
      }).toString(),
    ).toBe(ROWS);
  });

  test('-h prints the usage', () => {
    expect(xpg('-h').stdout).toMatch(/^Usage: xpg \[-h\] \[-f\] \[-q\]/);
  });

  test('--version prints the version', () => {
    expect(run('select_tkFont.tk', ['--version']).stdout).toMatch(/^xpg \d+\.\d+\.\d+\n$/);
  });
});

test.each([
  [['--bogus', 'a'], 'Unknown option --bogus'],
  [['a', '--matches'], '--matches needs a value'],
  [['--context', '2', 'a'], '--context must come after the --matches'],
  [
    ['--matches', 'x', '--context', '-1', 'a'],
    '--context needs a whole number from 0 up, not "-1"',
  ],
  [['--matches', '', '--count', 'a'], 'The search string is empty'],
  [
    ['--matches', '(', '--regexp', '--count', 'a'],
    'Bad regular expression: missing closing parenthesis',
  ],
  [['--matches', 'x'.repeat(100_001), '--count', 'a'], 'the limit is 100000'],
  [
    ['--matches', [...Array(10_001).keys()].join('|'), '--count', 'a'],
    '10001 alternatives; the limit is 10000',
  ],
  [['--encoding', 'klingon', 'a'], 'Unknown encoding "klingon"'],
  [['--count', '--stdout', 'a'], 'not both'],
  [['--count', '--follow', 'a'], 'has no end'],
  [['-f', 'a'], 'There is no X display'],
  [['a'], 'There is no X display'],
  [['gone'], 'Cannot open gone: no such file or directory'],
])('bad input %#: one line names the cause', (args, cause) => {
  file('a', LOG);
  const { status, stdout, stderr } = xpg(...args);
  expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
  expect(stderr).toContain(cause);
});

describe('odd content', () => {
  const errors = (path, ...args) => xpg('--matches', 'error', ...args, '--stdout', path);

  test('an empty file has no lines', () => {
    expect(xpg('--count', file('a', ''))).toEqual({ status: 1, stdout: '0\n', stderr: '' });
  });

  test('$ matches before CRLF', () => {
    expect(
      xpg('--matches', 'error$', '--regexp', '--stdout', file('a', 'an error\r\nerrors\r\n'))
        .stdout,
    ).toBe('*1 : an error \n');
  });

  test('a search goes across escapes, up to the end of the line', () => {
    expect(
      xpg(
        '--matches',
        'error$',
        '--regexp',
        '--stdout',
        file('a', 'an er\x1b[1mror\x1b[m\r\nerrors\r\n'),
      ).stdout,
    ).toBe('*1 : an error \n');
  });

  test('gigabytes of NULs before the text are passed over', () => {
    truncateSync(file('a', ''), 5 * 2 ** 30 + 1);
    appendFileSync(scratch('a'), LOG);
    expect(errors('a').stdout).toBe(ROWS);
  });

  test('offsets go past 4 GB', () => {
    // On a disk, reading the hole would fill 4 GB of the page cache.
    const folder = mkdtempSync('/dev/shm/xpg-');
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const fd = openSync(`${folder}/a`, 'w');
    writeSync(fd, 'a first line, long enough for an ordinary head\n'.repeat(200));
    writeSync(fd, '\nerror at last\n', 2 ** 32 + 100);
    closeSync(fd);
    expect(errors(`${folder}/a`).stdout).toBe('*202 : error at last \n');
  });

  test('line numbers go past 2^31', () => {
    const emptyLines = Buffer.alloc(2 ** 26, '\n');
    for (let part = 0; part < 32; part++) appendFileSync(scratch('a'), emptyLines);
    appendFileSync(scratch('a'), 'before\nerror');
    expect(errors('a', '--context', '1').stdout).toBe(
      ' 2147483649 : before \n*2147483650 : error \n',
    );
  });

  test('a line of 40 MB is searched to its end, by the workers too', () => {
    const path = file('a', `short\n${'abcdefghi '.repeat(4_000_000)}érror 42\nshort\n`);
    expect(xpg('--matches', 'ÉRROR', '--count', path).stdout).toBe('1\n');
    expect(xpg('--matches', 'i é\\w+ \\d+$', '--regexp', '--stdout', path).stdout.length).toBe(
      40_000_015,
    );
  });

  test('a file large enough for workers gives the right rows', () => {
    const path = file(
      'a',
      numberedLines(1_000_000, (line) => `${line % 250_000 ? 'fine' : 'ERROR'} ${'.'.repeat(60)}`),
    );
    expect(errors(path).stdout.match(/^\*\d+/gm)).toEqual([
      '*250000',
      '*500000',
      '*750000',
      '*1000000',
    ]);
    expect(xpg('--matches', 'e\\s\\.+$', '--regexp', '--count', path).stdout).toBe('999996\n');
  });

  test('a regular expression that would run for hours is stopped', () => {
    const { status, stderr } = xpg(
      '--matches',
      '^(a+)+$',
      '--regexp',
      '--count',
      file('a', `${'a'.repeat(80)}!\n`),
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining('takes too long')]);
  });
});

describe.each(['gzip', 'xz', 'bzip2', 'zstd'])('%s', (program) => {
  const pack = (input) => execFileSync(program, ['-c'], { input, maxBuffer: 1 << 28 });

  test('is known by its content, in every member, from a file or a pipe', () => {
    const packed = Buffer.concat([pack('start\nError: é\n'), pack('next\nlast error')]);
    expect(xpg('--matches', 'error', '--stdout', file('a.log', packed)).stdout).toBe(ROWS);
    expect(run('xpg', ['--matches', 'error', '--stdout'], { input: packed }).stdout).toBe(ROWS);
  });

  test('of nothing is empty', () => {
    expect(xpg('--count', file('a', pack('')))).toEqual({ status: 1, stdout: '0\n', stderr: '' });
  });

  test('that is cut short gives what could be read, and says so', () => {
    const text = numberedLines(300_000);
    const packed = pack(text);
    const { status, stdout, stderr } = xpg(
      '--stdout',
      file('a', packed.subarray(0, packed.length * 0.8)),
    );
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining(`The ${program} data is damaged`),
    ]);
    expect(stdout.length).toBeGreaterThan(100_000);
    expect(text.startsWith(stdout.slice(0, -1))).toBe(true);
  });
});

test('compressed UTF-16 is read too', () => {
  expect(
    xpg('--matches', 'error', '--stdout', file('a', gzipSync(Buffer.from(LOG, 'utf16le')))).stdout,
  ).toBe(ROWS);
});

describe('pipes', () => {
  test.each([
    'cat a | "$0" --matches error --stdout',
    'cat a | "$0" --matches error --stdout -',
    '"$0" --matches error --stdout < a',
    '"$0" --matches error --stdout <(cat a)',
    'mkfifo f; (sleep 0.3; cat a > f) & "$0" --matches error --stdout f',
  ])('%s', (command) => {
    file('a', LOG);
    expect(shell(command)).toEqual({ status: 0, stdout: ROWS, stderr: '' });
  });

  test('a file under /proc, which reports no size', () => {
    expect(xpg('--stdout', '/proc/version').stdout).toBe(readFileSync('/proc/version', 'utf8'));
  });

  function startOnPipe() {
    mkdirSync(scratch('tmp'));
    return start(script('xpg'), ['--matches', 'error', '--stdout'], {
      stdin: 'pipe',
      env: { TMPDIR: scratch('tmp') },
    });
  }

  test('rows come as their text does', async () => {
    const running = startOnPipe();
    running.child.stdin.write('one error\nhalf an err');
    await expect.poll(() => running.stdout).toBe('*1 : one error \n');
    running.child.stdin.write('or\n');
    await expect.poll(() => running.stdout).toBe('*1 : one error \n*2 : half an error \n');
  });

  test('kill -9 leaves no spool', async () => {
    const running = startOnPipe();
    running.child.stdin.write('one error\nhalf an err');
    await expect.poll(() => running.stdout).toBe('*1 : one error \n');
    running.child.kill('SIGKILL');
    await expect.poll(() => running.status).toBe('SIGKILL');
    expect(readdirSync(scratch('tmp'))).toEqual([]);
  });

  test('a pipe of any length needs no disk', () => {
    const command = 'seq 3000000 | TMPDIR=missing "$0" --matches 2999999 --context 1 --stdout';
    const { status, stdout, stderr } = shell(command);
    expect([status, stdout.match(/\d+(?= : )/g), stderr]).toEqual([
      0,
      ['2999998', '2999999', '3000000'],
      '',
    ]);
  });

  test('when a line outgrows the memory and then the disk, what was read is kept', () => {
    file('a', `row 1\n${'x'.repeat(20 << 20)}\nrow 1 again\n`);
    const { status, stdout, stderr } = shell(
      'cat a | (ulimit -f 64; trap "" XFSZ; "$0" --matches "row 1" --stdout)',
    );
    expect([status, stdout]).toEqual([2, '*1 : row 1 \n']);
    expect(stderr).toMatch(/Stopped reading after \d+ bytes: the temporary copy cannot grow/);
  });
});

test('--follow keeps up with appends, halves, truncation, rotation and deletion', async () => {
  const path = file('a', 'error 1\n');
  const running = start(script('xpg'), ['--matches', 'error', '--stdout', '--follow', path]);
  let expected = '';
  async function expectRow(row, change) {
    change?.();
    await expect.poll(() => running.stdout).toBe((expected += `${row} \n`));
  }
  await expectRow('*1 : error 1');
  await expectRow('*2 : error 2', () => appendFileSync(path, 'error 2\nerr'));
  await expectRow('*3 : error 3', () => appendFileSync(path, 'or 3\n'));
  await expectRow('*1 : error 4', () => writeFileSync(path, 'error 4\n'));
  await expectRow('*2 : error 5', () => {
    renameSync(path, `${path}.1`);
    appendFileSync(`${path}.1`, 'error 5\n');
  });
  await expectRow('*1 : error 6', () => writeFileSync(path, 'error 6\n'));
  await expectRow('*2 : error 7', () => {
    rmSync(path);
    writeFileSync(path, '\nerror 7\n');
  });
});

test('a guessed code page is said on a terminal, and nowhere else', () => {
  file('a', Buffer.from('d\xe9j\xe0 vu, tr\xe8s t\xf4t\n', 'latin1'));
  expect(xpg('--count', 'a')).toEqual({ status: 0, stdout: '1\n', stderr: '' });
  expect(shell('XPG=$0 script -qec \'"$XPG" --count a\' /dev/null').stdout).toBe(
    'xpg: a: read as windows-1252, which is a guess. --encoding NAME changes it.\r\n1\r\n',
  );
});

test.each(['xpg', 'shofil.tk'])(
  "%s hands Node's certificates on to the programs that it runs",
  (name) => {
    shellScript('bin/xz', "env | grep -E '^(NODE_EXTRA|XPG)_CA_CERTS='");
    const path = file('a.xz', execFileSync('xz', { input: 'text\n' }));
    const env = {
      PATH: `${scratch('bin')}:${process.env.PATH}`,
      NODE_EXTRA_CA_CERTS: '/no such.pem',
    };
    expect(run(name, ['--stdout', path], { env })).toEqual({
      status: 0,
      stdout: 'NODE_EXTRA_CA_CERTS=/no such.pem\n',
      stderr: '',
    });
  },
);
