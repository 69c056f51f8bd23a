import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  MENU,
  MENU_FOUND,
  TEXT,
  opening,
  selectionOf,
  until,
  useDesktop,
  view,
  xdotool,
} from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';
import { longFile } from '../support/samples';

useDesktop();

const HINT = '.fRmain.labHINT';

function labelsOf(window, menu) {
  const count = window.number(menu, 'index', 'end') + 1;
  return Array.from({ length: count }, (_, index) =>
    window.ask(menu, 'entrycget', index, '-label'),
  );
}

test('the light and dark themes have a menu bar, and classic has none', async () => {
  const window = await view(longFile(), '--theme', 'dark');
  expect(labelsOf(window, window.option('.', 'menu')).join()).toBe(
    'File,Edit,Search,Filter,Go,View,Help',
  );
  await window.choose('Classic blue theme');
  await expect.poll(() => window.option('.', 'menu')).toBe('');
  await window.choose('Light theme');
  await expect.poll(() => window.option('.', 'menu')).toBe('.menubar');
});

test('a menu bar that was asked for in classic comes back with the session', async () => {
  const window = await view(longFile());
  await window.choose('Menu bar');
  await expect.poll(() => window.command.join(' ')).toContain('--menu-bar on');
  expect((await view(longFile(), '--menu-bar', 'on')).option('.', 'menu')).toBe('.menubar');
});

test('Alt and a letter open a menu of the bar, and do nothing else', async () => {
  const window = await view(longFile(), '--theme', 'light', '+100');
  await until(() => window.page[0] === 'row 100');
  xdotool('mousemove', 1200, 1000);
  await window.press('alt+g');
  await expect.poll(() => window.ask('focus')).toMatch(/#go$/);
  expect(window.page[0]).toBe('row 100');
});

test('a hint names F10, until the Menu has been opened once', async () => {
  rmSync(scratch(MENU_FOUND));
  const first = await view(longFile());
  await expect.poll(() => first.has(HINT) && first.option(HINT, 'text')).toBe('F10 opens the Menu');
  await first.press('F10');
  await until(() => first.has(MENU));
  xdotool('key', 'Escape');
  const second = await view(longFile());
  await until(() => second.page[0] === 'row 1');
  expect(second.has(HINT)).toBe(false);
});

describe('button 3 on selected text', () => {
  async function openMenu() {
    const window = await view(file('a', 'one a|b here\nonly a\nA|B again\n'));
    await window.clickText('a|b', 3);
    await until(() => window.tagged()[0] === 'a|b');
    await window.clickText('a|b', 3);
    await until(() => window.has('.selectionmenu'));
    return window;
  }

  test('shows all matches of that very text', async () => {
    await openMenu();
    const extract = await opening(() => xdotool('key', 'Return'));
    await expect.poll(() => extract.rows).toEqual(['*1 : one a|b here ', '*3 : A|B again ']);
  });

  test('hides those lines', async () => {
    const window = await openMenu();
    const extract = await opening(() => window.ask('.selectionmenu', 'invoke', 'Hide these lines'));
    await expect.poll(() => extract.rows).toEqual([' 2 : only a ']);
  });

  test('colours it', async () => {
    const window = await openMenu();
    window.ask('.selectionmenu', 'invoke', 'Colour');
    await expect.poll(() => window.tagged('kept0')).toEqual(['a|b', 'A|B']);
  });

  test('copies it', async () => {
    (await openMenu()).ask('.selectionmenu', 'invoke', 'Copy');
    await expect.poll(() => selectionOf('clipboard')).toBe('a|b');
  });
});

test('any one filter can be taken out of an extract', async () => {
  const path = file('a', 'red cat\nred dog\nblue cat\nblue dog\n');
  const window = await view(path, '--matches', 'red', '--matches', 'dog', '--not');
  await expect.poll(() => window.rows).toEqual([' 1 : red cat ']);
  await window.choose('red');
  await expect.poll(() => window.rows).toEqual([' 1 : red cat ', ' 3 : blue cat ']);
  expect(window.ask('wm', 'title', '.')).toBe("'xpg' file browser --- a > NOT dog");
  await window.choose('NOT dog');
  await expect.poll(() => window.page).toEqual(['red cat', 'red dog', 'blue cat', 'blue dog']);
});

test('the strip of matches is wider where they are denser', async () => {
  const isMatch = (line) => line % 50 === 0 || (line > 60_000 && line <= 61_000);
  const window = await view(
    file(
      'a',
      numberedLines(100_000, (line) => (isMatch(line) ? 'hit' : undefined)),
    ),
  );
  await window.extract('hit');
  const STRIP = '.fRmain.overview';
  function widthAt(fraction) {
    const y = fraction * window.number('winfo', 'height', STRIP);
    const [left, , right] = window.list(
      STRIP,
      'coords',
      window.list(STRIP, 'find', 'overlapping', 0, y, 99, y).at(-1),
    );
    return right - left;
  }
  await until(() => window.has(STRIP) && window.has(TEXT));
  await expect.poll(() => [widthAt(0.2), widthAt(0.603)]).toEqual([4, 10]);
});
