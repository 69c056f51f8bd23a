// Dead keys and the Compose key work from a table, which Xlib parses three times as Tk opens a
// display. That is a fifth of a launch, and Xlib caches nothing for root. So Tk starts with an
// empty table (see Compose(5)), and gets the real one when the user first comes to type.
import koffi from 'koffi';
import type { Interp } from './interp';
import type { Pointer } from './library';
import { callC, readPointers } from './library';
import { windowRecord } from './window-record';

const TYPING_CLASSES = ['Entry', 'TEntry', 'Spinbox', 'TCombobox'];
/** From this release of 8.6 on, Tk is known to replace an input method that has gone. */
const FIRST_PATCH_LEVEL = 13;

/** Every window of a process is on the same display, and so shares one input method. */
let table: 'unopened' | 'empty' | 'real' = 'unopened';

function canPostpone(interp: Interp): boolean {
  // An input method that is a server, such as IBus, does its own composing.
  const hasServer = /@im=(?!(none|local)?(@|$))/.test(process.env.XMODIFIERS ?? '');
  return !hasServer && Number(interp.call('info', 'patchlevel').split('.')[2]) >= FIRST_PATCH_LEVEL;
}

function withEmptyTable(loadTk: () => void): void {
  const { XCOMPOSEFILE } = process.env;
  process.env.XCOMPOSEFILE = '/dev/null';
  try {
    loadTk();
  } finally {
    if (XCOMPOSEFILE === undefined) delete process.env.XCOMPOSEFILE;
    else process.env.XCOMPOSEFILE = XCOMPOSEFILE;
  }
}

/** Tells Tk that its input method has gone, as Xlib does when a server ends. Tk opens another. */
function replaceInputMethod(context: Pointer): void {
  const method = callC('void *XIMOfIC(void *)', context);
  const found: Pointer[] = [0n];
  callC(
    'void *XGetIMValues(void *, const char *, ...)',
    ...[method, 'destroyCallback', koffi.out('void **'), found, 'void *', null],
  );
  const [data, onDestroy] = readPointers(found[0], 2);
  callC('int XFree(void *)', found[0]);
  // The old one is left open: Tk's other windows point into it until their next event.
  koffi.call(onDestroy, koffi.proto('void', ['void *', 'void *', 'void *']), method, data, null);
}

function loadRealTable(interp: Interp, entry: string): void {
  if (table !== 'empty') return;
  const { inputContext } = windowRecord(interp.handle, entry);
  if (!inputContext) return;
  table = 'real';
  replaceInputMethod(inputContext);
  // Tk gives the entry a new context at its next event, which must come before the first key.
  interp.call('event', 'generate', entry, '<FocusIn>');
}

export function postponingCompose(interp: Interp, loadTk: () => void): void {
  if (table === 'unopened' && canPostpone(interp)) {
    withEmptyTable(loadTk);
    table = 'empty';
  } else loadTk();
  if (table !== 'empty') return;
  const onFocus = interp.createCommand((entry: string) => loadRealTable(interp, entry));
  for (const name of TYPING_CLASSES) interp.call('bind', name, '<FocusIn>', `+${onFocus} %W`);
}
