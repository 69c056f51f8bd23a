// One window's colour and text font: themes, WinColor, TxtFont, zoom, and keeping them as defaults.
import type { AppWindow } from '../../../../kit';
import { toHex } from '../../../../kit';
import type { SelectorContext } from '../../../../selectors';
import { Signal } from '../../../../system/signal';
import type { FontSpec, Rgb } from '../../../../tk';
import { THEMES, parsed } from '../../themes';
import type { Theme, ViewState } from '../../view-state';

const FONT_SIZES = { smallest: 5, largest: 200 } as const;

export class Appearance {
  readonly changed: Signal = new Signal();
  theme?: Theme;

  private hasOwnColor: boolean;
  private chosenFont?: FontSpec;
  private zoomSteps = 0;

  constructor(
    private readonly window: AppWindow,
    view: ViewState,
    private readonly showHelp: SelectorContext['showHelp'],
  ) {
    this.theme = view.theme;
    window.theme = view.theme ?? 'classic';
    this.hasOwnColor = view.color !== undefined;
    if (view.font)
      this.setFont(parsed('font', view.font, (text: string) => window.app.fonts.parse(text)));
  }

  get textBackground(): Rgb {
    const { palette, settings } = this.window;
    return this.hasOwnColor || this.theme ? palette : (settings.textBKGD ?? palette);
  }

  /** The text's font, whose family is one that is installed. */
  get font(): FontSpec {
    const { style } = this.window;
    const font = this.chosenFont
      ? style.available(this.chosenFont)
      : style.available(style.textFont, true);
    const size = font.size || style.textFont.size;
    if (this.zoomSteps === 0) return { ...font, size };
    return { ...font, size: Math.sign(size) * (Math.abs(size) + this.zoomSteps) };
  }

  /** It holds only what differs from the settings, so that a restored window still follows those. */
  get state(): Pick<ViewState, 'theme' | 'color' | 'font'> {
    const { app, palette } = this.window;
    const font =
      this.chosenFont || this.zoomSteps !== 0 ? app.fonts.describe(this.font) : undefined;
    return { theme: this.theme, color: this.hasOwnColor ? toHex(palette) : undefined, font };
  }

  setTheme(theme: Theme): void {
    this.theme = this.window.theme = theme;
    this.hasOwnColor = false;
    this.setPalette(THEMES[theme]);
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
    const choice = await selectFont(this.font, this.selectorContext);
    if (choice) this.setFont(choice.font);
  }

  /** A direction of 0 goes back to the size that was chosen. */
  zoom(direction: number): void {
    const size = Math.abs(this.font.size);
    const step = direction * Math.max(1, Math.round(size / 10));
    if (direction !== 0 && (size + step < FONT_SIZES.smallest || size + step > FONT_SIZES.largest))
      return;
    this.zoomSteps = direction === 0 ? 0 : this.zoomSteps + step;
    this.applyFont();
  }

  async keepAsDefault(): Promise<void> {
    const { app, palette } = this.window;
    const [r255, g255, b255] = palette;
    const { keepSettings } = await import('../../../../kit/settings-editing');
    const textBKGD = this.textBackground === palette ? '' : toHex(this.textBackground);
    await keepSettings(app, {
      colors: { r255, g255, b255, textBKGD },
      fonts: { feFONT_text: app.fonts.describe(this.font) },
    });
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
