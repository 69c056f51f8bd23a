// An incident and a failed build, each worked from start to end in one window.
import { expect, test } from 'vitest';
import {
  LONG_WORK,
  TEXT,
  launch,
  selectionOf,
  until,
  useDesktop,
  windowNames,
  xdotool,
} from '../support/desktop';
import { file, numberedLines } from '../support/files';
import { writeIncident } from '../support/incidents';

useDesktop();

const CHIPS = '.fRabove.chips.row';
const open = (...args) =>
  launch('shofil.tk', ['-geometry', '1200x760', ...args], { env: { TZ: 'UTC' } });
const chipsOf = (window) =>
  window.list('winfo', 'children', CHIPS).map((chip) => window.option(`${chip}.words`, 'text'));
const descendants = (window, path) =>
  window.list('winfo', 'children', path).flatMap((child) => [child, ...descendants(window, child)]);

async function reportOf(window, wanted) {
  const list = descendants(window, '.fRside.body.changes').find(
    (path) => window.ask('winfo', 'class', path) === 'Text',
  );
  await expect.poll(() => window.ask(list, 'get', '1.0', 'end'), LONG_WORK).toContain(wanted);
  await window.press('D');
  await until(() => window.ask('focus') === list);
}

async function backToText(window, text) {
  await expect.poll(() => window.page.join('\n')).toContain(text);
  await window.clickText(text);
  await until(() => window.ask('focus') === TEXT);
}

test('an incident leads from a folder to its cause, and to a line for the ticket', async () => {
  const { setting } = writeIncident('logs', 1);
  const window = await open('logs');
  await reportOf(window, setting);
  xdotool('key', 'Return');
  await expect.poll(() => chipsOf(window).join()).toContain('config changed');
  await backToText(window, setting);
  expect(window.page.filter(Boolean)).toHaveLength(1);

  xdotool('key', 'm', 'u');
  await expect.poll(() => window.page.join()).toContain('request served');
  expect(window.page.join()).toContain(setting);
  await window.click('.fRside.tabs.marks.label');
  const copy = descendants(window, '.fRside.body.marks').find(
    (path) =>
      window.ask('winfo', 'class', path) === 'Button' &&
      /Markdown/.test(window.option(path, 'text')),
  );
  await window.click(copy);
  await expect
    .poll(() => selectionOf('CLIPBOARD'))
    .toMatch(new RegExp(`15:05:06.*orders.log.*${setting}`));

  await backToText(window, setting);
  xdotool('key', 'u', 'ctrl+y');
  await expect
    .poll(() => selectionOf('CLIPBOARD'))
    .toMatch(/^xpg --workbench --field 'pattern=config changed.*logs$/);
  expect(windowNames()).toHaveLength(1);
});

test('a failed build leads to the line that explains it, among its neighbours', async () => {
  const steps = (name) => numberedLines(300, (line) => `compiling ${name}${line}.c`);
  const cause = 'cart.c:41:7: error: no member named total';
  const log = `make all\n${steps('a')}${cause}\n${steps('b').slice(0, 900)}\nmake: *** [all] Error 1\n`;
  const window = await open('--workbench', file('build.log', log));
  await reportOf(window, 'The run failed');
  xdotool('key', 'Return');
  await backToText(window, cause);
  expect(window.page.join()).toContain('compiling a300.c');
  xdotool('key', 'ctrl+f', ...'compiling', 'ctrl+h');
  await expect.poll(() => window.page.join()).not.toContain('compiling a');
  await expect.poll(() => window.page.join()).toContain(cause);
  xdotool('key', 'ctrl+z');
  await expect.poll(() => window.page.join()).toContain('compiling a300.c');
  expect(windowNames()).toHaveLength(1);
});
