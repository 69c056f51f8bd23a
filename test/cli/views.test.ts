// Saved views, and folders as arguments.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell, useWarmProcess, xpg } from '../support/commands';
import { file, scratch } from '../support/files';

useWarmProcess();

const VIEWS = '.config/xpg/views';
const LOG = `2026-05-04 09:00:00 INFO job took 5 s
2026-05-04 09:10:00 WARN job took 70 s
2026-05-04 09:20:00 WARN Probe took 90 s
2026-05-04 09:30:00 ERROR job took 80 s
`;
const FORMAT_1 = `{"format":1,"filters":[{"kind":"since","value":"09:05"},{"kind":"level","value":"warn"},
{"kind":"matches","value":"^.*Probe","case":true,"regexp":true,"not":true},{"kind":"field","value":"s>60"}],
"templates":[{"text":"took (?<s>[0-9]+)","isRegexp":true}],"columns":["line","s"]}`;

test('a file of format 1 opens, by name or by path, and later filters follow its own', () => {
  file('a', LOG);
  const path = file(`${VIEWS}/slow.json`, FORMAT_1);
  expect(xpg('--view', 'slow', '--stdout', 'a').stdout).toBe('2\t70\n4\t80\n');
  expect(xpg('--view', path, '--level', 'error', '--stdout', 'a').stdout).toBe('4\t80\n');
});

test('a view is saved with no file, and with its times as typed', () => {
  file(`${VIEWS}/slow.json`, FORMAT_1);
  expect(xpg('--view', 'slow', '--until', '-1h', '--save-view', 'old ones')).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
  const wanted = JSON.parse(FORMAT_1);
  wanted.filters[1].value = expect.stringMatching(/^warn/i);
  wanted.filters.push({ kind: 'until', value: '-1h' });
  expect(JSON.parse(readFileSync(scratch(`${VIEWS}/old ones.json`), 'utf8'))).toEqual(wanted);
  expect(xpg('--view', 'new', '--count', 'a').stderr).toContain('The views are: old ones, slow.');
});

test.each([
  [['--outside', '09:05..09:15'], '1 3 4'],
  [['--outside', '09:05..09:15', '--not'], '2'],
  [['--since', '09:15', '--not'], '1 2'],
  [['--until', '09:15'], '1 2'],
  [['--level', 'error', '--context', '1'], '3 4'],
  [['--field', 'message~=probe', '--case', '--not'], '1 2 3 4'],
  [['--field', 'level~~=\\A(?:info|error)\\z', '--case'], '1 4'],
  [['--matches', '[79]0 s', '--regexp', '--records'], '2 3'],
])('a view of %j is read back, and saved over', (filter, lines) => {
  file('a', LOG);
  expect(xpg(...filter, '--save-view', 'v').status).toBe(0);
  expect(xpg('--view', 'v', '--save-view', 'v').status).toBe(0);
  const { stdout } = xpg('--view', 'v', '--stdout', 'a');
  expect(stdout.match(/(?<=^.)\d(?= : )/gm).join(' ')).toBe(lines);
});

test.each([
  ['{"format":1,"filters":[{"kind":"outside","value":"09:05"}]}', 'is not a range of time'],
  ['{"format":1,', 'is damaged: it is not JSON'],
  ['{"format":3,"steps":[]}', 'from a later version'],
  [
    '{"format":1,"filters":[{"kind":"level","value":"warn","nto":true}]}',
    '"nto" is not a known key',
  ],
])('%s is reported and left alone', (content, message) => {
  const path = file(`${VIEWS}/v.json`, content);
  for (const option of ['--view', '--save-view'])
    expect(xpg('--level', 'warn', option, 'v')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  expect(readFileSync(path, 'utf8')).toBe(content);
});

test.each(['', '..', '--count', 'a\nb'])('%j names no view', (name) => {
  expect(xpg('--level', 'warn', '--save-view', name).stderr).toContain('cannot name a view');
});

test('bash completes the name of a view', () => {
  file(`${VIEWS}/slow.json`, FORMAT_1);
  const typed = 'eval "$("$0" --completion bash)"; _xpg xpg s --view; echo "${COMPREPLY[@]}"';
  expect(shell(typed).stdout).toBe('slow\n');
});

test('folders are one log, with rotated copies joined', () => {
  file('d/a.log', LOG);
  file('d/a.log.1', LOG.replaceAll('05-04', '05-03'));
  expect(xpg('--level', 'error', '--count', 'd').stdout).toBe('2\n');
  expect(xpg('--stdout', 'd')).toEqual(xpg('--merge', '--rotated', '--stdout', 'd'));
});

test('a folder beside a file is refused', () => {
  file('a', LOG);
  const { status, stderr } = xpg('--count', '.', 'a');
  expect(status).toBe(2);
  expect(stderr).toContain('it is a folder');
});
