import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { start } from '../support/commands';
import {
  ENTRY,
  launch,
  opening,
  selectionOf,
  until,
  useDesktop,
  view,
  xdotool,
} from '../support/desktop';
import { ROOT, file, numberedLines, scratch } from '../support/files';
import { contentOf, shortFile } from '../support/samples';

useDesktop();

const output = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' });

function idOf(window, path = '.') {
  const tree = output('xwininfo', '-children', '-id', window.ask('winfo', 'id', path));
  return /Parent window id: (\w+)/.exec(tree)[1];
}

function expectDialog(id, owner) {
  expect(output('xprop', '-id', id, '_NET_WM_WINDOW_TYPE')).toContain('_TYPE_DIALOG');
  expect(output('xprop', '-id', id, 'WM_TRANSIENT_FOR')).toContain(`# ${owner.id}\n`);
}

async function viewWithNote() {
  const window = await view(shortFile());
  await window.search('absent');
  await until(() => window.note());
  return window;
}

const openSelector = (window) => opening(() => window.clickOption('buttcolor'));

async function startManager(...args) {
  const program = join(ROOT, 'test/support/clipboard-manager.mjs');
  const manager = start(process.execPath, [program, ...args]);
  await until(() => manager.stdout === 'ready\n');
  return manager;
}

async function copyAll(window) {
  await until(() => window.page[0] !== '');
  await window.press('ctrl+a', 'ctrl+c');
  await until(() => selectionOf('clipboard'));
}

test('a window and its note have the icon', async () => {
  const window = await viewWithNote();
  for (const path of ['.', '.topmsg']) {
    const size = output('xprop', '-id', idOf(window, path), '32c', ' $0 $1', '_NET_WM_ICON');
    expect(size).toBe('_NET_WM_ICON(CARDINAL) 64 64');
  }
});

test('a note is a dialog of its window', async () => {
  const window = await viewWithNote();
  expectDialog(idOf(window, '.topmsg'), window);
});

test('a selector is a dialog of its window', async () => {
  const window = await view(shortFile());
  expectDialog((await openSelector(window)).id, window);
});

test('a note gives the keys back to its window, not to the one that had them last', async () => {
  const other = await view(file('other', 'text'));
  const window = await viewWithNote();
  window.ask('focus', ENTRY);
  await other.raise();
  await window.raise('.topmsg');
  xdotool('key', 'Escape');
  await until(() => !window.has('.topmsg'));
  await expect.poll(() => window.ask('focus')).toBe(ENTRY);
});

test('a selector gives the keys back to its window', async () => {
  const other = await view(file('other', 'text'));
  const window = await view(shortFile());
  const selector = await openSelector(window);
  await other.raise();
  await selector.press('Escape');
  await until(() => !selector.isOpen);
  await expect.poll(() => window.ask('focus')).not.toBe('');
});

test.each([
  ['an extract', '+0+0', (window) => window.extract('error')],
  ['the help', '+770+500', (window) => opening(() => window.press('F1'))],
])('%s opens on the screen, clear of a parent at %s', async (_, place, open) => {
  const env = { WINSIZEX: '500', WINSIZEY: '400' };
  const parent = await launch('shofil.tk', ['-geometry', place, shortFile()], { env });
  const child = await open(parent);
  const leftOf = (window) => window.number('winfo', 'rootx', '.');
  await expect
    .poll(() => Math.abs(leftOf(child) - leftOf(parent)))
    .toSatisfy((distance) => distance > 500 && distance < 600);
});

test.each([
  ['note', async (window) => window.search('absent').then(() => window.raise('.topmsg'))],
  ['selector', async (window) => (await openSelector(window)).raise()],
])('a window closes cleanly while its %s has the keys', async (_, open) => {
  const window = await view(shortFile());
  await open(window);
  window.ask('after', 0, 'exit');
  await expect.poll(() => window.program.status).toBe(0);
  expect(window.program.stderr).toBe('');
});

test('WINLOCX and WINLOCY place an extract too', async () => {
  const env = { WINLOCX: '10', WINLOCY: '20' };
  const parent = await launch('shofil.tk', [shortFile()], { env });
  const extract = await parent.extract('error');
  await expect.poll(() => extract.ask('wm', 'geometry', '.')).toMatch(/\+10\+20$/);
});

test.each([
  ['a line', 'é 😀 text\n'],
  ['text that goes in pieces', numberedLines(50_000)],
])('the last window hands %s to the clipboard manager', async (_, text) => {
  await startManager(scratch('saved'));
  const window = await view(file('a', text));
  await copyAll(window);
  const copied = selectionOf('clipboard');
  expect(copied.trimEnd()).toBe(text.trimEnd());
  await window.press('q');
  await expect.poll(() => window.program.status).toBe(0);
  await contentOf('saved').toBe(copied);
});

test('a clipboard manager that never answers does not keep the program', async () => {
  const manager = await startManager();
  const window = await view(shortFile());
  await copyAll(window);
  await window.press('q');
  await expect.poll(() => window.program.status).toBe(0);
  await expect.poll(() => manager.stdout).toBe('ready\nasked\n');
});
