// Ties a dialog to its owner window, which may belong to another application.
import { wrapperOf } from './managed-window';
import type { Widget } from './widget';
import { windowRecord } from './window-record';
import { setTransientFor } from './xlib';

/**
 * Sets WM_TRANSIENT_FOR. Both windows must already have their wrappers, which Tk makes when a window is given
 * a type or is mapped.
 */
export function markTransient(dialog: Widget, owner: Widget): void {
  if (dialog.interp === owner.interp) {
    dialog.interp.call('wm', 'transient', dialog.path, owner.path);
    return;
  }
  const { display } = windowRecord(dialog.interp.handle, dialog.path);
  setTransientFor(display, wrapperOf(dialog), wrapperOf(owner));
}

/**
 * Returns the keyboard focus to the owner when a focused dialog closes. That happens before the dialog's X
 * window is destroyed, so that the window manager does not pick another window.
 */
export function restoreFocusOnClose(dialog: Widget, owner: Widget): void {
  let hasFocus = false;
  dialog.bind('<FocusIn>', () => void (hasFocus = true));
  dialog.bind('<FocusOut>', () => void (hasFocus = false));
  dialog.onDestroy(() => {
    const { interp, path } = owner;
    if (!hasFocus || !owner.exists || interp.call('winfo', 'viewable', path) !== '1') return;
    interp.call('focus', '-force', interp.call('focus', '-lastfor', path));
  });
}
