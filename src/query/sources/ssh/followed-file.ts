// One file of a host while it is followed, under whatever name it has.
import { Signal } from '../../../system/signal';
import { livePath } from '../../../text/input/follow/rotated-copies';
import type { Chunks } from '../../../text/input/raw/input';
import { CAUGHT_UP } from '../streamed-file';
import { type Copy, ENDS_BYTES, extended } from './copies';
import type { FileRange, RemoteFile } from './files';

/** At most this many fetched bytes wait for the reader. */
const MOST_WAITING_BYTES = 4 << 20;

export class FollowedFile {
  /** The path that the file shares with its rotated copies. */
  readonly logPath: string;
  /** The inodes of the files that turned out not to hold the text that was read. */
  readonly rejectedInodes: Set<string> = new Set();
  /** How many listings in a row have had no file with this text. */
  missedListings = 0;
  hasReader = false;

  private copy: Copy;
  private readonly waiting: Buffer[] = [];
  private readonly changed = new Signal();
  private ending?: { readonly rest?: (abort: AbortSignal) => Chunks };

  /** `file` is as it was listed when its bytes were last fetched. */
  constructor(
    public file: RemoteFile,
    private readonly first: Copy,
  ) {
    this.copy = first;
    this.logPath = livePath(file.path);
  }

  get size(): number {
    return this.copy.size;
  }

  get head(): Buffer {
    return this.copy.head;
  }

  /** Whether a file that starts with `head` could hold this file's text. */
  isStartOf(head: Buffer): boolean {
    const own = this.head;
    return own.length > 0 && head.subarray(0, own.length).equals(own);
  }

  /** The range to fetch from the file as it is now. The range starts with the last bytes that were read. */
  rangeToFetch(now: RemoteFile): FileRange | undefined {
    const { size, tail } = this.copy;
    const room = MOST_WAITING_BYTES - this.waiting.reduce((sum, { length }) => sum + length, 0);
    const isSame =
      now.size === size && now.modifiedAt === this.file.modifiedAt && now.inode === this.file.inode;
    if (isSame || room < ENDS_BYTES) return undefined;
    return {
      file: now,
      from: size - tail.length,
      size: tail.length + Math.min(room, now.size - size),
    };
  }

  /** Appends the bytes fetched for `rangeToFetch`. Returns false if they do not continue those that were read. */
  add(now: RemoteFile, bytes: Buffer): boolean {
    const { tail } = this.copy;
    if (!bytes.subarray(0, tail.length).equals(tail)) return false;
    const added = bytes.subarray(tail.length);
    this.file = now;
    this.copy = extended(this.copy, added);
    if (added.length > 0) this.waiting.push(added);
    this.changed.emit();
    return true;
  }

  /** Ends the text. `rest`, if given, yields its last bytes. */
  end(rest?: (abort: AbortSignal) => Chunks): void {
    this.ending = { rest };
    this.changed.emit();
  }

  async *follow(abort: AbortSignal): Chunks {
    this.hasReader = true;
    yield* this.first.read(abort);
    for (;;) {
      while (this.waiting.length > 0) yield this.waiting.shift() as Buffer;
      if (this.ending) break;
      yield CAUGHT_UP;
      if (this.waiting.length === 0 && !this.ending) await this.changed.next(abort);
    }
    if (this.ending.rest) yield* this.ending.rest(abort);
  }
}
