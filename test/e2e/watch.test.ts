// A window that keeps watch over a growing log.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { LONG_WORK, until, useDesktop, view } from '../support/desktop';
import { file } from '../support/files';
import { logOf } from '../support/reports';

useDesktop();

const CLASSIC = '.fRchanges';
const TAB = '.fRside.body.changes.fRchanges';

const entries = (from, to, ...errors) =>
  logOf(to, 1, () => ['INFO page served', ...errors.map((text) => `ERROR ${text}`)], from);
const REFUSED = 'the database refused the connection';
const soon = (read) => expect.poll(read, LONG_WORK);
const says = (window, panel, text) =>
  soon(() => (window.has(panel) ? window.ask(`${panel}.text`, 'get', '1.0', 'end') : '')).toMatch(
    text,
  );
const titleOf = (window) => window.ask('wm', 'title', '.');
const isUrgent = (window) =>
  /urgency/i.test(execFileSync('xprop', ['-id', window.id, 'WM_HINTS']).toString());

test('a workbench tells of trouble as it begins and ends, and takes nothing from the user', async () => {
  const path = file('logs/a.log', entries(0, 3000));
  const window = await view(dirname(path), '--follow');
  await says(window, TAB, /^No trouble found\.\nWatching\. The last entry is at .*:49:59/);
  await window.press('Escape', 'F6', 'ctrl+Home');
  const other = await view(file('other.log', 'one line\n'));
  await other.raise();
  const { page } = window;

  appendFileSync(path, entries(3000, 3100, REFUSED));
  await soon(() => titleOf(window)).toMatch(/^TROUBLE since \d\d:50:00.* --- logs /);
  await until(() => isUrgent(window));
  await soon(() =>
    window.ofItems('.fRabove.timeline.timeline', 'flag', 'itemcget', '-text'),
  ).toEqual(['Trouble began']);
  expect(window.ask('focus')).toBe('');
  expect(window.ask('winfo', 'viewable', TAB)).toBe('0');
  expect(window.page).toEqual(page);

  // Tk writes WM_HINTS anew for this.
  window.ask('wm', 'withdraw', '.');
  await until(() => isUrgent(window));
  window.ask('wm', 'deiconify', '.');
  await window.raise();
  await until(() => !isUrgent(window));
  expect(titleOf(window)).toMatch(/^TROUBLE/);

  appendFileSync(path, entries(3100, 7000));
  await soon(() => titleOf(window)).toMatch(/^logs /);
});

test('a newer report keeps the chosen finding, the scroll position and the focus', async () => {
  const errors = [REFUSED, 'cannot write the index', 'no worker is left'];
  const path = file('a.log', entries(0, 3000) + entries(3000, 3100, ...errors));
  const window = await view(path, '--changes', '--follow', '-geometry', '800x400');
  const text = `${CLASSIC}.text`;
  await says(window, CLASSIC, '3 findings');
  await window.press('D', 'End');
  await until(() => window.ask(text, 'tag', 'cget', 'finding2', '-background') !== '');
  const place = () => ({
    chosen: [0, 1, 2].map((at) => window.ask(text, 'tag', 'cget', `finding${at}`, '-background')),
    top: window.ask(text, 'index', '@0,0'),
    y: window.list(text, 'dlineinfo', '@0,0')[1],
    focus: window.ask('focus'),
  });
  const before = place();
  expect(before.top).not.toBe('1.0');
  appendFileSync(path, entries(3100, 3120, ...errors));
  await says(window, CLASSIC, /last entry is at .*:51:59/);
  expect(place()).toEqual(before);
});

test('a report that is not kept current says up to when it holds', async () => {
  const path = file('a.log', entries(0, 3000));
  const window = await view(path, '--changes');
  await says(window, CLASSIC, /^No trouble found\.\nCompared/);
  appendFileSync(path, entries(3000, 3010));
  await says(window, CLASSIC, /^No trouble found up to .*:49:59.*\nThe log has changed/);
  await window.press('F');
  await says(window, CLASSIC, /^No trouble found\.\nWatching.*:50:09/);
  await window.click(`${CLASSIC}.fRbutts.buttRUN`);
  await says(window, CLASSIC, /^No trouble found up to .*:50:09.*\nStopped/);
  await window.click(`${CLASSIC}.fRbutts.buttRUN`);
  await says(window, CLASSIC, 'Watching');
  await window.press('F');
  await says(window, CLASSIC, /^No trouble found up to .*:50:09.*\nNot watching/);
});
