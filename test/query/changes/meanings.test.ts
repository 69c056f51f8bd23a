// The table of what lines mean, and the user's own.
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Level } from '../../../src/log/levels/levels';
import { findChanges } from '../../../src/query/changes';
import { classify } from '../../../src/query/changes/meanings/classify';
import { FAILURE_ROWS, ROUTINE_ROWS, ROWS } from '../../../src/query/changes/meanings/table';
import { addToUserTable, readUserTable } from '../../../src/query/changes/meanings/user-table';
import { FileSource } from '../../../src/text';
import { useWarmProcess } from '../../support/commands';
import { logOf, reportOn, steady } from '../../support/reports';
import { file, scratch } from '../../support/files';

useWarmProcess();

const meaningOf = (message, level = Level.none) => classify({ pattern: message, level, message });
const TABLE = 'config/xpg/meanings';
const env = () => ({ XDG_CONFIG_HOME: scratch('config') });

test.each([
  ...[...ROWS, ...ROUTINE_ROWS].map((row) => [row[2], row, Level.info]),
  ...FAILURE_ROWS.map((row) => [row[2], row, Level.error]),
])('%s is decided by its own row', (example, row, level) => {
  expect(meaningOf(example, level).row).toBe(row);
});

test.each([
  'NMI watchdog: Enabled. Permanently consumes one hw-PMU counter.',
  'Created slice system-systemd\\x2dcoredump.slice.',
  'OOM killer enabled.',
  'Started Userspace Out-Of-Memory (OOM) Killer.',
  'Scanning for low memory corruption every 60 seconds',
  'JVM flags: -XX:+HeapDumpOnOutOfMemoryError',
  'Ran 15 modules with 0 failures',
  'network config is not applied.',
])('%s is no event', (message) => {
  expect(['normal', 'routine', 'start']).toContain(meaningOf(message).meaning);
});

test('a line names the service that it is about', () => {
  expect(meaningOf("db@2.service: Failed with result 'exit-code'.").service).toBe('db');
});

test('a user can make a line grave, or silence one', () => {
  const logs = {
    'a.log': steady(3600, { 900: 'INFO the ledger does not add up', 3000: 'ERROR disk is full' }),
  };
  const messages = () => reportOn(logs, [], env()).findings.map(({ message }) => message);
  expect(messages()).toEqual(['disk is full']);
  file(
    TABLE,
    'format: 1\r\n# Ours\r\ngrave: Ledger <*> add up\r\nnormal pattern: disk is full\r\n',
  );
  expect(messages()).toEqual(['the ledger does not add up']);
});

test.each([
  ['grave: a\nserious: b\n', /meanings is damaged: line 2 /],
  ['format: 2\n', /has format 2/],
])('the table %j is reported, and left alone', (text, fault) => {
  const path = file(TABLE, text);
  const report = reportOn({ 'a.log': steady(3600, { 3000: 'ERROR disk is full' }) }, [], env());
  expect(report).toMatchObject({ trouble: true, caveats: [expect.stringMatching(fault)] });
  withTable(() => expect(() => addToUserTable([])).toThrow(fault));
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('a row is added below what the user wrote', () => {
  const path = file(TABLE, '# Ours');
  const row = { meaning: 'normal', isPattern: true, text: 'took <*> ms' };
  withTable(() => {
    addToUserTable([row]);
    expect(readUserTable()).toEqual([row]);
  });
  expect(readFileSync(path, 'utf8')).toBe('# Ours\nnormal pattern: took <*> ms\n');
});

test('silencing one variant of an exception leaves the others, and its words elsewhere', async () => {
  const failing = (message, reason) =>
    `ERROR ${message}\nshop.TillException: ${reason}\n\tat shop.Till.ring(Till.java:12)`;
  const logWith = (...failures) =>
    logOf(3600, 1, (second) => [
      'INFO page served',
      ...(second > 3000 && second % 5 === 0 ? failures : []),
    ]);
  const declined = 'the card was declined';
  const orders = logWith(failing('order failed', declined), failing('order failed', 'no paper'));
  const source = new FileSource(file('a.log', orders));
  const { findings } = await findChanges(
    { source, filters: [] },
    new AbortController().signal,
    () => {},
  );
  source.close();
  const { silencing } = findings.find(({ example }) => example.exceptionLine.includes(declined));
  withTable(() => addToUserTable(silencing));
  const messages = (log) =>
    reportOn({ 'a.log': log }, [], env()).findings.map(({ message }) => message);
  expect(messages(orders)).toEqual(['order failed\nshop.TillException: no paper']);
  expect(messages(logWith(failing('refund given up', declined)))).toEqual([
    `refund given up\nshop.TillException: ${declined}`,
  ]);
});

function withTable(action) {
  vi.stubEnv('XDG_CONFIG_HOME', scratch('config'));
  try {
    action();
  } finally {
    vi.unstubAllEnvs();
  }
}
