// One window's colour and text font: themes, WinColor, TxtFont, zoom, and keeping them as defaults.
import { type AppWindow, toHex } from '../../../../kit';
import type { SelectorContext } from '../../../../selectors';
import { Signal } from '../../../../system/signal';
import type { FontSpec, Rgb } from '../../../../tk';
import { THEMES, parseOrExplain } from '../../themes';
import type { Theme, ViewState } from '../../view-state';

const FONT_SIZES = { smallest: 5, largest: 200 } as const;

export class Appearance {
  readonly changed: Signal = new Signal();
  /** Undefined while the window is classic by default, and not by choice. */
  theme?: Theme;

  private hasOwnColor: boolean;
  private chosenFont?: FontSpec;
  private zoomSteps = 0;

  constructor(
    private readonly window: AppWindow,
    view: ViewState,
    private readonly showHelp: SelectorContext['showHelp'],
  ) {
    this.theme = window.theme === 'classic' ? view.theme : window.theme;
    this.hasOwnColor = view.color !== undefined;
    if (view.font)
      this.setFont(
        parseOrExplain('font', view.font, (text: string) => window.app.fonts.parse(text)),
      );
  }

  get textBackground(): Rgb {
    const { colors, palette, settings, theme } = this.window;
    if (theme !== 'classic') return colors.field;
    return this.hasOwnColor || this.theme ? palette : (settings.textBKGD ?? palette);
  }

  /** The text's font, at its size on this screen. */
  get font(): FontSpec {
    return this.window.style.scaled(this.unscaledFont);
  }

  /** The state has a colour or a font only if the user chose one, so that a restored window still follows the settings. */
  get state(): Pick<ViewState, 'theme' | 'color' | 'font'> {
    const { app, palette } = this.window;
    const font = this.hasOwnFont ? app.fonts.describe(this.unscaledFont) : undefined;
    return { theme: this.theme, color: this.hasOwnColor ? toHex(palette) : undefined, font };
  }

  setTheme(theme: Theme): void {
    this.theme = theme;
    this.hasOwnColor = false;
    this.window.setTheme(theme, THEMES[theme]);
    this.applyFont();
  }

  async chooseColor(): Promise<void> {
    const { selectColor } = await import('../../../../selectors');
    const color = await selectColor(this.window.palette, this.selectorContext);
    if (!color) return;
    this.hasOwnColor = true;
    this.setPalette(color);
  }

  async chooseFont(): Promise<void> {
    const { selectFont } = await import('../../../../selectors');
    const choice = await selectFont(this.unscaledFont, this.selectorContext);
    if (choice) this.setFont(choice.font);
  }

  /** A direction of 0 goes back to the size that was chosen. */
  zoom(direction: number): void {
    const size = Math.abs(this.unscaledFont.size);
    const step = direction * Math.max(1, Math.round(size / 10));
    if (direction !== 0 && (size + step < FONT_SIZES.smallest || size + step > FONT_SIZES.largest))
      return;
    this.zoomSteps = direction === 0 ? 0 : this.zoomSteps + step;
    this.applyFont();
  }

  /** A font that came with the theme is not kept, or it would show in the other themes too. */
  async keepAsDefault(): Promise<void> {
    const { keepSettings } = await import('../../../../kit/settings-editing');
    const { app, settings, theme } = this.window;
    const keepsFont = this.hasOwnFont || settings.feFONT_text !== undefined;
    await keepSettings(app, {
      colors: { guiTHEME: theme, ...this.colorSettings },
      fonts: keepsFont ? { feFONT_text: app.fonts.describe(this.unscaledFont) } : {},
    });
  }

  private get colorSettings(): Record<string, string | number> {
    const { palette, theme } = this.window;
    if (theme !== 'classic')
      return { themeBKGD: palette.join() === THEMES[theme].join() ? '' : toHex(palette) };
    const [r255, g255, b255] = palette;
    const textBKGD = this.textBackground === palette ? '' : toHex(this.textBackground);
    return { r255, g255, b255, textBKGD };
  }

  private get hasOwnFont(): boolean {
    return this.chosenFont !== undefined || this.zoomSteps !== 0;
  }

  /** The text's font at 96 dpi, with a family that is installed. */
  private get unscaledFont(): FontSpec {
    const { style } = this.window;
    const font = this.chosenFont
      ? style.available(this.chosenFont)
      : style.available(style.textFont, true);
    const size = font.size || style.textFont.size;
    if (this.zoomSteps === 0) return { ...font, size };
    return { ...font, size: Math.sign(size) * (Math.abs(size) + this.zoomSteps) };
  }

  private get selectorContext(): SelectorContext {
    return { wish: this.window.inheritedWish, showHelp: this.showHelp, owner: this.window };
  }

  private setPalette(palette: Rgb): void {
    this.window.setPalette(palette);
    this.changed.emit();
  }

  private setFont(font: FontSpec): void {
    this.chosenFont = font;
    this.zoomSteps = 0;
    this.applyFont();
  }

  private applyFont(): void {
    this.window.app.fonts.define(this.window.style.fonts.text, this.font);
    this.changed.emit();
  }
}
