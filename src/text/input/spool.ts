// Input that cannot be read in place is copied to a private file with no name.
import { closeSync, writeSync } from 'node:fs';
import { UserError, reasonOf } from '../../system/errors';
import { openUnnamedFile } from '../../system/files';
import { Signal } from '../../system/signal';
import type { Bytes } from '../bytes';
import { bytesIn } from '../bytes';

/** Holds a copy back at a size until the user has said More or Stop. More doubles the size. */
export class CopyLimit {
  /** Set while a copy waits for an answer. */
  waitingAt?: number;
  readonly changed: Signal = new Signal();
  wasStopped = false;

  constructor(private bytes: number = Infinity) {}

  /** How much more may be copied after `size` bytes: 0 once the answer is Stop. */
  async room(size: number, abort: AbortSignal): Promise<number> {
    while (size >= this.bytes && !this.wasStopped) {
      this.waitingAt = size;
      this.changed.emit();
      await this.changed.next(abort);
    }
    return Math.max(0, this.bytes - size);
  }

  answer(more: boolean): void {
    if (this.waitingAt === undefined) return;
    this.waitingAt = undefined;
    if (more) this.bytes *= 2;
    else this.wasStopped = true;
    this.changed.emit();
  }
}

export class Spool {
  private readonly fd: number;
  private size = 0;
  private readonly closing = new AbortController();

  constructor(private readonly limit: CopyLimit) {
    try {
      this.fd = openUnnamedFile();
    } catch (error) {
      throw new UserError(`no temporary file can be made (${reasonOf(error)}); check TMPDIR`);
    }
  }

  get bytes(): Bytes {
    return bytesIn(this.fd, 0, this.size);
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  /** Throws a UserError when the disk is full or the user says Stop. What was written stays. */
  async append(bytes: Uint8Array, onWritten: () => void): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const room = await this.limit.room(this.size, this.closed);
      this.closed.throwIfAborted();
      if (room === 0)
        throw new UserError(`Stopped reading after ${this.size} bytes, as you asked.`);
      let written: number;
      try {
        written = writeSync(this.fd, bytes, done, Math.min(room, bytes.length - done));
      } catch (error) {
        throw new UserError(
          `Stopped reading after ${this.size} bytes: the temporary copy cannot grow (${reasonOf(error)}). Free some disk space, or point TMPDIR elsewhere.`,
        );
      }
      done += written;
      this.size += written;
      onWritten();
    }
  }

  close(): void {
    if (!this.closed.aborted) closeSync(this.fd);
    this.closing.abort();
  }
}
