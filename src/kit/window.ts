// What every main window of the package has: an interpreter, the user's settings, a palette,
// session support, and a way to show what went wrong.
import { UserError, reasonOf } from '../system/errors';
import { Signal } from '../system/signal';
import type {
  Checkbutton,
  CheckbuttonOptions,
  Frame,
  Radiobutton,
  RadiobuttonOptions,
  Rgb,
  WishOptions,
} from '../tk';
import { Application } from '../tk';
import { BLACK, WHITE, blend, isDark, toHex } from './colors';
import { showNote } from './dialogs';
import { keepAlive } from './lifetime';
import { adoptManners } from './manners';
import { Session } from './session';
import type { Settings } from './settings';
import { loadSettings } from './settings';
import type { Look } from './style';
import { Style } from './style';
import type { Theme } from './theme-names';

export interface WindowSpec {
  /** Its command in scripts/, which is also its name unless -name gives another. */
  readonly script: string;
  readonly title: string;
  readonly iconname: string;
  readonly wish: WishOptions;
  readonly look: Look;
  /** The window that this one is a dialog of. This one goes when that does. */
  readonly owner?: AppWindow;
  palette(settings: Settings, app: Application): Rgb;
  geometry?(settings: Settings, app: Application): string;
}

const GEOMETRY = /^=?(\d+x\d+)?([-+]-?\d+[-+]-?\d+)?$/;

/** Each window reads the settings anew, but says what is wrong with them only if that is news. */
let reportedProblems = '';

export class AppWindow {
  readonly app: Application;
  readonly settings: Settings;
  readonly style: Style;
  readonly session: Session;
  palette!: Rgb;
  isMapped = false;
  theme: Theme = 'classic';
  /** The theme or the palette has changed. */
  readonly restyled: Signal = new Signal();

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
    app.root.wm({ title, iconname, geometry });
    app.root.wm({ geometry: wish.geometry || undefined });
    try {
      this.setPalette(spec.palette(this.settings, app));
    } catch (error) {
      app.root.destroy();
      throw error;
    }
    this.style = new Style(app, this.settings, spec.look);
    this.session = new Session(app, script, { name: script, geometry, ...wish });
    void keepAlive(app.closed);
    adoptManners(app, spec.owner?.app);
    app.root.onProtocol('WM_DELETE_WINDOW', () => this.requestClose());
    app.root.onceMapped(() => {
      this.isMapped = true;
      this.reportSettingsProblems();
    });
  }

  get isOpen(): boolean {
    return this.app.root.exists;
  }

  /** The options for a window that is opened from this one. */
  get inheritedWish(): WishOptions {
    const { display, sync, colormap, visual } = this.spec.wish;
    return { display, sync, colormap, visual };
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

  setPalette(palette: Rgb): void {
    this.palette = palette;
    this.app.setPalette(toHex(palette), toHex(isDark(palette) ? WHITE : BLACK));
    for (const [widget, color] of this.indicators) this.colorIndicator(widget, color);
    this.restyled.emit();
  }

  checkbutton(parent: Frame, name: string, options: CheckbuttonOptions): Checkbutton {
    const widget = parent.checkbutton(name, { ...this.style.checkbutton, ...options });
    return this.colorIndicator(widget, this.settings.chkbuttBKGD ?? [0xcc, 0xcc, 0xcc]);
  }

  radiobutton(parent: Frame, name: string, options: RadiobuttonOptions): Radiobutton {
    const widget = parent.radiobutton(name, { ...this.style.radiobutton, ...options });
    return this.colorIndicator(widget, this.settings.radbuttBKGD ?? WHITE);
  }

  note(message: string): void {
    if (this.isOpen) showNote(this, message);
  }

  /** Shows an error to the user, unless it only says that work was cancelled. */
  report(error: unknown): void {
    if (error instanceof Error && error.name === 'AbortError') return;
    const message =
      error instanceof UserError ? error.message : `Unexpected error: ${reasonOf(error)}`;
    if (this.isOpen) this.note(message);
    else if (error instanceof UserError) process.stderr.write(`${this.spec.script}: ${message}\n`);
  }

  /** The tick has the colour of the text, so light text needs a dark box. */
  private colorIndicator<Widget extends Checkbutton | Radiobutton>(
    widget: Widget,
    color: Rgb,
  ): Widget {
    const isHidden = isDark(this.palette) && !isDark(color);
    widget.configure({ selectcolor: toHex(isHidden ? blend(this.palette, BLACK, 0.5) : color) });
    this.indicators.set(widget, color);
    return widget;
  }

  private reportSettingsProblems(): void {
    const problems = this.settings.problems
      .map(({ message }: { message: string }) => message)
      .join('\n');
    if (problems !== '' && problems !== reportedProblems)
      this.note(`Some settings could not be used:\n${problems}`);
    reportedProblems = problems;
  }
}
