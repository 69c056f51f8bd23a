// Drives a program on the benchmark's X server with real key presses and clicks, and reads it with Tk's
// `send`.
import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import koffi from 'koffi';
import { nextTurn } from '../src/system/pacing';
import type { Interp } from '../src/tk/interp';
import { type KnownProcess, identify, signalIfRunning } from '../test/support/processes';
import type { Command } from './measure';

const TEXT = '.fRmain.text';
const POLL_MS = 0.5;
const TIMEOUT_MS = 600_000;

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Polls a condition. Each poll slows the program that is measured, so give a long wait a longer interval. */
export function waitFor(
  what: string,
  condition: () => boolean,
  intervalMs: number = POLL_MS,
): void {
  for (const start = performance.now(); !condition(); pause(intervalMs)) {
    if (performance.now() - start > TIMEOUT_MS) throw new Error(`Gave up waiting for ${what}.`);
  }
}

/** Sends keys and clicks through XTEST directly, since starting xdotool takes longer than what is measured. */
export class XTestInput {
  private readonly x11 = koffi.load('libX11.so.6');
  private readonly xtest = koffi.load('libXtst.so.6');
  private readonly display: unknown = this.x11.func('void *XOpenDisplay(void *)')(null);
  private readonly flush = this.x11.func('int XFlush(void *)');
  private readonly keysym = this.x11.func('ulong XStringToKeysym(const char *)');
  private readonly keycode = this.x11.func('uint8_t XKeysymToKeycode(void *, ulong)');
  private readonly key = this.xtest.func('int XTestFakeKeyEvent(void *, uint, int, ulong)');
  private readonly button = this.xtest.func('int XTestFakeButtonEvent(void *, uint, int, ulong)');
  private readonly motion = this.xtest.func(
    'int XTestFakeMotionEvent(void *, int, int, int, ulong)',
  );

  /** Keys that are held together are joined by `+`. */
  press(names: string): void {
    const codes = names
      .split('+')
      .map((name): unknown => this.keycode(this.display, this.keysym(name)));
    for (const code of codes) this.key(this.display, code, 1, 0);
    for (const code of codes.toReversed()) this.key(this.display, code, 0, 0);
    this.flush(this.display);
  }

  moveTo(x: number, y: number): void {
    this.motion(this.display, -1, x, y, 0);
    this.flush(this.display);
  }

  setButton(isDown: boolean): void {
    this.button(this.display, 1, Number(isDown), 0);
    this.flush(this.display);
  }
}

export class DrivenWindow {
  constructor(
    private readonly driver: Interp,
    private readonly name: string,
  ) {}

  /** Runs an action, and waits until the window that it opens has drawn a page that matches. */
  static opened(driver: Interp, action: () => unknown, page: RegExp = /\S/): DrivenWindow {
    const names = (): string[] => driver.callForList('winfo', 'interps');
    const known = names();
    action();
    let name: string | undefined;
    waitFor('a window', () => !!(name = names().find((each: string) => !known.includes(each))));
    const window = new DrivenWindow(driver, name as string);
    waitFor('a page', () => window.isViewable && page.test(window.page));
    return window;
  }

  /** The text in view, once the X server has drawn it. */
  get page(): string {
    const script = `update idletasks; winfo pointerx .; ${TEXT} get @0,0 {@0,9999 lineend}`;
    return this.ask('eval', script).trimEnd();
  }

  /** The count of lines, or undefined while they are being counted. */
  get lineCount(): string | undefined {
    return /of (\d+)$/.exec(this.ask('.fRsearch.labLINES', 'cget', '-text'))?.[1];
  }

  get peakMegabytes(): number {
    const status = readFileSync(`/proc/${this.ask('pid')}/status`, 'utf8');
    return (Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6;
  }

  /** A label's text, or an empty string while there is no such label. */
  textOf(label: string): string {
    return this.ask('apply', 'label {if {[winfo exists $label]} {$label cget -text}}', label);
  }

  ask(...words: string[]): string {
    return this.driver.call('send', '--', this.name, words);
  }

  takeKeyboard(): void {
    waitFor('the focus', () => {
      this.ask('eval', `raise .; focus -force ${TEXT}; update`);
      return this.ask('focus') === TEXT;
    });
  }

  /** Presses a button and holds it. A Tk button acts on release, so the caller can time from there. */
  holdDown(input: XTestInput, button: string): void {
    const measure = (what: string): number => Number(this.ask('winfo', what, button));
    waitFor('the pointer', () => {
      input.moveTo(measure('rootx') + 10, measure('rooty') + 10);
      return this.ask(button, 'cget', '-state') === 'active';
    });
    input.setButton(true);
    waitFor('the button', () => this.ask(button, 'cget', '-relief') === 'sunken');
  }

  private get isViewable(): boolean {
    return this.ask('winfo', 'exists', TEXT) === '1' && this.ask('winfo', 'viewable', TEXT) === '1';
  }
}

/** Starts a program, passes its first window to `use`, and ends it. */
export async function withWindow<Result>(
  driver: Interp,
  [program, ...args]: Command,
  use: (window: DrivenWindow, startedAt: number) => Result,
): Promise<Result> {
  let child: ChildProcess | undefined;
  let owner: KnownProcess | undefined;
  const startedAt = performance.now();
  try {
    const window = DrivenWindow.opened(
      driver,
      () => (child = spawn(program, args, { stdio: 'ignore' })),
    );
    const shownAt = performance.now();
    // `xpg` leaves its window to another process.
    owner = identify(Number(window.ask('pid')));
    return use(window, startedAt + performance.now() - shownAt);
  } finally {
    if (owner) signalIfRunning(owner, 'SIGTERM');
    else child?.kill();
    await nextTurn();
    waitFor('the windows to go', () => driver.callForList('winfo', 'interps').length === 1);
  }
}
