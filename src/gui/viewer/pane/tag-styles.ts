// Configures the text widget's tags to suit its background colour and font.
import {
  BLACK,
  WHITE,
  blend,
  contrast,
  isDark,
  legibleOn,
  parseHex,
  readableOn,
  themeWithField,
  toHex,
  type Colors,
} from '../../../kit';
import type { TextStyle } from '../../../query';
import type { FontSpec, Fonts, Rgb, TagOptions, Text } from '../../../tk';
import { FILE_COLORS, SOURCE_COLORS, fileTag, sourceTag } from './file-labels';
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

const THEME_HITS: readonly Rgb[] = [
  [240, 190, 70],
  [120, 195, 245],
];

export const KEPT_COLOR_COUNT = KEPT_COLORS.length;

/** In the classic theme, a text colour from the file gets a background if its contrast is below this ratio. */
const LEAST_CONTRAST = 2;
const LEAST_DISTANCE = 48;
/** A file in true colour could otherwise make millions of tags. */
const MOST_STYLE_TAGS = 2000;

export function keptTag(index: number): string {
  return `kept${index}`;
}

function colorsOn(background: Rgb): TagOptions {
  return { background: toHex(background), foreground: toHex(legibleOn(background)) };
}

/** The colour itself or, if that is too close to the background, one shifted towards black or white. */
function distinctFrom(color: Rgb, background: Rgb): Rgb {
  const distance = Math.hypot(
    ...color.map((channel: number, index: number) => channel - background[index]),
  );
  return distance >= LEAST_DISTANCE ? color : blend(color, legibleOn(background), 0.35);
}

export class TagStyles {
  private background: Rgb = WHITE;
  /** The colours of the light or dark theme, if the background is that of either. */
  private theme?: Colors;
  /** The row backgrounds on which coloured text must be readable. */
  private rowColors: Rgb[] = [];
  private hasSearched = false;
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
  setAppearance(background: Rgb, font: FontSpec): void {
    this.background = background;
    this.theme = themeWithField(background);
    this.font = font;
    this.forgetStyles();
    const { foreground, text, theme } = this;
    const tint = (color: Rgb, share: number): Rgb =>
      distinctFrom(blend(background, color, isDark(background) ? share / 2 : share), background);
    const rowTint = (color: Rgb, share: number): Rgb =>
      theme
        ? blend(background, color, share * (isDark(background) ? 0.25 : 0.8))
        : tint(color, share);
    text.configure({ background: toHex(background), foreground: toHex(foreground) });
    const shaded = theme?.background ?? blend(background, foreground, 0.1);
    const marked = rowTint([90, 220, 120], 0.5);
    const target = rowTint([190, 215, 255], 0.6);
    const error = theme
      ? rowTint([255, 90, 80], isDark(background) ? 0.8 : 0.25)
      : tint([255, 140, 130], 0.8);
    const warning = theme
      ? rowTint([255, 200, 40], isDark(background) ? 0.5 : 0.28)
      : tint([255, 225, 150], 0.7);
    const targetError = blend(error, [255, 90, 80], 0.22);
    const targetWarning = blend(warning, [255, 200, 40], isDark(background) ? 0.14 : 0.4);
    this.rowColors = [background, shaded, marked, target, error, warning];
    text.configureTag(Tag.gutter, {
      background: toHex(shaded),
      foreground: toHex(theme?.quietText ?? blend(foreground, background, 0.3)),
    });
    text.configureTag(Tag.fold, { foreground: toHex(theme?.accent ?? foreground) });
    text.configureTag(Tag.quiet, { foreground: toHex(theme?.quietText ?? foreground) });
    text.configureTag(Tag.heading, { background: toHex(shaded) });
    text.configureTag(
      Tag.error,
      theme ? { background: toHex(error), foreground: '' } : colorsOn(error),
    );
    text.configureTag(
      Tag.warning,
      theme ? { background: toHex(warning), foreground: '' } : colorsOn(warning),
    );
    text.configureTag(Tag.marked, colorsOn(marked));
    text.configureTag(Tag.target, colorsOn(target));
    text.configureTag(Tag.targetError, colorsOn(targetError));
    text.configureTag(Tag.targetWarning, colorsOn(targetWarning));
    FILE_COLORS.forEach((color: Rgb, index: number) => {
      const labelBackground =
        theme && isDark(background) ? blend(background, color, 0.25) : blend(WHITE, color, 0.4);
      text.configureTag(fileTag(index), {
        background: toHex(labelBackground),
        foreground: toHex(
          readableOn(isDark(labelBackground) ? color : blend(color, BLACK, 0.7), labelBackground),
        ),
      });
    });
    // A source colours only its name and its bar, so the row's tint is always the level's.
    SOURCE_COLORS.forEach((color: Rgb, index: number) => {
      text.configureTag(sourceTag(index, 'sources'), {
        foreground: toHex(readableOn(color, ...this.rowColors, targetError, targetWarning)),
      });
      text.configureTag(sourceTag(index, 'bars'), {
        background: toHex(color),
        foreground: toHex(legibleOn(color)),
      });
    });
    text.configureTag(Tag.extracted, colorsOn(tint([255, 190, 120], 0.7)));
    text.configureTag(Tag.found, colorsOn(tint([255, 240, 110], 0.7)));
    KEPT_COLORS.forEach((color: Rgb, index: number) =>
      text.configureTag(keptTag(index), colorsOn(distinctFrom(color, background))),
    );
    text.raiseTag(Tag.selection);
    this.colorSelection();
  }

  /** Alternates the colour of hits, and in the classic theme their relief, for each new search. */
  alternateHitStyle(): void {
    this.hitShade = 1 - this.hitShade;
    this.hasSearched = true;
    this.colorSelection();
  }

  /** Deletes the style tags if there are too many, and returns whether it did. Call before painting a page. */
  limitStyles(): boolean {
    const isFull = this.styleTags.size > MOST_STYLE_TAGS;
    if (isFull) this.forgetStyles();
    return isFull;
  }

  styleTag(style: TextStyle): string | undefined {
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
    return this.theme?.text ?? (isDark(this.background) ? WHITE : BLACK);
  }

  private forgetStyles(): void {
    this.text.deleteTags(this.styleTags.values());
    this.styleTags.clear();
  }

  private colorSelection(): void {
    const [red, green, blue] = this.background;
    const level = 0.299 * red + 0.587 * green + 0.114 * blue < 127 ? 200 : 100;
    const classic: Rgb = this.hitShade === 0 ? [level, level, 0] : [0, level, level];
    const options = colorsOn(this.theme ? THEME_HITS[this.hitShade] : classic);
    if (this.hasSearched) {
      options.borderwidth = this.theme ? 0 : 3;
      options.relief = this.hitShade === 0 ? 'raised' : 'ridge';
    }
    this.text.configureTag(Tag.selection, options);
    this.text.configure({ inactiveselectbackground: options.background });
  }

  private optionsFor({
    bold,
    italic,
    inverse,
    underline,
    overstrike,
    ...colors
  }: TextStyle): TagOptions {
    let [foreground, background] = [colors.foreground, colors.background].map((hex?: string) =>
      parseHex(hex ?? ''),
    );
    if (inverse) {
      const backing = foreground ?? this.foreground;
      foreground = background ?? this.background;
      background = backing;
    }
    // If the font is bold already, bold text is shown by a shaded background.
    if (bold && this.font?.weight === 'bold' && !foreground)
      background ??= blend(this.background, this.foreground, 0.18);
    if (foreground && this.theme)
      foreground = readableOn(foreground, ...(background ? [background] : this.rowColors));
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
