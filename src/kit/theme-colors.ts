// The named colours of each theme, and those derived from a background that the user chose.
import { Cache } from '../system/cache';
import type { Rgb } from '../tk';
import { BLACK, WHITE, blend, isDark, legibleOn, readableOn } from './colors';
import type { Theme } from './theme-names';

/** In light and dark, each colour for text can be read on `background` and on `field`. */
export interface Colors {
  readonly background: Rgb;
  readonly text: Rgb;
  readonly quietText: Rgb;
  /** The background of the file's text, of entries and of lists. */
  readonly field: Rgb;
  readonly border: Rgb;
  readonly accent: Rgb;
  readonly error: Rgb;
  readonly warning: Rgb;
  readonly button: Rgb;
  /** The background of whatever is under the pointer. */
  readonly hover: Rgb;
  readonly selection: Rgb;
  readonly scrollThumb: Rgb;
}

export const THEME_COLORS: Readonly<Record<Exclude<Theme, 'classic'>, Colors>> = {
  light: {
    background: [0xf4, 0xf3, 0xee],
    text: [0x24, 0x27, 0x2c],
    quietText: [0x5a, 0x5e, 0x66],
    field: [0xff, 0xff, 0xfd],
    border: [0xc8, 0xc7, 0xc0],
    accent: [0x1f, 0x62, 0xc4],
    error: [0xb8, 0x22, 0x22],
    warning: [0x8a, 0x5a, 0x00],
    button: [0xfc, 0xfc, 0xf9],
    hover: [0xe2, 0xe1, 0xda],
    selection: [0xc6, 0xdc, 0xf8],
    scrollThumb: [0xb8, 0xb7, 0xb0],
  },
  dark: {
    background: [0x24, 0x27, 0x2e],
    text: [0xdf, 0xe2, 0xe8],
    quietText: [0xa6, 0xac, 0xb8],
    field: [0x1a, 0x1c, 0x22],
    border: [0x48, 0x4d, 0x59],
    accent: [0x72, 0xac, 0xf8],
    error: [0xf8, 0x80, 0x78],
    warning: [0xe6, 0xb4, 0x50],
    button: [0x31, 0x35, 0x3e],
    hover: [0x3b, 0x40, 0x4b],
    selection: [0x2e, 0x4c, 0x78],
    scrollThumb: [0x56, 0x5c, 0x6a],
  },
};

function colorsAround(background: Rgb): Colors {
  const text = isDark(background) ? WHITE : BLACK;
  const { accent, error, warning } = THEME_COLORS[isDark(background) ? 'dark' : 'light'];
  return {
    background,
    text,
    quietText: readableOn(blend(text, background, 0.35), background),
    field: background,
    border: blend(background, legibleOn(background), 0.3),
    accent: readableOn(accent, background),
    error: readableOn(error, background),
    warning: readableOn(warning, background),
    button: background,
    hover: blend(background, text, 0.1),
    selection: blend(background, text, 0.2),
    scrollThumb: blend(background, text, 0.35),
  };
}

/** A cache, since finding readable colours is slow and they are needed for each item that is drawn. */
const derived = new Cache<string, Colors>(16);

export function colorsOf(theme: Theme, palette: Rgb): Colors {
  const own = theme === 'classic' ? undefined : THEME_COLORS[theme];
  return own?.background.join() === palette.join()
    ? own
    : derived.get(palette.join(), () => colorsAround(palette));
}

/** Returns the theme whose `field` is this very array. A user's colour with equal values does not match. */
export function themeWithField(field: Rgb): Colors | undefined {
  return Object.values(THEME_COLORS).find((colors: Colors) => colors.field === field);
}
