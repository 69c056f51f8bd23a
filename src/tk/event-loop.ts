// Runs Tcl's event loop and Node's together, with no polling. Tcl does the waiting, and is woken
// by Node's own epoll descriptor or by a timer set to Node's next deadline.
import { nodeLoop, registerCallback, tclLibrary } from './library';

const TCL_DONT_WAIT = 2;
const TCL_READABLE = 2;
/** A flood of X events must not starve Node. */
const LONGEST_DRAIN_SECONDS = 0.02;

let users = 0;
let running = false;
let startTurn: (() => void) | undefined;

function createLoop(): () => void {
  const tcl = tclLibrary();
  const node = nodeLoop();
  const wake = registerCallback(() => tcl.deleteFileHandler(node.fd));
  const { port1: receiver, port2: sender } = new MessageChannel();

  function drain(): boolean {
    const deadline = process.uptime() + LONGEST_DRAIN_SECONDS;
    let ran = false;
    while (process.uptime() < deadline && tcl.doOneEvent(TCL_DONT_WAIT) !== 0) ran = true;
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
      if (!drain() && users > 0) waitForEither();
    } finally {
      running = users > 0;
      if (running) scheduleTurn();
      else receiver.unref();
    }
  });
  return scheduleTurn;
}

/** Keeps both loops running until the returned function is called. */
export function holdEventLoop(): () => void {
  users++;
  if (!running) (startTurn ??= createLoop())();
  running = true;
  return (): void => void users--;
}
