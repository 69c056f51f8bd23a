// What the windows make of journals, hosts and commands: the form, the store, names and saved commands.
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { logsNamedIn } from '../../src/cli/option-table';
import { parseViewerOptions } from '../../src/cli/viewer-options';
import { hostLines, hostsSummary } from '../../src/gui/viewer/model/host-status';
import { withOperands } from '../../src/gui/viewer/reopening';
import { namesOf } from '../../src/gui/viewer/source-names';
import { recentSources, rememberSources } from '../../src/gui/viewer/state/recent-sources';
import { restoreArguments } from '../../src/gui/viewer/view-state';
import { formOf, operandOf } from '../../src/gui/viewer/workbench/sources/form';
import { listedSourcesOf } from '../../src/gui/viewer/workbench/sources/listed-sources';
import { unstampedIn } from '../../src/gui/viewer/workbench/sources/unstamped';
import { MergedSource, openSource } from '../../src/query';
import { file, numberedLines, scratch } from '../support/files';

const STORE = '.local/state/xpg/sources.json';
const form = (kind, what, host = '', label = '') => ({ kind, host, what, label });

/** Names and saved commands come from the request alone, so this source opens nothing. */
const unopened = (operands, manner = {}) =>
  Object.create(MergedSource.prototype, {
    request: { value: { operands, merge: false, rotated: false, ...manner } },
    hasParts: { value: true },
  });

test.each([
  [form('journal', ''), { path: 'journal:' }],
  [form('journal', 'cron.service', '', 'cron'), { path: 'journal:cron.service', label: 'cron' }],
  [form('hostFile', '/var/log/a b', 'ann@web1'), { path: 'ann@web1:/var/log/a b' }],
  [form('hostJournal', '', '[fe80::1]'), { path: '[fe80::1]:journal:' }],
  [form('command', 'db:dump | tail'), { path: 'db:dump | tail', isCommand: true }],
])('a form and its operand stand for each other: %j', (typed, operand) => {
  expect([operandOf(typed), formOf(operand)]).toEqual([operand, typed]);
});

test.each([
  [form('file', ' '), 'Type the path.'],
  [form('file', '/no/such.log'), 'There is no file or folder /no/such.log.'],
  [form('command', ''), 'Type the command.'],
  [form('hostFile', '/var/log'), 'Name the host.'],
  [form('hostFile', '/var/log', '-v'), '"-v" is not a host name.'],
  [form('hostJournal', '', 'web1:22'), '"web1:22" is not a host name.'],
])('a form says what is wrong: %j', (typed, message) => {
  expect(() => operandOf(typed)).toThrow(message);
});

test('recent sources of format version 1 open whole', () => {
  file(
    STORE,
    '{"version":1,"sources":[{"path":"docker logs web","label":"web","isCommand":true},{"path":"db:journal:"}]}\n',
  );
  expect(recentSources()).toEqual([
    { path: 'docker logs web', label: 'web', isCommand: true },
    { path: 'db:journal:' },
  ]);
});

test('recent sources are private, few, and each there once with the newest first', async () => {
  await rememberSources(Array.from({ length: 25 }, (_, at) => ({ path: `/log/${at}` })));
  await rememberSources([{ path: '/log/1', label: 'one' }]);
  expect(readFileSync(scratch(STORE), 'utf8')).toMatch(
    /^\{"version":1,"sources":\[\{"path":"\/log\/1","label":"one"\},\{"path":"\/log\/0"\},\{"path":"\/log\/2"\}/,
  );
  expect([recentSources().length, statSync(scratch(STORE)).mode & 0o777]).toEqual([20, 0o600]);
});

test('a source that is added again is read once, under its new label', () => {
  const log = { operands: [{ path: 'journal:' }, { path: '/a', zone: 'UTC' }], rotated: true };
  const added = [{ path: '/a', label: 'a' }, { path: 'journal:' }, { path: '/a', isCommand: true }];
  expect(withOperands(log, added).operands).toEqual([
    { path: 'journal:' },
    { path: '/a', zone: 'UTC', label: 'a' },
    { path: '/a', isCommand: true },
  ]);
});

test('a saved command brings back every kind of source, and asks only if it has a command', () => {
  const operands = [
    { path: 'journal:cron', label: 'cron' },
    { path: '--odd "text"', isCommand: true, label: '-x' },
    { path: 'web1:/var/log' },
    { path: 'db:journal:' },
  ];
  const restored = (kept) =>
    parseViewerOptions(
      'shofil.tk',
      restoreArguments({ filters: [] }, unopened(kept, { merge: true })),
    );
  expect(logsNamedIn(restored(operands)).map((log) => log.operands)).toEqual([operands]);
  expect(restored(operands).view.asksToRun).toBe(true);
  expect(restored(operands.slice(2)).view.asksToRun).toBeUndefined();
});

test.each([
  [[{ path: 'journal:' }], 'journal', 'journal'],
  [[{ path: 'db:journal:cron' }], 'db:journal:cron', 'db-journal-cron'],
  [[{ path: 'tail  /var/log/x', isCommand: true }], 'tail /var/log/x', 'tail-var-log-x'],
  [[{ path: 'docker logs web', isCommand: true, label: 'web' }], 'web', 'web'],
  [[{ path: '/var/log/a.log' }, { path: 'web1:/log' }], 'a.log + web1:/log (merged)', 'merged'],
])('a window is named after %j', (operands, short, stem) => {
  expect(namesOf(unopened(operands, { merge: true }))).toMatchObject({ short, stem });
});

test('hosts in trouble are named first, and many are counted', () => {
  const host = (name, state, more = {}) => ({ name, state, bytesRead: 0, bytesToRead: 0, ...more });
  const hosts = [
    ...['a', 'b', 'c', 'd', 'e'].map((name) => host(name, 'connected')),
    host('db', 'reading', { bytesRead: 5e6, bytesToRead: 20e6 }),
    host('web1', 'lost', { problem: 'Broken pipe.' }),
  ];
  expect(hostLines(hosts, true)).toEqual([
    'web1: connection LOST. Reconnecting...  Broken pipe.',
    'db: reading... 25% of 20.0 MB',
    ...['a: connected', 'b: connected', 'c: connected', 'and 2 more hosts'],
  ]);
  expect(hostsSummary(hosts)).toEqual({
    text: 'web1 lost  ·  db reading  ·  5 hosts connected',
    isTrouble: true,
  });
});

async function sourcesOf(...operands) {
  const source = openSource({ operands, merge: true, rotated: true }, {});
  await expect.poll(() => source.isReading).toBe(false);
  const names = [listedSourcesOf(source), unstampedIn(source)].map((all) =>
    all.map(({ name }) => name),
  );
  source.close();
  return names;
}

test('empty files are no sources, and only unstamped files that were found beside logs are unticked', async () => {
  mkdirSync(scratch('logs'));
  const folder = { path: scratch('logs') };
  file('logs/README', 'Nothing to see.\n');
  file('logs/empty.log', '');
  file('logs/void.gz', gzipSync(''));
  expect(await sourcesOf(folder)).toEqual([['README'], []]);
  file('logs/app.log', '');
  file(
    'logs/app.log.1',
    numberedLines(9, (line) => `2026-03-01T12:00:0${line}Z INFO up`),
  );
  const named = { path: file('notes.txt', 'Plain words.\n') };
  expect(await sourcesOf(folder, named, { path: 'echo hi', isCommand: true })).toEqual([
    ['README', 'app.log', 'notes.txt', 'echo hi'],
    ['README'],
  ]);
});
