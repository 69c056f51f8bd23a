import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { run, shell, useWarmProcess } from '../support/commands';
import { AWKWARD_NAME, file } from '../support/files';
import { writeIncident, writeQuietDay } from '../support/incidents';
import { runPasted } from '../support/reports';

useWarmProcess();

const SEEDS = [1, 2, 3, 4];
const KEYS =
  'kind source file line time level text pattern exception count expected why command role service message';

const changes = (...args) => run('xpg', ['--changes', ...args], { env: { TZ: 'UTC' } });
const screenOf = (...args) => changes('--stdout', ...args).stdout;
const reportOf = (...args) => JSON.parse(changes('--output', 'json', ...args).stdout);
const timeOf = (text) => Date.parse(`${text.slice(0, 19)}Z`);
const typed = (command) => runPasted(command, '--stdout');
const rowsShownBy = (command) => typed(command).stdout.split('\n').length - 1;

/** A steady hour, whose last ten minutes hold errors too. */
function outage(error = 'disk is full') {
  return Array.from({ length: 3600 }, (_, second) => {
    const stamp = new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString().slice(0, 19);
    return `${stamp} ${second >= 3000 && second % 2 === 0 ? `ERROR ${error}` : 'INFO tick done'}\n`;
  }).join('');
}

describe.each(SEEDS)('seed %i', (seed) => {
  test('the first screen tells the story of an incident, dated by the outage and not a decoy', () => {
    const { storm, exception, setting, changedAt, failsAt } = writeIncident('logs', seed);
    const { status, stdout } = changes('--stdout', 'logs');
    expect(status).toBe(0);
    expect(stdout.trimEnd().split('\n').length).toBeLessThanOrEqual(30);
    for (const part of [storm, exception, setting]) expect.soft(stdout).toContain(part);
    expect.soft(stdout).toMatch(/^1\. change: config changed.*\n(?: {3}.*\n)+2\. slower: /m);
    const { findings, onset } = reportOf('logs');
    const stopped = findings.filter(({ kind }) => kind === 'gone');
    expect.soft(stopped.map(({ message }) => message)).toEqual(['heartbeat from scheduler']);
    expect.soft(stdout).not.toMatch(/payment failed|recommendations|Failed password/);
    expect(timeOf(onset)).toBeGreaterThanOrEqual(changedAt - 60_000);
    expect(timeOf(onset)).toBeLessThanOrEqual(failsAt + 60_000);
  });

  test('a quiet day is called quiet', () => {
    writeQuietDay('logs', seed);
    const { status, stdout } = changes('--stdout', 'logs');
    expect(stdout).toMatch(/^No trouble found\.\n\w/);
    expect(status).toBe(1);
  });
});

test('the same logs give the same report, from a folder or an archive', () => {
  writeIncident('logs', 1);
  expect(screenOf('logs')).toBe(screenOf('logs'));
  shell('tar czf logs.tgz logs');
  const told = (path) => reportOf(path).findings.map(({ why, file, line }) => [why, file, line]);
  expect(told('logs.tgz')).toEqual(told('logs'));
});

test('each command shows the example of its finding', () => {
  writeIncident('logs', 2);
  const { findings } = reportOf('logs');
  expect(findings.length).toBeGreaterThan(0);
  for (const { command, text } of findings.slice(0, 7))
    expect.soft(typed(command).stdout.includes(text), command).toBe(true);
});

test('a command leaves out the entries of its pattern that have another level', () => {
  file('a.log', outage('tick done'));
  const [{ command, count }] = reportOf('a.log').findings;
  expect([count, rowsShownBy(command)]).toEqual([300, 300]);
});

test('a command selects a source whose entries have a key of that name', () => {
  const inJson = (text) =>
    text.replace(/^(\S+) (\S+) (.*)$/gm, (_, time, level, msg) =>
      JSON.stringify({ time, level, msg, source: { file: 'main.go' } }),
    );
  for (const name of ['a', 'b']) file(`logs/${name}.log`, inJson(outage()));
  file('logs/c.log', inJson(outage().replaceAll('ERROR', 'DEBUG')));
  const [{ command, count }] = reportOf('logs').findings;
  expect([count, rowsShownBy(command)]).toEqual([600, 600]);
});

test('text and names stay text, in the report and in its commands', () => {
  file(AWKWARD_NAME, outage("it's $(exit 3) \x07 full"));
  const screen = screenOf('--zone', 'Asia/Tokyo', '--', AWKWARD_NAME);
  expect(screen).not.toContain('\x07');
  const [command] = /(?<=^ {3})xpg .*/m.exec(screen);
  expect(command).toContain('--zone Asia/Tokyo');
  expect(typed(command).stdout.match(/\$\(exit 3\)/g)).toHaveLength(300);
});

