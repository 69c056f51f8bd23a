// What real windows declare, against their help and against the words that they may use.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { viewLog } from '../../src/gui/viewer';
import { bindKeys } from '../../src/gui/viewer/keys';
import { parseFieldTest } from '../../src/query';
import { ROOT, file } from '../support/files';
import { startXServer } from '../support/x-server';

vi.mock('../../src/gui/viewer/keys', { spy: true });

let server;
const opened = [];
beforeAll(async () => void (server = await startXServer()));
afterAll(() => {
  for (const { window } of opened) window.close();
  return server.stop();
});

/** A merged log has commands that one file lacks, and the other way round. */
function hostsOf(workbench) {
  const paths = ['a.log', 'b.log'].map((name) => file(name, '2026-03-01 10:00:00 INFO up\n'));
  return [paths.slice(1), paths].map((some) => {
    const log = { operands: some.map((path) => ({ path })), merge: some.length > 1 };
    viewLog(log, {}, { filters: [], workbench });
    opened.push(vi.mocked(bindKeys).mock.lastCall[1]);
    return opened.at(-1);
  });
}

const helpOf = ({ layout }) =>
  readFileSync(`${ROOT}/helps/${Object.values(layout.wording.helps)[0]}`, 'utf8');

/** A line of keys is indented by two, and has its keys in the first 21 columns. */
function keysIn(help) {
  return [...help.matchAll(/^ {2}(\S.{0,18})/gm)].flatMap(([, keys]) => keys.split(/\s+/));
}

/** The labels of a menu, and those of each menu under it. */
function menusUnder(interp, menu) {
  const entries = Array.from({ length: parseInt(interp.call(menu, 'index', 'end')) + 1 || 0 })
    .map((_, index) => ({ index, type: interp.call(menu, 'type', index) }))
    .filter(({ type }) => type !== 'separator');
  const option = ({ index }, name) => interp.call(menu, 'entrycget', index, name);
  return [
    { menu, labels: entries.map((entry) => option(entry, '-label')) },
    ...entries
      .filter(({ type }) => type === 'cascade')
      .flatMap((entry) => menusUnder(interp, option(entry, '-menu'))),
  ];
}

test.each([
  ['classic window', false, ['F10', 'Ctrl+R', 'Shift+Return', ']']],
  ['workbench', true, ['F10', 'F9', 'Ctrl+H', 'Ctrl+E', 'A']],
])('the help of a %s has a line for every key', (_, workbench, some) => {
  for (const host of hostsOf(workbench)) {
    const keys = host.commands().flatMap(({ keys = [] }) => keys);
    const listed = keysIn(helpOf(host));
    if (host.file.source.hasParts) expect(keys).toEqual(expect.arrayContaining(some));
    expect(keys.filter((key) => !listed.includes(key))).toEqual([]);
    expect(keys.filter((key, at) => keys.indexOf(key) < at)).toEqual([]);
  }
});

test("a workbench has short menus, and none of the classic window's words", () => {
  for (const host of hostsOf(true)) {
    const { interp } = host.window.app;
    const menus = menusUnder(interp, '.menubar');
    const long = menus.filter(({ menu, labels }) => labels.length > 13 && !/encoding/.test(menu));
    expect(long).toEqual([]);
    const labels = menus.flatMap((menu) => menu.labels);
    const declared = host.commands().flatMap(({ menu, label }) => (menu && label) || []);
    expect(labels).toEqual(expect.arrayContaining(declared));
    const words = [...labels, interp.call('wm', 'title', '.'), helpOf(host)].join('\n');
    expect(words).not.toMatch(/SAM|CaseSense|RegExp|\(again\)|ShowAll|OtherOpts|file browser/);
  }
});

test('a workbench says in its status label that a search found nothing', async () => {
  const [host] = hostsOf(true);
  const { interp } = host.window.app;
  host.widgets.variables.searchString.set('down');
  await host
    .commands()
    .find(({ label }) => label === 'Next hit')
    .run();
  expect(interp.call('.fRmain.labSTATUS', 'cget', '-text')).toContain('“down” was not found.');
  expect(interp.call('winfo', 'exists', '.topmsg')).toBe('0');
});

test.each([
  [false, 'For times use --since and --until, and for levels --level.'],
  [true, 'For a time type time>=14:05, and for a level type level>=warn.'],
])('advice names options unless the window is a workbench: %s', (workbench, advice) => {
  const [{ window }] = hostsOf(workbench);
  try {
    parseFieldTest('started>14:05');
  } catch (error) {
    window.report(error);
  }
  expect(window.app.interp.call('.topmsg.text', 'get', '1.0', 'end')).toContain(advice);
});
