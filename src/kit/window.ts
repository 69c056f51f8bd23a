// What every main window of the package has: an interpreter, the user's settings, a palette,
// session support, and a way to show what went wrong.
import { UserError, reasonOf } from '../system/errors';
import { Signal } from '../system/signal';
import {
  type Checkbutton,
  type CheckbuttonOptions,
  type Frame,
  type Radiobutton,
  type RadiobuttonOptions,
  type Rgb,
  type Widget,
  type WishOptions,
  Application,
  displayOptions,
} from '../tk';
import { Attention } from './attention';
import { BLACK, WHITE, blend, isDark, toHex } from './colors';
import { integrateWithDesktop } from './desktop-integration';
import { showNote } from './dialogs';
import { Session } from './session';
import { type Settings, CLASSIC_BLUE, loadSettings } from './settings';
import { type StyleDefaults, Style, VIEWER_DEFAULTS } from './style';
import { type Colors, THEME_COLORS, colorsOf } from './theme-colors';
import type { Theme } from './theme-names';
import { WidgetStyler } from './widget-styler';

export interface WindowSpec {
  /** The name of the program in scripts/. It is also the application's name, unless -name gives another. */
  readonly script: string;
  readonly title: string;
  readonly iconname: string;
  readonly wish: WishOptions;
  /** The default is VIEWER_DEFAULTS. */
  readonly defaults?: StyleDefaults;
  /** The window that this one is a dialog of, and closes with. */
  readonly owner?: AppWindow;
  /** The default is the owner's theme, or else the user's. */
  readonly theme?: Theme;
  /**
   * Gives the theme to use instead when the user's default is classic, for a window that is not designed for
   * it.
   */
  readonly preferredTheme?: () => Theme;
  /**
   * Gives the palette colour in the classic theme. The default is the user's palette, or else CLASSIC_BLUE.
   */
  palette?(settings: Settings): Rgb | undefined;
  /** Gives a palette colour that overrides any theme's. */
  colorOverride?(app: Application): Rgb | undefined;
  geometry?(settings: Settings, app: Application): string;
}

const GEOMETRY = /^=?(\d+x\d+)?([-+]-?\d+[-+]-?\d+)?$/;

/**
 * Each window loads the settings again, but reports their problems only if they differ from the last report.
 */
let reportedProblems = '';

export class AppWindow {
  /** A hook that lets a window reword each note before it is shown. */
  reword: (message: string) => string = (message) => message;
  readonly app: Application;
  readonly settings: Settings;
  readonly style: Style;
  readonly session: Session;
  readonly attention: Attention;
  palette!: Rgb;
  isMapped = false;
  theme: Theme;
  /** Emitted when the theme or the palette has changed. */
  readonly restyled: Signal = new Signal();

  private readonly styler: WidgetStyler;
  private readonly closeGuards: (() => Promise<boolean>)[] = [];
  private readonly indicators = new Map<Checkbutton | Radiobutton, Rgb>();

  constructor(private readonly spec: WindowSpec) {
    const { script, title, iconname, wish } = spec;
    if (!GEOMETRY.test(wish.geometry ?? '')) {
      throw new UserError(`Bad -geometry "${wish.geometry}". Write it as 800x600, +10+20 or both.`);
    }
    const app = (this.app = new Application(script, wish));
    app.interp.onError = (error: unknown): void => this.report(error);
    this.settings = loadSettings(app);
    const geometry = spec.geometry?.(this.settings, app);
    this.attention = new Attention(app.root, title, iconname);
    app.root.wm({ geometry });
    app.root.wm({ geometry: wish.geometry || undefined });
    const { guiTHEME = 'classic' } = this.settings;
    this.theme =
      spec.theme ??
      spec.owner?.theme ??
      (guiTHEME === 'classic' ? spec.preferredTheme?.() : undefined) ??
      guiTHEME;
    this.style = new Style(app, this.settings, spec.defaults ?? VIEWER_DEFAULTS, this.theme);
    this.styler = new WidgetStyler(app);
    try {
      this.setPalette(this.startingPalette());
    } catch (error) {
      app.root.destroy();
      throw error;
    }
    this.session = new Session(app, script, { name: script, geometry, ...wish });
    if (spec.owner) this.session.withdraw();
    integrateWithDesktop(app, spec.owner?.app);
    app.root.onProtocol('WM_DELETE_WINDOW', () => this.requestClose());
    app.root.onceMapped(() => {
      this.isMapped = true;
      this.reportSettingsProblems();
    });
  }