test('the screen gives the onset, marks it, and places the example', () => {
  file('a.log', outage());
  const screen = screenOf('a.log');
  expect(screen).toMatch(/^Trouble began at 2026-03-01 10:50:00, first in a\.log/);
  expect(screen).toMatch(/^ +\^ 10:50:00$/m);
  expect(screen).toContain('1. cause: disk is full\n   2026-03-01 10:50:00  a.log:3001  300 times');
  expect(screen).not.toContain('\x1b');
  expect(screenOf('--color-output', 'always', 'a.log')).toContain('\x1b[1;31mTrouble began');
});

test('JSON is one object, and CSV a row for each finding', () => {
  file('a.log', outage());
  const { findings, ...rest } = reportOf('a.log');
  expect(rest).toMatchObject({ trouble: true, onset: '2026-03-01T10:50:00', end: null });
  expect(Object.keys(findings[0])).toEqual(KEYS.split(' '));
  expect(findings[0]).toMatchObject({ kind: 'new', line: 3001, count: 300, exception: null });
  const rows = parse(changes('--output', 'csv', 'a.log').stdout, { columns: true });
  expect(rows.map(({ why }) => why)).toEqual(findings.map(({ why }) => why));
});

test('a pipe is judged, and gets no command', () => {
  const { status, stdout } = run('xpg', ['--changes', '--output', 'json'], { input: outage() });
  expect(status).toBe(0);
  expect(JSON.parse(stdout).findings[0]).toMatchObject({ line: 3001, command: null });
});

test('a baseline implies --changes, and is not joined to the log as its older copy', () => {
  const lines = outage().split(/(?<=\n)/);
  file('a.log.1', lines.slice(0, 3000).join(''));
  file('a.log', lines.slice(3000).join(''));
  const { status, stdout } = run('xpg', ['--baseline', 'a.log.1', '--output', 'json', 'a.log']);
  expect(status).toBe(0);
  const [first] = JSON.parse(stdout).findings;
  expect(first).toMatchObject({ kind: 'new', file: 'a.log', line: 1, count: 300 });
  expect(first.command).not.toContain('--rotated');
});

