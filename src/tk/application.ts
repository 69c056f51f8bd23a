import { patchChooserPaths } from './chooser-paths';
import { Toplevel } from './containers';
import { holdEventLoop } from './event-loop';
import { Fonts } from './fonts';
import { Interp } from './interp';
import { TkUnavailableError, prefetchFonts, tkVersion, xftVersion } from './library';
import { serveSelections } from './selections/selection-transfer';
import { Variable } from './variable';
import { optionWords } from './widget';

export interface WishOptions {
  display?: string;
  geometry?: string;
  name?: string;
  sync?: boolean;
  use?: string;
  colormap?: string;
  visual?: string;
}

/** A colour is its red, green and blue, each from 0 to 255. */
export type Rgb = readonly [number, number, number];

export function wishArguments({ sync, ...valued }: WishOptions): string[] {
  return [...optionWords(valued).map(String), ...(sync ? ['-sync'] : [])];
}

/** Keeps the options that apply to a whole display, and drops those that describe one window. */
export function displayOptions({ display, sync, colormap, visual }: WishOptions): WishOptions {
  return { display, sync, colormap, visual };
}

function explain(error: unknown): unknown {
  if (!(error instanceof TkUnavailableError)) return error;
  if (error.message.startsWith('no display name')) {
    return new TkUnavailableError(
      'There is no X display. Set DISPLAY, pass -display, or log in with "ssh -X".',
    );
  }
  if (error.message.startsWith("couldn't connect")) {
    return new TkUnavailableError(`${error.message}. Check DISPLAY and that its X server runs.`);
  }
  return error;
}

function checkVersions(interp: Interp): void {
  const version = interp.call('set', 'tk_patchLevel');
  if (!tkVersion().needsColorXft(version)) return;
  const xft = xftVersion();
  if (xft === undefined || xft >= 20305) return;
  throw new TkUnavailableError(
    `Tk ${version} with this libXft crashes on colour emoji. Install Tk 8.6.11 or libXft 2.3.5, or later.`,
  );
}

/**
 * When a process starts a second application, Tk registers the name just before it can confirm it. If
 * another program runs `winfo interps` in that gap, the name is removed as stale and `send` cannot reach it.
 * So the name is registered again if it is missing.
 */
function ensureListed(interp: Interp): void {
  const name = interp.call('tk', 'appname');
  if (!interp.callForList('winfo', 'interps').includes(name)) interp.call('tk', 'appname', name);
}

/** A Tcl interpreter with one main window. Each application has its own name, palette and WM_COMMAND. */
export class Application {
  readonly interp: Interp = new Interp();
  readonly root: Toplevel;
  readonly fonts: Fonts = new Fonts(this.interp);
  /** Settles when the main window is destroyed. */
  readonly closed: Promise<void>;

  /**
   * The window is mapped at the next turn of the event loop. The caller must apply `wish.geometry` itself.
   */
  constructor(defaultName: string, wish: WishOptions) {
    const { interp } = this;
    try {
      prefetchFonts();
      interp.loadTk(defaultName, wishArguments({ ...wish, geometry: undefined }));
      checkVersions(interp);
      ensureListed(interp);
    } catch (error) {
      interp.delete();
      throw explain(error);
    }
    this.root = new Toplevel(interp, '.');
    serveSelections(this.root);
    patchChooserPaths(interp);
    // Tcl's own `exit` would end the process, and close all its other windows too.
    interp.createCommand(() => this.root.destroy(), 'exit');
    // Tk's own idle callbacks fail once the window is destroyed. Those errors are ignored.
    interp.createCommand(
      (message: string) => this.root.exists && interp.onError(new Error(message)),
      'bgerror',
    );
    const releaseEventLoop = holdEventLoop();
    this.closed = new Promise((resolve: () => void) => {
      this.root.onDestroy(() => {
        resolve();
        setImmediate(() => {
          interp.delete();
          releaseEventLoop();
        });
      });
    });
  }

  variable(initial: boolean, name?: string): Variable<boolean>;
  variable(initial: number, name?: string): Variable<number>;
  variable<T extends string = string>(initial: NoInfer<T>, name?: string): Variable<T>;
  variable(initial: string | number | boolean, name?: string): Variable<string | number | boolean> {
    return new Variable(this.interp, initial, name);
  }

  get screen(): { width: number; height: number } {
    return {
      width: this.interp.callForNumber('winfo', 'screenwidth', '.'),
      height: this.interp.callForNumber('winfo', 'screenheight', '.'),
    };
  }

  /** Recolours every widget that has the palette's colours, and those made later. */
  setPalette(background: string, foreground: string): void {
    this.interp.call('tk_setPalette', 'background', background, 'foreground', foreground);
  }

  /** Throws a TclError for a colour that X does not know. */
  rgbOf(color: string): Rgb {
    const [red, green, blue] = this.interp.callForList('winfo', 'rgb', '.', color).map(Number);
    return [red >> 8, green >> 8, blue >> 8];
  }

  /** Returns the image's name. `path` must be absolute, since Tcl 8.6 would expand a leading `~`. */
  loadPhoto(path: string): string {
    return this.interp.call('image', 'create', 'photo', '-file', path);
  }

  bell(): void {
    this.interp.call('bell');
  }
}
