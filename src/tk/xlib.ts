// The Xlib calls that several files make. Windows and atoms are X IDs.
import koffi from 'koffi';
import { type Pointer, callC } from './library';

const ANY_TYPE = 0;
const MOST_ITEMS = 4096;

export function internAtom(display: Pointer, name: string): number {
  return callC<number>('ulong XInternAtom(void *, const char *, int)', display, name, 0);
}

export function rootWindow(display: Pointer): number {
  return callC<number>('ulong XDefaultRootWindow(void *)', display);
}

/** Returns the window that owns a selection, or 0 if none does. */
export function selectionOwner(display: Pointer, selection: number): number {
  return callC<number>('ulong XGetSelectionOwner(void *, ulong)', display, selection);
}

export function setTransientFor(display: Pointer, dialog: number, owner: number): void {
  callC('int XSetTransientForHint(void *, ulong, ulong)', display, dialog, owner);
}

/** Reads a property of 32-bit items, which Xlib returns as longs. Any other property gives an empty list. */
export function readNumbers(display: Pointer, window: number, property: number): number[] {
  const format = [0];
  const count = [0];
  const data: (Pointer | null)[] = [null];
  callC(
    'int XGetWindowProperty(void *, ulong, ulong, long, long, int, ulong, _Out_ ulong *, _Out_ int *, _Out_ ulong *, _Out_ ulong *, _Out_ void **)',
    ...[display, window, property, 0, MOST_ITEMS, 0, ANY_TYPE, [0], format, count, [0], data],
  );
  if (!data[0]) return [];
  const type = koffi.array('ulong', Math.max(1, count[0]), 'Array');
  const numbers = format[0] === 32 && count[0] > 0 ? (koffi.decode(data[0], type) as number[]) : [];
  callC('int XFree(void *)', data[0]);
  return numbers;
}

/**
 * Ignores the X errors of the requests that `work` makes. Another program's window may be destroyed at any
 * moment, and an X error with no handler would end this process.
 */
export function ignoringErrors<Result>(display: Pointer, work: () => Result): Result {
  const handler = callC(
    'void *Tk_CreateErrorHandler(void *, int, int, int, void *, void *)',
    ...[display, -1, -1, -1, null, null],
  );
  try {
    return work();
  } finally {
    callC('void Tk_DeleteErrorHandler(void *)', handler);
  }
}
