import type { Fonts } from '../../../tk';
import type { Ruler } from './layout';

/**
 * Measures text in one font. Tk does no kerning, so a string's width is the sum of its characters' widths.
 */
export class FontRuler implements Ruler {
  readonly columnWidth: number;
  readonly lineHeight: number;
  private readonly isFixed: boolean;
  private readonly widths = new Map<number, number>();

  constructor(
    private readonly fonts: Fonts,
    private readonly font: string,
  ) {
    this.columnWidth = Math.max(1, this.measure('0'));
    this.isFixed = this.measure('iW .') === 4 * this.columnWidth && fonts.isFixed(font);
    this.lineHeight = Math.max(1, fonts.lineHeight(font));
  }

  isUniform(text: string): boolean {
    return this.isFixed && /^[ -~]*$/.test(text);
  }

  widthOf(codePoint: number): number {
    if (this.isFixed && codePoint >= 0x20 && codePoint < 0x7f) return this.columnWidth;
    let width = this.widths.get(codePoint);
    if (width === undefined)
      this.widths.set(codePoint, (width = this.measure(String.fromCodePoint(codePoint))));
    return width;
  }

  measure(text: string): number {
    return this.fonts.measure(this.font, text);
  }
}
