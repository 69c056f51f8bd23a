// Detects whether the desktop has a dark theme: from the XDG settings portal, or else the desktop's own
// settings.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { xdgHome } from './files';
import { programOutput, findProgram } from './programs';

/** A window waits no longer than this for one answer. */
const LONGEST_WAIT_MS = 500;

const SERVICE = 'org.freedesktop.portal.Desktop';
const OBJECT = '/org/freedesktop/portal/desktop';
const INTERFACE = 'org.freedesktop.portal.Settings';
const SETTING = ['org.freedesktop.appearance', 'color-scheme'];

/** The first program that is installed is asked. Older portals have Read, but not ReadOne. */
const PORTAL_CALLS: readonly (readonly string[])[] = [
  ['gdbus', 'call', '-e', '-d', SERVICE, '-o', OBJECT, '-m', `${INTERFACE}.Read`, ...SETTING],
  ['busctl', '--user', 'call', SERVICE, OBJECT, INTERFACE, 'Read', 'ss', ...SETTING],
  [
    ...['dbus-send', '--session', '--print-reply=literal', `--dest=${SERVICE}`, OBJECT],
    ...[`${INTERFACE}.Read`, ...SETTING.map((word) => `string:${word}`)],
  ],
];

/** The portal's other value, 0, states no preference. */
const IS_DARK_BY_PORTAL: Readonly<Record<string, boolean>> = { 1: true, 2: false };

const GTK_FILES = ['gtk-3.0/settings.ini', 'gtk-4.0/settings.ini'];

function portalPrefersDark(): boolean | undefined {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: folder } = process.env;
  // With no session bus, gdbus and dbus-send would start one.
  if (!address && !(folder && existsSync(join(folder, 'bus')))) return undefined;
  const call = PORTAL_CALLS.find(([program]) => findProgram(program));
  const answer = call && programOutput(call, LONGEST_WAIT_MS);
  return IS_DARK_BY_PORTAL[/\b(?:u|uint32) (\d+)/.exec(answer ?? '')?.[1] ?? 0];
}

function configText(path: string): string {
  try {
    return readFileSync(join(xdgHome('CONFIG'), path), 'utf8');
  } catch {
    return '';
  }
}

/** A schema's listing has both the colour scheme and the GTK theme, so one call asks for both. */
function schemaIsDark(schema: string): boolean {
  const listing = programOutput(['gsettings', 'list-recursively', schema], LONGEST_WAIT_MS);
  return /^\S+ (color-scheme|gtk-theme) .*dark/im.test(listing ?? '');
}

function gtkFilesMatch(line: RegExp): boolean {
  return GTK_FILES.some((path) => line.test(configText(path)));
}

/** A KDE scheme may have any name, so its window colour decides where the file gives one. */
function kdeIsDark(): boolean {
  const text = ['kdeglobals', 'kdedefaults/kdeglobals'].map(configText).join('\n');
  const color = /^\[Colors:Window\]$[^[]*?^BackgroundNormal=(\d+),(\d+),(\d+)/m.exec(text);
  if (color) return (Number(color[1]) + Number(color[2]) + Number(color[3])) / 3 < 128;
  const name = /^ColorScheme=.*/m.exec(text) ?? /^LookAndFeelPackage=.*/m.exec(text);
  return /dark/i.test(name?.[0] ?? '');
}

function xfceIsDark(): boolean {
  return /name="ThemeName".*dark/i.test(
    configText('xfce4/xfconf/xfce-perchannel-xml/xsettings.xml'),
  );
}

/** Only the running desktop's settings count, since another desktop may have left its files behind. */
const DESKTOPS: readonly (readonly [name: RegExp, isDark: () => boolean])[] = [
  [/kde|plasma/i, kdeIsDark],
  [/xfce/i, xfceIsDark],
  [/cinnamon/i, (): boolean => schemaIsDark('org.cinnamon.desktop.interface')],
  [/\bmate\b/i, (): boolean => schemaIsDark('org.mate.interface')],
  [/gnome|unity|budgie|pantheon/i, (): boolean => schemaIsDark('org.gnome.desktop.interface')],
];

function settingsAreDark(): boolean {
  const { GTK_THEME, XDG_CURRENT_DESKTOP, DESKTOP_SESSION } = process.env;
  if (GTK_THEME) return /dark/i.test(GTK_THEME);
  const desktop = XDG_CURRENT_DESKTOP || DESKTOP_SESSION || '';
  const isDark = DESKTOPS.find(([name]) => name.test(desktop))?.[1];
  if (isDark === kdeIsDark) return isDark();
  // GTK obeys this setting on every desktop. The theme name in the same file counts only on an unknown
  // desktop.
  if (gtkFilesMatch(/^gtk-application-prefer-dark-theme\s*=\s*(1|true)/im)) return true;
  if (isDark) return isDark();
  return (
    gtkFilesMatch(/^gtk-theme-name\s*=.*dark/im) ||
    (desktop !== '' && schemaIsDark('org.gnome.desktop.interface'))
  );
}

export function desktopIsDark(): boolean {
  return portalPrefersDark() ?? settingsAreDark();
}
