import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { editorCommands, editorEnvironment } from '../../src/kit/editors';
import { xpg } from '../support/commands';
import { file, scratch, script, shellScript } from '../support/files';

const OWN = '.local/share/applications';
const output = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' });
const defaults = () =>
  ['text/plain', 'text/x-log', 'application/json'].flatMap((type) => [
    output('xdg-mime', 'query', 'default', type),
    output('gio', 'mime', type).split('\n')[0],
  ]);

function addEntry(folder, name, command, heading = '') {
  const entry = `[Desktop Entry]\nType=Application\nName=x\nExec=${command} %F\nMimeType=text/plain;\n`;
  file(`${folder}/${name}.desktop`, heading + entry);
  output('update-desktop-database', scratch(folder));
}

beforeEach(() => {
  addEntry('system/applications', 'editor', 'true');
  symlinkSync('/usr/share/mime', scratch('system/mime'));
  vi.stubEnv('XDG_DATA_DIRS', scratch('system'));
  vi.stubEnv('XDG_CONFIG_DIRS', scratch('system'));
  vi.stubEnv('XDG_CURRENT_DESKTOP', 'X-Generic');
});
afterEach(() => vi.unstubAllEnvs());

describe('--install-desktop', () => {
  test('offers xpg for text, and leaves the defaults as they were', () => {
    const before = defaults();
    expect(before[0]).toBe('editor.desktop\n');
    xpg('--install-desktop');
    expect(defaults()).toEqual(before);
    expect(output('gio', 'mime', 'text/x-log')).toContain('\txpg.desktop');
    xpg('--uninstall-desktop');
    expect(existsSync(scratch(`${OWN}/defaults.list`))).toBe(false);
  });

  test('gives back the defaults that an earlier install took', () => {
    const before = defaults();
    addEntry(OWN, 'xpg', 'true', '# Installed by xpg.\n');
    expect(defaults()[0]).toBe('xpg.desktop\n');
    xpg('--install-desktop');
    expect(defaults()).toEqual(before);
  });

  test('does not become the default where there was none', () => {
    vi.stubEnv('XDG_DATA_DIRS', scratch('nothing'));
    const before = defaults();
    xpg('--install-desktop');
    expect(defaults()).toEqual(before);
  });

  test("leaves the user's own defaults.list alone, and the defaults too", () => {
    const list = file(`${OWN}/defaults.list`, '[Default Applications]\n');
    const before = defaults();
    xpg('--install-desktop');
    expect([readFileSync(list, 'utf8'), defaults()]).toEqual(['[Default Applications]\n', before]);
  });
});

describe('the editor for the settings', () => {
  const command = () => editorCommands([file('a.tki', '# text\n')])[0].slice(0, -1);

  test.each(['xpg -f', 'env A=1 /opt/bin/shofil.tk', 'link'])('is not VISUAL=%s', (visual) => {
    symlinkSync(script('xpg'), scratch('link'));
    vi.stubEnv('PATH', `${scratch()}:${process.env.PATH}`);
    vi.stubEnv('VISUAL', visual);
    vi.stubEnv('EDITOR', 'gedit -s');
    expect(command()).toEqual(['gedit', '-s']);
    expect(editorEnvironment().VISUAL).toBeUndefined();
  });

  test("is the desktop's where EDITOR is xpg", () => {
    vi.stubEnv('EDITOR', 'xpg');
    expect(command()).toEqual(['xdg-open']);
  });

  test("is not the desktop's where that is xpg", () => {
    addEntry(OWN, 'userapp-1', script('xpg'));
    for (const name of ['x-terminal-emulator', 'sensible-editor']) shellScript(`bin/${name}`, '');
    vi.stubEnv('PATH', `${scratch('bin')}:${process.env.PATH}`);
    expect(command()).toEqual(['x-terminal-emulator', '-e', 'sensible-editor']);
  });
});
