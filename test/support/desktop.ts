// Drives real windows: input through xdotool, and observation through Tk's `send`.
import { execFileSync } from 'node:child_process';
import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from 'vitest';
import { start } from './commands';
import { file, script } from './files';
import { identify, signalIfRunning } from './processes';
import { startXServer } from './x-server';

export const TEXT = '.fRmain.text';
export const ENTRY = '.fRsearch.entSTR';
export const MENU = '.fRothropts.buttmenu.menu';
export const MENU_FOUND = '.local/state/xpg/menu-found';
export const CHOOSER_ENTRY = '.__tk_filedialog.contents.f2.ent';

/** For `expect.poll`, where a busy machine needs long for the work itself. */
export const LONG_WORK = { timeout: 45_000 };

let server;
const seenProcesses = [];

export function until(condition) {
  return vi.waitUntil(
    () => {
      try {
        return condition();
      } catch {
        return false;
      }
    },
    { timeout: 15_000, interval: 25 },
  );
}

export function xdotool(...args) {
  return execFileSync('xdotool', args.map(String), { encoding: 'utf8' }).trim();
}

export function windowNames() {
  return server.driver.callForList('winfo', 'interps').filter((name) => name !== 'driver');
}

export function useDesktop({ hasComposeKeys = false } = {}) {
  // Xlib would parse the locale's thousands of compose sequences in each new program.
  if (!hasComposeKeys) process.env.XCOMPOSEFILE = '/dev/null';
  beforeAll(async () => void (server = await startXServer()));
  afterAll(() => server.stop());
  // The hint for newcomers would come and go in the middle of a test.
  beforeEach(() => void file(MENU_FOUND, ''));
  afterEach(async () => {
    // Only this test's programs are on the server, and some have left their parent.
    for (const known of seenProcesses.splice(0)) signalIfRunning(known, 'SIGKILL');
    await until(() => windowNames().length === 0);
  });
}

export class Window {
  constructor(readonly name) {}

  /** Tk lays widgets out and maps them in idle calls, so those come first. */
  ask(...words) {
    return server.driver.call('send', '--', this.name, 'update idletasks;', words);
  }

  list(...words) {
    return this.split(this.ask(...words));
  }

  split(list) {
    return server.driver.split(list);
  }

  number(...words) {
    return Number(this.ask(...words));
  }

  get isOpen() {
    return windowNames().includes(this.name);
  }

  has(widget) {
    return (
      this.ask('winfo', 'exists', widget) === '1' && this.ask('winfo', 'viewable', widget) === '1'
    );
  }

  option(widget, option) {
    return this.ask(widget, 'cget', `-${option}`);
  }

  /** Asks the same of each item with a tag, in one go: a canvas may be redrawn between two questions. */
  ofItems(canvas, tag, command, ...words) {
    const body = 'lmap id [$canvas find withtag $tag] {$canvas $command $id {*}$args}';
    return this.list('apply', ['canvas tag command args', body], canvas, tag, command, ...words);
  }

  coordsOf(canvas, tag) {
    return this.ofItems(canvas, tag, 'coords').map((coords) => coords.split(' ').map(Number));
  }

  /** The X window that the manager knows. */
  get id() {
    return /Parent window id: (\w+)/.exec(
      execFileSync('xwininfo', ['-children', '-id', this.ask('winfo', 'id', '.')]).toString(),
    )[1];
  }

  /** Brings the window that holds a widget to the front, with the keyboard. */
  async raise(widget = '.') {
    await until(() => this.has(widget));
    const top = this.ask('winfo', 'toplevel', widget);
    await until(() => {
      this.ask('raise', top);
      this.ask('focus', '-force', this.ask('focus', '-lastfor', top));
      this.ask('update');
      return this.ask('winfo', 'toplevel', this.ask('focus')) === top;
    });
  }

  point(widget, x, y) {
    const facts = execFileSync('xwininfo', ['-id', this.ask('winfo', 'id', widget)]).toString();
    const [left, top] = /left X: +(\S+)\n.*left Y: +(\S+)/.exec(facts).slice(1).map(Number);
    return [left + x, top + y];
  }

  async moveTo(widget, x, y) {
    await this.raise(widget);
    await until(() => {
      const point = this.point(widget, x, y);
      xdotool('mousemove', ...point);
      return this.ask('winfo', 'containing', ...point) === widget;
    });
  }

  async clickAt(widget, x, y, button = 1, repeat = 1) {
    await this.moveTo(widget, x, y);
    // The window manager holds a click back for a moment, and a key could overtake it.
    // To Tk 9, the wheel is no button.
    for (const event of ['<ButtonPress>', '<MouseWheel>'])
      this.ask('bind', 'all', event, 'set ::clicked 1');
    this.ask('set', '::clicked', 0);
    xdotool('click', '--repeat', repeat, '--delay', 20, button);
    await until(() => !this.isOpen || this.ask('set', '::clicked') === '1');
  }

  async click(widget) {
    await this.raise(widget);
    const [x, y] = ['width', 'height'].map((side) =>
      Math.floor(this.number('winfo', side, widget) / 2),
    );
    await this.clickAt(widget, x, y);
  }

  async press(...keys) {
    await this.raise();
    xdotool('key', ...keys);
  }

  fill(entry, text) {
    this.ask(entry, 'delete', 0, 'end');
    this.ask(entry, 'insert', 0, text);
  }

