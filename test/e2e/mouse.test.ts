// Selecting and pointing with the mouse.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TEXT, selectionOf, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';
import { longFile, shortFile } from '../support/samples';

useDesktop();

test('button 3 selects up to spaces or tabs', async () => {
  const window = await view(shortFile());
  await window.clickText('my.conf', 3);
  await expect.poll(() => window.tagged()).toEqual(['/etc/my.conf']);
  expect(selectionOf('primary')).toBe('/etc/my.conf');
});

test('button 2 tells where button 1 was', async () => {
  const window = await view(shortFile());
  await window.clickText('ning');
  await window.clickText('ning', 2);
  await expect.poll(() => window.note()).toContain('numbers): 6.3\n');
});

test('a double click selects a word', async () => {
  const window = await view(shortFile());
  await window.clickText('RROR', 1, 2);
  await expect.poll(() => window.tagged()).toEqual(['ERROR']);
});

test('a drag goes on past the edge, and the selection survives scrolling', async () => {
  const window = await view(longFile(1700));
  await until(() => window.page.includes('row 2'));
  await window.moveTo(TEXT, ...window.placeOf('row 2'));
  xdotool('mousedown', 1, 'mousemove', ...window.point(TEXT, 300, 900));
  await until(() => Number(window.page[0].slice(4)) > 200);
  xdotool('mouseup', 1);
  await window.press('End');
  await expect.poll(() => window.page.at(-1)).toBe('row 5000');
  const selected = selectionOf('primary');
  expect(selected.length).toBeGreaterThan(1500);
  expect(readFileSync(scratch('long.txt'), 'utf8').slice(6, 6 + selected.length)).toBe(selected);
  await window.press('Home', 'ctrl+c');
  await expect.poll(() => window.tagged()[0]).toMatch(/^row 2\nrow 3\n/);
  await expect.poll(() => selectionOf('clipboard')).toBe(selected);
});

test('a large selection with emoji arrives whole', async () => {
  const text = numberedLines(3000, (line) => `é😀中 ${line}`);
  const window = await view(file('a', text));
  await window.press('ctrl+a', 'ctrl+c');
  await expect.poll(() => selectionOf('clipboard')).toBe(text);
  expect(selectionOf('primary')).toBe(text);
});

test('a hit takes the place of a large selection as the primary one', async () => {
  const text = numberedLines(3000, (line) => `é😀中 ${line}`);
  const window = await view(file('a', text));
  await window.press('ctrl+a', 'ctrl+c');
  await until(() => selectionOf('clipboard') === text);
  await window.search('😀');
  await expect.poll(() => selectionOf('primary')).toBe('😀');
});
