import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { shell, start, xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';
import { identify, isRunning, signalIfRunning } from '../support/processes';

const at = (second, text) => `2026-03-01T10:00:0${second}Z ${text}\n`;
const prints = (stdout) => ({ status: 0, stdout, stderr: '' });

function writeLogs() {
  file('a', at(0, 'INFO a') + at(2, 'INFO c'));
  file('b', at(1, 'ERROR b'));
}

describe('--run', () => {
  test('reads both outputs of a command, which may be compressed', () => {
    writeLogs();
    expect(xpg('--stdout', '--run', 'cat a; cat b >&2')).toEqual(
      prints(at(0, 'INFO a') + at(2, 'INFO c') + at(1, 'ERROR b')),
    );
    expect(xpg('--count', '--run', 'gzip <a')).toEqual(prints('2\n'));
  });

  test('commands and files are merged by time, and a command is run once', () => {
    writeLogs();
    expect(xpg('--merge', '--columns', 'source', '--stdout', 'a', '--run', 'cat b')).toEqual(
      prints('a\ncat b\na\n'),
    );
    xpg('--merge', '--count-by', 'pattern', 'a', '--run', 'echo >>runs; cat b');
    expect(readFileSync(scratch('runs'), 'utf8')).toBe('\n');
  });

  test('a command that fails is named with its status, and all the text is still read', () => {
    writeLogs();
    const { status, stdout, stderr } = xpg('--merge', '--count', 'b', '--run', 'cat a; exit 3');
    expect([status, stdout]).toEqual([2, '3\n']);
    expect(stderr).toMatch(/cat a; exit 3: .*status 3/);
    expect(xpg('--stdout', '--run', 'no-such-program')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('not found'),
    });
  });

  test('a command is judged against a baseline', () => {
    file('good', 'compiling\nlinking\n');
    file('bad', 'compiling\nerror: undefined reference to main\n');
    const { status, stdout } = xpg('--stdout', '--baseline', 'good', '--run', 'cat bad');
    expect([status, stdout]).toEqual([0, expect.stringContaining('undefined reference')]);
  });

  test.each(['SIGTERM', 'SIGKILL'])('a followed command ends with xpg at %s', async (signal) => {
    writeLogs();
    const command = 'sleep 600 & echo $$ $! >ids; cat b; wait';
    const running = start(script('xpg'), ['--follow', '--stdout', '--run', command]);
    await expect.poll(() => running.stdout).toBe(at(1, 'ERROR b'));
    const known = readFileSync(scratch('ids'), 'utf8').split(' ').map(Number).map(identify);
    onTestFinished(() => known.forEach((each) => signalIfRunning(each, 'SIGKILL')));
    expect(known.filter(isRunning)).toHaveLength(2);
    running.child.kill(signal);
    await expect.poll(() => known.filter(isRunning)).toEqual([]);
  });

  test('a silent command holds up no other source while following', async () => {
    writeLogs();
    const args = ['--merge', '--follow', '--stdout', '--run', 'sleep 600', '--run', 'cat b'];
    const running = start(script('xpg'), args);
    await expect.poll(() => running.stdout).toBe(at(1, 'ERROR b'));
  });

  test('a saved view holds no command', () => {
    writeLogs();
    xpg('--save-view', 'errors', '--level', 'error', '--count', '--run', 'touch ran');
    shell('rm -f ran');
    expect(xpg('--view', 'errors', '--count', 'b')).toEqual(prints('1\n'));
    expect(existsSync(scratch('ran'))).toBe(false);
  });
});

describe('--label', () => {
  test('names a pipe, a command or a file, and can be filtered by', () => {
    writeLogs();
    const sources = `--label web <(cat a) --label db --run 'cat b' --label disk b`;
    expect(shell(`"$0" --merge --columns source --stdout ${sources}`)).toEqual(
      prints('web\ndb\ndisk\nweb\n'),
    );
    expect(shell(`"$0" --merge --field source=db --count ${sources}`)).toEqual(prints('1\n'));
  });

  test('starts the names of the sources in a folder', () => {
    file('d/web.log', at(0, 'INFO a'));
    expect(xpg('--columns', 'source', '--stdout', '--label', 'eu', 'd')).toEqual(
      prints('eu:web.log\n'),
    );
  });

  test.each([
    [['a', '--label', 'web'], 'none follows'],
    [['--label', 'x', '--label', 'y', 'a'], 'once for each source'],
    [['--label', '', 'a'], 'needs a name'],
    [['--run', ' '], 'needs a command'],
  ])('%j is refused', (args, message) => {
    writeLogs();
    expect(xpg('--stdout', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
