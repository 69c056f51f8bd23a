// Bindings for libSM and libICE. Any call can block for ever on a stuck manager, so calls run on another
// thread. The libraries are not thread-safe, so calls run one at a time.
import { ffi } from '../system/ffi';

export type Connection = bigint;

export interface Requests {
  saveYourself(isLogOut: boolean): void;
  die(): void;
}

export interface Registration {
  readonly connection: Connection;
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
export type Health = 'open' | 'failed' | 'closed';

const HEALTH: readonly Health[] = ['open', 'failed', 'closed'];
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

const clients = new Map<Connection, Requests>();
const ignore = callback(() => undefined);
const onSaveYourself = callback(
  (connection: Connection, _data: unknown, _type: number, shutdown: number) =>
    clients.get(connection)?.saveYourself(shutdown !== 0),
  ['void *', 'void *', 'int', 'int'],
);
const onDie = callback((connection: Connection) => clients.get(connection)?.die(), ['void *']);
/** An SmcCallbacks structure: each function is followed by its data. */
const CALLBACKS = BigUint64Array.of(onSaveYourself, 0n, onDie, 0n, ignore, 0n, ignore, 0n);

// The default error handlers would exit the process.
ice.func('void *IceSetIOErrorHandler(void *)')(ignore);
ice.func('void *IceSetErrorHandler(void *)')(ignore);
sm.func('void *SmcSetErrorHandler(void *)')(ignore);

let lastCall: Promise<unknown> = Promise.resolve();
let lastContext = 0;

function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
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

/** Does nothing once the connection has been closed. */
function onOpen<Result>(
  connection: Connection,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  return inTurn(() => (clients.has(connection) ? work() : Promise.resolve(undefined)));
}

/** Returns undefined if the manager of SESSION_MANAGER is not there, or refuses. */
export function register(
  previousId: string | undefined,
  requests: Requests,
): Promise<Registration | undefined> {
  return inTurn(async () => {
    const id: (string | null)[] = [null];
    // A context of its own keeps a client from sharing another's socket.
    const connection = await offThread<Connection | null>(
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
    clients.set(connection, requests);
    const fd = descriptorOf(iceConnectionOf(connection)) as number;
    // A program that inherited the socket would keep the client alive in the manager's eyes.
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    return { connection, id: id[0] ?? '', vendor: vendorOf(connection) as string, fd };
  });
}

/** Reads one message, and passes on what it asks for. */
export async function receive(connection: Connection): Promise<Health> {
  const health = await onOpen(connection, async () => {
    const status = await offThread<number>(processMessage, iceConnectionOf(connection), null, null);
    if (HEALTH[status] === 'closed') clients.delete(connection);
    return HEALTH[status];
  });
  return health ?? 'closed';
}

export function setProperties(connection: Connection, properties: Properties): Promise<void> {
  const list = Object.entries(properties).map(([name, content]) => {
    const values = [content].flat().map((value) => ({ length: Buffer.byteLength(value), value }));
    const type = typeof content === 'string' ? 'ARRAY8' : 'LISTofARRAY8';
    return { name, type, count: values.length, values };
  });
  return onOpen(connection, () => offThread<void>(setPropertyList, connection, list.length, list));
}

export function reportSaved(connection: Connection): Promise<void> {
  return onOpen(connection, () => offThread<void>(saveDone, connection, 1));
}

export function close(connection: Connection): Promise<void> {
  return onOpen(connection, () => {
    clients.delete(connection);
    return offThread<void>(closeConnection, connection, 0, null);
  });
}
