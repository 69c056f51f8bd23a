// Hands CLIPBOARD to the desktop's clipboard manager, so that it outlives the process. The exchange follows
// freedesktop.org's clipboard manager specification.
import { type Pointer, callC } from '../library';
import { internAtom, selectionOwner } from '../xlib';
import {
  PROPERTY_NOTIFY,
  Requestor,
  SELECTION_NOTIFY,
  SELECTION_REQUEST,
  X_EVENT_BYTES,
} from './requestor';

const CURRENT_TIME = 0;
/** The handover is abandoned after this much silence from the manager, or after LONGEST_HANDOVER_MS in all. */
const LONGEST_SILENCE_MS = 500;
const LONGEST_HANDOVER_MS = 3000;
const PAUSE_MS = 1;

function ownerOf(display: Pointer, selection: string): number {
  return selectionOwner(display, internAtom(display, selection));
}

/**
 * Answers the manager's requests until it has finished. Only selection events are handled, so nothing else
 * runs in a window that is closing.
 */
function serveUntilNotified(display: Pointer): void {
  const event = Buffer.alloc(X_EVENT_BYTES);
  const take = (type: number): boolean =>
    callC<number>('int XCheckTypedEvent(void *, int, void *)', display, type, event) !== 0;
  const neverChanged = new Int32Array(new SharedArrayBuffer(4));
  const start = performance.now();
  let lastHeard = start;
  while (!take(SELECTION_NOTIFY)) {
    const now = performance.now();
    if (now - start > LONGEST_HANDOVER_MS) return;
    if (take(SELECTION_REQUEST) || take(PROPERTY_NOTIFY)) {
      callC('void Tk_HandleEvent(void *)', event);
      lastHeard = performance.now();
    } else if (now - lastHeard > LONGEST_SILENCE_MS) return;
    else Atomics.wait(neverChanged, 0, 0, PAUSE_MS);
  }
}

/** Does nothing unless this process owns the clipboard and a clipboard manager is running. */
export function handOverClipboard(display: Pointer): void {
  const holder = ownerOf(display, 'CLIPBOARD');
  if (holder === 0 || !callC('void *Tk_IdToWindow(void *, ulong)', display, holder)) return;
  if (ownerOf(display, 'CLIPBOARD_MANAGER') === 0) return;
  const window = new Requestor(display, holder);
  const request = window.atom('SAVE_TARGETS');
  window.setNumbers(request, window.atom('ATOM'), [
    window.atom('UTF8_STRING'),
    window.atom('STRING'),
  ]);
  callC(
    'int XConvertSelection(void *, ulong, ulong, ulong, ulong, ulong)',
    ...[display, window.atom('CLIPBOARD_MANAGER'), request, request, holder, CURRENT_TIME],
  );
  serveUntilNotified(display);
}
