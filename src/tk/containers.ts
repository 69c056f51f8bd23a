// Frames and top-level windows, with a method to create each class of child widget.
import { Canvas } from './canvas';
import { Entry, Listbox, Menu, Scrollbar } from './controls';
import { bindEntryEditing } from './entry-bindings';
import type { Word } from './interp';
import { translateKeypad } from './keypad';
import type * as options from './options';
import { markTransient, restoreFocusOnClose } from './ownership';
import { Text } from './text';
import type { Variable } from './variable';
import { type TkEvent, Widget } from './widget';

export type Button = Widget<options.ButtonOptions>;
export type Label = Widget<options.LabelOptions>;
export type Checkbutton = Widget<options.CheckbuttonOptions>;
export type Radiobutton = Widget<options.RadiobuttonOptions>;
export type Scale = Widget<options.ScaleOptions>;
export type Menubutton = Widget<options.MenubuttonOptions>;

export class Frame extends Widget<options.FrameOptions> {
  frame(name: string, settings: options.FrameOptions = {}): Frame {
    return new Frame(this.interp, this.childPath(name), 'frame', settings);
  }

  hasChild(name: string): boolean {
    return this.interp.call('winfo', 'exists', this.childPath(name)) === '1';
  }

  /** Makes a top-level window, which replaces any window of that name. */
  toplevel(name: string): Toplevel {
    this.interp.call('destroy', this.childPath(name));
    return new Toplevel(this.interp, this.childPath(name), 'toplevel');
  }

  button(name: string, settings: options.ButtonOptions): Button {
    return new Widget(this.interp, this.childPath(name), 'button', settings);
  }

  label(name: string, settings: options.LabelOptions): Label {
    return new Widget(this.interp, this.childPath(name), 'label', settings);
  }

  checkbutton(name: string, settings: options.CheckbuttonOptions): Checkbutton {
    return new Widget(this.interp, this.childPath(name), 'checkbutton', settings);
  }

  radiobutton(name: string, settings: options.RadiobuttonOptions): Radiobutton {
    return new Widget(this.interp, this.childPath(name), 'radiobutton', settings);
  }

  scale(name: string, settings: options.ScaleOptions): Scale {
    return new Widget(this.interp, this.childPath(name), 'scale', settings);
  }

  entry(name: string, settings: options.EntryOptions): Entry {
    return new Entry(this.interp, this.childPath(name), 'entry', settings);
  }

  listbox(name: string, settings: options.ListboxOptions): Listbox {
    return new Listbox(this.interp, this.childPath(name), 'listbox', settings);
  }

  scrollbar(name: string, settings: options.ScrollbarOptions = {}): Scrollbar {
    return new Scrollbar(this.interp, this.childPath(name), 'scrollbar', settings);
  }

  text(name: string, settings: options.TextOptions): Text {
    return new Text(this.interp, this.childPath(name), 'text', settings);
  }

  menu(name: string, settings: options.MenuOptions): Menu {
    return new Menu(this.interp, this.childPath(name), 'menu', settings);
  }

  canvas(name: string, settings: options.FrameOptions): Canvas {
    return new Canvas(this.interp, this.childPath(name), 'canvas', settings);
  }

  /** Makes a button with an empty menu, whose path is `NAME.menu`. */
  menubutton(
    name: string,
    settings: options.MenubuttonOptions,
    menuSettings: options.MenuOptions,
  ): { button: Menubutton; menu: Menu } {
    const path = this.childPath(name);
    const button = new Widget(this.interp, path, 'menubutton', settings);
    const menu = new Menu(this.interp, `${path}.menu`, 'menu', menuSettings);
    button.configure({ menu: menu.path });
    return { button, menu };
  }

  optionMenu(name: string, variable: Variable<number>, values: readonly number[]): Menubutton {
    this.interp.call('tk_optionMenu', this.childPath(name), variable.name, ...values);
    return new Widget(this.interp, this.childPath(name));
  }
}

interface WindowProperties {
  title?: string;
  iconname?: string;
  geometry?: string;
  client?: string;
  /** The path of the window group's leader. */
  group?: string;
  command?: readonly string[];
  minsize?: readonly [width: number, height: number];
  resizable?: readonly [width: boolean, height: boolean];
}

export class Toplevel extends Frame {
  /** Runs `wm NAME` for each property that is defined. */
  wm(properties: WindowProperties): void {
    for (const [name, value] of Object.entries(properties) as [string, Word | undefined][]) {
      if (value === undefined) continue;
      const words = name === 'minsize' || name === 'resizable' ? (value as Word[]) : [value];
      this.interp.call('wm', name, this.path, ...words);
    }
  }

  setMenuBar(menu: Menu | undefined): void {
    this.call('configure', '-menu', menu?.path ?? '');
  }

  /** Sets the icon of all the application's windows from PNG files. A bad file is skipped. */
  setIconOfAll(paths: readonly string[]): void {
    const { interp } = this;
    const images = paths.flatMap((path: string, index: number) =>
      interp.succeeds('image', 'create', 'photo', `icon${index}`, '-format', 'png', '-file', path)
        ? [`icon${index}`]
        : [],
    );
    if (images.length === 0) return;
    interp.call('wm', 'iconphoto', this.path, '-default', ...images);
    interp.call('image', 'delete', ...images);
  }

  /**
   * Installs the usual select-all and paste bindings, and the keypad's navigation keys, for the whole
   * application.
   */
  installEditingKeys(): void {
    bindEntryEditing(this);
    translateKeypad(this);
  }

  /**
   * Makes this window a dialog. Call it before the window is mapped. The owner may be in another
   * application.
   */
  makeDialog(owner?: Toplevel): void {
    this.interp.call('wm', 'attributes', this.path, '-type', 'dialog');
    if (!owner) return;
    markTransient(this, owner);
    restoreFocusOnClose(this, owner);
  }

  get geometry(): string {
    return this.interp.call('wm', 'geometry', this.path);
  }

  onProtocol(protocol: 'WM_DELETE_WINDOW' | 'WM_SAVE_YOURSELF', handler: () => unknown): void {
    this.interp.call('wm', 'protocol', this.path, protocol, this.register(handler));
  }

  /**
   * Calls the listener when the window is first mapped. The <Map> events of its child widgets are ignored.
   */
  onceMapped(listener: () => unknown): void {
    let isMapped = false;
    this.bind('<Map>', ({ widget }: TkEvent) => {
      if (isMapped || widget !== this.path) return undefined;
      isMapped = true;
      return listener();
    });
  }

  /**
   * Hides a new window until its widgets are laid out, so that `place` can compute a geometry from its size.
   */
  placeWhenLaidOut(place: (width: number, height: number) => string): void {
    this.interp.call('wm', 'withdraw', this.path);
    setImmediate(() => {
      if (this.exists) this.interp.call('update', 'idletasks');
      if (!this.exists) return;
      this.wm({ geometry: place(this.measure('reqwidth'), this.measure('reqheight')) });
      this.interp.call('wm', 'deiconify', this.path);
    });
  }

  /** Deiconifies, raises and focuses the window. */
  present(): void {
    this.interp.call('wm', 'deiconify', this.path);
    this.interp.call('raise', this.path);
    this.interp.call('focus', '-force', this.path);
  }
}
