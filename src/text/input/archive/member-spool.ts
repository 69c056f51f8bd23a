// One private file for all the members that a merge has unpacked, so that each is unpacked once.
import { closeSync, ftruncateSync, statfsSync } from 'node:fs';
import { reasonOf } from '../../../system/errors';
import { openUnnamedFile, writeAll } from '../../../system/files';
import { duplicate } from '../../../system/libc';
import { bytesIn } from '../../core/bytes';
import type { Chunks } from '../raw/input';
import type { FileRange, MemberReader } from '../raw/range-input';
import { chunksOf } from './file-chunks';

/** The spool has no room for a member. Nothing is lost, since the member is still in its archive. */
export class NoRoomError extends Error {}

const TOO_LARGE = 'it would take over half of the free space';

function onDisk<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new NoRoomError(reasonOf(error));
  }
}

async function* chunksIn({ fd, start, size, damage }: FileRange, abort: AbortSignal): Chunks {
  yield* chunksOf(bytesIn(fd, start, size), 0, size, abort);
  if (damage) throw damage;
}

export class MemberSpool {
  private fd?: number;
  private size = 0;
  /** The size limit: half of the free space, since the merged text may need the other half. */
  private mostBytes = 0;

  /** The spool's file is closed when `closed` is aborted. */
  constructor(private readonly closed: AbortSignal) {}

  /**
   * Copies a member, and returns a reader of the copy, which falls back on `original` once the spool is
   * closed. Throws a NoRoomError if the member does not fit.
   */
  async keep(data: Chunks, size: number, original: MemberReader): Promise<MemberReader> {
    this.closed.throwIfAborted();
    const fd = (this.fd ??= onDisk(() => this.create()));
    if (this.size + size > this.mostBytes) throw new NoRoomError(TOO_LARGE);
    const start = this.size;
    let damage: Error | undefined;
    try {
      for await (const chunk of data) this.append(fd, chunk);
    } catch (error) {
      this.closed.throwIfAborted();
      damage = error as Error;
    }
    if (damage instanceof NoRoomError) {
      // The file's position is now past its end, so nothing more may be added.
      this.mostBytes = -1;
      onDisk(() => ftruncateSync(fd, start));
      throw damage;
    }
    return this.readerOf({ fd, start, size: this.size - start, damage }, original);
  }

  private create(): number {
    const fd = openUnnamedFile();
    this.closed.addEventListener('abort', () => closeSync(fd), { once: true });
    try {
      const { bavail, bsize, blocks } = statfsSync(`/proc/self/fd/${fd}`);
      this.mostBytes = blocks > 0 ? (bavail * bsize) / 2 : Infinity;
    } catch {
      this.mostBytes = Infinity;
    }
    return fd;
  }

  private append(fd: number, chunk: Buffer): void {
    this.closed.throwIfAborted();
    // A zip may understate the size of a member.
    if (this.size + chunk.length > this.mostBytes) throw new NoRoomError(TOO_LARGE);
    onDisk(() => writeAll(fd, chunk));
    this.size += chunk.length;
  }

  private readerOf(kept: FileRange, original: MemberReader): MemberReader {
    const openRange = (): FileRange | undefined => {
      const fd = this.closed.aborted ? -1 : duplicate(kept.fd);
      return fd < 0 ? undefined : { ...kept, fd };
    };
    async function* read(abort: AbortSignal): Chunks {
      const range = openRange();
      try {
        yield* range ? chunksIn(range, abort) : original(abort);
      } finally {
        if (range) closeSync(range.fd);
      }
    }
    return Object.assign(read, { openRange });
  }
}
