// Tk sends a long selection in pieces of 4000 bytes, and ruins a character beyond the BMP that lies
// across the end of one. So a request for such text is answered here, before Tk sees it.
import koffi from 'koffi';
import type { Pointer } from './library';
import { callC, registerCallback } from './library';

const SELECTION_REQUEST = 30;
const SELECTION_NOTIFY = 31;
const [REPLACE, APPEND] = [0, 2];
/** Every X server takes a request of this size. */
const BYTES_PER_REQUEST = 200_000;
const X_EVENT_BYTES = 192;

/** The fields of XSelectionRequestEvent and XSelectionEvent, as Xlib.h has them. */
const HEAD = { type: 'int', serial: 'ulong', sent: 'int', display: 'void *' } as const;
const TRANSFER = {
  requestor: 'ulong',
  selection: 'ulong',
  target: 'ulong',
  property: 'ulong',
  time: 'ulong',
} as const;

interface Request extends Record<keyof typeof TRANSFER | 'owner', number> {
  readonly display: Pointer;
}

/** The text of a selection, if it is one that the caller has put there. */
export type TextSource = (selection: string, ownerWindow: number) => string | undefined;

export function hasEmoji(text: string): boolean {
  return /[\ud800-\udbff]/.test(text);
}

function answer(request: Request, text: string): void {
  const { display, requestor, property, target } = request;
  // The requestor may be gone, and an X error would end the process.
  const guard = callC(
    'void *Tk_CreateErrorHandler(void *, int, int, int, void *, void *)',
    display,
    -1,
    -1,
    -1,
    null,
    null,
  );
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += BYTES_PER_REQUEST) {
    const part = bytes.subarray(at, at + BYTES_PER_REQUEST);
    const mode = at === 0 ? REPLACE : APPEND;
    callC(
      'int XChangeProperty(void *, ulong, ulong, ulong, int, int, void *, int)',
      display,
      requestor,
      property,
      target,
      8,
      mode,
      part,
      part.length,
    );
  }
  const notice = Buffer.alloc(X_EVENT_BYTES);
  koffi.encode(notice, koffi.struct({ ...HEAD, ...TRANSFER }), {
    ...request,
    type: SELECTION_NOTIFY,
  });
  callC('int XSendEvent(void *, ulong, int, long, void *)', display, requestor, 0, 0, notice);
  callC('void Tk_DeleteErrorHandler(void *)', guard);
}

const REQUEST = koffi.struct({ ...HEAD, owner: 'ulong', ...TRANSFER });

let textOf: TextSource | undefined;

function onEvent(_data: Pointer, event: Pointer): number {
  if (koffi.decode(event, 'int') !== SELECTION_REQUEST) return 0;
  const request = koffi.decode(event, REQUEST) as Request;
  const nameOf = (atom: number): string =>
    callC<string>('str! XGetAtomName(void *, ulong)', request.display, atom);
  if (request.property === 0 || nameOf(request.target) !== 'UTF8_STRING') return 0;
  const text = textOf?.(nameOf(request.selection), request.owner);
  if (text === undefined || !hasEmoji(text)) return 0;
  answer(request, text);
  return 1;
}

const handler = registerCallback(onEvent, 'int', ['void *', 'void *']);

export function guardEmojiTransfers(source: TextSource): void {
  if (!textOf) callC('void Tk_CreateGenericHandler(void *, void *)', handler, null);
  textOf = source;
}
