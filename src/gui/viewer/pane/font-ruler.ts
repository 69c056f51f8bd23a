import type { Fonts } from '../../../tk';
import type { Ruler } from './layout';

/** Tk sets characters one after another, with no kerning, so their widths add up. */
export class FontRuler implements Ruler {
  readonly columnWidth: number;
  readonly lineHeight: number;
  private readonly widths = new Map<number, number>();

  constructor(
    private readonly fonts: Fonts,
    private readonly font: string,
  ) {
    this.columnWidth = Math.max(1, this.widthOf(0x30));
    this.lineHeight = Math.max(1, fonts.lineHeight(font));
  }

  widthOf(codePoint: number): number {
    let width = this.widths.get(codePoint);
    if (width === undefined)
      this.widths.set(codePoint, (width = this.measure(String.fromCodePoint(codePoint))));
    return width;
  }

  measure(text: string): number {
    return this.fonts.measure(this.font, text);
  }
}
