// The Open dialog of a command with no file, and the desktop's own choosers.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, test } from 'vitest';
import { shell, start } from '../support/commands';
import {
  CHOOSER_ENTRY,
  Window,
  launch,
  opening,
  until,
  useDesktop,
  windowNames,
  xdotool,
} from '../support/desktop';
import { AWKWARD_NAME, file, scratch, script, shellScript } from '../support/files';

useDesktop();

const DIALOG = '.__tk_filedialog.contents';

// The desktop waits for every window to go, and knows only of those that it saw open.
let asking;
afterEach(() => void asking?.child.kill());

async function tkDialogOf(name, env = { XPG_CHOOSER: 'tk' }) {
  asking = start(script(name), [], { env });
  const dialog = new Window('xpg');
  await until(() => dialog.has(CHOOSER_ENTRY));
  return Object.assign(dialog, { program: asking });
}

/** The variables under which these scripts stand for the choosers. Each notes its call. */
function standIns(body, env = {}) {
  for (const name of ['zenity', 'kdialog'])
    shellScript(`bin/${name}`, `printf '%s\\0' ${name} "$@" > ~/call\n${body}`);
  return {
    PATH: `${scratch('bin')}:${process.env.PATH}`,
    XPG_CHOOSER: '',
    XDG_CURRENT_DESKTOP: 'XFCE',
    ...env,
  };
}

const lastCall = () => readFileSync(scratch('call'), 'utf8').split('\0').slice(0, -1);

describe.each(['xpg', 'shofil.tk'])('%s with no file and no terminal', (name) => {
  test('shows the file that is chosen', async () => {
    const dialog = await tkDialogOf(name);
    await dialog.raise(CHOOSER_ENTRY);
    dialog.fill(CHOOSER_ENTRY, file('a b {c.log', 'text'));
    const window = await opening(() => xdotool('key', 'Return'));
    await expect.poll(() => window.page).toEqual(['text']);
    await expect.poll(() => windowNames()).toEqual(['shofil.tk']);
  });

  test('exits with 0 on Cancel', async () => {
    const dialog = await tkDialogOf(name);
    await dialog.raise(CHOOSER_ENTRY);
    xdotool('key', 'Escape');
    await expect.poll(() => dialog.program).toMatchObject({ status: 0, stdout: '', stderr: '' });
  });
});

test('with no file on a terminal, xpg prints its usage', () => {
  expect(shell('script -qec "$0" /dev/null').stdout).toMatch(/^Usage: xpg/);
});

test("Tk's chooser shows hidden files only when asked", async () => {
  file('.hidden', '');
  file('plain', '');
  const dialog = await tkDialogOf('xpg');
  const canvas = `${DIALOG}.icons.cHull.canvas`;
  const names = () =>
    dialog
      .list(canvas, 'find', 'withtag', 'text')
      .map((id) => dialog.ask(canvas, 'itemcget', id, '-text'));
  await expect.poll(names).toEqual(['plain']);
  await dialog.click(`${DIALOG}.f2.hidden`);
  await expect.poll(names).toContain('.hidden');
});

test.each([
  ['XFCE', 'zenity'],
  ['KDE', 'kdialog'],
])('on %s, the files that %s gives open as one log', async (XDG_CURRENT_DESKTOP, program) => {
  file('answer', `${file(AWKWARD_NAME, 'one')}\n${file('b\nc', 'two')}\n`);
  const env = standIns('cat ~/answer', { XDG_CURRENT_DESKTOP });
  const window = await opening(() => start(script('xpg'), [], { env }));
  await expect.poll(() => window.page.map((row) => row.slice(-3))).toEqual(['one', 'two']);
  expect(lastCall()[0]).toBe(program);
});

test.each(['exit 255', 'echo cannot open display >&2; exit 1'])(
  "Tk's chooser follows one that fails with: %s",
  async (body) => {
    await tkDialogOf('xpg', standIns(body));
    expect(existsSync(scratch('call'))).toBe(true);
  },
);

test('the real zenity belongs to the window, and goes when that closes', async () => {
  const window = await launch('shofil.tk', [file('a', '')], {
    env: { XPG_CHOOSER: 'zenity', NO_AT_BRIDGE: '1' },
  });
  await window.press('ctrl+o');
  const chooser = () => shell('xdotool search --onlyvisible --name ^Open$').stdout.trim();
  const id = await until(chooser);
  await expect
    .poll(() => execFileSync('xprop', ['-id', id, 'WM_TRANSIENT_FOR']).toString())
    .toContain(window.id);
  window.ask('after', 'idle', 'exit');
  await expect.poll(chooser).toBe('');
});

test.each([
  ['4.0.1', false],
  ['3.44.0', true],
])('after zenity %s, whether xpg asks about replacing a file is %s', async (version, asks) => {
  const target = file('old.txt', 'old');
  const env = standIns(`[ "$1" = --version ] && echo ${version} || echo ${target}`);
  const window = await launch('shofil.tk', [file('a', 'new\n')], { env });
  await window.press('ctrl+s');
  if (asks) await window.click('.topreplace.fRbutts.buttReplace');
  await expect.poll(() => readFileSync(target, 'utf8')).toBe('new\n');
});
