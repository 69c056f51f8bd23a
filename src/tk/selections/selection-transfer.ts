// Sends the text of PRIMARY and CLIPBOARD to other programs, by the ICCCM's rules. Tk owns the selections and
// holds their text, but it would send that in pieces of 4000 bytes, and corrupt any character beyond the BMP
// that straddles two pieces. So requests are answered before Tk sees them.
import koffi from 'koffi';
import { handOverClipboard } from './clipboard-manager';
import { type Interp, TclError } from '../interp';
import { type Pointer, callC, registerCallback } from '../library';
import {
  type PropertyChange,
  type SelectionRequest,
  PROPERTY_NOTIFY,
  Requestor,
  SELECTION_REQUEST,
  readPropertyChange,
  readRequest,
} from './requestor';
import type { Widget } from '../widget';
import { windowRecord } from '../window-record';
import { selectionOwner } from '../xlib';

const PROPERTY_DELETED = 1;

const SELECTIONS = ['PRIMARY', 'CLIPBOARD'];
/**
 * The targets handled here. TK_APPLICATION is refused for CLIPBOARD, since Tk would read it from a window
 * that may have closed.
 */
const TARGETS = ['UTF8_STRING', 'STRING', 'MULTIPLE', 'TK_APPLICATION'];

/** Longer text goes in pieces of this size (INCR), which every X server takes in one request. */
const PIECE_BYTES = 200_000;
/** A transfer is dropped when the requestor has taken nothing for this long. */
const TRANSFER_TIMEOUT_MS = 60_000;

interface Transfer {
  readonly requestor: Requestor;
  readonly type: number;
  readonly timeout: NodeJS.Timeout;
  rest: Buffer;
}

const transfers = new Map<string, Transfer>();
/** Selections belong to the display, so any open window can read what another has put there. */
const openInterps = new Set<Interp>();

function keyOf(window: number, property: number): string {
  return `${window} ${property}`;
}

function endTransfer(key: string): void {
  clearTimeout(transfers.get(key)?.timeout);
  transfers.delete(key);
}

function send(requestor: Requestor, property: number, type: number, bytes: Buffer): void {
  const key = keyOf(requestor.window, property);
  endTransfer(key);
  if (bytes.length <= PIECE_BYTES) return requestor.setBytes(property, type, bytes);
  const timeout = setTimeout(endTransfer, TRANSFER_TIMEOUT_MS, key).unref();
  transfers.set(key, { requestor, type, timeout, rest: bytes });
  requestor.watchProperties();
  requestor.setNumbers(property, requestor.atom('INCR'), [bytes.length]);
}

/** The requestor asks for each piece by deleting the one before. An empty piece is the last. */
function continueTransfer({ window, property, state }: PropertyChange): boolean {
  const key = keyOf(window, property);
  const transfer = transfers.get(key);
  if (!transfer || state !== PROPERTY_DELETED) return false;
  const piece = transfer.rest.subarray(0, PIECE_BYTES);
  transfer.rest = transfer.rest.subarray(piece.length);
  transfer.requestor.setBytes(property, transfer.type, piece);
  if (piece.length === 0) endTransfer(key);
  else transfer.timeout.refresh();
  return true;
}

function readSelection(selection: string, type: string): string | undefined {
  const [interp] = openInterps;
  try {
    return interp?.call('selection', 'get', '-selection', selection, '-type', type);
  } catch (error) {
    if (error instanceof TclError) return undefined;
    throw error;
  }
}

/** Sends the selection as the target's type of text. Returns false if it has no such text. */
function convert(
  requestor: Requestor,
  selection: string,
  target: number,
  property: number,
): boolean {
  const type = ['UTF8_STRING', 'STRING'].find((name: string) => requestor.atom(name) === target);
  const text = type && readSelection(selection, type);
  if (text === undefined) return false;
  const bytes =
    type === 'STRING'
      ? Buffer.from(text.replace(/[^\0-\xff]/gu, '?'), 'latin1')
      : Buffer.from(text);
  send(requestor, property, target, bytes);
  return true;
}

/**
 * Answers a MULTIPLE request, whose property lists pairs of target and property. A failed pair gets property
 * 0.
 */
function convertSeveral(requestor: Requestor, selection: string, property: number): boolean {
  const pairs = requestor.getNumbers(property);
  if (pairs.length === 0) return false;
  for (let at = 1; at < pairs.length; at += 2) {
    if (pairs[at] !== 0 && !convert(requestor, selection, pairs[at - 1], pairs[at])) pairs[at] = 0;
  }
  requestor.setNumbers(property, requestor.atom('ATOM_PAIR'), pairs);
  return true;
}

/** Returns false for a request that is left to Tk, such as TARGETS. */
function answer(request: SelectionRequest): boolean {
  const requestor = new Requestor(request.display, request.requestor);
  const selection = SELECTIONS.find((name: string) => requestor.atom(name) === request.selection);
  const target = TARGETS.find((name: string) => requestor.atom(name) === request.target);
  if (!selection || !target) return false;
  if (target === 'TK_APPLICATION' && selection !== 'CLIPBOARD') return false;
  // Obsolete clients name no property, and the ICCCM says to use the target instead.
  const property = request.property || request.target;
  // If another program has taken the selection since the request, Tk would wait for the new owner's text.
  const owner = selectionOwner(request.display, request.selection);
  const isConverted =
    owner === request.owner &&
    (target === 'MULTIPLE'
      ? convertSeveral(requestor, selection, property)
      : convert(requestor, selection, request.target, property));
  requestor.notify(request, isConverted ? property : 0);
  return true;
}

/** Returns 1 if the event was handled here, so that Tk skips it. */
function onEvent(_data: Pointer, event: Pointer): number {
  const type = koffi.decode(event, 'int') as number;
  if (type === SELECTION_REQUEST) return Number(answer(readRequest(event)));
  if (type !== PROPERTY_NOTIFY || transfers.size === 0) return 0;
  return Number(continueTransfer(readPropertyChange(event)));
}

const handler = registerCallback(onEvent, 'int', ['void *', 'void *']);

/** Serves everything that is selected or copied in an application, including in its entries. */
export function serveSelections(root: Widget): void {
  // Starting an application can make Tk forget its generic handlers. Deleting first avoids a duplicate.
  callC('void Tk_DeleteGenericHandler(void *, void *)', handler, null);
  callC('void Tk_CreateGenericHandler(void *, void *)', handler, null);
  openInterps.add(root.interp);
  // The display is looked up now, since Tk cannot find a main window that is being destroyed.
  const { display } = windowRecord(root.interp.handle, root.path);
  root.onDestroy(() => {
    if (openInterps.size === 1) handOverClipboard(display);
    openInterps.delete(root.interp);
  });
}
