// The fonts and widget options that all windows share. Fonts keep the names that the original Tcl programs
// used.
import {
  type Application,
  type ButtonOptions,
  type CheckbuttonOptions,
  type EntryOptions,
  type FontSpec,
  type LabelOptions,
  type PackOptions,
  type RadiobuttonOptions,
  applyScreenScale,
} from '../tk';
import { legibleOn, toHex } from './colors';
import type { Settings } from './settings';
import type { Theme } from './theme-names';

export const PACK_LEFT: PackOptions = { side: 'left', anchor: 'w' };
export const PACK_RIGHT: PackOptions = { side: 'right', anchor: 'e' };
export const PACK_STRETCHED: PackOptions = { ...PACK_LEFT, fill: 'x', expand: true };
export const PACK_ROW: PackOptions = { side: 'top', anchor: 'nw', fill: 'x' };

/** The style defaults that differ between the original viewer and its companion tools. */
export interface StyleDefaults {
  readonly fixedFamily: string;
  readonly smallSize: number;
  readonly smallWeight: FontSpec['weight'];
  /** The companion tools name their fonts by kind (`varwidth`), and the viewer by use (`label`). */
  readonly fontNames: 'by-kind' | 'by-use';
  readonly entryBackground?: string;
}

export const VIEWER_DEFAULTS: StyleDefaults = {
  fixedFamily: 'dejavu sans mono',
  smallSize: 12,
  smallWeight: 'normal',
  fontNames: 'by-use',
};

export const TOOL_DEFAULTS: StyleDefaults = {
  fixedFamily: 'liberation mono',
  smallSize: 12,
  smallWeight: 'bold',
  fontNames: 'by-kind',
  entryBackground: '#ffffff',
};

const GENERIC_FAMILY = /^(sans-serif|sans|serif|monospace)$/i;
const FIXED_FAMILY = /mono|courier|consol|fixed|terminal|code/i;

export function fontSpec(family: string, pixels: number, weight: FontSpec['weight']): FontSpec {
  return { family, size: -pixels, weight, slant: 'roman', underline: false, overstrike: false };
}

/**
 * Widget options for the classic theme at 96 dpi. `WidgetStyler` adapts each widget to the theme and scale as
 * it is made.
 */
export class Style {
  readonly button: ButtonOptions;
  readonly smallButton: ButtonOptions;
  readonly label: LabelOptions;
  readonly smallLabel: LabelOptions;
  readonly entry: EntryOptions;
  readonly checkbutton: CheckbuttonOptions;
  readonly radiobutton: RadiobuttonOptions;
  /** Each value is the name of a Tk font. */
  readonly fonts: Readonly<Record<'label' | 'small' | 'entry' | 'text', string>>;
  /** The screen's resolution divided by 96 dpi. */
  readonly scale: number;
  textFont!: FontSpec;

  private readonly installed: Set<string>;

  constructor(
    private readonly app: Application,
    private readonly settings: Settings,
    private readonly defaults: StyleDefaults,
    theme: Theme,
  ) {
    this.scale = applyScreenScale(app);
    this.installed = new Set(app.fonts.families().map((family: string) => family.toLowerCase()));
    const { button: buttonFont, smallButton: smallButtonFont, ...fonts } = this.defineFonts(theme);
    this.fonts = fonts;

    const {
      fePADX_button: padx = 0,
      fePADY_button: pady = 0,
      feBDwidth_button: borderwidth = 2,
    } = settings;
    this.button = { font: buttonFont, padx, pady, borderwidth, relief: 'raised' };
    this.smallButton = { ...this.button, font: smallButtonFont };
    this.label = {
      font: this.fonts.label,
      justify: 'left',
      anchor: 'w',
      padx: settings.fePADX_label,
      pady: settings.fePADY_label,
      borderwidth: settings.feBDwidth_label ?? borderwidth,
    };
    this.smallLabel = { ...this.label, font: this.fonts.small };
    const entryBackground = settings.entryBKGD
      ? toHex(settings.entryBKGD)
      : defaults.entryBackground;
    this.entry = {
      font: this.fonts.entry,
      relief: 'sunken',
      borderwidth: settings.feBDwidth_entry ?? borderwidth,
      ...(entryBackground && ownBackground(app, entryBackground)),
    };
    this.checkbutton = {
      font: smallButtonFont,
      padx: settings.fePADX_chkbutt ?? 0,
      pady: settings.fePADY_chkbutt ?? 0,
      borderwidth: settings.feBDwidth_chkbutt ?? 0,
      relief: settings.feRELIEF_checkbutton ?? 'flat',
    };
    this.radiobutton = { font: this.fonts.label, anchor: 'w', relief: 'flat', borderwidth: 2 };
  }

  /** Defines the named fonts for a theme, unless the settings override them, and returns their names. */
  defineFonts(theme: Theme): Record<keyof Style['fonts'] | 'button' | 'smallButton', string> {
    const { app, settings, defaults } = this;
    const isClassic = theme === 'classic';
    const family = isClassic ? 'comic sans ms' : 'sans-serif';
    const weight = isClassic ? 'bold' : 'normal';
    const {
      guiFONTsize: size = 14,
      guiFONT_SMALLsize: smallSize = isClassic ? defaults.smallSize : 12,
    } = settings;
    const variable =
      settings.FONT_varwidth ??
      fontSpec(family, settings.guiFONTsize ?? (isClassic ? size : 13), weight);
    const small =
      settings.FONT_SMALL_varwidth ??
      fontSpec(family, smallSize, isClassic ? defaults.smallWeight : weight);
    const fixed = settings.FONT_fixedwidth ?? fontSpec(defaults.fixedFamily, size, weight);
    this.textFont = settings.feFONT_text ?? fixed;

    const define = (use: string, kind: string, spec: FontSpec): string => {
      const name = `fontTEMP_${defaults.fontNames === 'by-use' ? use : kind}`;
      app.fonts.define(name, this.scaled(this.available(spec, kind.includes('fixed'))));
      return name;
    };
    return {
      button: define('button', 'button', settings.feFONT_button ?? variable),
      smallButton: define('SMALL_button', 'SMALL_varwidth', small),
      label: define('label', 'varwidth', variable),
      small: define('SMALL_label', 'SMALL_varwidth', small),
      entry: define('entry', 'fixedwidth', fixed),
      text: define('text', 'text_fixedwidth', this.textFont),
    };
  }

  /** Scales a length in pixels at 96 dpi to this screen. */
  px(length: number): number {
    return Math.round(length * this.scale);
  }

  /** Scales a font to this screen. Sizes in pixels are stored and saved as at 96 dpi. */
  scaled(spec: FontSpec): FontSpec {
    return spec.size < 0 ? { ...spec, size: this.px(spec.size) } : spec;
  }

  /**
   * Replaces a family that is not installed with a generic one, since fontconfig often falls back on a
   * script face.
   */
  available(spec: FontSpec, isFixed: boolean = FIXED_FAMILY.test(spec.family)): FontSpec {
    if (this.installed.has(spec.family.toLowerCase()) || GENERIC_FAMILY.test(spec.family))
      return spec;
    return { ...spec, family: isFixed ? 'monospace' : 'sans-serif' };
  }

  /** Returns a value for a widget's -font option. */
  describe(spec: FontSpec): string {
    return this.app.fonts.describe(this.available(spec));
  }
}

/** A background that is not the palette's needs a foreground of its own too. */
function ownBackground(app: Application, background: string): EntryOptions {
  const foreground = toHex(legibleOn(app.rgbOf(background)));
  return { background, foreground, insertbackground: foreground };
}
