// The colour that a viewer window starts with.
import type { Settings } from '../../kit';
import { CLASSIC_BLUE } from '../../kit';
import { UserError } from '../../system/errors';
import type { Application, Rgb } from '../../tk';
import { TclError } from '../../tk';
import type { Theme, ViewState } from './view-state';

export const THEMES: Readonly<Record<Theme, Rgb>> = {
  classic: CLASSIC_BLUE,
  light: [0xf4, 0xf3, 0xee],
  dark: [0x24, 0x27, 0x2e],
};

/** Turns Tcl's complaint about a colour or a font into a message for the user. */
export function parsed<Value>(what: string, text: string, parse: (text: string) => Value): Value {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof TclError
      ? new UserError(`"${text}" is not a ${what}: ${error.message}.`)
      : error;
  }
}

export function startingPalette(
  { color, theme }: ViewState,
  settings: Settings,
  app: Application,
): Rgb {
  if (color !== undefined) return parsed('colour', color, (text: string) => app.rgbOf(text));
  return theme ? THEMES[theme] : (settings.palette ?? CLASSIC_BLUE);
}
