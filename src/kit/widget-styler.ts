// Applies a theme and the screen's scale to every widget of an interpreter, including those made later.
// Widgets are built for the classic theme at 96 dpi, and each change made here can be undone exactly.
import type { Application } from '../tk';
import { toHex } from './colors';
import { styleTtk } from './ttk-style';
import {
  type ThemeContext,
  type WidgetInfo,
  isFileList,
  optionsFor,
  paddingFor,
} from './widget-options';

const WIDGET_COMMANDS = [
  ...['button', 'canvas', 'checkbutton', 'entry', 'frame', 'label', 'listbox', 'menu'],
  ...['menubutton', 'radiobutton', 'scale', 'scrollbar', 'text', 'ttk::entry', 'ttk::label'],
];

/**
 * Records the options of a widget, or of its packing, that a theme has changed, so that they can be restored.
 */
class Overrides {
  private readonly changes = new Map<string, { original: string; applied: string }>();

  constructor(
    private readonly read: (option: string) => string | undefined,
    private readonly write: (words: string[]) => unknown,
  ) {}

  apply(options: Map<string, string>): void {
    const before = [...options.keys()].map((name: string) => [name, this.read(name) ?? '']);
    this.set([...options]);
    for (const [name, original] of before)
      this.changes.set(name, { original, applied: this.read(name) ?? '' });
  }

  /** Restores the original values, except where other code has set the option since. */
  undo(): void {
    const untouched = [...this.changes].filter(
      ([name, { applied }]) => this.read(name) === applied,
    );
    this.set(untouched.map(([name, { original }]) => [name, original]));
    this.changes.clear();
  }

  private set(options: [string, string][]): void {
    if (options.length > 0) this.write(options.flatMap(([name, value]) => [`-${name}`, value]));
  }
}

interface StyledWidget extends WidgetInfo {
  readonly options: Overrides;
  readonly packing: Overrides;
}

export class WidgetStyler {
  private context?: ThemeContext;
  private originalTtkTheme?: string;
  private isRepacking = false;
  private readonly widgets = new Map<string, StyledWidget>();

  constructor(private readonly app: Application) {}

  /**
   * Switches theme. `recolor` runs while every widget has its original options. The classic theme at 96 dpi
   * needs no changes.
   */
  setTheme(context: ThemeContext, recolor: () => void): void {
    this.context = undefined;
    for (const [path, { options, packing }] of this.widgets) {
      if (!this.exists(path)) this.widgets.delete(path);
      else for (const changes of [options, packing]) changes.undo();
    }
    recolor();
    const needsNoChange = !context.isFlat && context.scale === 1;
    if (needsNoChange && this.originalTtkTheme === undefined) return;
    if (this.originalTtkTheme === undefined) this.traceWidgets();
    this.originalTtkTheme ??= this.app.interp.call('ttk::style', 'theme', 'use');
    styleTtk(context, this.originalTtkTheme);
    if (needsNoChange) return;
    this.context = context;
    this.restyleTree('.');
  }

  /**
   * Applies the theme and scale to one widget. Call it again after changing the widget's sizes or colours.
   */
  restyle(path: string): void {
    // Tk copies a menu bar under a name with a #, and the copy follows its original.
    if (!this.context || path.includes('#')) return;
    const widget = this.widgets.get(path) ?? this.track(path);
    widget.options.undo();
    widget.options.apply(optionsFor(widget, this.context));
    this.applyPadding(path);
  }

  private restyleTree(path: string): void {
    this.restyle(path);
    for (const child of this.app.interp.callForList('winfo', 'children', path))
      this.restyleTree(child);
  }

  private applyPadding(path: string): void {
    const widget = this.widgets.get(path);
    if (!this.context || !widget || this.isRepacking || !this.packingOf(path, 'in')) return;
    widget.packing.undo();
    const [padx, pady, fill] = ['padx', 'pady', 'fill'].map(
      (name) => this.packingOf(path, name) ?? '',
    );
    widget.packing.apply(paddingFor(widget, { padx, pady, fill }, this.context));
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

  private track(path: string): StyledWidget {
    const { interp } = this.app;
    const known = new Set(
      interp.callForList(path, 'configure').map((each) => /^-(\w+)/.exec(each)?.[1]),
    );
    const read = (option: string): string | undefined =>
      known.has(option) ? interp.call(path, 'cget', `-${option}`) : undefined;
    const repack = (words: string[]): void => {
      this.isRepacking = true;
      try {
        interp.call('pack', 'configure', path, ...words);
      } finally {
        this.isRepacking = false;
      }
    };
    const widget = {
      path,
      tkClass: interp.call('winfo', 'class', path),
      original: read,
      options: new Overrides(read, (words) => interp.call(path, 'configure', ...words)),
      packing: new Overrides((option) => this.packingOf(path, option), repack),
    };
    this.widgets.set(path, widget);
    if (isFileList(path)) this.traceFileList(path);
    return widget;
  }

  /**
   * Traces widget creation and packing. The option database would not do, since a widget's own options
   * override it.
   */
  private traceWidgets(): void {
    this.traceCommands(WIDGET_COMMANDS, (_command, path) => {
      this.widgets.delete(path);
      this.restyle(path);
    });
    this.traceCommands(['pack'], (command) => {
      const words = this.app.interp.split(command).slice(1);
      if (words[0] === 'configure') words.shift();
      for (const word of words) {
        if (!word.startsWith('.')) break;
        this.applyPadding(word);
      }
    });
  }

  /**
   * Recolours the names in Tk's file list. Tk fixes their colour when it makes the list, and resets
   * deselected ones to black.
   */
  private traceFileList(path: string): void {
    this.traceCommands([path], (command, result) => {
      const [, action, item, ...rest] = this.app.interp.split(command);
      const isNew = action === 'create' && item === 'text';
      const isDeselected =
        action === 'itemconfigure' && item === 'selectionText' && rest[0] === '-fill';
      if (!isNew && !isDeselected) return;
      const color = this.context?.isFlat ? toHex(this.context.colors.text) : 'black';
      this.app.interp.call(path, 'itemconfigure', isNew ? result : item, '-fill', color);
      if (isNew && this.context?.isFlat)
        this.app.interp.call(path, 'itemconfigure', result, '-font', this.context.font);
    });
  }

  /** Calls the listener each time that one of these Tcl commands has succeeded. */
  private traceCommands(
    names: string[],
    listener: (command: string, result: string) => void,
  ): void {
    const { interp } = this.app;
    const callback = interp.createCommand((command, code, result) => {
      if (code === '0') listener(command, result);
    });
    for (const name of names) interp.call('trace', 'add', 'execution', name, 'leave', callback);
  }
}
