import type { Interp } from './interp';
import { optionWords } from './widget';

export interface FontSpec {
  family: string;
  /** The size is in points, or in pixels when it is negative. */
  size: number;
  weight: 'normal' | 'bold';
  slant: 'roman' | 'italic';
  underline: boolean;
  overstrike: boolean;
}

const DEFAULT_FONT: FontSpec = {
  family: '',
  size: 0,
  weight: 'normal',
  slant: 'roman',
  underline: false,
  overstrike: false,
};

/** Wraps Tk's `font` command. A `font` parameter is a font's name or any description that Tk accepts. */
export class Fonts {
  constructor(private readonly interp: Interp) {}

  /** Creates or changes a named font. Widgets that use the font are updated. */
  define(name: string, spec: FontSpec): void {
    const known = this.interp.callForList('font', 'names').includes(name);
    this.interp.call('font', known ? 'configure' : 'create', name, ...optionWords(spec));
  }

  /** Parses a font description, whether or not the font is installed. Throws a TclError if it is invalid. */
  parse(description: string): FontSpec {
    const words = this.interp.split(description);
    const name = this.interp.call('font', 'create', ...this.asOptions(words));
    const get = (option: string): string => this.interp.call('font', 'configure', name, option);
    const spec: FontSpec = {
      family: get('-family'),
      size: Number(get('-size')),
      weight: get('-weight') as FontSpec['weight'],
      slant: get('-slant') as FontSpec['slant'],
      underline: get('-underline') === '1',
      overstrike: get('-overstrike') === '1',
    };
    this.interp.call('font', 'delete', name);
    return spec;
  }

  /** Formats a font as `font actual` does: `-family {DejaVu Sans} -size -14 -weight bold ...`. */
  describe(spec: FontSpec): string {
    return this.interp.call('list', ...optionWords({ ...DEFAULT_FONT, ...spec }));
  }

  /** Returns the installed family that a font resolves to. */
  actualFamily(font: string): string {
    return this.interp.call('font', 'actual', font, '-family');
  }

  families(): string[] {
    return [...new Set(this.interp.callForList('font', 'families'))];
  }

  measure(font: string, text: string): number {
    return this.interp.callForNumber('font', 'measure', font, text);
  }

  lineHeight(font: string): number {
    return this.interp.callForNumber('font', 'metrics', font, '-linespace');
  }

  isFixed(font: string): boolean {
    return this.interp.call('font', 'metrics', font, '-fixed') === '1';
  }

  private asOptions(words: string[]): string[] {
    if (words.length === 0 || /^-[a-z]+$/.test(words[0])) return words;
    const [family, size = '0', ...styles] = words;
    if (words.length === 1 && /^(-|Tk\w+Font$)/.test(family)) {
      return this.interp.callForList('font', 'actual', family);
    }
    const styleOptions = styles
      .flatMap((style: string) => this.interp.split(style))
      .flatMap((style: string) => {
        if (style === 'normal' || style === 'bold') return ['-weight', style];
        return style === 'roman' || style === 'italic' ? ['-slant', style] : [`-${style}`, '1'];
      });
    return ['-family', family, '-size', size, ...styleOptions];
  }
}
