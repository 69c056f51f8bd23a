// The text's colours and font, and the tags whose look follows from them.
import { BLACK, WHITE, blend, contrast, isDark, legibleOn, parseHex, toHex } from '../../../kit';
import type { Style } from '../../../text';
import type { FontSpec, Fonts, Rgb, TagOptions, Text } from '../../../tk';
import { Tag } from './page';

const KEPT_COLORS: readonly Rgb[] = [
  [255, 160, 160],
  [150, 240, 150],
  [255, 175, 255],
  [255, 200, 110],
  [160, 220, 255],
  [225, 225, 225],
  [200, 170, 120],
  [120, 220, 200],
];

export const KEPT_COLOR_COUNT = KEPT_COLORS.length;

/** Below this, a colour that the file asks for gets a backing. */
const LEAST_CONTRAST = 2;
const LEAST_DISTANCE = 48;
/** A file in true colour could otherwise make millions of tags. */
const MOST_STYLE_TAGS = 2000;

export function keptTag(index: number): string {
  return `kept${index}`;
}

function lookOn(background: Rgb): TagOptions {
  return { background: toHex(background), foreground: toHex(legibleOn(background)) };
}

/** The colour itself or, where it would be lost on the background, a darker one. */
function standingOut(color: Rgb, background: Rgb): Rgb {
  const distance = Math.hypot(
    ...color.map((channel: number, index: number) => channel - background[index]),
  );
  return distance >= LEAST_DISTANCE ? color : blend(color, legibleOn(background), 0.35);
}

export class TagStyles {
  private background: Rgb = WHITE;
  private hitShade = 0;
  private font?: FontSpec;
  private readonly styleTags = new Map<string, string>();

  constructor(
    private readonly text: Text,
    private readonly fonts: Fonts,
  ) {
    text.configureTag(Tag.hidden, { elide: true });
  }

  /** The order here matters, since a tag that is made later lies on top. */
  setLook(background: Rgb, font: FontSpec): void {
    this.background = background;
    this.font = font;
    this.forgetStyles();
    const { foreground, text } = this;
    const tint = (color: Rgb, share: number): TagOptions =>
      lookOn(
        standingOut(blend(background, color, isDark(background) ? share / 2 : share), background),
      );
    text.configure({ background: toHex(background), foreground: toHex(foreground) });
    const shaded = toHex(blend(background, foreground, 0.1));
    text.configureTag(Tag.gutter, {
      background: shaded,
      foreground: toHex(blend(foreground, background, 0.3)),
    });
    text.configureTag(Tag.heading, { background: shaded });
    text.configureTag(Tag.marked, tint([90, 220, 120], 0.5));
    text.configureTag(Tag.target, tint([190, 215, 255], 0.6));
    text.configureTag(Tag.extracted, tint([255, 190, 120], 0.7));
    text.configureTag(Tag.found, tint([255, 240, 110], 0.7));
    KEPT_COLORS.forEach((color: Rgb, index: number) =>
      text.configureTag(keptTag(index), lookOn(standingOut(color, background))),
    );
    text.raiseTag(Tag.selection);
    this.colorSelection();
  }

  /** Each new search takes the other of two colours and reliefs. */
  alternateHitLook(): void {
    this.hitShade = 1 - this.hitShade;
    this.text.configureTag(Tag.selection, {
      borderwidth: 3,
      relief: this.hitShade === 0 ? 'raised' : 'ridge',
    });
    this.colorSelection();
  }

  /** Call before a page is painted: tags that it uses must outlive it. Returns whether any went. */
  limitStyles(): boolean {
    const isFull = this.styleTags.size > MOST_STYLE_TAGS;
    if (isFull) this.forgetStyles();
    return isFull;
  }

  styleTag(style: Style): string | undefined {
    const key = JSON.stringify(style);
    if (key === '{}') return undefined;
    let tag = this.styleTags.get(key);
    if (tag === undefined) {
      this.styleTags.set(key, (tag = `style${this.styleTags.size}`));
      this.text.configureTag(tag, this.optionsFor(style));
      this.text.lowerTag(tag, Tag.extracted);
    }
    return tag;
  }

  private get foreground(): Rgb {
    return isDark(this.background) ? WHITE : BLACK;
  }

  private forgetStyles(): void {
    this.text.deleteTags(this.styleTags.values());
    this.styleTags.clear();
  }

  private colorSelection(): void {
    const [red, green, blue] = this.background;
    const level = 0.299 * red + 0.587 * green + 0.114 * blue < 127 ? 200 : 100;
    const look = lookOn(this.hitShade === 0 ? [level, level, 0] : [0, level, level]);
    this.text.configureTag(Tag.selection, look);
    this.text.configure({ inactiveselectbackground: look.background });
  }

  private optionsFor({
    bold,
    italic,
    inverse,
    underline,
    overstrike,
    ...colors
  }: Style): TagOptions {
    let [foreground, background] = [colors.foreground, colors.background].map((hex?: string) =>
      parseHex(hex ?? ''),
    );
    if (inverse) {
      const backing = foreground ?? this.foreground;
      foreground = background ?? this.background;
      background = backing;
    }
    // In a font that is bold already, only a backing can show it.
    if (bold && this.font?.weight === 'bold' && !foreground)
      background ??= blend(this.background, this.foreground, 0.18);
    if (foreground && !background && contrast(foreground, this.background) < LEAST_CONTRAST) {
      background = blend(this.background, legibleOn(foreground), 0.8);
    }
    if (background) foreground ??= legibleOn(background);
    const variant = {
      ...(bold && { weight: 'bold' as const }),
      ...(italic && { slant: 'italic' as const }),
    };
    return {
      foreground: foreground && toHex(foreground),
      background: background && toHex(background),
      font:
        this.font && (bold || italic)
          ? this.fonts.describe({ ...this.font, ...variant })
          : undefined,
      underline,
      overstrike,
    };
  }
}
