import { type Callback, type Interp, type Word, BREAK } from './interp';
import { tkVersion } from './library';
import type { PackOptions, PlaceOptions } from './options';
import { Variable } from './variable';
import type { WheelModifier } from './versions';

export interface TkEvent {
  /** The path of the widget that received the event. */
  readonly widget: string;
  readonly x: number;
  readonly y: number;
}

/** Return BREAK to stop later bindings from running. */
export type EventHandler = (event: TkEvent) => unknown;

type Measure = 'width' | 'height' | 'reqwidth' | 'reqheight' | 'rootx' | 'rooty' | 'x' | 'y';

/** Turns options into Tcl words: `{ side: 'left' }` becomes `-side left`. */
export function optionWords(options: object, register?: (callback: Callback) => string): Word[] {
  return Object.entries(options).flatMap(([name, value]: [string, unknown]): Word[] => {
    if (value === undefined) return [];
    if (value instanceof Variable) return [`-${name}`, value.name];
    if (typeof value === 'function' && register) return [`-${name}`, register(value as Callback)];
    return [`-${name}`, value as Word];
  });
}

/**
 * A handle on a Tk widget. Functions that are passed as options become Tcl commands, which are deleted with
 * the widget.
 */
export class Widget<Options extends object = object> {
  private readonly commands: string[] = [];
  private readonly destroyListeners: (() => void)[] = [];
  private destroyed = false;

  /** With no `tkClass`, this wraps a widget that exists already. */
  constructor(
    readonly interp: Interp,
    readonly path: string,
    tkClass?: string,
    options?: Options,
  ) {
    if (tkClass) interp.call(tkClass, path, ...this.words(options ?? {}));
    const forget = this.register(() => this.forget());
    interp.call('trace', 'add', 'command', path, 'delete', forget);
  }

  get exists(): boolean {
    return !this.destroyed;
  }

  configure(options: Options): void {
    this.call('configure', ...this.words(options));
  }

  cget(option: keyof Options & string): string {
    return this.call('cget', `-${option}`);
  }

  /** Adds a handler for the event sequence, and keeps those that it has already. */
  bind(sequence: string, handler: EventHandler): void {
    const command = this.register((widget: string, x: string, y: string) =>
      handler({ widget, x: Number(x), y: Number(y) }),
    );
    this.interp.call('bind', this.path, sequence, `+${command} %W %x %y`);
  }

  /**
   * Binds a space-separated list of events, and blocks later bindings even if the handler throws. For a
   * `Key-` event, the same key with Ctrl or Alt still reaches the window.
   */
  intercept(names: string, handler: EventHandler): void {
    for (const name of names.split(' ')) {
      this.bind(`<${name}>`, (event: TkEvent) => {
        new Promise((resolve) => resolve(handler(event))).catch(this.interp.onError);
        return BREAK;
      });
      if (name.startsWith('Key-')) this.ignoreShortcuts(name);
    }
  }

  /** Calls the handler for each key that types a character and has no binding of its own. */
  bindTyping(handler: (character: string) => unknown): void {
    const command = this.register((typed: string) =>
      /^\P{Cc}+$/u.test(typed) ? handler(typed) : undefined,
    );
    this.interp.call('bind', this.path, '<Key>', `+${command} %A`);
    this.ignoreShortcuts('Key');
  }

  /**
   * Binds the wheel. `notches` is a whole number, positive towards the user. Fractions of a notch
   * accumulate.
   */
  bindWheel(modifier: WheelModifier, handler: (notches: number) => unknown): void {
    let rest = 0;
    for (const event of tkVersion().wheelEvents(modifier)) {
      const command = this.register((delta: string) => {
        const turned = rest + event.notches(Number(delta));
        const whole = Math.trunc(turned);
        rest = turned - whole;
        return whole === 0 ? undefined : handler(whole);
      });
      this.interp.call('bind', this.path, event.sequence, `+${command} %D`);
    }
  }

  /** Leaves only the bindings of the widget itself, of its window and of `all`. */
  dropClassBindings(): void {
    const tags = this.interp.callForList('bindtags', this.path);
    this.interp.call('bindtags', this.path, [tags[0], ...tags.slice(2)]);
  }

  measure(what: Measure): number {
    return this.interp.callForNumber('winfo', what, this.path);
  }

  /** Converts a distance, such as one from `cget`, which may have a unit: `3`, `1m`, `2.25p`. */
  pixels(distance: string): number {
    return this.interp.callForNumber('winfo', 'pixels', this.path, distance);
  }

  focus(): void {
    this.interp.call('focus', this.path);
  }

  place(options: PlaceOptions): void {
    this.interp.call('place', this.path, ...optionWords(options));
    this.interp.call('raise', this.path);
  }

  /** Hides the widget, whether it was packed or placed. */
  hide(): void {
    this.interp.call('pack', 'forget', this.path);
    this.interp.call('place', 'forget', this.path);
  }

  destroy(): void {
    if (this.exists) this.interp.call('destroy', this.path);
  }

  onDestroy(listener: () => void): void {
    this.destroyListeners.push(listener);
  }

  /** Returns the name of a Tcl command that lives as long as this widget. */
  register(callback: Callback): string {
    const command = this.interp.createCommand(callback);
    this.commands.push(command);
    return command;
  }

  protected childPath(name: string): string {
    return `${this.path === '.' ? '' : this.path}.${name}`;
  }

  protected call(...words: Word[]): string {
    return this.interp.call(this.path, ...words);
  }

  protected words(options: object): Word[] {
    return optionWords(options, (callback: Callback) => this.register(callback));
  }

  /**
   * Adds empty bindings for the key with Ctrl and Alt. Without them, Tk would run F's binding for Ctrl+F too.
   */
  private ignoreShortcuts(key: string): void {
    for (const modifier of ['Alt', 'Control']) this.bind(`<${modifier}-${key}>`, () => undefined);
  }

  private forget(): void {
    this.destroyed = true;
    for (const command of this.commands) this.interp.deleteCommand(command);
    for (const listener of this.destroyListeners) listener();
  }
}

export function pack(options: PackOptions, ...widgets: readonly Widget[]): void {
  const paths = widgets.map((widget: Widget) => widget.path);
  widgets[0].interp.call('pack', ...paths, ...optionWords(options));
}
