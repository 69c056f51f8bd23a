// Tk wraps each top-level window in another, which is the one that the window manager knows.
import koffi from 'koffi';
import { type Pointer, callC } from './library';
import type { Widget } from './widget';
import { windowRecord } from './window-record';
import { ignoringErrors, internAtom, readNumbers, rootWindow, setTransientFor } from './xlib';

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

/** Makes the windows of another process dialogs of `parent`. Returns whether it has any yet. */
export function attachWindowsOf(parent: Widget, pid: number): boolean {
  const owner = parent.exists ? managedWindowId(parent) : undefined;
  if (owner === undefined) return false;
  const { display } = windowRecord(parent.interp.handle, parent.path);
  const read = (window: number, name: string): number[] =>
    readNumbers(display, window, internAtom(display, name));
  return ignoringErrors(display, () => {
    const windows = read(rootWindow(display), '_NET_CLIENT_LIST').filter(
      (window) => read(window, '_NET_WM_PID')[0] === pid,
    );
    for (const window of windows) setTransientFor(display, window, owner);
    callC('int XSync(void *, int)', display, 0);
    return windows.length > 0;
  });
}
