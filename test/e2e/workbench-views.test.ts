// Work that is kept: views, the command, and marks with notes.
import { existsSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell, xpg } from '../support/commands';
import { selectionOf, until, useDesktop, view, xdotool } from '../support/desktop';
import { file, scratch } from '../support/files';

useDesktop();

function folder() {
  file('logs/db.log', "2026-05-04 09:00:01 ERROR can't lock `t` $(x)\n");
  file('logs/web.log', '2026-05-04 09:00:00 INFO up in 3 s\n2026-05-04 09:00:02 WARN slow\n');
  return scratch('logs');
}

async function answer(window, dialog, text) {
  await until(() => window.has(`${dialog}.fRbutts`));
  window.fill(`${dialog}.entry`, text);
  window.ask(`${dialog}.fRbutts.buttOK`, 'invoke');
}

test('a view is saved by name, and the copied command shows the same entries', async () => {
  const window = await view(folder(), '--matches', "can't lock `t` $(x)", '--columns', 'level');
  await window.press('ctrl+y');
  await expect.poll(() => selectionOf('clipboard')).toContain('--workbench');
  expect(shell(`"$0" --stdout${selectionOf('clipboard').slice(3)}`).stdout).toMatch(/^error\n$/i);
  await window.press('ctrl+d');
  await answer(window, '.topview', 'locks');
  await until(() => existsSync(scratch('.config/xpg/views/locks.json')));
  expect(xpg('--view', 'locks', '--stdout', 'logs').stdout).toMatch(/^error\n$/i);
});

test('a view is used in place, with its templates and columns', async () => {
  xpg('--parse', 'in <s> s', '--field', 's=3', '--columns', 's', '--save-view', 'starts');
  const window = await view(folder());
  const words = () => [window.command].flat().join(' ');
  await window.press('V');
  await until(() => window.has('.views'));
  window.ask('tk::MenuUnpost', '.views');
  window.ask('.views', 'invoke', '0');
  await expect.poll(words).toMatch(/--field s=3.*--parse.*--columns s /);
  await expect.poll(() => window.page.join('\n')).toMatch(/\b3\s*$/m);
  await window.press('u', 'u');
  await expect.poll(words).toMatch(/--field s=3.*--parse.*--columns s /);
});

test('marks in a folder keep their notes through a rotation, and copy in order of time', async () => {
  const first = await view(folder(), '--panel', 'marks');
  const list = '.fRside.body.marks.fRmarks.text';
  await expect.poll(() => first.ask(list, 'get', '1.0', 'end')).toContain('press m');
  await until(() => first.page.join().includes('slow'));
  await first.clickText('slow');
  await first.press('m');
  await first.clickText('lock');
  await first.press('M');
  await answer(first, '.topnote', 'the cause');
  await expect.poll(() => shell('cat .local/state/xpg/marks.json').stdout).toContain('the cause');
  renameSync(scratch('logs/db.log'), scratch('logs/db.log.1'));
  file('logs/db.log', '2026-05-05 09:00:00 INFO fine\n');
  const second = await view(scratch('logs'), '--panel', 'marks');
  await expect.poll(() => second.ask(list, 'get', '1.0', 'end')).toMatch(/the cause.*slow/s);
  second.ask('.fRside.body.marks.fRmarks.fRfoot.buttCOPY', 'invoke');
  await expect
    .poll(() => selectionOf('clipboard'))
    .toBe(
      "- **2026-05-04T09:00:01** `db.log.1:1` `` 2026-05-04 09:00:01 ERROR can't lock `t` $(x) `` — the cause\n" +
        '- **2026-05-04T09:00:02** `web.log:2` `2026-05-04 09:00:02 WARN slow`\n',
    );
  await second.raise();
  await second.moveTo(list, 20, 10);
  xdotool('click', '1');
  await until(() => second.ask('focus') === list);
  xdotool('key', 'Delete');
  await expect.poll(() => shell('cat .local/state/xpg/marks.json').stdout).not.toContain('db.log');
});
