// The workbench's frame: the ways into it, its theme, its side panel, and the place that it keeps.
import { expect, test } from 'vitest';
import { CHOOSER_ENTRY, TEXT, launch, opening, until, useDesktop, view } from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';

useDesktop();

const LOG = numberedLines(600, (line) => {
  const time = new Date(Date.UTC(2026, 2, 1, 10, 0, line)).toISOString();
  return `${time} ${line % 10 === 0 ? 'ERROR lost' : 'INFO kept'} item#${line}#`;
});

const isMapped = (window, widget) => window.ask('winfo', 'ismapped', widget) === '1';
const shows = (window, text) => until(() => window.page.some((row) => row.includes(text)));

test('the classic window hands its filters to a workbench', async () => {
  const classic = await view(file('a.log', LOG), '--level', 'error');
  const window = await opening(() => classic.choose('Open in the workbench'));
  await shows(window, 'item#590#');
  expect(window.has('.fRside')).toBe(true);
  expect(window.page.join()).not.toContain('kept');
});

test("Tk's Open dialog can choose a folder", async () => {
  file('logs/a.log', LOG);
  const classic = await launch('shofil.tk', [scratch('logs/a.log')], {
    env: { XPG_CHOOSER: 'tk' },
  });
  await classic.press('ctrl+o');
  await until(() => classic.has(CHOOSER_ENTRY));
  const window = await opening(() => classic.click('.__tk_filedialog.contents.f2.folder'));
  await shows(window, 'item#600#');
  expect(window.has('.fRside')).toBe(true);
});

test.each([
  [{}, '#FFFFFD'],
  [{ GTK_THEME: 'Adwaita:dark' }, '#1A1C22'],
])('with %j its text lies on %s', async (env, color) => {
  const window = await launch('shofil.tk', ['--workbench', file('a.log', LOG)], { env });
  await expect.poll(() => window.option(TEXT, 'background').toUpperCase()).toBe(color);
});

test('an entry is shown among its neighbours, and back, with no loss of the place', async () => {
  const window = await view(file('a.log', LOG), '--workbench', '--level', 'error', '--line', '300');
  await shows(window, 'item#330#');
  await window.clickText('item#330#');
  await window.press('u');
  await shows(window, 'item#331#');
  expect(window.page.join()).toContain('item#329#');
  await window.press('u');
  await shows(window, 'item#360#');
  expect(window.page.join()).toContain('item#330#');
  expect(window.page.join()).not.toContain('kept');
});

test('the side panel changes its tab and its width, closes, and is saved', async () => {
  const window = await view(file('a.log', LOG), '--workbench');
  await until(() => isMapped(window, '.fRside'));
  const width = window.number('winfo', 'width', '.fRside');
  await window.press('F7', 'F6');
  await expect
    .poll(() => window.command.join(' '))
    .toContain(`--panel fields --panel-width ${width + 60}`);
  await window.click('.fRside.tabs.close');
  await until(() => !isMapped(window, '.fRside'));
  await expect.poll(() => window.command.join(' ')).toContain('--workbench --panel off');
});

test('in a theme, the OtherOpts bar shows all its controls at 800 pixels', async () => {
  const window = await view(file('a.log', LOG), '--theme', 'light', '-geometry', '800x600');
  await window.showOptions();
  const isWhole = (name) =>
    isMapped(window, `.fRothropts.${name}`) &&
    window.number('winfo', 'width', `.fRothropts.${name}`) ===
      window.number('winfo', 'reqwidth', `.fRothropts.${name}`);
  await expect.poll(() => ['buttfont', 'buttmenu', 'buttvars'].every(isWhole)).toBe(true);
});