  get isOpen(): boolean {
    return this.app.root.exists;
  }

  /** The named colours of the theme, or those that suit the palette. */
  get colors(): Colors {
    return colorsOf(this.theme, this.palette);
  }

  /** The wish options that a window opened from this one inherits. */
  get inheritedWish(): WishOptions {
    return displayOptions(this.spec.wish);
  }

  close(): void {
    this.app.root.destroy();
  }

  /** `mayClose` is asked when the user closes the window. It may wait, or ask a question. */
  beforeClose(mayClose: () => Promise<boolean>): void {
    this.closeGuards.push(mayClose);
  }

  /** Closes the window as the user asked, unless work would be lost. */
  async requestClose(): Promise<void> {
    for (const mayClose of this.closeGuards) if (!(await mayClose())) return;
    this.close();
  }

  setTheme(theme: Theme, palette: Rgb): void {
    this.theme = theme;
    this.style.defineFonts(theme);
    this.setPalette(palette);
  }

  setPalette(palette: Rgb): void {
    this.palette = palette;
    const { app, colors, style, theme } = this;
    const context = {
      app,
      colors,
      isFlat: theme !== 'classic',
      scale: style.scale,
      font: style.fonts.label,
    };
    this.styler.setTheme(context, () => {
      app.setPalette(toHex(palette), toHex(isDark(palette) ? WHITE : BLACK));
      // Tk's list of files is white in classic, whatever the palette.
      if (isDark(palette))
        app.interp.call('option', 'add', '*TkFDialog*Canvas.foreground', 'black');
      for (const [widget, color] of this.indicators)
        widget.configure({ selectcolor: this.boxColor(color) });
    });
    this.restyled.emit();
  }

  /**
   * Reapplies the theme and scale to a widget whose sizes were set after it was made. New widgets need no
   * call.
   */
  restyle(widget: Widget): void {
    this.styler.restyle(widget.path);
  }

  checkbutton(parent: Frame, name: string, options: CheckbuttonOptions): Checkbutton {
    const color = this.settings.chkbuttBKGD ?? [0xcc, 0xcc, 0xcc];
    const selectcolor = this.boxColor(color);
    const widget = parent.checkbutton(name, { ...this.style.checkbutton, ...options, selectcolor });
    this.indicators.set(widget, color);
    return widget;
  }

  radiobutton(parent: Frame, name: string, options: RadiobuttonOptions): Radiobutton {
    const color = this.settings.radbuttBKGD ?? WHITE;
    const selectcolor = this.boxColor(color);
    const widget = parent.radiobutton(name, { ...this.style.radiobutton, ...options, selectcolor });
    this.indicators.set(widget, color);
    return widget;
  }

  note(message: string): void {
    if (this.isOpen) showNote(this, this.reword(message));
  }

  /** Shows an error to the user, unless it only says that work was cancelled. */
  report(error: unknown): void {
    if (error instanceof Error && error.name === 'AbortError') return;
    const message =
      error instanceof UserError ? error.message : `Unexpected error: ${reasonOf(error)}`;
    if (this.isOpen) this.note(message);
    else if (error instanceof UserError) process.stderr.write(`${this.spec.script}: ${message}\n`);
  }

  private startingPalette(): Rgb {
    const { app, settings, spec, theme } = this;
    const own = spec.colorOverride?.(app) ?? spec.owner?.palette;
    if (own) return own;
    if (theme === 'classic') return spec.palette?.(settings) ?? settings.palette ?? CLASSIC_BLUE;
    const kept = theme === settings.guiTHEME ? settings.themeBKGD : undefined;
    return kept ?? THEME_COLORS[theme].background;
  }

  /** The tick has the colour of the text, so light text needs a dark box. */
  private boxColor(color: Rgb): string {
    const isHidden = isDark(this.palette) && !isDark(color);
    return toHex(isHidden ? blend(this.palette, BLACK, 0.5) : color);
  }

  private reportSettingsProblems(): void {
    const problems = this.settings.problems.map(({ message }) => message).join('\n');
    if (problems !== '' && problems !== reportedProblems)
      this.note(`Some settings could not be used:\n${problems}`);
    reportedProblems = problems;
  }
}
