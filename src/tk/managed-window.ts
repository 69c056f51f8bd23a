// Tk wraps each top-level window in another, which is the one that the window manager knows.
import type { Toplevel } from './containers';
import { callC } from './library';
import { windowRecord } from './window-record';

/** The X window that another program's dialog can belong to. There is none while it is not shown. */
export function managedWindowId({ interp, path }: Toplevel): number | undefined {
  if (interp.call('winfo', 'viewable', path) !== '1') return undefined;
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
  return parent[0] || undefined;
}
