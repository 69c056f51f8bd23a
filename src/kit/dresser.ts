// Applies a theme and the screen's scale to every widget of an interpreter, including those made later.
// Widgets are built for the classic theme at 96 dpi, and each change made here can be undone exactly.
import type { Application } from '../tk';
import { toHex } from './colors';
import { dressTtk } from './ttk-look';
import { type Outfit, type Wearer, isFileList, optionsFor, paddingFor } from './widget-looks';

const WIDGET_COMMANDS = [
  ...['button', 'canvas', 'checkbutton', 'entry', 'frame', 'label', 'listbox', 'menu'],
  ...['menubutton', 'radiobutton', 'scale', 'scrollbar', 'text', 'ttk::entry', 'ttk::label'],
];

/**
 * Records the changed options of a widget or of its packing: each original (`plain`) and applied (`worn`)
 * value.
 */
class Changes {
  private readonly changes = new Map<string, { plain: string; worn: string }>();

  constructor(
    private readonly read: (option: string) => string | undefined,
    private readonly write: (words: string[]) => unknown,
  ) {}

  apply(options: Map<string, string>): void {
    const before = [...options.keys()].map((name: string) => [name, this.read(name) ?? '']);
    this.set([...options]);
    for (const [name, plain] of before)
      this.changes.set(name, { plain, worn: this.read(name) ?? '' });
  }

  /** Restores the original values, except where other code has set the option since. */
  undo(): void {
    const untouched = [...this.changes].filter(([name, { worn }]) => this.read(name) === worn);
    this.set(untouched.map(([name, { plain }]) => [name, plain]));
    this.changes.clear();
  }

  private set(options: [string, string][]): void {
    if (options.length > 0) this.write(options.flatMap(([name, value]) => [`-${name}`, value]));
  }
}

interface Dressed extends Wearer {
  readonly options: Changes;
  readonly packing: Changes;
}

export class Dresser {
  private outfit?: Outfit;
  private plainTtkTheme?: string;
  private isBusy = false;
  private readonly widgets = new Map<string, Dressed>();

  constructor(private readonly app: Application) {}

  /**
   * Switches theme. `recolor` runs while every widget has its original options. Classic at 96 dpi needs no
   * changes.
   */
  change(outfit: Outfit, recolor: () => void): void {
    this.outfit = undefined;
    for (const [path, { options, packing }] of this.widgets) {
      if (!this.exists(path)) this.widgets.delete(path);
      else for (const changes of [options, packing]) changes.undo();
    }
    recolor();
    const isPlain = !outfit.isFlat && outfit.scale === 1;
    if (isPlain && this.plainTtkTheme === undefined) return;
    if (this.plainTtkTheme === undefined) this.watch();
    this.plainTtkTheme ??= this.app.interp.call('ttk::style', 'theme', 'use');
    dressTtk(outfit, this.plainTtkTheme);
    if (isPlain) return;
    this.outfit = outfit;
    this.dressTree('.');
  }

  /**
   * Applies the theme and scale to one widget. Call it again after changing the widget's sizes or colours.
   */
  dress(path: string): void {
    // Tk copies a menu bar under a name with a #, and the copy follows its original.
    if (!this.outfit || path.includes('#')) return;
    const widget = this.widgets.get(path) ?? this.adopt(path);
    widget.options.undo();
    widget.options.apply(optionsFor(widget, this.outfit));
    this.pad(path);
  }

  private dressTree(path: string): void {
    this.dress(path);
    for (const child of this.app.interp.callForList('winfo', 'children', path))
      this.dressTree(child);
  }

  private pad(path: string): void {
    const widget = this.widgets.get(path);
    if (!this.outfit || !widget || this.isBusy || !this.packingOf(path, 'in')) return;
    widget.packing.undo();
    const [padx, pady, fill] = ['padx', 'pady', 'fill'].map(
      (name) => this.packingOf(path, name) ?? '',
    );
    widget.packing.apply(paddingFor(widget, { padx, pady, fill }, this.outfit));
  }

  private exists(path: string): boolean {
    return this.app.interp.call('winfo', 'exists', path) === '1';
  }

  private packingOf(path: string, option: string): string | undefined {
    const { interp } = this.app;
    if (interp.call('winfo', 'manager', path) !== 'pack') return undefined;
    const words = interp.callForList('pack', 'info', path);
    return words[words.indexOf(`-${option}`) + 1];
  }

  private adopt(path: string): Dressed {
    const { interp } = this.app;
    const known = new Set(
      interp.callForList(path, 'configure').map((each) => /^-(\w+)/.exec(each)?.[1]),
    );
    const read = (option: string): string | undefined =>
      known.has(option) ? interp.call(path, 'cget', `-${option}`) : undefined;
    const repack = (words: string[]): void => {
      this.isBusy = true;
      try {
        interp.call('pack', 'configure', path, ...words);
      } finally {
        this.isBusy = false;
      }
    };
    const widget = {
      path,
      tkClass: interp.call('winfo', 'class', path),
      plain: read,
      options: new Changes(read, (words) => interp.call(path, 'configure', ...words)),
      packing: new Changes((option) => this.packingOf(path, option), repack),
    };
    this.widgets.set(path, widget);
    if (isFileList(path)) this.watchFileList(path);
    return widget;
  }

  /**
   * Traces widget creation and packing. The option database would not do, since a widget's own options
   * override it.
   */
  private watch(): void {
    this.after(WIDGET_COMMANDS, (_command, path) => {
      this.widgets.delete(path);
      this.dress(path);
    });
    this.after(['pack'], (command) => {
      const words = this.app.interp.split(command).slice(1);
      if (words[0] === 'configure') words.shift();
      for (const word of words) {
        if (!word.startsWith('.')) break;
        this.pad(word);
      }
    });
  }

  /**
   * Recolours the names in Tk's file list. Tk fixes their colour when it makes the list, and resets
   * deselected ones to black.
   */
  private watchFileList(path: string): void {
    this.after([path], (command, result) => {
      const [, action, item, ...rest] = this.app.interp.split(command);
      const isNew = action === 'create' && item === 'text';
      const isDeselected =
        action === 'itemconfigure' && item === 'selectionText' && rest[0] === '-fill';
      if (!isNew && !isDeselected) return;
      const color = this.outfit?.isFlat ? toHex(this.outfit.colors.text) : 'black';
      this.app.interp.call(path, 'itemconfigure', isNew ? result : item, '-fill', color);
      if (isNew && this.outfit?.isFlat)
        this.app.interp.call(path, 'itemconfigure', result, '-font', this.outfit.font);
    });
  }

  /** Calls the listener each time that one of these Tcl commands has succeeded. */
  private after(names: string[], listener: (command: string, result: string) => void): void {
    const { interp } = this.app;
    const callback = interp.createCommand((command, code, result) => {
      if (code === '0') listener(command, result);
    });
    for (const name of names) interp.call('trace', 'add', 'execution', name, 'leave', callback);
  }
}
