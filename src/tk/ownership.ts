// Ties a dialog to the window that it belongs to, which may be another application's.
import { callC } from './library';
import { wrapperOf } from './managed-window';
import type { Widget } from './widget';
import { windowRecord } from './window-record';

/** Both must have their wrappers, which Tk makes when a window is given a type or is mapped. */
export function markTransient(dialog: Widget, owner: Widget): void {
  if (dialog.interp === owner.interp) {
    dialog.interp.call('wm', 'transient', dialog.path, owner.path);
    return;
  }
  const { display } = windowRecord(dialog.interp.handle, dialog.path);
  callC(
    'int XSetTransientForHint(void *, ulong, ulong)',
    ...[display, wrapperOf(dialog), wrapperOf(owner)],
  );
}

/**
 * Returns the keyboard focus to the owner when a focused dialog closes. That happens before the dialog's X
 * window is destroyed, so that the window manager does not pick another window.
 */
export function returnKeysOnClosing(dialog: Widget, owner: Widget): void {
  let hasKeys = false;
  dialog.bind('<FocusIn>', () => void (hasKeys = true));
  dialog.bind('<FocusOut>', () => void (hasKeys = false));
  dialog.onDestroy(() => {
    const { interp, path } = owner;
    if (!hasKeys || !owner.exists || interp.call('winfo', 'viewable', path) !== '1') return;
    interp.call('focus', '-force', interp.call('focus', '-lastfor', path));
  });
}
