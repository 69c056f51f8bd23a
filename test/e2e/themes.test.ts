// Light and dark in every window, the default theme, and fine screens.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { userSettingsFile } from '../../src/kit/settings';
import { MENU, TEXT, launch, opening, until, useDesktop, xdotool, view } from '../support/desktop';
import { file } from '../support/files';
import { everyOption, faint, tagPairs, widgetPairs } from '../support/looks';

useDesktop();

const FIELDS = { light: '#FFFFFD', dark: '#1A1C22' };
const FILE_LIST = '.__tk_filedialog.contents.icons.cHull.canvas';
const weightOf = (window) =>
  window.ask('font', 'configure', window.option(TEXT, 'font'), '-weight');

function setColors(text) {
  mkdirSync(dirname(userSettingsFile('colors')), { recursive: true });
  writeFileSync(userSettingsFile('colors'), text);
}

async function openFileDialog(window) {
  await window.choose('Open...');
  await until(() => window.ask(FILE_LIST, 'find', 'withtag', 'text') !== '');
}

describe.each(['light', 'dark'])('in %s', (theme) => {
  test('every colour of the text can be read', async () => {
    const codes = Array.from({ length: 64 }, (_, at) => `38;5;${at < 16 ? at : at * 4}`);
    codes.push('31;41', '37;47', '30;40', '7;34', '7', '44', '38;2;128;128;128;48;2;120;120;120');
    const window = await view(
      file('a', codes.map((code) => `\x1b[${code}mx\x1b[0m`).join('')),
      '--theme',
      theme,
    );
    await until(() => window.list(TEXT, 'tag', 'names').length > codes.length);
    expect(faint(window, tagPairs(window))).toEqual([]);
    await window.search('x');
    await until(() => window.tagged().length > 0);
    expect(faint(window, tagPairs(window))).toEqual([]);
  });

  test('the viewer, its menus, a note, the status and the file dialog can be read', async () => {
    const window = await view(file('a', 'text'), '--theme', theme);
    await window.choose('Keep theme, colour and font as default');
    await until(() => window.status);
    await window.search('absent');
    await until(() => window.note());
    await openFileDialog(window);
    const pairs = widgetPairs(window);
    expect(pairs.map(([place]) => place)).toEqual(
      expect.arrayContaining([`${FILE_LIST} name`, `${MENU} selectcolor`]),
    );
    expect(faint(window, pairs)).toEqual([]);
  });

  test.each(['xpg-images', 'xpg-title', 'select_tkFont.tk', 'select_RGBcolor_standAlone.tk'])(
    '%s takes the default theme, and can be read',
    async (name) => {
      setColors(`set guiTHEME ${theme}`);
      const window = await launch(name);
      expect(window.option('.', 'background')).toBe(theme === 'dark' ? '#24272E' : '#F4F3EE');
      expect(faint(window, widgetPairs(window))).toEqual([]);
    },
  );
});

test('a selector has the theme of its owner', async () => {
  const window = await view(file('a', 'text'), '--theme', 'dark');
  const selector = await opening(() => window.clickOption('buttfont'));
  expect(selector.option('.fRleft.listbox', 'background')).toBe(FIELDS.dark);
});

test('a file name that is no longer selected can still be read', async () => {
  const window = await view(file('a', 'text'), '--theme', 'dark');
  await openFileDialog(window);
  window.ask('.__tk_filedialog.contents.icons', 'selection', 'set', 0);
  window.ask('.__tk_filedialog.contents.icons', 'selection', 'clear', 0);
  expect(faint(window, widgetPairs(window))).toEqual([]);
});

test('file names can be read in classic with a dark colour', async () => {
  const window = await view(file('a', 'text'), '--color', '#101040');
  await openFileDialog(window);
  const names = widgetPairs(window).filter(([place]) => place === `${FILE_LIST} name`);
  expect(names).not.toEqual([]);
  expect(faint(window, names)).toEqual([]);
});

test('a colour of the user’s own is kept with the theme', async () => {
  const window = await view(file('a', 'text'), '--theme', 'dark', '--color', '#203040');
  await window.choose('Keep theme, colour and font as default');
  await until(() => window.status);
  const next = await view(file('b', ''));
  expect([next.option(TEXT, 'background'), weightOf(next)]).toEqual(['#203040', 'normal']);
});

