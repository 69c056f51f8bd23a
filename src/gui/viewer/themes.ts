// The background of each theme, and helpers for the colours and fonts that the user chooses.
import {
  type Colors,
  BLACK,
  CLASSIC_BLUE,
  THEME_COLORS,
  WHITE,
  blend,
  isDark,
  themeWithField,
} from '../../kit';
import { UserError } from '../../system/errors';
import { type Rgb, TclError } from '../../tk';
import type { Theme } from './view-state';

export const THEMES: Readonly<Record<Theme, Rgb>> = {
  classic: CLASSIC_BLUE,
  light: THEME_COLORS.light.background,
  dark: THEME_COLORS.dark.background,
};

/** Calls `parse`, and turns Tcl's error about a colour or a font into a UserError. */
export function parseOrExplain<Value>(
  what: string,
  text: string,
  parse: (text: string) => Value,
): Value {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof TclError
      ? new UserError(`"${text}" is not a ${what}: ${error.message}.`)
      : error;
  }
}

/** Colours for charts and reports, which need a neutral background: a strong one is paled or darkened. */
export function neutralColors({ field }: Colors): Colors {
  const ground = themeWithField(field) ? field : blend(field, isDark(field) ? BLACK : WHITE, 0.9);
  return { ...THEME_COLORS[isDark(field) ? 'dark' : 'light'], field: ground };
}
