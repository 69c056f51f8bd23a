// A clipboard manager: node clipboard-manager.mjs FILE. It asks as GNOME's and Xfce's do, with
// MULTIPLE, and writes the UTF-8 that it gets to FILE. With no FILE it never answers.
import { Buffer } from 'node:buffer';
import { writeFileSync, writeSync } from 'node:fs';
import koffi from 'koffi';

const [PROPERTY_NOTIFY, SELECTION_REQUEST, SELECTION_NOTIFY] = [28, 30, 31];
const x11 = koffi.load('libX11.so.6');
const display = x11.func('void *XOpenDisplay(void *)')(null);
const call = (declaration, ...args) => x11.func(declaration)(display, ...args);
const atom = (name) => call('ulong XInternAtom(void *, const char *, int)', name, 0);
const HEAD = { type: 'int', serial: 'ulong', sent: 'int', display: 'void *' };
const TAIL = {
  requestor: 'ulong',
  selection: 'ulong',
  target: 'ulong',
  property: 'ulong',
  time: 'ulong',
};
const REQUEST = koffi.struct({ ...HEAD, owner: 'ulong', ...TAIL });
const NOTICE = koffi.struct({ ...HEAD, ...TAIL });
const CHANGE = koffi.struct({
  ...HEAD,
  window: 'ulong',
  property: 'ulong',
  time: 'ulong',
  state: 'int',
});

function next(type, layout) {
  const event = Buffer.alloc(192);
  do call('int XNextEvent(void *, void *)', event);
  while (koffi.decode(event, 'int') !== type);
  return koffi.decode(event, layout);
}

/** Reads a property and deletes it. */
function take(from, property) {
  const [type, format, count, data] = [[0], [0], [0], [null]];
  call(
    'int XGetWindowProperty(void *, ulong, ulong, long, long, int, ulong, _Out_ ulong *, _Out_ int *, _Out_ ulong *, _Out_ ulong *, _Out_ void **)',
    ...[from, property, 0, 1 << 24, 1, 0, type, format, count, [0], data],
  );
  const items = count[0]
    ? koffi.decode(data[0], format[0] === 32 ? 'ulong' : 'uint8', count[0])
    : [];
  return { type: type[0], items };
}

function receive(property) {
  const first = take(window, property);
  if (first.type !== atom('INCR')) return Buffer.from(first.items);
  const pieces = [];
  while (pieces.at(-1)?.length !== 0) {
    const change = next(PROPERTY_NOTIFY, CHANGE);
    if (change.property === property && change.state === 0)
      pieces.push(Buffer.from(take(window, property).items));
  }
  return Buffer.concat(pieces);
}

const window = call(
  'ulong XCreateSimpleWindow(void *, ulong, int, int, uint, uint, uint, ulong, ulong)',
  ...[call('ulong XDefaultRootWindow(void *)'), 0, 0, 1, 1, 0, 0, 0],
);
call('int XSelectInput(void *, ulong, long)', window, 1 << 22);
call('int XSetSelectionOwner(void *, ulong, ulong, ulong)', atom('CLIPBOARD_MANAGER'), window, 0);
call('int XSync(void *, int)', 0);
writeSync(1, 'ready\n');

for (;;) {
  const request = next(SELECTION_REQUEST, REQUEST);
  if (request.target !== atom('SAVE_TARGETS')) continue;
  writeSync(1, 'asked\n');
  if (!process.argv[2]) continue;
  const pairs = Array.from(take(request.requestor, request.property).items).flatMap((target) => [
    target,
    target,
  ]);
  call(
    'int XChangeProperty(void *, ulong, ulong, ulong, int, int, const ulong *, int)',
    ...[window, atom('MULTIPLE'), atom('ATOM_PAIR'), 32, 0, pairs, pairs.length],
  );
  call(
    'int XConvertSelection(void *, ulong, ulong, ulong, ulong, ulong)',
    ...[atom('CLIPBOARD'), atom('MULTIPLE'), atom('MULTIPLE'), window, 0],
  );
  next(SELECTION_NOTIFY, NOTICE);
  writeFileSync(process.argv[2], receive(atom('UTF8_STRING')));
  const notice = Buffer.alloc(192);
  koffi.encode(notice, NOTICE, { ...request, type: SELECTION_NOTIFY });
  call('int XSendEvent(void *, ulong, int, long, void *)', request.requestor, 0, 0, notice);
}
