// The workbench's menu under button 3, its counts by two fields, its bars and its file types.
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CHOOSER_ENTRY, launch, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, numberedLines, scratch, shellScript } from '../support/files';

useDesktop();

const iso = (second) => new Date(Date.UTC(2026, 2, 1, 12) + 1000 * second).toISOString();
const line = (n) => `${iso(n)} INFO served [job${n}x] request_id=r${n % 100} code=${n % 2}`;
const bench = (...args) =>
  view(file('a.log', numberedLines(300, line)), '--workbench', '-geometry', '900x600', ...args);
const COLUMNS = ['--panel', 'off', '--columns', 'time,message,*'];
const jobs = (window) => window.page.join().match(/job\d+/g);

test('the first right click selects an id and opens the menu, and R follows its request', async () => {
  const window = await bench(...COLUMNS, '--line', '1', '--field', 'code=1');
  await until(() => window.page.join().includes('job3x'));
  await window.clickText('job3x', 3);
  await until(
    () => window.has('.selectionmenu') && window.number('winfo', 'ismapped', '.selectionmenu'),
  );
  expect(window.tagged().join()).toMatch(/^job3x$/);
  xdotool('key', 'Escape');
  await window.press('R');
  await expect.poll(() => jobs(window)).toEqual(['job3', 'job103', 'job203']);
  await expect.poll(() => window.page.join()).toMatch(/\+.*1:40/);
  await window.press('R');
  await expect.poll(() => jobs(window)).toContain('job5');
  expect(window.page.join()).toContain('12:00:05');
});

test('a width of the bars is saved, and choosing a file type saves that type', async () => {
  const window = await bench(...COLUMNS, '--bar-width', '60s');
  await expect.poll(() => window.command.join(' ')).toContain('--bar-width 1m');
  await window.press('ctrl+s');
  await until(() => window.has(CHOOSER_ENTRY));
  window.ask('.__tk_filedialog.contents.f2.menu.m', 'invoke', 1);
  expect(window.ask(CHOOSER_ENTRY, 'get')).toBe('a-text.csv');
  await window.chooseFile(scratch('out'));
  await until(() => existsSync(scratch('out.csv')));
  expect(readFileSync(scratch('out.csv'), 'utf8')).toMatch(/^time,message,request_id,code\r\n/);
});

test('with zenity, which cannot tell a type, the type is asked for first', async () => {
  shellScript('bin/zenity', 'printf "%s\\n" "$@" >> ~/call; echo ~/out');
  const env = { PATH: `${scratch('bin')}:${process.env.PATH}`, XPG_CHOOSER: 'zenity' };
  const args = [file('a.log', numberedLines(3, line)), '--workbench', ...COLUMNS];
  const window = await launch('xpg', args, { env });
  await window.press('ctrl+s');
  await until(() => window.has('.toptype.fRchoices.radioCSV'));
  await window.raise('.toptype');
  xdotool('key', 'Right', 'Return');
  await until(() => existsSync(scratch('out.csv')));
  expect(readFileSync(scratch('call'), 'utf8')).toContain('/a-text.csv\n');
});