test.each(['runs/a.log', 'runs'])('the baseline %s does not bring in the judged log', (good) => {
  const lines = outage().split(/(?<=\n)/);
  file('runs/a.log', lines.slice(0, 3000).join(''));
  file('runs/a.2.log', lines.slice(3000).join(''));
  const { compared, findings } = reportOf('--baseline', good, 'runs/a.2.log');
  expect(compared).toMatch(/with the baseline's 3,000\.$/);
  expect(findings[0]).toMatchObject({ kind: 'new', line: 1, count: 300 });
});

test('--zone-of holds for a baseline too, which need not have that source', () => {
  for (const folder of ['good', 'bad']) {
    file(`${folder}/a.log`, outage());
    file(`${folder}/b.log`, outage().replaceAll('T10:', 'T19:'));
  }
  file('bad/c.log', outage());
  const zones = ['--zone-of', 'b.log=+09:00', '--zone-of', 'c.log=UTC'];
  expect(changes(...zones, '--baseline', 'good', '--stdout', 'bad').stderr).toBe('');
});

test('a quiet day is a baseline for an incident', () => {
  writeQuietDay('good', 5);
  const { storm } = writeIncident('bad', 5);
  expect(screenOf('--baseline', 'good', 'bad')).toContain(storm);
});

test('--since says where to suspect', () => {
  file('a.log', outage());
  const { trouble, findings } = reportOf('--since', '10:45', 'a.log');
  expect(trouble).toBe(true);
  expect(findings[0]).toMatchObject({ kind: 'new', count: 300 });
  expect(reportOf('--since', '10:30', '--until', '10:45', 'a.log').trouble).toBe(false);
});

test('a bare --until is on the day of --since, in the report and in its commands', () => {
  const dayBefore = outage()
    .replaceAll('03-01', '02-28')
    .replaceAll('ERROR disk is full', 'INFO up');
  file('a.log', `${dayBefore}2026-02-28T12:00:00 INFO up\n${outage()}`);
  const { findings } = reportOf('--since', '10:45', '--until', '11:30', 'a.log');
  expect(findings[0]).toMatchObject({ kind: 'new', count: 300 });
  expect(rowsShownBy(findings[0].command)).toBe(300);
});

test.each(['', '2026-03-01 10:00:00 INFO up\n'])('%j is too little to judge', (text) => {
  file('a.log', text);
  const { status, stdout } = changes('--stdout', 'a.log');
  expect(stdout).toMatch(/^Too little to judge\.\n\w/);
  expect(status).toBe(1);
  expect(reportOf('a.log')).toMatchObject({ trouble: false, onset: null, findings: [] });
});

test.each([
  [['--count'], '--count cannot go with --changes'],
  [['--count-by', 'level'], '--count-by cannot go with --changes'],
  [['--output', 'csv', '--follow'], '--output csv with --follow cannot go with --changes'],
  [['--stdout', '--plain'], '--plain cannot go with --changes'],
  [['--stdout', '--columns', 'time'], '--columns cannot go with --changes'],
  [['--stdout', '--line', '3'], '--line cannot go with --changes'],
  [['--stdout', '--parse', 'took <ms> ms'], 'took <ms> ms'],
  [['--stdout', '--baseline', 'missing.log'], 'missing.log'],
])('%j is an error', (args, message) => {
  file('a.log', outage());
  const { status, stdout, stderr } = changes(...args, 'a.log');
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
});

test('a build is numbered by its line feeds, and the command goes to the same line', () => {
  const path = file(
    'build.log',
    'make all\nfetching 10%\rfetching 60%\rfetching 100%\nmain.c:4:2: error: no such type\nmake: *** [all] Error 1\n',
  );
  const [finding] = JSON.parse(run('xpg', ['--changes', '--output', 'json', path]).stdout).findings;
  expect(finding).toMatchObject({ line: 3, text: 'main.c:4:2: error: no such type' });
  expect(finding.command).toContain('--line 5');
});

test('a pipe is not named as the place where trouble showed first', () => {
  const { stdout } = run('xpg', ['--changes', '--stdout'], { input: outage() });
  expect(stdout).toMatch(/^Trouble began at 2026-03-01 10:50:00, and lasts/);
});

test.each([
  ['stamps of several forms', () => writeIncident('logs', 1)],
  ['stamps with no zone', () => ['a', 'b'].map((name) => file(`logs/${name}.log`, outage(name)))],
])('the times of a merge of %s have one offset, as its entries do', (_, write) => {
  write();
  const json = (...args) =>
    run('xpg', [...args, '--output', 'json', 'logs'], { env: { TZ: 'Asia/Kolkata' } }).stdout;
  const { onset, episodes, findings } = JSON.parse(json('--changes'));
  const times = [onset, ...episodes.map((each) => each.onset), ...findings.map(({ time }) => time)];
  expect(new Set(times.map((time) => time.slice(-6)))).toEqual(new Set(['+05:30']));
  const [{ time, file: name, line }] = findings;
  expect(JSON.parse(json('--field', `file=${name}`, '--field', `line=${line}`)).time).toBe(time);
  expect(findings.map((each) => Date.parse(each.time))).toContain(Date.parse(onset));
});

test.each([
  ['JSON', (time, level, msg) => ({ time, level, msg, disk: { id: 7 } }), 'disk is full disk.id=7'],
  ['JSON with no message', (time, level, what) => ({ time, level, what }), 'what="disk is full"'],
  [
    "Docker's JSON",
    (time, level, text) => ({ log: `${level} ${text} id=7\n`, stream: 'stderr', time }),
    'disk is full id=7 stream=stderr',
  ],
])('an example from %s is its message, and then its fields', (_, entryOf, wanted) => {
  const toJson = (_, time, level, text) => JSON.stringify(entryOf(`${time}Z`, level, text));
  file('a', outage().replace(/^(\S+) (\S+) (.*)$/gm, toJson));
  expect(screenOf('a')).toContain(`1. cause: ${wanted}\n`);
});

test.each([
  ['make: *** [all] Error 2', 'The run failed.'],
  ['fatal: no such remote', 'The run seems to have failed.'],
])('a folder of builds, of which one ends with "%s", gets no note on stamps', (last, headline) => {
  file('builds/1.log', `gcc -c a.c\ngcc -c b.c\n${last}\n`);
  file('builds/2.log', 'gcc -c a.c\ngcc -c b.c\nBUILD SUCCESSFUL\n');
  const { stdout, stderr } = changes('--stdout', 'builds');
  expect([stdout.split('\n')[0], stderr]).toEqual([headline, '']);
});

test("JSON, which has no headline, also says that a run's failure is a guess", () => {
  file('build.log', 'gcc -c a.c\ngcc -c b.c\nfatal: no such remote\n');
  expect(reportOf('build.log').compared).toContain('so it seems to have failed');
});