test('the menu bar has the theme, and follows a switch', async () => {
  const window = await view(file('a', 'text'), '--theme', 'dark');
  const ticks = () =>
    ['.menubar.view', '.#menubar', '.#menubar.#menubar#view'].map((menu) =>
      window.option(menu, 'selectcolor'),
    );
  expect(ticks()).toEqual(Array(3).fill('#DFE2E8'));
  await window.choose('Light theme');
  expect(ticks()).toEqual(Array(3).fill('#24272C'));
});

test('classic is as it was after light and dark', async () => {
  const window = await view(file('a', 'text'));
  await window.linesCounted(1);
  await window.showOptions();
  const before = everyOption(window);
  for (const theme of ['Dark theme', 'Light theme']) {
    await window.choose(theme);
    expect([weightOf(window), window.option('.fRtopbar.buttExit', 'relief')]).toEqual([
      'normal',
      'flat',
    ]);
  }
  await window.choose('Classic blue theme');
  expect(everyOption(window)).toEqual(before);
  expect(weightOf(window)).toBe('bold');
});

test('a window that starts dark can become the same as one that starts classic', async () => {
  const looks = [];
  for (const theme of ['classic', 'dark']) {
    const window = await view(file('a', 'text'), '--theme', theme);
    await window.linesCounted(1);
    await window.choose('Classic blue theme');
    xdotool('mousemove', 1200, 1000);
    await until(() => window.option('.fRtopbar.buttOpts', 'state') === 'normal');
    // A window has a status label only if its start was slow enough to tell of.
    const widgets = { ...everyOption(window), '.fRmain.labSTATUS': undefined };
    looks.push(JSON.stringify(widgets, null, 1).replace(/::[a-z]+\d+/gi, ''));
  }
  expect(looks[1]).toBe(looks[0]);
});

test('a theme can be kept as the default, and --theme classic overrides it', async () => {
  const window = await view(file('a', 'text'), '--theme', 'dark');
  await window.choose('Keep theme, colour and font as default');
  await until(() => window.status);
  const next = await view(file('b', ''));
  expect(next.option(TEXT, 'background')).toBe(FIELDS.dark);
  await expect.poll(() => next.command.join(' ')).toMatch(/--theme.dark/);
  const classic = await view(file('b', ''), '--theme', 'classic');
  expect([classic.option(TEXT, 'background'), weightOf(classic)]).toEqual(['#6E6EFF', 'bold']);
});

test('an unknown default theme is reported', async () => {
  setColors('set guiTHEME pink');
  const window = await view(file('a', 'text'));
  await expect.poll(() => window.note()).toContain('"pink" is not one of classic, light, dark');
});

const SCREENS = {
  'Xft.dpi': [
    ['xprop', '-root', '-f', 'RESOURCE_MANAGER', '8s', '-set', 'RESOURCE_MANAGER', 'Xft.dpi: 192'],
    ['xprop', '-root', '-remove', 'RESOURCE_MANAGER'],
  ],
  'the server': [
    ['xrandr', '--dpi', '192'],
    ['xrandr', '--dpi', '96'],
  ],
};

describe.each(Object.keys(SCREENS))('at 192 dpi by %s', (way) => {
  test.each(['classic', 'dark'])('all of %s is twice as large', async (theme) => {
    const sizes = async () => {
      const window = await view(file('a', 'text'), '--theme', theme);
      await openFileDialog(window);
      // The button for a folder is the last to be laid out.
      const button = '.__tk_filedialog.contents.f2.folder';
      await until(() => window.has(button) && window.ask('winfo', 'ismapped', button) === '1');
      window.ask('update', 'idletasks');
      return [
        window.number('font', 'metrics', window.option(TEXT, 'font'), '-linespace'),
        window.number('winfo', 'reqwidth', '.fRmain.scrolly'),
        window.number('winfo', 'reqheight', '.fRtopbar'),
        window.number('winfo', 'reqwidth', '.fRothropts.chkbuttSAMNOT'),
        window.number('winfo', 'reqwidth', '.__tk_filedialog'),
        window.number('winfo', 'reqheight', '.__tk_filedialog'),
      ];
    };
    const usual = await sizes();
    const [set, reset] = SCREENS[way].map(
      ([program, ...args]) =>
        () =>
          void execFileSync(program, args),
    );
    onTestFinished(reset);
    set();
    const ratios = (await sizes()).map((size, index) => size / usual[index]);
    expect(ratios.filter((ratio) => ratio < 1.7 || ratio > 2.2)).toEqual([]);
  });
});
