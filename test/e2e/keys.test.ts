// Keys that act on the window as a whole.
import { expect, test } from 'vitest';
import { ENTRY, MENU, TEXT, opening, until, useDesktop, view, xdotool } from '../support/desktop';
import { AWKWARD_NAME, file } from '../support/files';
import { longFile } from '../support/samples';

useDesktop();

test('F10 opens the Menu in a window too narrow for its button', async () => {
  const window = await view(longFile(), '-geometry', '500x400+20+20');
  xdotool('mousemove', 1200, 1000);
  await window.press('F10');
  await until(() => window.has(MENU) && window.ask('focus') === MENU);
  expect(window.has('.fRsearch.optbuttPLUSMINUS.menu')).toBe(false);
  // In View, Up goes round to the three entries for the look, and then to the last theme.
  xdotool('key', 'v', 'Up', 'Up', 'Up', 'Up', 'Return');
  await expect.poll(() => window.option(TEXT, 'background')).toBe('#1A1C22');
  await until(() => !window.has(MENU));
  xdotool('key', 'G');
  await expect.poll(() => window.page.at(-1)).toBe('needle 5000');
});

test('plain letters only type while the entry has the focus', async () => {
  const window = await view(longFile());
  await window.press('ctrl+f');
  xdotool('type', 'q G/nbwmlF');
  await expect.poll(() => window.ask(ENTRY, 'get')).toBe('q G/nbwmlF');
  expect([window.page[0], window.status]).toEqual(['row 1', '']);
});

test('Ctrl+W closes the window', async () => {
  const window = await view(longFile());
  await window.press('ctrl+w');
  await expect.poll(() => window.program.status).toBe(0);
});

test('Ctrl+O opens another file', async () => {
  const window = await view(longFile());
  await window.press('ctrl+o');
  const other = await opening(() => window.chooseFile(file(AWKWARD_NAME, 'other text')));
  await expect.poll(() => other.page).toEqual(['other text']);
});

test('F1 opens the help', async () => {
  const window = await view(longFile());
  const help = await opening(() => window.press('F1'));
  expect(help.ask('wm', 'title', '.')).toBe("'xpg' file browser --- shofil.hlp");
});
