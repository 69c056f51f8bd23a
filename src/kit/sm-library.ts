// Bindings for libSM and libICE. Any call can block for ever on a stuck manager, so calls run on another
// thread. The libraries are not thread-safe, so calls run one at a time.
import { ffi } from '../system/ffi';

export type SmcConnection = bigint;

export interface ManagerHandlers {
  saveYourself(isLogOut: boolean): void;
  die(): void;
}

export interface Registration {
  readonly connection: SmcConnection;
  readonly id: string;
  readonly vendor: string;
  /** This descriptor is readable when the manager has sent something, or has gone. */
  readonly fd: number;
}

/** A list is a LISTofARRAY8, and a string an ARRAY8. */
export type Properties = Readonly<Record<string, string | readonly string[]>>;

/**
 * A connection's state. A `failed` one must still be closed, while libICE has already freed a `closed` one.
 */
export type ConnectionState = 'open' | 'failed' | 'closed';

const STATE_BY_STATUS: readonly ConnectionState[] = ['open', 'failed', 'closed'];
const ALL_CALLBACKS = 0b1111;
const F_SETFD = 2;
const FD_CLOEXEC = 1;
const ERROR_BYTES = 256;

const koffi = ffi();
const ice = koffi.load('libICE.so.6');
const sm = koffi.load('libSM.so.6');

koffi.struct('SmPropValue', { length: 'int', value: 'const char *' });
koffi.struct('SmProp', {
  name: 'const char *',
  type: 'const char *',
  count: 'int',
  values: 'SmPropValue *',
});

const openConnection = sm.func(
  'void *SmcOpenConnection(void *, intptr_t, int, int, ulong, void *, const char *, _Out_ const char **, int, void *)',
);
const closeConnection = sm.func('int SmcCloseConnection(void *, int, void *)');
const setPropertyList = sm.func('void SmcSetProperties(void *, int, SmProp **)');
const saveDone = sm.func('void SmcSaveYourselfDone(void *, int)');
const iceConnectionOf = sm.func('void *SmcGetIceConnection(void *)');
const vendorOf = sm.func('const char *SmcVendor(void *)');
const descriptorOf = ice.func('int IceConnectionNumber(void *)');
const processMessage = ice.func('int IceProcessMessages(void *, void *, void *)');
const fcntl = koffi.load(null).func('int fcntl(int, int, int)');

function callback(run: (...args: never[]) => unknown, parameters: string[] = []): bigint {
  return koffi.register(run, koffi.pointer(koffi.proto('void', parameters)));
}

const clients = new Map<SmcConnection, ManagerHandlers>();
const ignore = callback(() => undefined);
const onSaveYourself = callback(
  (connection: SmcConnection, _data: unknown, _type: number, shutdown: number) =>
    clients.get(connection)?.saveYourself(shutdown !== 0),
  ['void *', 'void *', 'int', 'int'],
);
const onDie = callback((connection: SmcConnection) => clients.get(connection)?.die(), ['void *']);
/** An SmcCallbacks structure: each function is followed by its data. */
const CALLBACKS = BigUint64Array.of(onSaveYourself, 0n, onDie, 0n, ignore, 0n, ignore, 0n);

// The default error handlers would exit the process.
ice.func('void *IceSetIOErrorHandler(void *)')(ignore);
ice.func('void *IceSetErrorHandler(void *)')(ignore);
sm.func('void *SmcSetErrorHandler(void *)')(ignore);

let lastCall: Promise<unknown> = Promise.resolve();
let lastContext = 0;

function enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = lastCall.then(work);
  lastCall = result.catch(() => undefined);
  return result;
}

function offThread<Result>(call: typeof fcntl, ...args: unknown[]): Promise<Result> {
  return new Promise((resolve: (result: Result) => void, reject: (error: Error) => void) => {
    call.async(...args, (error: Error | null, result: Result) =>
      error ? reject(error) : resolve(result),
    );
  });
}

/** Queues `work`, and skips it if the connection has been closed by its turn. */
function enqueueIfOpen<Result>(
  connection: SmcConnection,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  return enqueue(() => (clients.has(connection) ? work() : Promise.resolve(undefined)));
}

/** Returns undefined if the manager of SESSION_MANAGER is not there, or refuses. */
export function register(
  previousId: string | undefined,
  handlers: ManagerHandlers,
): Promise<Registration | undefined> {
  return enqueue(async () => {
    const id: (string | null)[] = [null];
    // Each client gets a different context, or libICE would make the clients share one socket.
    const connection = await offThread<SmcConnection | null>(
      openConnection,
      null,
      ++lastContext,
      1,
      0,
      ALL_CALLBACKS,
      CALLBACKS,
      previousId ?? null,
      id,
      ERROR_BYTES,
      Buffer.alloc(ERROR_BYTES),
    );
    if (!connection) return undefined;
    clients.set(connection, handlers);
    const fd = descriptorOf(iceConnectionOf(connection)) as number;
    // A program that inherited the socket would make the manager think that the client is still running.
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    return { connection, id: id[0] ?? '', vendor: vendorOf(connection) as string, fd };
  });
}

/** Reads one message from the manager, and calls the client's handler for it. */
export async function receive(connection: SmcConnection): Promise<ConnectionState> {
  const state = await enqueueIfOpen(connection, async () => {
    const status = await offThread<number>(processMessage, iceConnectionOf(connection), null, null);
    if (STATE_BY_STATUS[status] === 'closed') clients.delete(connection);
    return STATE_BY_STATUS[status];
  });
  return state ?? 'closed';
}

export function setProperties(connection: SmcConnection, properties: Properties): Promise<void> {
  const list = Object.entries(properties).map(([name, content]) => {
    const values = [content].flat().map((value) => ({ length: Buffer.byteLength(value), value }));
    const type = typeof content === 'string' ? 'ARRAY8' : 'LISTofARRAY8';
    return { name, type, count: values.length, values };
  });
  return enqueueIfOpen(connection, () =>
    offThread<void>(setPropertyList, connection, list.length, list),
  );
}

export function reportSaved(connection: SmcConnection): Promise<void> {
  return enqueueIfOpen(connection, () => offThread<void>(saveDone, connection, 1));
}

export function close(connection: SmcConnection): Promise<void> {
  return enqueueIfOpen(connection, () => {
    clients.delete(connection);
    return offThread<void>(closeConnection, connection, 0, null);
  });
}