  /** Undefined while there is none. */
  note(name = '.topmsg') {
    return this.has(name) ? this.ask(`${name}.text`, 'get', '1.0', 'end - 1 char') : undefined;
  }

  async closeNote(name = '.topmsg') {
    await this.click(`${name}.buttClose`);
    await until(() => !this.has(name));
  }

  /** Answers Tk's file chooser. */
  async chooseFile(path) {
    await this.raise(CHOOSER_ENTRY);
    this.fill(CHOOSER_ENTRY, path);
    await this.click('.__tk_filedialog.contents.f2.ok');
  }

  // What follows is for viewers.

  get page() {
    return this.ask(TEXT, 'get', '@0,0 linestart', '@0,99999 lineend')
      .replace(/\n+$/, '')
      .split('\n');
  }

  get rows() {
    return this.page.filter((row) => /^[ *]\d+ : /.test(row));
  }

  get lineCount() {
    return this.option('.fRsearch.labLINES', 'text');
  }

  linesCounted(count) {
    return expect.poll(() => this.lineCount).toBe(`Lines, of ${count}`);
  }

  get status() {
    return this.has('.fRmain.labSTATUS') ? this.option('.fRmain.labSTATUS', 'text') : '';
  }

  /** The pieces of text that carry a tag. */
  tagged(tag = 'sel') {
    const body = 'lmap {from to} [$text tag ranges $tag] {$text get $from $to}';
    return this.list('apply', ['text tag', body], TEXT, tag);
  }

  /** Each hit with the text before it, as "before[hit]". */
  get hits() {
    const starts = this.list(TEXT, 'tag', 'ranges', 'sel').filter((_, index) => index % 2 === 0);
    return this.tagged().map(
      (hit, index) =>
        `${this.ask(TEXT, 'get', `${starts[index]} linestart`, starts[index])}[${hit}]`,
    );
  }

  /** The left part of the first place in view that has some text. */
  placeOf(text) {
    const [x, y] = this.list(TEXT, 'bbox', this.ask(TEXT, 'search', '--', text, '1.0')).map(Number);
    return [x + 2, y + 8];
  }

  async clickText(text, button = 1, repeat = 1) {
    let place;
    await until(() => (place = this.placeOf(text)).every(Number.isFinite));
    await this.clickAt(TEXT, ...place, button, repeat);
  }

  async search(text) {
    if (text !== undefined) this.fill(ENTRY, text);
    await this.click('.fRsearch.buttSEARCH');
  }

  extract(text) {
    this.fill(ENTRY, text);
    return opening(() => this.click('.fRsearch.buttGETmatches'));
  }

  async showOptions() {
    if (!this.has('.fRothropts')) await this.click('.fRtopbar.buttOpts');
    await until(() => this.has('.fRothropts'));
  }

  async clickOption(name) {
    await this.showOptions();
    await this.click(`.fRothropts.${name}`);
  }

  /** Finds a label in the menus, as they would be when opened. Returns its menu and its index. */
  findEntry(label, menu = MENU) {
    this.ask('uplevel', '#0', this.option(menu, 'postcommand'));
    for (let index = 0; index <= parseInt(this.ask(menu, 'index', 'end')); index++) {
      const type = this.ask(menu, 'type', index);
      if (type === 'separator') continue;
      if (this.ask(menu, 'entrycget', index, '-label') === label) return [menu, index];
      const found =
        type === 'cascade' && this.findEntry(label, this.ask(menu, 'entrycget', index, '-menu'));
      if (found) return found;
    }
    return undefined;
  }

  async choose(label) {
    await this.showOptions();
    const [menu, index] = this.findEntry(label);
    this.ask(menu, 'invoke', index);
  }

  async goTo(text) {
    await this.press('ctrl+g');
    await this.raise('.topgoto.entry');
    this.fill('.topgoto.entry', text);
    xdotool('key', 'Return');
    await until(() => !this.has('.topgoto'));
  }

  get command() {
    return this.list('wm', 'command', '.');
  }
}

/** Runs an action, and returns the windows that it opens. */
export async function openingSeveral(count, action) {
  const known = windowNames();
  await action();
  const fresh = () =>
    windowNames()
      .filter((name) => !known.includes(name))
      .map((name) => new Window(name));
  await expect.poll(() => fresh().filter((window) => window.has('.')).length).toBe(count);
  for (const window of fresh()) seenProcesses.push(identify(window.number('pid')));
  return fresh();
}

export async function opening(action) {
  return (await openingSeveral(1, action))[0];
}

/** The window has the running program as `program`. */
export async function launch(name, args = [], options = {}) {
  let program;
  const window = await opening(() => void (program = start(script(name), args, options)));
  return Object.assign(window, { program });
}

export function view(path, ...args) {
  return launch('shofil.tk', ['-geometry', '900x500+20+20', ...args, '--', path]);
}

export function selectionOf(name) {
  return execFileSync('xclip', ['-o', '-selection', name], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: 20_000,
    stdio: 'pipe',
  });
}

/** Answers the colour selector that an action opens. */
export async function pickColor(hex, action) {
  const selector = await opening(action);
  selector.fill('.fRbuttons.entHEX', hex);
  await selector.press('Return');
  await until(() => !selector.isOpen);
}

export async function pickFontSize(size, action) {
  const selector = await opening(action);
  selector.fill('.fRright.fRsize.entSIZE', size);
  await selector.press('Return');
  await until(() => !selector.isOpen);
}
