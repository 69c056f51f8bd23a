// The desktop's programs are stand-ins here, and nothing else is on the PATH.
import { existsSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { desktopIsDark } from '../../src/system/desktop-theme';
import { file, scratch, shellScript } from '../support/files';

const KDE_DARK = '[General]\nColorScheme=BreezeDark\n';
const kdeColors = (window) =>
  `[Colors:View]\nBackgroundNormal=128,128,128\n\n[Colors:Window]\nBackgroundAlternate=1,2,3\nBackgroundNormal=${window}\n`;
const answers = (program, text) => shellScript(`bin/${program}`, `echo "${text}"`);
const runs = (desktop) => vi.stubEnv('XDG_CURRENT_DESKTOP', desktop);

beforeEach(() => {
  vi.stubEnv('PATH', scratch('bin'));
  vi.stubEnv('XDG_CONFIG_HOME', scratch('config'));
  vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', `unix:path=${scratch('bus')}`);
  for (const name of ['GTK_THEME', 'DESKTOP_SESSION', 'XDG_CURRENT_DESKTOP', 'XDG_RUNTIME_DIR'])
    vi.stubEnv(name, '');
});
afterEach(() => vi.unstubAllEnvs());

test.each([
  ['gdbus', '(<<uint32 N>>,)'],
  ['busctl', 'v v u N'],
  ['dbus-send', '   variant       variant          uint32 N'],
])('the portal decides through %s, unless it has no preference', (program, reply) => {
  const verdicts = () =>
    ['0', '1', '2'].map((value) => (answers(program, reply.replace('N', value)), desktopIsDark()));
  runs('KDE');
  expect(verdicts()).toEqual([false, true, false]);
  file('config/kdeglobals', KDE_DARK);
  expect(verdicts()).toEqual([true, true, false]);
});

test('a portal that never answers is given up', () => {
  shellScript('bin/gdbus', 'trap "" TERM; exec /bin/sleep 600');
  vi.stubEnv('GTK_THEME', 'Adwaita:dark');
  expect(desktopIsDark()).toBe(true);
});

test('with no session bus, nothing is run that would start one', () => {
  shellScript('bin/gdbus', `: > ${scratch('asked')}`);
  vi.stubEnv('DBUS_SESSION_BUS_ADDRESS', '');
  expect([desktopIsDark(), existsSync(scratch('asked'))]).toEqual([false, false]);
});

test.each([
  ['ubuntu:GNOME', 'org.gnome.desktop.interface', "color-scheme 'prefer-dark'", true],
  ['GNOME', 'org.gnome.desktop.interface', "gtk-theme 'Yaru-dark'", true],
  ['GNOME', 'org.gnome.desktop.interface', "icon-theme 'Papirus-Dark'", false],
  ['X-Cinnamon', 'org.cinnamon.desktop.interface', "gtk-theme 'Mint-Y-Dark'", true],
  ['MATE', 'org.gnome.desktop.interface', "gtk-theme 'Yaru-dark'", false],
  ['sway', 'org.gnome.desktop.interface', "color-scheme 'prefer-dark'", true],
])('under %s, with a leftover kdeglobals, %s %s is dark: %s', (desktop, schema, line, isDark) => {
  runs(desktop);
  file('config/kdeglobals', KDE_DARK);
  shellScript('bin/gsettings', `[ "$2" = ${schema} ] && echo "$2 ${line}"`);
  expect(desktopIsDark()).toBe(isDark);
});

test.each([
  ['KDE', 'kdeglobals', `[General]\nColorScheme=Nordic\n${kdeColors('46,52,64')}`, true],
  ['KDE', 'kdeglobals', KDE_DARK + kdeColors('239,240,241'), false],
  ['KDE', 'kdedefaults/kdeglobals', KDE_DARK, true],
  ['KDE', 'gtk-3.0/settings.ini', 'gtk-application-prefer-dark-theme=1', false],
  ['', 'kdeglobals', KDE_DARK, false],
  ['', 'gtk-4.0/settings.ini', '[Settings]\ngtk-theme-name = Arc-Dark', true],
  ['GNOME', 'gtk-3.0/settings.ini', 'gtk-theme-name=Breeze-Dark', false],
  [
    'XFCE',
    'xfce4/xfconf/xfce-perchannel-xml/xsettings.xml',
    'name="ThemeName" value="A-dark"',
    true,
  ],
])('under "%s", %s with %j is dark: %s', (desktop, path, text, isDark) => {
  runs(desktop);
  file(`config/${path}`, text);
  expect(desktopIsDark()).toBe(isDark);
});
