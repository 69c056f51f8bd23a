// Turns a line's ANSI escape codes and man-page overstrikes into styles.

/** Each colour of a style is written as `#rrggbb`. */
export interface TextStyle {
  readonly foreground?: string;
  readonly background?: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly overstrike?: boolean;
  readonly inverse?: boolean;
}

export const PLAIN: TextStyle = {};

/** xterm's default colours. */
const BASIC_COLORS: readonly string[] = [
  ...['#000000', '#cd0000', '#00cd00', '#cdcd00', '#0000ee', '#cd00cd', '#00cdcd', '#e5e5e5'],
  ...['#7f7f7f', '#ff0000', '#00ff00', '#ffff00', '#5c5cff', '#ff00ff', '#00ffff', '#ffffff'],
];

const SWITCHES: Readonly<Record<number, TextStyle>> = {
  1: { bold: true },
  3: { italic: true },
  4: { underline: true },
  7: { inverse: true },
  9: { overstrike: true },
  22: { bold: undefined },
  23: { italic: undefined },
  24: { underline: undefined },
  27: { inverse: undefined },
  29: { overstrike: undefined },
  39: { foreground: undefined },
  49: { background: undefined },
};

function hex(channels: number[]): string | undefined {
  if (channels.length < 3 || !channels.every((value: number) => value <= 255)) return undefined;
  return `#${Buffer.from(channels).toString('hex')}`;
}

function indexedColor(index: number): string | undefined {
  if (index < 16) return BASIC_COLORS[index];
  if (index >= 232) return hex(Array<number>(3).fill(8 + 10 * (index - 232)));
  const levels = [36, 6, 1].map((step: number) => Math.floor((index - 16) / step) % 6);
  return hex(levels.map((level: number) => (level === 0 ? 0 : 55 + 40 * level)));
}

/** Takes the colour that follows a 38 or a 48 off the front of `codes`. */
function extendedColor(codes: number[]): string | undefined {
  return codes.shift() === 5 ? indexedColor(codes.shift() ?? NaN) : hex(codes.splice(0, 3));
}

function applySgr(style: TextStyle, parameters: string): TextStyle {
  // 38:2::r:g:b has a place for a colour space, and 4:3 names a kind of underline.
  const flat = parameters
    .replace(/(8:2:)\d*:(?=\d+:\d+:\d)/g, '$1')
    .replace(/(?<=^|;)4:(\d)/g, (_all: string, kind: string) => (kind === '0' ? '24' : '4'));
  const codes = flat.split(/[;:]/).map(Number);
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    const layer = code % 60 >= 40 && code % 60 <= 48 ? 'background' : 'foreground';
    if (code === 0) style = PLAIN;
    else if (code === 38 || code === 48) style = { ...style, [layer]: extendedColor(codes) };
    else if (code === 58) extendedColor(codes);
    else if (/^([349]|10)[0-7]$/.test(String(code))) {
      style = { ...style, [layer]: BASIC_COLORS[(code % 10) + (code >= 90 ? 8 : 0)] };
    } else if (code in SWITCHES) style = { ...style, ...SWITCHES[code] };
  }
  return style;
}

/** Returns the style that holds after some hidden bytes, given as Latin-1. */
export function styleAfter(style: TextStyle, hidden: string): TextStyle {
  for (const [, parameters] of hidden.matchAll(/\x1b\[([\d;:]*)m/g))
    style = applySgr(style, parameters);
  return style;
}

/** The style of one character that was struck over others: `_` underlines, and itself is bold. */
export function struckStyle(style: TextStyle, hidden: string): TextStyle {
  if (hidden.includes('_\b')) style = { ...style, underline: true };
  return /[^_]\x08/.test(hidden) ? { ...style, bold: true } : style;
}
