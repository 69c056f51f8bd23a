// Tk wraps each top-level window in another, which is the one that the window manager knows.
import koffi from 'koffi';
import { type Pointer, callC } from './library';
import type { Widget } from './widget';
import { windowRecord } from './window-record';

/** XUrgencyHint, a bit of the `flags` field that comes first in XWMHints. */
const URGENCY = 1 << 8;

/** Returns the X ID of a window's wrapper, which exists once the window has been mapped or leads a group. */
export function wrapperOf({ interp, path }: Widget): number {
  const { display } = windowRecord(interp.handle, path);
  const root = [0];
  const parent = [0];
  const children = [null];
  callC(
    'int XQueryTree(void *, ulong, _Out_ ulong *, _Out_ ulong *, _Out_ void **, _Out_ uint *)',
    display,
    Number(interp.call('winfo', 'id', path)),
    root,
    parent,
    children,
    [0],
  );
  if (children[0]) callC('int XFree(void *)', children[0]);
  return parent[0];
}

/**
 * Returns the X ID that another program's dialog can attach to, or undefined while the window is not shown.
 */
export function managedWindowId(window: Widget): number | undefined {
  const isShown = window.interp.call('winfo', 'viewable', window.path) === '1';
  return (isShown && wrapperOf(window)) || undefined;
}

/** Sets or clears the urgency hint (ICCCM, section 4.1.2.4). Tk drops it whenever it writes WM_HINTS. */
export function setUrgency(window: Widget, isUrgent: boolean): void {
  const { display } = windowRecord(window.interp.handle, window.path);
  const wrapper = wrapperOf(window);
  const hints = callC<Pointer | null>('void *XGetWMHints(void *, ulong)', display, wrapper);
  if (!hints) return;
  const flags = Number(koffi.decode(hints, 'long'));
  koffi.encode(hints, 'long', isUrgent ? flags | URGENCY : flags & ~URGENCY);
  callC('int XSetWMHints(void *, ulong, void *)', display, wrapper, hints);
  callC('int XFree(void *)', hints);
  callC('int XFlush(void *)', display);
}

const MOST_ITEMS = 4096;

/** Reads a property of 32-bit items, which Xlib returns as longs. A missing property gives an empty list. */
function numbersOf(display: Pointer, window: number, name: string): number[] {
  const atom = callC<number>('ulong XInternAtom(void *, const char *, int)', display, name, 0);
  const format = [0];
  const count = [0];
  const data = [null];
  callC(
    'int XGetWindowProperty(void *, ulong, ulong, long, long, int, ulong, _Out_ ulong *, _Out_ int *, _Out_ ulong *, _Out_ ulong *, _Out_ void **)',
    ...[display, window, atom, 0, MOST_ITEMS, 0, 0, [0], format, count, [0], data],
  );
  if (!data[0]) return [];
  const items = format[0] === 32 ? (koffi.decode(data[0], 'ulong', count[0]) as number[]) : [];
  callC('int XFree(void *)', data[0]);
  return Array.from(items, Number);
}

/** Makes the windows of another process dialogs of `parent`. Returns whether it has any yet. */
export function adoptWindowsOf(parent: Widget, pid: number): boolean {
  const owner = parent.exists ? managedWindowId(parent) : undefined;
  if (owner === undefined) return false;
  const { display } = windowRecord(parent.interp.handle, parent.path);
  // Another program's window may go at any moment, and an X error would end this process.
  const ignoring = callC(
    'void *Tk_CreateErrorHandler(void *, int, int, int, void *, void *)',
    ...[display, -1, -1, -1, null, null],
  );
  try {
    const root = callC<number>('ulong XDefaultRootWindow(void *)', display);
    const windows = numbersOf(display, root, '_NET_CLIENT_LIST').filter(
      (window) => numbersOf(display, window, '_NET_WM_PID')[0] === pid,
    );
    for (const window of windows)
      callC('int XSetTransientForHint(void *, ulong, ulong)', display, window, owner);
    return windows.length > 0;
  } finally {
    callC('int XSync(void *, int)', display, 0);
    callC('void Tk_DeleteErrorHandler(void *)', ignoring);
  }
}
