// What Tk knows of a window and tells only to C: the first fields of Tk_FakeWin in tk.h.
import koffi from 'koffi';
import type { TypeObject } from 'koffi';
import type { Pointer } from './library';
import { callC } from './library';

export interface WindowRecord {
  readonly handle: Pointer;
  readonly display: Pointer;
  readonly visual: Pointer;
  readonly depth: number;
  /** Xlib's XIC. A window gets it with its first event. */
  readonly inputContext: Pointer | null;
}

function layout(): TypeObject {
  const changes = koffi.struct({ box: 'int [5]', sibling: 'ulong', stackMode: 'int' });
  const attributes = koffi.struct({
    background: 'ulong [4]',
    gravities: 'int [3]',
    backing: 'ulong [2]',
    saveUnder: 'int',
    eventMasks: 'long [2]',
    overrideRedirect: 'int',
    colormapAndCursor: 'ulong [2]',
  });
  return koffi.struct({
    display: 'void *',
    displayRecord: 'void *',
    screen: 'int',
    visual: 'void *',
    depth: 'int',
    id: 'ulong',
    relativesAndNames: koffi.array('void *', 8),
    changes,
    dirtyChanges: 'uint',
    attributes,
    dirtyAttributes: 'ulong',
    flags: 'uint',
    handlers: 'void *',
    inputContext: 'void *',
  });
}

export function windowRecord(interp: Pointer, path: string): WindowRecord {
  const main = callC('void *Tk_MainWindow(void *)', interp);
  const handle = callC('void *Tk_NameToWindow(void *, const char *, void *)', interp, path, main);
  return { ...(koffi.decode(handle, layout()) as WindowRecord), handle };
}
