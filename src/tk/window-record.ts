// The fields that tk.h's macros Tk_Display, Tk_Visual and Tk_Depth read. No exported function gives them.
import koffi from 'koffi';
import { type Pointer, callC } from './library';

export interface WindowRecord {
  readonly handle: Pointer;
  readonly display: Pointer;
  readonly visual: Pointer;
  readonly depth: number;
}

/** The start of Tk_FakeWin, up to the last field that those macros read. */
const FAKE_WINDOW = koffi.struct({
  display: 'void *',
  unused: 'void *',
  screen: 'int',
  visual: 'void *',
  depth: 'int',
});

/** Returns the Tk_Window of the widget at `path`. */
export function windowHandle(interp: Pointer, path: string): Pointer {
  const main = callC('void *Tk_MainWindow(void *)', interp);
  return callC('void *Tk_NameToWindow(void *, const char *, void *)', interp, path, main);
}

export function windowRecord(interp: Pointer, path: string): WindowRecord {
  const handle = windowHandle(interp, path);
  const { display, visual, depth } = koffi.decode(handle, FAKE_WINDOW) as WindowRecord;
  return { handle, display, visual, depth };
}
