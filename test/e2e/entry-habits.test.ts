import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import {
  CHOOSER_ENTRY,
  ENTRY,
  selectionOf,
  until,
  useDesktop,
  view,
  xdotool,
} from '../support/desktop';
import { longFile, shortFile } from '../support/samples';

useDesktop();

/** xdotool would hold Num Lock or Shift for some of the keypad's names, so these are key codes. */
const KEYPAD = { home: 79, left: 83, end: 87, next: 89, delete: 91 };

async function offer(selection, input) {
  spawnSync('xclip', ['-selection', selection], { input, stdio: ['pipe', 'ignore', 'ignore'] });
  await until(() => selectionOf(selection) === input);
}

async function entryWith(text, entry = ENTRY) {
  const window = await view(shortFile());
  if (entry === CHOOSER_ENTRY) await window.press('ctrl+o');
  await window.raise(entry);
  window.ask('focus', entry);
  window.ask('update');
  window.fill(entry, text);
  return { window, content: () => window.ask(entry, 'get') };
}

const ENTRIES = [ENTRY, CHOOSER_ENTRY];

test.each(ENTRIES)('typing after Ctrl+A replaces all of %s', async (entry) => {
  const { content } = await entryWith('foo', entry);
  xdotool('key', 'ctrl+a', 'x');
  await expect.poll(content).toBe('x');
});

test.each(ENTRIES)('a pasted line replaces the selection of %s, with no newline', async (entry) => {
  const { content } = await entryWith('foo', entry);
  await offer('clipboard', 'bär [exit] 😀\r\n');
  xdotool('key', 'ctrl+a', 'ctrl+v');
  await expect.poll(content).toBe('bär [exit] 😀');
});

test.each(ENTRIES)('the middle button pastes a line into %s with no newline', async (entry) => {
  const { window, content } = await entryWith('foo', entry);
  await offer('primary', 'bar\n');
  await window.clickAt(entry, 80, 8, 2);
  await expect.poll(content).toBe('foobar');
});

test('pasted lines are searched for as alternatives', async () => {
  const { window, content } = await entryWith('');
  await offer('clipboard', '\nsecond\r\n\r\nwarning\n');
  xdotool('key', 'ctrl+v');
  await expect.poll(content).toBe('second\nwarning');
  const extract = await window.extract(content());
  await expect
    .poll(() => extract.rows.filter((row) => row.startsWith('*')))
    .toEqual(['*2 : second ', '*6 : warning ']);
});

test.each(ENTRIES)('the keypad moves and deletes in %s', async (entry) => {
  const { content } = await entryWith('abcd', entry);
  xdotool('key', KEYPAD.home, KEYPAD.delete, KEYPAD.end, KEYPAD.left, 'x');
  await expect.poll(content).toBe('bcxd');
});

test('with Num Lock the keypad only types', async () => {
  const { content } = await entryWith('a');
  onTestFinished(() => void xdotool('key', 'Num_Lock'));
  xdotool('key', 'Num_Lock', KEYPAD.home, KEYPAD.left, 'x');
  await expect.poll(content).toBe('a74x');
});

test('the keypad scrolls the text', async () => {
  const window = await view(longFile());
  await window.press(KEYPAD.end);
  await expect.poll(() => window.page.at(-1)).toBe('needle 5000');
  await window.press(KEYPAD.home);
  await expect.poll(() => window.page[0]).toBe('row 1');
});
