// A Tcl interpreter. Commands are passed as lists of arguments, never as scripts, so Tcl never parses their
// text.
import {
  type Pointer,
  type TclLibrary,
  TCL_BREAK,
  TCL_ERROR,
  TCL_OK,
  TkUnavailableError,
  newSizeCell,
  readPointers,
  registerCallback,
  tclLibrary,
  viewBytes,
} from './library';
import { fromTclBytes, toTclBytes } from './strings';

/** A word is one argument of a Tcl command. An array becomes a Tcl list. */
export type Word = string | number | boolean | readonly Word[];

/** An event handler returns this to stop later bindings from running. */
export const BREAK: unique symbol = Symbol('break');

/** A returned string becomes the Tcl command's result. A rejected promise goes to `onError`. */
export type Callback = (...words: string[]) => unknown;

export class TclError extends Error {}

const TCL_EVAL_GLOBAL = 0x20000;

const MOST_CACHED_WORDS = 2000;
const NAME = /^[-.]?[a-z][\w.]{0,40}$/i;

const callbacks = new Map<number, (words: Pointer[]) => number>();
let lastCallbackId = 0;

function dispatch(id: number, _interp: Pointer, count: number, words: Pointer): number {
  return callbacks.get(id)?.(readPointers(words, count).slice(1)) ?? TCL_OK;
}

// One C callback serves every command. Its argument count is an int even in Tcl 9.
const trampoline = registerCallback(dispatch, 'int', ['intptr_t', 'void *', 'int', 'void *']);

export class Interp {
  /** Receives whatever a callback throws. */
  onError: (error: unknown) => void = (error: unknown): void => process.emitWarning(String(error));

  private readonly tcl: TclLibrary = tclLibrary();
  readonly handle: Pointer = this.tcl.createInterp();
  private readonly commandIds = new Map<string, number>();
  /**
   * Cached Tcl objects for the names of commands, options and widgets. Tk stores pointers in them that are
   * valid in one interpreter only, so each interpreter has its own cache.
   */
  private readonly cachedWords = new Map<Word, Pointer>();
  private readonly length = newSizeCell();
  isDeleted = false;

  /** Loads Tcl's standard script library. */
  loadTcl(): void {
    this.checkStart(this.tcl.initTcl(this.handle));
  }

  /**
   * Starts Tk in this interpreter. `argv` must hold only wish's options, since Tk consumes any that it
   * recognizes.
   */
  loadTk(name: string, argv: readonly string[]): void {
    this.call('set', 'argv0', name);
    this.call('set', 'argv', argv);
    this.loadTcl();
    // With `exec` hidden, Tk 9 cannot run programs to probe the desktop's scale, and starts much faster.
    const { probesDesktop } = this.tcl.version;
    if (probesDesktop) this.call('interp', 'hide', '', 'exec');
    this.checkStart(this.tcl.initTk(this.handle));
    if (probesDesktop) this.call('interp', 'expose', '', 'exec');
  }

  call(...words: Word[]): string {
    return this.textOf(this.evaluate(words));
  }

  callForList(...words: Word[]): string[] {
    const items = new BigUint64Array(1);
    if (this.tcl.itemsOf(this.handle, this.evaluate(words), this.length, items) !== TCL_OK) {
      throw this.lastError();
    }
    return readPointers(items[0], this.length[0]).map((item: Pointer) => this.textOf(item));
  }

  callForNumber(...words: Word[]): number {
    return Number(this.call(...words));
  }

  /** Runs a command, and returns whether it finished without an error. */
  succeeds(...words: Word[]): boolean {
    try {
      this.evaluate(words);
      return true;
    } catch (error) {
      if (error instanceof TclError) return false;
      throw error;
    }
  }

  /** Returns the items of a Tcl list. */
  split(list: string): string[] {
    return this.callForList('lrange', list, 0, 'end');
  }

  /** Makes a Tcl command that runs `callback`, and returns the command's name. */
  createCommand(callback: Callback, name: string = `::callback${lastCallbackId + 1}`): string {
    const id = ++lastCallbackId;
    callbacks.set(id, (words: Pointer[]) => this.runCallback(callback, words));
    this.commandIds.set(name, id);
    this.tcl.createCommand(this.handle, name, trampoline, id, null);
    return name;
  }

  deleteCommand(name: string): void {
    callbacks.delete(this.commandIds.get(name) ?? 0);
    if (this.commandIds.delete(name)) this.tcl.deleteCommand(this.handle, name);
  }

  delete(): void {
    if (this.isDeleted) return;
    this.isDeleted = true;
    for (const id of this.commandIds.values()) callbacks.delete(id);
    this.commandIds.clear();
    for (const object of this.cachedWords.values()) this.tcl.release(object, null, 0);
    this.cachedWords.clear();
    this.tcl.deleteInterp(this.handle);
  }

  private checkStart(code: number): void {
    if (code !== TCL_OK) throw new TkUnavailableError(this.lastError().message.split('\n')[0]);
  }

  private runCallback(callback: Callback, words: Pointer[]): number {
    let result: unknown;
    try {
      result = callback(...words.map((word: Pointer) => this.textOf(word)));
      if (result instanceof Promise) result.catch((error: unknown) => this.onError(error));
    } catch (error) {
      // The error is reported after Tcl's stack has unwound, since `onError` may itself call Tcl.
      queueMicrotask(() => this.onError(error));
    }
    if (this.isDeleted) return TCL_ERROR;
    this.tcl.setResult(this.handle, this.objectOf(typeof result === 'string' ? result : ''));
    return result === BREAK ? TCL_BREAK : TCL_OK;
  }

  private evaluate(words: readonly Word[]): Pointer {
    if (this.isDeleted) throw new TclError('the interpreter has been deleted');
    const objects = this.objectsOf(words);
    // One list holds a reference to every word, which saves a retain and a release call for each.
    const owner = this.tcl.newList(objects.length, objects);
    this.tcl.retain(owner, null, 0);
    const code = this.tcl.evalWords(this.handle, objects.length, objects, TCL_EVAL_GLOBAL);
    this.tcl.release(owner, null, 0);
    if (code === TCL_ERROR) throw this.lastError();
    return this.tcl.result(this.handle);
  }

  private lastError(): TclError {
    return new TclError(this.textOf(this.tcl.result(this.handle)));
  }

  private objectsOf(words: readonly Word[]): BigUint64Array {
    const objects = new BigUint64Array(words.length);
    words.forEach((word: Word, index: number) => (objects[index] = this.objectOf(word)));
    return objects;
  }

  private objectOf(word: Word): Pointer {
    if (typeof word === 'object') return this.tcl.newList(word.length, this.objectsOf(word));
    const cached = this.cachedWords.get(word);
    if (cached !== undefined) return cached;
    const text = String(typeof word === 'boolean' ? Number(word) : word);
    const bytes = toTclBytes(text);
    const object = this.tcl.newString(bytes, bytes.length);
    if (this.cachedWords.size < MOST_CACHED_WORDS && (text.length < 2 || NAME.test(text))) {
      this.tcl.retain(object, null, 0);
      this.cachedWords.set(word, object);
    }
    return object;
  }

  private textOf(object: Pointer): string {
    const start = this.tcl.stringOf(object, this.length);
    return this.length[0] === 0 ? '' : fromTclBytes(viewBytes(start, this.length[0]));
  }
}
