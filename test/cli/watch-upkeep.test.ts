// What --changes --follow does besides announcing: it reloads its sources, checks --parse, and stops its watch.
import { appendFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { printEvents } from '../../src/cli/changes';
import { print } from '../../src/cli/terminal';
import { openSource } from '../../src/query';
import { Watch } from '../../src/query/changes/watch';
import { run, start } from '../support/commands';
import { file, script } from '../support/files';
import { logOf } from '../support/reports';

vi.mock('../../src/cli/terminal');

const WATCH = ['--changes', '--follow', '--output', 'json'];
const minutes = (from, to, text) => logOf(60 * to, 5, () => text, 60 * from);
const calm = (from, to) => minutes(from, to, 'INFO page served');
const down = (from, to) => minutes(from, to, 'ERROR cannot reach the store');

function follow(...paths) {
  const operands = paths.map((path) => ({ path, zone: 'UTC' }));
  const source = openSource({ operands, merge: true, rotated: false, follow: true }, {});
  onTestFinished(() => source.close());
  return source;
}

test('a merge that has grown is reloaded once trouble is over, and repeats no event', async () => {
  const path = file('app.log', calm(0, 20) + down(20, 22));
  const source = follow(path);
  const events = [];
  vi.mocked(print).mockImplementation((line) => events.push(JSON.parse(line).event));
  source.replaced.listen(() => events.push('reloaded'));
  const done = printEvents({ source, filters: [] }, { format: 'json' }, 1000);
  await expect.poll(() => events).toEqual(['began']);
  appendFileSync(path, down(22, 24) + calm(24, 90));
  await expect.poll(() => events.toSorted()).toEqual(['began', 'ended', 'reloaded']);
  appendFileSync(path, down(90, 93));
  await expect.poll(() => events.slice(3)).toEqual(['began']);
  source.setFollowing(false);
  expect(await done).toBe(true);
  expect(events).toHaveLength(4);
});

test('a watch stops when its baseline turns out to be unreadable', async () => {
  const source = follow(file('app.log', calm(0, 20)));
  const baseline = follow(file('good.log', calm(0, 20)));
  const broken = Object.create(baseline, { problem: { value: 'the disk failed' } });
  const watching = vi.spyOn(Watch.prototype, 'run');
  onTestFinished(() => vi.restoreAllMocks());
  await expect(printEvents({ source, baseline: broken, filters: [] }, {})).rejects.toThrow(
    'the disk failed',
  );
  await expect(watching.mock.contexts[0].done).resolves.toBeUndefined();
});

test.each([
  ['lost <n> rows', 2, expect.stringContaining('"lost <n> rows" fits no line')],
  ['page <what>', 1, ''],
])('at the end of a pipe, --parse %j gives status %i', (template, status, stderr) => {
  const result = run('xpg', [...WATCH, '--parse', template], { input: calm(0, 20) });
  expect(result).toMatchObject({ status, stderr });
});

test('a template that fits nothing in a growing file gets one warning', async () => {
  const path = file('app.log', calm(0, 20));
  const watcher = start(script('xpg'), [...WATCH, '--parse', 'lost <n> rows', path]);
  await expect.poll(() => watcher.stderr).toContain('"lost <n> rows" fits no line');
  appendFileSync(path, down(20, 23));
  await expect.poll(() => watcher.stdout).toContain('"began"');
  expect(watcher.stderr).toMatch(/^[^\n]*a later line may fit\.\n$/);
});
