// Runs a program on a host.
import { UserError } from '../../../system/errors';
import { Signal } from '../../../system/signal';
import { chunksOf } from '../../../text/input/archive/file-chunks';
import type { Chunks } from '../../../text/input/raw/input';
import { CopyLimit, Spool } from '../../../text/input/raw/spool';
import { SLOW_DISK_MS } from './files';
import { RemoteHost } from './host';

/** The size that is assumed for a program's output when choosing how to compress it. */
const OUTPUT_BYTES = 1 << 20;

export class ProgramFailedError extends UserError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/**
 * Gives the program's output, and then throws if the program failed or the connection was lost. The
 * output waits in a temporary file, so that a slow reader holds up nothing else on the connection.
 */
export async function* runOn(name: string, words: readonly string[], abort: AbortSignal): Chunks {
  const spool = new Spool(new CopyLimit());
  const changed = new Signal();
  let end: { readonly error?: Error } | undefined;
  const keep = async (output: Chunks): Promise<void> => {
    for await (const chunk of output) await spool.append(chunk, () => changed.emit());
  };
  void RemoteHost.named(name, spool.closed)
    .ask({ words, packedBytes: OUTPUT_BYTES, silenceMs: SLOW_DISK_MS }, spool.closed, keep)
    .then(
      ({ status, message }) =>
        (end = status === 0 ? {} : { error: new ProgramFailedError(status, message) }),
      (error: Error) => (end = { error }),
    )
    .then(() => changed.emit());
  try {
    for (let done = 0; !end || done < spool.size;) {
      const { bytes } = spool;
      if (bytes.size === done) await changed.next(abort);
      yield* chunksOf(bytes, done, bytes.size, abort);
      done = bytes.size;
    }
    if (end.error) throw end.error;
  } finally {
    spool.close();
  }
}
