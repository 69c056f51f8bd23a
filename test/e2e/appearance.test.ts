// Line numbers, wrapping, zoom, themes, colours and fonts.
import { expect, test } from 'vitest';
import { TEXT, pickColor, pickFontSize, until, useDesktop, view } from '../support/desktop';
import { file, numberedLines } from '../support/files';
import { shortFile } from '../support/samples';

useDesktop();

const words = numberedLines(3000).replaceAll('\n', ' ');
const wideFile = () => file('a', `short\n${words}\nlast\n`);

test('l shows line numbers, and hides them again', async () => {
  const window = await view(wideFile());
  await window.press('l');
  await expect
    .poll(() => window.page.map((line) => line.trim().slice(0, 7)))
    .toEqual(['1 short', '2 row 1', '3 last']);
  await window.press('l');
  await expect.poll(() => window.page[0]).toBe('short');
});

test('w wraps long lines, which then scroll by screen row', async () => {
  const window = await view(wideFile());
  await window.press('w');
  await until(() => window.page.length > 10);
  const { page } = window;
  expect(words.startsWith(page.slice(1).join(''))).toBe(true);
  await window.press('Down', 'Down', 'Down');
  await expect.poll(() => window.page[0]).toBe(page[3]);
});

test('Ctrl+plus zooms in, and Ctrl+0 undoes it', async () => {
  const window = await view(shortFile());
  const size = () => window.ask('font', 'configure', window.option(TEXT, 'font'), '-size');
  await window.press('ctrl+plus', 'ctrl+plus');
  await expect.poll(size).toBe('-17');
  await window.press('ctrl+0');
  await expect.poll(size).toBe('-14');
});

test('the text starts on the blue of the original', async () => {
  const window = await view(shortFile());
  expect(window.option(TEXT, 'background')).toBe('#6E6EFF');
});

test('a theme colours the text and the buttons', async () => {
  const window = await view(shortFile());
  for (const [theme, colors] of [
    [
      'Dark theme',
      { [TEXT]: ['#1A1C22', '#DFE2E8'], '.fRtopbar.buttExit': ['#31353E', '#DFE2E8'] },
    ],
    [
      'Light theme',
      { [TEXT]: ['#FFFFFD', '#24272C'], '.fRtopbar.buttExit': ['#FCFCF9', '#24272C'] },
    ],
  ]) {
    await window.choose(theme);
    for (const widget of [TEXT, '.fRtopbar.buttExit']) {
      await expect
        .poll(() => ['background', 'foreground'].map((name) => window.option(widget, name)))
        .toEqual(colors[widget]);
    }
  }
});

const lookOf = (each) => [
  each.option(TEXT, 'background'),
  each.option(TEXT, 'foreground'),
  each.ask('font', 'configure', each.option(TEXT, 'font'), '-size'),
];

async function pickColorAndFont(window) {
  await pickColor('101040', () => window.clickOption('buttcolor'));
  await pickFontSize('20', () => window.clickOption('buttfont'));
  await expect.poll(() => lookOf(window)).toEqual(['#101040', '#FFFFFF', '-20']);
}

test('WinColor and TxtFont change one window only', async () => {
  const window = await view(file('a', 'text'));
  const other = await window.extract('text');
  await pickColorAndFont(window);
  expect(lookOf(other)).toEqual(['#6E6EFF', '#000000', '-14']);
});

test('a colour and a font can be kept for the next window', async () => {
  const window = await view(file('a', 'text'));
  await pickColorAndFont(window);
  await window.choose('Keep theme, colour and font as default');
  await expect.poll(() => window.status).toContain('New windows');
  expect(lookOf(await view(file('b', '')))).toEqual(['#101040', '#FFFFFF', '-20']);
});
