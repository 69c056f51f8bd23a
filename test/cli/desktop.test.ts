import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { xpg } from '../support/commands';
import { file, scratch, script } from '../support/files';

const FILES = [
  'applications/xpg.desktop',
  'icons/hicolor/scalable/apps/xpg.svg',
  'nautilus/scripts/xpg',
].map((name) => `.local/share/${name}`);

test('--install-desktop adds an entry, an icon and a script, and --uninstall-desktop removes them', () => {
  expect(xpg('--install-desktop').status).toBe(0);
  expect(FILES.map((name) => existsSync(scratch(name)))).toEqual([true, true, true]);
  const entry = readFileSync(scratch(FILES[0]), 'utf8');
  expect(/^Exec=(.*)$/m.exec(entry)[1].replaceAll('"', '')).toBe(
    `${process.execPath} ${script('xpg')} -- %F`,
  );
  const bare = { env: { PATH: '/nowhere' }, cwd: scratch(), stdio: 'pipe' };
  expect(() => execFileSync(scratch(FILES[2]), ['-x y'], bare)).toThrow(
    'Cannot open -x y: no such file',
  );
  expect(xpg('--uninstall-desktop').status).toBe(0);
  expect(FILES.map((name) => existsSync(scratch(name)))).toEqual([false, false, false]);
});

test("a script of the same name that is the user's own is left alone", () => {
  file(FILES[2], 'mine');
  for (const option of ['--install-desktop', '--uninstall-desktop'])
    expect(xpg(option).stdout).toContain('Left alone');
  expect(readFileSync(scratch(FILES[2]), 'utf8')).toBe('mine');
});
