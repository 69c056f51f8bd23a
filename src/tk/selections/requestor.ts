// The window of a program that has asked for a selection, with the Xlib calls that answer it.
import koffi from 'koffi';
import { type Pointer, callC } from '../library';
import { ignoringErrors, internAtom, readNumbers } from '../xlib';

export const PROPERTY_NOTIFY = 28;
export const SELECTION_REQUEST = 30;
export const SELECTION_NOTIFY = 31;
export const X_EVENT_BYTES = 192;

const PROPERTY_CHANGE_MASK = 1 << 22;
const REPLACE = 0;

/** The fields of each structure, as declared in Xlib.h. */
const EVENT_HEAD = { type: 'int', serial: 'ulong', sent: 'int', display: 'void *' } as const;
const CONVERSION = {
  requestor: 'ulong',
  selection: 'ulong',
  target: 'ulong',
  property: 'ulong',
  time: 'ulong',
} as const;
const REQUEST = koffi.struct({ ...EVENT_HEAD, owner: 'ulong', ...CONVERSION });
const NOTICE = koffi.struct({ ...EVENT_HEAD, ...CONVERSION });
const PROPERTY_CHANGE = koffi.struct({
  ...EVENT_HEAD,
  window: 'ulong',
  property: 'ulong',
  time: 'ulong',
  state: 'int',
});
const WINDOW_ATTRIBUTES = koffi.struct({
  geometry: 'int [6]',
  visual: 'void *',
  root: 'ulong',
  classAndGravities: 'int [4]',
  backing: 'ulong [2]',
  saveUnder: 'int',
  colormap: 'ulong',
  mapping: 'int [2]',
  allEvents: 'long',
  ourEvents: 'long',
  unpropagatedEvents: 'long',
  overrideRedirect: 'int',
  screen: 'void *',
});

export interface SelectionRequest extends Record<keyof typeof CONVERSION | 'owner', number> {
  readonly display: Pointer;
}

export interface PropertyChange {
  readonly window: number;
  readonly property: number;
  readonly state: number;
}

export function readRequest(event: Pointer): SelectionRequest {
  return koffi.decode(event, REQUEST) as SelectionRequest;
}

export function readPropertyChange(event: Pointer): PropertyChange {
  return koffi.decode(event, PROPERTY_CHANGE) as PropertyChange;
}

export class Requestor {
  constructor(
    private readonly display: Pointer,
    readonly window: number,
  ) {}

  atom(name: string): number {
    return internAtom(this.display, name);
  }

  setBytes(property: number, type: number, bytes: Buffer): void {
    this.call(
      'int XChangeProperty(void *, ulong, ulong, ulong, int, int, const void *, int)',
      ...[property, type, 8, REPLACE, bytes, bytes.length],
    );
  }

  setNumbers(property: number, type: number, numbers: readonly number[]): void {
    this.call(
      'int XChangeProperty(void *, ulong, ulong, ulong, int, int, const ulong *, int)',
      ...[property, type, 32, REPLACE, numbers, numbers.length],
    );
  }

  /** Returns the property's numbers, or an empty list if it holds anything else. */
  getNumbers(property: number): number[] {
    return ignoringErrors(this.display, () => readNumbers(this.display, this.window, property));
  }

  /**
   * Subscribes to property changes, keeping the existing event mask: Tk also listens to a window that `-use`
   * names.
   */
  watchProperties(): void {
    const attributes = Buffer.alloc(koffi.sizeof(WINDOW_ATTRIBUTES));
    this.call('int XGetWindowAttributes(void *, ulong, void *)', attributes);
    const { ourEvents } = koffi.decode(attributes, WINDOW_ATTRIBUTES) as { ourEvents: number };
    this.call('int XSelectInput(void *, ulong, long)', ourEvents | PROPERTY_CHANGE_MASK);
  }

  /** Tells the requestor which property holds the answer. Property 0 is a refusal. */
  notify(request: SelectionRequest, property: number): void {
    const notice = Buffer.alloc(X_EVENT_BYTES);
    koffi.encode(notice, NOTICE, { ...request, type: SELECTION_NOTIFY, property });
    this.call('int XSendEvent(void *, ulong, int, long, void *)', 0, 0, notice);
  }

  /** Calls an Xlib function on the window, which may have been destroyed already. */
  private call(declaration: string, ...args: unknown[]): void {
    ignoringErrors(this.display, () => callC(declaration, this.display, this.window, ...args));
  }
}
