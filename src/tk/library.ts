// The C declarations that the binding needs. Tcl's and Tk's are those of 8.6: 9 has another ABI.
import koffi from 'koffi';
import type { LibraryHandle } from 'koffi';

export type Pointer = bigint;

export const TCL_OK = 0;
export const TCL_ERROR = 1;
export const TCL_BREAK = 3;

/** Tcl, Tk or the display cannot be used. The message is one line that says what to do. */
export class TkUnavailableError extends Error {}

export interface TclLibrary {
  createInterp(): Pointer;
  deleteInterp(interp: Pointer): void;
  initTcl(interp: Pointer): number;
  initTk(interp: Pointer): number;
  newString(bytes: Uint8Array, length: number): Pointer;
  newList(count: number, items: BigUint64Array): Pointer;
  retain(object: Pointer, file: null, line: 0): void;
  release(object: Pointer, file: null, line: 0): void;
  stringOf(object: Pointer, length: Int32Array): Pointer;
  itemsOf(interp: Pointer, list: Pointer, count: Int32Array, items: BigUint64Array): number;
  evalWords(interp: Pointer, count: number, words: BigUint64Array, flags: number): number;
  result(interp: Pointer): Pointer;
  setResult(interp: Pointer, object: Pointer): void;
  createCommand(interp: Pointer, name: string, proc: Pointer, id: number, onDelete: null): Pointer;
  deleteCommand(interp: Pointer, name: string): number;
  doOneEvent(flags: number): number;
  createFileHandler(fd: number, mask: number, proc: Pointer, data: null): void;
  deleteFileHandler(fd: number): void;
  createTimer(milliseconds: number, proc: Pointer, data: null): Pointer;
  deleteTimer(token: Pointer): void;
}

function loadFirst(names: readonly string[]): LibraryHandle {
  for (const name of names) {
    try {
      return koffi.load(name, { global: true });
    } catch {
      // Distributions name the library differently, so the next name is tried.
    }
  }
  throw new TkUnavailableError(
    `Tcl/Tk 8.6 is not installed (no ${names[0]}). Install it: "apt install tk8.6" on Debian or Ubuntu, the package "tk" or "tk8" elsewhere.`,
  );
}

function declare(): TclLibrary {
  const tcl = loadFirst(['libtcl8.6.so', 'libtcl8.6.so.0', 'libtcl86.so']);
  const tk = loadFirst(['libtk8.6.so', 'libtk8.6.so.0', 'libtk86.so']);
  tcl.func('void Tcl_FindExecutable(const char *)')(process.execPath);
  // Node's arguments and file names are UTF-8 in every locale, so Tcl's must be too.
  tcl.func('int Tcl_SetSystemEncoding(void *, const char *)')(null, 'utf-8');
  return {
    createInterp: tcl.func('void *Tcl_CreateInterp()'),
    deleteInterp: tcl.func('void Tcl_DeleteInterp(void *)'),
    initTcl: tcl.func('int Tcl_Init(void *)'),
    initTk: tk.func('int Tk_Init(void *)'),
    newString: tcl.func('void *Tcl_NewStringObj(const void *, int)'),
    newList: tcl.func('void *Tcl_NewListObj(int, const void *)'),
    // The usual reference counters are macros; these are their exported twins.
    retain: tcl.func('void Tcl_DbIncrRefCount(void *, const char *, int)'),
    release: tcl.func('void Tcl_DbDecrRefCount(void *, const char *, int)'),
    stringOf: tcl.func('void *Tcl_GetStringFromObj(void *, void *)'),
    itemsOf: tcl.func('int Tcl_ListObjGetElements(void *, void *, void *, void *)'),
    evalWords: tcl.func('int Tcl_EvalObjv(void *, int, const void *, int)'),
    result: tcl.func('void *Tcl_GetObjResult(void *)'),
    setResult: tcl.func('void Tcl_SetObjResult(void *, void *)'),
    createCommand: tcl.func(
      'void *Tcl_CreateObjCommand(void *, const char *, void *, intptr_t, void *)',
    ),
    deleteCommand: tcl.func('int Tcl_DeleteCommand(void *, const char *)'),
    doOneEvent: tcl.func('int Tcl_DoOneEvent(int)'),
    createFileHandler: tcl.func('void Tcl_CreateFileHandler(int, int, void *, void *)'),
    deleteFileHandler: tcl.func('void Tcl_DeleteFileHandler(int)'),
    createTimer: tcl.func('void *Tcl_CreateTimerHandler(int, void *, void *)'),
    deleteTimer: tcl.func('void Tcl_DeleteTimerHandler(void *)'),
  };
}

let loaded: TclLibrary | undefined;
const seldomCalled = new Map<string, (...args: unknown[]) => unknown>();

export function tclLibrary(): TclLibrary {
  return (loaded ??= declare());
}

/** For a seldom called function of libtk, libX11 or libc. All are loaded, their symbols global. */
export function callC<Result = Pointer>(declaration: string, ...args: unknown[]): Result {
  let declared = seldomCalled.get(declaration);
  if (!declared) seldomCalled.set(declaration, (declared = koffi.load(null).func(declaration)));
  return declared(...args) as Result;
}

/**
 * Never call it inside another callback: koffi notes the extent of its stack at
 * that moment, and later mistakes a call from higher up for a stack overflow.
 */
export function registerCallback(
  callback: (...args: never[]) => unknown,
  result: string = 'void',
  parameters: string[] = [],
): Pointer {
  return koffi.register(callback, koffi.pointer(koffi.proto(result, parameters)));
}

export function readPointers(array: Pointer, count: number): Pointer[] {
  return count === 0 ? [] : (koffi.decode(array, 'void *', count) as Pointer[]);
}

/** Views C memory without a copy, so the buffer is valid only while its owner keeps it. */
export function viewBytes(start: Pointer, length: number): Buffer {
  return Buffer.from(koffi.view(start, length));
}

/** The version as Xft numbers it (2.3.5 is 20305), or undefined where there is no Xft. */
export function xftVersion(): number | undefined {
  try {
    return koffi.load('libXft.so.2').func('int XftGetVersion()')() as number;
  } catch {
    return undefined;
  }
}

let hasPrefetchedFonts = false;

/** Has fontconfig read its set-up and its caches on another thread, while Tk starts on this one. */
export function prefetchFonts(): void {
  if (hasPrefetchedFonts) return;
  hasPrefetchedFonts = true;
  try {
    const initialize = koffi.load(null).func('int FcInit()');
    initialize.async(() => undefined);
  } catch {
    // This Tk was built without fontconfig.
  }
}

export interface NodeLoop {
  /** This descriptor is readable whenever Node has something to do. */
  readonly fd: number;
  /** Returns the milliseconds until Node's next timer, or -1 if there is none. */
  timeout(): number;
}

export function nodeLoop(): NodeLoop {
  const node = koffi.load(null);
  const loop = node.func('void *uv_default_loop()')() as Pointer;
  const updateTime = node.func('void uv_update_time(void *)');
  const timeout = node.func('int uv_backend_timeout(void *)');
  return {
    fd: node.func('int uv_backend_fd(void *)')(loop) as number,
    timeout: (): number => {
      updateTime(loop);
      return timeout(loop) as number;
    },
  };
}
