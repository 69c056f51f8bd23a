import type { Readable, Writable } from 'node:stream';
import { UserError, reasonOf } from '../../system/errors';
import { pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { Compression } from './compression';
import { compressionOf, mayBeMagic } from './compression';
import type { Input } from './input';
import type { CopyLimit } from './spool';
import { Spool } from './spool';

async function* withHead(head: Buffer, rest: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  yield head;
  for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
}

async function* unpack(
  packed: AsyncIterable<Buffer>,
  { name, command, debianPackage }: Compression,
  abort: AbortSignal,
): AsyncGenerator<Buffer> {
  const { findProgram, startProgram } = await import('../../system/programs');
  const { pipeline } = await import('node:stream/promises');
  if (!findProgram(command[0])) {
    throw new UserError(`This is ${name} data. Install the package ${debianPackage} to read it.`);
  }
  const { child, outcome } = startProgram(command, { stdio: 'pipe' }, abort);
  // If feeding it fails, the program says so itself, as it does when it stops reading.
  pipeline(packed, child.stdin as Writable).catch(() => undefined);
  try {
    yield* child.stdout as Readable;
    const { status, message } = await outcome;
    if (status === 0) return;
    const complaint = message.split('\n')[0].replace(/^.*stdin\S* ?: */, '');
    throw new UserError(`The ${name} data is damaged (${complaint}). This is what could be read.`);
  } finally {
    child.kill();
  }
}

/** A pipe or a compressed file, copied to a spool as it comes. */
export class StreamInput implements Input {
  readonly changed: Signal = new Signal();
  isFinal = false;
  problem?: string;
  private readonly spool: Spool;

  constructor(
    private readonly stream: Readable,
    limit: CopyLimit,
  ) {
    this.spool = new Spool(limit);
    void this.copy();
  }

  get fd(): number {
    return this.spool.fd;
  }

  get size(): number {
    return this.spool.size;
  }

  close(): void {
    this.spool.close();
    this.stream.destroy();
  }

  private async content(): Promise<AsyncIterable<Buffer>> {
    const chunks: AsyncIterator<Buffer> = this.stream[Symbol.asyncIterator]();
    let head = Buffer.alloc(0);
    do {
      const next = await chunks.next();
      if (next.done) break;
      head = Buffer.concat([head, next.value]);
    } while (mayBeMagic(head));
    const compression = compressionOf(head);
    const whole = withHead(head, chunks);
    return compression ? unpack(whole, compression, this.spool.closed) : whole;
  }

  private async copy(): Promise<void> {
    const pace = pacer(this.spool.closed);
    try {
      for await (const chunk of await this.content()) {
        await this.spool.append(chunk, () => this.changed.emit());
        await pace();
      }
    } catch (error) {
      this.problem =
        error instanceof UserError ? error.message : `Reading failed: ${reasonOf(error)}.`;
    }
    this.stream.destroy();
    this.isFinal = true;
    if (!this.spool.closed.aborted) this.changed.emit();
  }
}
