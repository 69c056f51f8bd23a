// From a good run and a hidden finding to the write-up.
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LONG_WORK, selectionOf, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, numberedLines, scratch } from '../support/files';

useDesktop();

const PANEL = '.fRside.body.changes.fRchanges';
const FOLDER_BUTTON = '.__tk_filedialog.contents.f2.folder';
const iso = (second) => new Date(Date.UTC(2026, 2, 1, 12, 0, second)).toISOString();
const calm = () => numberedLines(400, (n) => `${iso(n)} INFO job ${n} done`);
const outage = () => file('a.log', `${calm()}${iso(401)} ERROR No space left on device\n`);
const reports = (window, text) =>
  expect.poll(() => window.ask(`${PANEL}.text`, 'get', '1.0', 'end'), LONG_WORK).toContain(text);

test('a good run is chosen, saved with the session, and dropped', async () => {
  const good = file('good.log', calm());
  const window = await view(outage(), '--workbench');
  await window.press('L');
  await window.chooseFile(good);
  await reports(window, "the baseline's 400");
  expect(window.option(`${PANEL}.fRgood.label`, 'text')).toBe('Good run: good.log');
  await expect.poll(() => window.command.join(' ')).toContain(`--baseline ${good}`);
  await window.click(`${PANEL}.fRgood.buttDROP`);
  await reports(window, 'their own past');
  await expect.poll(() => window.command).not.toContain('--baseline');

  await window.click(`${PANEL}.fRgood.buttFOLDER`);
  await until(() => window.has(FOLDER_BUTTON));
  await window.click(FOLDER_BUTTON);
  // The folder holds the judged log too, which is left out of the good run.
  await reports(window, "the baseline's 400");
});

test('a hidden finding is shown on request, and the write-up is copied and saved', async () => {
  const window = await view(outage(), '--workbench', '--matches', 'job');
  await reports(window, 'No space left');
  await window.press('D');
  await until(() => window.ask('focus') === `${PANEL}.text`);
  xdotool('key', 'Down');
  await until(() => window.has(`${PANEL}.fRhidden`));
  await window.click(`${PANEL}.fRhidden.buttSHOW`);
  await expect.poll(() => window.page.join()).toContain('No space left');

  await window.press('ctrl+t');
  await until(() => window.has('.topwriteup'));
  await window.raise('.topwriteup');
  xdotool('key', 'Return');
  await expect.poll(() => selectionOf('CLIPBOARD')).toContain('ERROR No space left on device\n```');
  await window.press('ctrl+t');
  await until(() => window.has('.topwriteup'));
  await window.click('.topwriteup.fRbutts.buttSave');
  await window.chooseFile(scratch('ticket'));
  await until(() => existsSync(scratch('ticket.md')));
  expect(readFileSync(scratch('ticket.md'), 'utf8')).toContain('## To reproduce');
});
