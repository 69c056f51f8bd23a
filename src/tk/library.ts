// The C declarations that the binding needs. The width of `Tcl_Size` depends on the Tcl version that is
// loaded.
import koffi, { type LibraryHandle } from 'koffi';
import { type TkVersion, TK_VERSIONS } from './versions';

export type Pointer = bigint;

export const TCL_OK = 0;
export const TCL_ERROR = 1;
export const TCL_BREAK = 3;

/** Tcl, Tk or the display cannot be used. The message is one line that says what to do. */
export class TkUnavailableError extends Error {}

export interface TclLibrary {
  readonly version: TkVersion;
  createInterp(): Pointer;
  deleteInterp(interp: Pointer): void;
  initTcl(interp: Pointer): number;
  initTk(interp: Pointer): number;
  newString(bytes: Uint8Array, length: number): Pointer;
  newList(count: number, items: BigUint64Array): Pointer;
  retain(object: Pointer, file: null, line: 0): void;
  release(object: Pointer, file: null, line: 0): void;
  /** `length` and `count` come from `newSizeCell`. */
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

/**
 * Allocates room for a Tcl_Size of either width. Item 0 is its value, as koffi's platforms are
 * little-endian.
 */
export function newSizeCell(): Int32Array {
  return new Int32Array(2);
}

/**
 * Returns the first file that loads. Its symbols stay private, so that a partly installed version cannot
 * shadow the other.
 */
function findLibrary(files: readonly string[]): string | undefined {
  return files.find((file: string) => {
    try {
      koffi.load(file);
      return true;
    } catch {
      return false;
    }
  });
}

function loadInstalled(): { version: TkVersion; tcl: LibraryHandle; tk: LibraryHandle } {
  const wanted = process.env.XPG_TK;
  const allowed = TK_VERSIONS.filter(({ name }: TkVersion) => !wanted || name === wanted);
  const names = TK_VERSIONS.map(({ name }: TkVersion) => name).join(' or ');
  if (allowed.length === 0) {
    throw new TkUnavailableError(
      `XPG_TK is ${JSON.stringify(wanted)}. Set it to ${names}, or unset it to use the Tk that is installed.`,
    );
  }
  for (const version of allowed) {
    const tclFile = findLibrary(version.tclFiles);
    const tkFile = tclFile && findLibrary(version.tkFiles);
    if (!tclFile || !tkFile) continue;
    const tcl = koffi.load(tclFile, { global: true });
    return { version, tcl, tk: koffi.load(tkFile, { global: true }) };
  }
  const [{ debianPackage, tkFiles }] = allowed;
  throw new TkUnavailableError(
    wanted
      ? `XPG_TK asks for Tcl/Tk ${wanted}, which is not installed (no ${tkFiles[0]}). Unset XPG_TK, or install it: "apt install ${debianPackage}" on Debian or Ubuntu.`
      : `Tcl/Tk ${names} is not installed. Install it: "apt install ${debianPackage}" on Debian or Ubuntu, the package "tk" elsewhere.`,
  );
}

function declare(): TclLibrary {
  const { version, tcl, tk } = loadInstalled();
  koffi.alias('Tcl_Size', version.sizeType);
  tcl.func('void Tcl_FindExecutable(const char *)')(process.execPath);
  // Node's arguments and file names are UTF-8 in every locale, so Tcl's must be too.
  tcl.func('int Tcl_SetSystemEncoding(void *, const char *)')(null, 'utf-8');
  return {
    version,
    createInterp: tcl.func('void *Tcl_CreateInterp()'),
    deleteInterp: tcl.func('void Tcl_DeleteInterp(void *)'),
    initTcl: tcl.func('int Tcl_Init(void *)'),
    initTk: tk.func('int Tk_Init(void *)'),
    newString: tcl.func('void *Tcl_NewStringObj(const void *, Tcl_Size)'),
    newList: tcl.func('void *Tcl_NewListObj(Tcl_Size, const void *)'),
    // Tcl_IncrRefCount and Tcl_DecrRefCount are macros, so their exported debugging versions are used.
    retain: tcl.func('void Tcl_DbIncrRefCount(void *, const char *, int)'),
    release: tcl.func('void Tcl_DbDecrRefCount(void *, const char *, int)'),
    stringOf: tcl.func('void *Tcl_GetStringFromObj(void *, void *)'),
    itemsOf: tcl.func('int Tcl_ListObjGetElements(void *, void *, void *, void *)'),
    evalWords: tcl.func('int Tcl_EvalObjv(void *, Tcl_Size, const void *, int)'),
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
const declaredFunctions = new Map<string, (...args: unknown[]) => unknown>();

export function tclLibrary(): TclLibrary {
  return (loaded ??= declare());
}

export function tkVersion(): TkVersion {
  return tclLibrary().version;
}

/** Calls a rarely used function of libtk, libX11 or libc, whose symbols are already loaded globally. */
export function callC<Result = Pointer>(declaration: string, ...args: unknown[]): Result {
  let declared = declaredFunctions.get(declaration);
  if (!declared)
    declaredFunctions.set(declaration, (declared = koffi.load(null).func(declaration)));
  return declared(...args) as Result;
}

/**
 * Registers a C callback. Never call this inside another callback: koffi records its stack's extent at that
 * moment, and later mistakes a call from higher up for a stack overflow.
 */
export function registerCallback(
  callback: (...args: never[]) => unknown,
  result: string = 'void',
  parameters: string[] = [],
): Pointer {
  return koffi.register(callback, koffi.pointer(koffi.proto(result, parameters)));
}

/**
 * Registers a callback whose signature has Tcl_Size. Tcl may not be loaded yet, so there is one registration
 * for each version, and the returned function picks the right one.
 */
export function registerSizedCallback(
  callback: (...args: never[]) => unknown,
  result: string,
  parameters: string[],
): () => Pointer {
  const registered = TK_VERSIONS.map(({ sizeType }: TkVersion) => {
    const sized = (type: string): string => (type === 'Tcl_Size' ? sizeType : type);
    return registerCallback(callback, sized(result), parameters.map(sized));
  });
  return (): Pointer => registered[TK_VERSIONS.indexOf(tkVersion())];
}

export function readPointers(array: Pointer, count: number): Pointer[] {
  return count === 0 ? [] : (koffi.decode(array, 'void *', count) as Pointer[]);
}

/** Views C memory without a copy, so the buffer is valid only while its owner keeps it. */
export function viewBytes(start: Pointer, length: number): Buffer {
  return Buffer.from(koffi.view(start, length));
}

/** Returns libXft's version (2.3.5 is 20305), or undefined if it is not installed. */
export function xftVersion(): number | undefined {
  try {
    return koffi.load('libXft.so.2').func('int XftGetVersion()')() as number;
  } catch {
    return undefined;
  }
}

let hasPrefetchedFonts = false;

/** Initializes fontconfig on another thread, while Tk starts on this one. */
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
