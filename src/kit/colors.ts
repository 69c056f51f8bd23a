import type { Rgb } from '../tk';

export const BLACK: Rgb = [0, 0, 0];
export const WHITE: Rgb = [255, 255, 255];

/** Formats a colour in the form `#6E6EFF`. */
export function toHex(color: Rgb): string {
  return `#${Buffer.from(color).toString('hex').toUpperCase()}`;
}

/** Reads six hexadecimal digits, with or without `#`. Any other text gives undefined. */
export function parseHex(text: string): Rgb | undefined {
  const digits = /^#?([\da-f]{6})$/i.exec(text.trim())?.[1];
  if (digits === undefined) return undefined;
  const [red, green, blue] = Buffer.from(digits, 'hex');
  return [red, green, blue];
}

export function parseChannel(text: string): number | undefined {
  return /^\s*\d{1,3}\s*$/.test(text) && Number(text) <= 255 ? Number(text) : undefined;
}

/** A colour is dark if tk_setPalette would give it white text. */
export function isDark([red, green, blue]: Rgb): boolean {
  return (red + 1.5 * green + 0.5 * blue) * 257 <= 100_000;
}

function luminance(color: Rgb): number {
  const [red, green, blue] = color.map((channel: number) => {
    const level = channel / 255;
    return level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Returns WCAG's contrast ratio, which runs from 1 to 21. */
export function contrast(a: Rgb, b: Rgb): number {
  const [lighter, darker] = [luminance(a), luminance(b)].sort((x: number, y: number) => y - x);
  return (lighter + 0.05) / (darker + 0.05);
}

export function legibleOn(background: Rgb): Rgb {
  return contrast(background, BLACK) >= contrast(background, WHITE) ? BLACK : WHITE;
}

/** Returns the colour that is `share` (0 to 1) of the way from one colour to another. */
export function blend(from: Rgb, to: Rgb, share: number): Rgb {
  const mix = (index: number): number =>
    Math.round(from[index] + (to[index] - from[index]) * share);
  return [mix(0), mix(1), mix(2)];
}

/** The contrast that WCAG's level AA requires of text. */
const READABLE = 4.5;

/** The colour itself, or the nearest lighter or darker one that can be read on each background. */
export function readableOn(color: Rgb, ...backgrounds: Rgb[]): Rgb {
  const extreme = legibleOn(backgrounds[0]);
  for (let step = 0; step < 50; step++) {
    const candidate = blend(color, extreme, step / 50);
    if (backgrounds.every((each: Rgb) => contrast(candidate, each) >= READABLE)) return candidate;
  }
  return extreme;
}
