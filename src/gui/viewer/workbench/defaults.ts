// What a workbench starts with, where the command line does not say.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { THE_REST, USUAL_COLUMNS } from '../../../query';
import { answerOf } from '../../../system/programs';
import type { Source } from '../../../text';
import type { Theme, ViewState } from '../view-state';

export const MERGED_COLUMNS: readonly string[] = ['time', 'source', 'level', 'message', THE_REST];

/** Each has a line that names the theme. */
const THEME_FILES: readonly (readonly [path: string, dark: RegExp])[] = [
  ['kdeglobals', /^ColorScheme=.*dark/im],
  ['xfce4/xfconf/xfce-perchannel-xml/xsettings.xml', /name="ThemeName".*dark/i],
  [
    'gtk-3.0/settings.ini',
    /^gtk-(theme-name\s*=.*dark|application-prefer-dark-theme\s*=\s*(1|true))/im,
  ],
];

function namesDark(path: string, dark: RegExp): boolean {
  try {
    const folder = process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
    return dark.test(readFileSync(join(folder, path), 'utf8'));
  } catch {
    return false;
  }
}

export function desktopTheme(): Theme {
  const { GTK_THEME, XDG_CURRENT_DESKTOP } = process.env;
  const scheme = ['gsettings', 'get', 'org.gnome.desktop.interface', 'color-scheme'];
  const isDark = GTK_THEME
    ? /dark/i.test(GTK_THEME)
    : THEME_FILES.some(([path, dark]) => namesDark(path, dark)) ||
      (!!XDG_CURRENT_DESKTOP && /dark/.test(answerOf(scheme) ?? ''));
  return isDark ? 'dark' : 'light';
}

/** A saved workbench always names its side panel, and what it does not name is off. */
export function withDefaults(view: ViewState, { hasParts }: Source): ViewState {
  if (view.panel !== undefined) return { ...view, changes: view.panel === 'changes' };
  return {
    ...view,
    columns: view.columns ?? (hasParts ? MERGED_COLUMNS : USUAL_COLUMNS),
    judgesFilters: view.changes,
    timeline: true,
    changes: true,
    panel: 'changes',
  };
}
