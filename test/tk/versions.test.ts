// What Tk 8.6 and Tk 9 do differently must look the same from above the binding.
import { chmodSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { normalize } from 'node:path';
import { expect, test } from 'vitest';
import { Application, chooseFiles, copyToClipboard } from '../../src/tk';
import { tkVersion } from '../../src/tk/library';
import { TK_VERSIONS } from '../../src/tk/versions';
import { run } from '../support/commands';
import { launch, until, useDesktop, xdotool } from '../support/desktop';
import { file, scratch } from '../support/files';

useDesktop();

async function withText(use, options = {}) {
  const app = new Application('versions', {});
  try {
    const text = app.root.text('text', { font: 'Courier -20', ...options });
    app.interp.call('pack', text.path);
    await until(() => app.interp.call('winfo', 'viewable', text.path) === '1');
    await use(text, app);
  } finally {
    app.root.destroy();
    await app.closed;
  }
}

test('XPG_TK chooses the Tk that a window runs on', async () => {
  const { name } = tkVersion();
  const window = await launch('shofil.tk', [file('a.txt', 'a\n')], { env: { XPG_TK: name } });
  expect(window.ask('set', 'tk_version')).toBe({ '8.6': '8.6', '9': '9.0' }[name]);
});

test('a bad XPG_TK is named, with the values that it may have', () => {
  const env = { XPG_TK: '8.5' };
  const { status, stderr } = run('shofil.tk', [file('a.txt', 'a\n')], { env });
  expect(status).toBeGreaterThan(0);
  expect(stderr).toMatch(/^[^\n]*XPG_TK is "8.5"\. Set it to 8\.6 or 9, or unset it[^\n]*\n$/);
});

/** The loader finds these empty files first, and fails on them. */
function withoutTk86(env) {
  for (const name of TK_VERSIONS[0].tkFiles) file(`libraries/${name}`, '');
  const folders = [scratch('libraries'), process.env.LD_LIBRARY_PATH].filter(Boolean);
  return { env: { ...env, LD_LIBRARY_PATH: folders.join(':') } };
}

test('a Tk that XPG_TK asks for and is missing is named', () => {
  const { stderr } = run('shofil.tk', [file('a.txt', 'a\n')], withoutTk86({ XPG_TK: '8.6' }));
  expect(stderr).toMatch(/XPG_TK asks for Tcl\/Tk 8\.6, which is not installed/);
});

test('Tk 9 is used unasked where 8.6 is missing', async ({ skip }) => {
  skip(tkVersion().name !== '9', 'Tk 9 may not be installed');
  const options = withoutTk86({ XPG_TK: undefined });
  const window = await launch('shofil.tk', [file('a.txt', 'a\n')], options);
  expect(window.ask('set', 'tk_version')).toBe('9.0');
});

test('Tk runs no programs as it starts', async () => {
  for (const name of ['ps', 'xrdb'])
    chmodSync(file(`bin/${name}`, `#!/bin/sh\necho ${name} >>"$HOME/ran"\n`), 0o755);
  const env = { PATH: `${scratch('bin')}:${process.env.PATH}` };
  const window = await launch('shofil.tk', [file('a.txt', 'a\n')], { env });
  expect(existsSync(scratch('ran'))).toBe(false);
  // A script that `send` brings may still run them.
  window.ask('exec', 'ps');
  expect(existsSync(scratch('ran'))).toBe(true);
});

test('the column under a point is an index into the JavaScript string', () =>
  withText((text, { interp }) => {
    text.show('first\n😀a😀😀bc');
    interp.call('update', 'idletasks');
    // The line's last character is the one before its end, however Tk counts.
    const [x, y] = interp.callForList(text.path, 'bbox', '2.0 lineend - 1 char').map(Number);
    expect(text.characterAt(x + 1, y + 1)).toEqual({ line: 1, column: 8, rightHalf: false });
  }));

test('padding that has a unit is counted in pixels', () =>
  withText(
    (text, { interp }) => {
      text.show('a');
      interp.call('update', 'idletasks');
      const [x, y] = interp.callForList(text.path, 'bbox', '1.0').map(Number);
      expect(x).toBeGreaterThan(10);
      expect(text.innerBox()).toMatchObject({ x, y });
    },
    { padx: '3m', pady: '6p', borderwidth: '1m' },
  ));

function recordWheel(text) {
  const turns = [];
  text.dropClassBindings();
  for (const modifier of ['', 'Shift', 'Control'])
    text.bindWheel(modifier, (notches) => void turns.push(`${modifier}${notches}`));
  return turns;
}

test('the wheel turns by notches, under each modifier', () =>
  withText(async (text, { interp }) => {
    const turns = recordWheel(text);
    await until(() => {
      xdotool('mousemove', text.measure('rootx') + 50, text.measure('rooty') + 50);
      const pointer = interp.callForList('winfo', 'pointerxy', '.');
      return interp.call('winfo', 'containing', ...pointer) === text.path;
    });
    const held = (key, button) => ['keydown', key, 'click', button, 'keyup', key];
    for (const input of [['click', 4], ['click', 5], held('shift', 5), held('ctrl', 4)]) {
      const before = turns.length;
      xdotool(...input);
      await until(() => turns.length > before);
    }
    expect(turns).toEqual(['-1', '1', 'Shift1', 'Control-1']);
  }));

test('fine steps of a wheel or a touchpad add up to notches', ({ skip }) => {
  skip(tkVersion().name === '8.6', 'Tk 8.6 has no such events on X11');
  return withText((text, { interp }) => {
    const turns = recordWheel(text);
    const send = (event, ...deltas) => {
      for (const delta of deltas)
        interp.call('event', 'generate', text.path, event, '-delta', delta);
    };
    send('<MouseWheel>', 60, 60, -240);
    send('<TouchpadScroll>', 15, 15, -60 & 0xffff, -30 << 16);
    expect(turns).toEqual(['-1', '2', '-1', '2', 'Shift1']);
  });
});

test('text that is not well-formed can be shown, measured, copied and made a title', () =>
  withText((text, app) => {
    const odd = 'a\ud83d \0 \ude00😀';
    text.show(odd);
    app.root.wm({ title: odd, iconname: odd, command: [odd] });
    copyToClipboard(text, odd);
    app.interp.call('update', 'idletasks');
    expect(app.fonts.measure('Courier -20', odd)).toBeGreaterThan(0);
    expect(app.interp.call(text.path, 'get', '1.0', '1.end')).toBe(odd);
    expect(app.interp.call('wm', 'title', '.')).toBe(odd);
  }));

test('the file chooser lists a folder in which a name is not UTF-8', () =>
  withText(async (_text, { interp, root }) => {
    const errors = [];
    interp.onError = (error) => errors.push(error);
    const folder = scratch('mixed');
    mkdirSync(folder);
    writeFileSync(Buffer.from(`${folder}/caf\xe9.log`, 'latin1'), '');
    writeFileSync(`${folder}/good😀.log`, '');
    const chosen = chooseFiles(root, 'open', { title: 'Open', initialdir: folder });
    const dialog = '.__tk_filedialog.contents';
    const canvas = `${dialog}.icons.cHull.canvas`;
    await until(() =>
      interp
        .callForList(canvas, 'find', 'withtag', 'text')
        .some((item) => interp.call(canvas, 'itemcget', item, '-text') === 'good😀.log'),
    );
    interp.call(`${dialog}.f2.ent`, 'insert', 0, 'good😀.log');
    interp.call(`${dialog}.f2.ok`, 'invoke');
    expect(await chosen).toEqual([`${folder}/good😀.log`]);
    expect(errors).toEqual([]);
  }));

test.each([
  ['~/new.txt', () => `${process.env.HOME}/new.txt`],
  ['~draft.txt', () => scratch('folder/~draft.txt')],
])('the file chooser finds what %s means', (typed, expected) =>
  withText(async (_text, { interp, root }) => {
    file('folder/~draft.txt', '');
    const chosen = chooseFiles(root, 'save', { title: 'Save', initialdir: scratch('folder') });
    interp.call('.__tk_filedialog.contents.f2.ent', 'insert', 0, typed);
    interp.call('.__tk_filedialog.contents.f2.ok', 'invoke');
    // Tcl 8.6 writes such a name as `./~draft.txt`.
    expect(normalize((await chosen)[0])).toBe(expected());
  }),
);
