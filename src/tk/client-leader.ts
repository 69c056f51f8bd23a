// The properties that tie a window to a session manager's client (ICCCM, section 5.1).
import type { Toplevel } from './containers';
import { callC } from './library';
import { wrapperOf } from './managed-window';
import { windowRecord } from './window-record';
import { internAtom } from './xlib';

const XA_STRING = 31;
const XA_WINDOW = 33;
const REPLACE = 0;

/**
 * Sets the window's session client ID, or removes it if `id` is undefined. The window must already have its
 * wrapper: see managed-window.ts.
 */
export function setSessionClient(window: Toplevel, id: string | undefined): void {
  const { interp, path } = window;
  const { display } = windowRecord(interp.handle, path);
  const wrapper = BigInt(wrapperOf(window));
  const set = (name: string, value: Buffer | BigUint64Array): unknown =>
    callC(
      'int XChangeProperty(void *, ulong, ulong, ulong, int, int, const void *, int)',
      display,
      wrapper,
      internAtom(display, name),
      ...(value instanceof BigUint64Array ? [XA_WINDOW, 32] : [XA_STRING, 8]),
      REPLACE,
      value,
      value.length,
    );
  if (id === undefined) {
    const property = internAtom(display, 'SM_CLIENT_ID');
    callC('int XDeleteProperty(void *, ulong, ulong)', display, wrapper, property);
    return;
  }
  set('WM_CLIENT_LEADER', BigUint64Array.of(wrapper));
  set('WM_WINDOW_ROLE', Buffer.from('main'));
  set('SM_CLIENT_ID', Buffer.from(id, 'latin1'));
}
