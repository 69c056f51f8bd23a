// Input that cannot be read in place is copied: to a private file with no name or, where it is read
// only once, to a ring of memory.
import { closeSync, writeSync } from 'node:fs';
import { UserError, reasonOf } from '../../../system/errors';
import { openUnnamedFile } from '../../../system/files';
import { Signal } from '../../../system/signal';
import { type Bytes, type Ring, NO_BYTES, bytesIn, joinBytes } from '../../core/bytes';

/** Pauses a copy at a size limit until the user answers More or Stop. More doubles the limit. */
export class CopyLimit {
  /** Set while a copy waits for an answer. */
  waitingAt?: number;
  readonly changed: Signal = new Signal();
  wasStopped = false;

  /**
   * With `ringBytes`, the copy goes through a ring buffer of that size, and its reader must release what it
   * has read.
   */
  constructor(
    private bytes: number = Infinity,
    readonly ringBytes?: number,
  ) {}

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

function openSpoolFile(): number {
  try {
    return openUnnamedFile();
  } catch (error) {
    throw new UserError(`no temporary file can be made (${reasonOf(error)}); check TMPDIR`);
  }
}

export class Spool {
  size = 0;

  private readonly ring?: Ring;
  private fd?: number;
  /** The bytes from here on are in the file. */
  private fileStart = 0;
  private released = 0;
  private isWaitingForRoom = false;
  private readonly freed = new Signal();
  private readonly closing = new AbortController();

  constructor(private readonly limit: CopyLimit) {
    if (limit.ringBytes === undefined) {
      this.fd = openSpoolFile();
      return;
    }
    this.fileStart = Infinity;
    this.ring = {
      data: new Uint8Array(new SharedArrayBuffer(limit.ringBytes)),
      written: new Float64Array(new SharedArrayBuffer(8)),
    };
  }

  get bytes(): Bytes {
    const { ring, fd, size, fileStart } = this;
    const head = ring ? bytesIn(ring, 0, Math.min(size, fileStart)) : NO_BYTES;
    return fd === undefined ? head : joinBytes(head, bytesIn(fd, 0, size - fileStart), 0);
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
      const part = bytes.subarray(done, done + room);
      const written =
        this.ring && this.size < this.fileStart
          ? this.writeToRing(this.ring, part)
          : this.writeToFile(part);
      done += written;
      this.size += written;
      this.isWaitingForRoom = written === 0;
      const freed = written === 0 ? this.freed.next(this.closed) : undefined;
      onWritten();
      await freed;
    }
  }

  /**
   * Frees the bytes before `offset`. `isStarved` means that the reader cannot go on without more bytes: if
   * the ring is then still full, the rest of the input goes to a file.
   */
  releaseBefore(offset: number, isStarved: boolean): void {
    const isProgress = Math.min(offset, this.size) > this.released;
    if (isProgress) this.released = Math.min(offset, this.size);
    if (!this.isWaitingForRoom || !(isProgress || isStarved)) return;
    if (!isProgress) this.fileStart = this.size;
    this.isWaitingForRoom = false;
    this.freed.emit();
  }

  close(): void {
    if (!this.closed.aborted && this.fd !== undefined) closeSync(this.fd);
    this.closing.abort();
  }

  private writeToRing({ data, written }: Ring, bytes: Uint8Array): number {
    const at = this.size % data.length;
    const count = Math.min(bytes.length, data.length - at, this.released + data.length - this.size);
    written[0] = this.size + count;
    // Buffer's fill is a memcpy, where `set` would copy shared memory a word at a time.
    if (count > 0) Buffer.from(data.buffer, at, count).fill(bytes.subarray(0, count));
    return count;
  }

  private writeToFile(bytes: Uint8Array): number {
    this.fd ??= openSpoolFile();
    try {
      return writeSync(this.fd, bytes);
    } catch (error) {
      throw new UserError(
        `Stopped reading after ${this.size} bytes: the temporary copy cannot grow (${reasonOf(error)}). Free some disk space, or point TMPDIR elsewhere.`,
      );
    }
  }
}
