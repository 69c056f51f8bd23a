// Runs Tcl's event loop and Node's together, with no polling. Tcl does the waiting, and is woken
// by Node's own epoll descriptor or by a timer set to Node's next deadline.
import { type Pointer, callC, nodeLoop, registerCallback, tclLibrary } from './library';

const TCL_DONT_WAIT = 2;
const TCL_READABLE = 2;
/** Tcl's events are handled for at most this long in one turn, so that a flood of them cannot starve Node. */
const LONGEST_DRAIN_SECONDS = 0.02;

let users = 0;
let pauses = 0;
let running = false;
let startTurn: (() => void) | undefined;

const readers = new Map<number, () => void>();
let onReadable: Pointer | undefined;

function isWanted(): boolean {
  return users > 0 && pauses === 0;
}

function createLoop(): () => void {
  const tcl = tclLibrary();
  const node = nodeLoop();
  const wake = registerCallback(() => tcl.deleteFileHandler(node.fd));
  const { port1: receiver, port2: sender } = new MessageChannel();

  function drain(): boolean {
    const deadline = process.uptime() + LONGEST_DRAIN_SECONDS;
    let ran = false;
    while (pauses === 0 && process.uptime() < deadline && tcl.doOneEvent(TCL_DONT_WAIT) !== 0)
      ran = true;
    return ran;
  }

  function waitForEither(): void {
    const timeout = node.timeout();
    if (timeout === 0) return;
    tcl.createFileHandler(node.fd, TCL_READABLE, wake, null);
    const timer = timeout > 0 ? tcl.createTimer(timeout, wake, null) : undefined;
    tcl.doOneEvent(0);
    tcl.deleteFileHandler(node.fd);
    if (timer !== undefined) tcl.deleteTimer(timer);
  }

  // A turn starts from a message because, inside an immediate, libuv reports a timeout of 0.
  function scheduleTurn(): void {
    receiver.ref();
    setImmediate(() => sender.postMessage(undefined));
  }

  receiver.on('message', () => {
    try {
      if (!drain() && isWanted()) waitForEither();
    } finally {
      running = isWanted();
      if (running) scheduleTurn();
      else receiver.unref();
    }
  });
  return scheduleTurn;
}

function start(): void {
  if (!running) (startTurn ??= createLoop())();
  running = true;
}

/** Keeps both loops running until the returned function is called. */
export function holdEventLoop(): () => void {
  users++;
  start();
  return (): void => void users--;
}

/** Suspends Tcl's events until the returned function is called. No window is mapped or drawn meanwhile. */
export function pauseTclEvents(): () => void {
  pauses++;
  return (): void => {
    pauses--;
    start();
  };
}

function stopReading(fd: number): void {
  readers.delete(fd);
  tclLibrary().deleteFileHandler(fd);
}

/**
 * Calls `listener` once, when `fd` can be read. The returned function cancels that, and must be
 * called before `fd` is closed. The first use must not be inside a callback from Tcl.
 */
export function onceReadable(fd: number, listener: () => void): () => void {
  onReadable ??= registerCallback(
    (ready: number) => {
      const reader = readers.get(ready);
      stopReading(ready);
      reader?.();
    },
    'void',
    ['intptr_t'],
  );
  readers.set(fd, listener);
  callC('void Tcl_CreateFileHandler(int, int, void *, intptr_t)', fd, TCL_READABLE, onReadable, fd);
  return (): void => {
    if (readers.get(fd) === listener) stopReading(fd);
  };
}
