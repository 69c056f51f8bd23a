import { closeSync, fstatSync, readSync, statSync, type Stats } from 'node:fs';
import { encodeName } from '../../../system/file-names';
import { nextDataOffset } from '../../../system/libc';
import { Signal } from '../../../system/signal';
import { type Bytes, bytesIn } from '../../core/bytes';
import { compressionOf } from './compression';
import { byteOrderMark, detectWideEncoding } from '../encoding/detect';
import { type Input, STANDARD_INPUT } from './input';
import { startOfPadding } from './padding';

/** `touched`: written to, though its size and both its ends are as they were. */
export type FileState = 'same' | 'grown' | 'touched' | 'rewritten' | 'replaced' | 'deleted';

export const FINGERPRINT_BYTES = 4096;
/** Fewer NULs than this at the end of a file are text. */
const SHORTEST_PADDING = 64;

/** A file as it was at one moment. */
interface Snapshot {
  readonly stats: Stats;
  /** The offset at which the text ends, before any NUL padding. */
  readonly end: number;
  readonly head: Buffer;
  readonly tail: Buffer;
}

export function identityOf({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

/** Returns undefined if the path does not exist, or cannot be accessed. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(encodeName(path));
  } catch {
    return undefined;
  }
}

export function identityAt(path: string): string | undefined {
  const stats = statsOf(path);
  return stats && identityOf(stats);
}

export function isFolder(path: string): boolean {
  return path !== STANDARD_INPUT && !!statsOf(path)?.isDirectory();
}

/** A regular file, as of the last check that accepted its size. */
export class FileInput implements Input {
  readonly changed: Signal = new Signal();
  readonly isBusy: boolean = false;

  private snapshot: Snapshot;
  private isPadded = false;
  private isOpen = true;

  /** The input is the bytes from `start` on. `isFinal` is false for a file that is being followed. */
  constructor(
    readonly fd: number,
    public isFinal: boolean,
    private readonly start: number = 0,
  ) {
    this.snapshot = this.look(undefined);
  }

  get bytes(): Bytes {
    return bytesIn(this.fd, this.start, this.snapshot.end - this.start);
  }

  get head(): Buffer {
    return this.snapshot.head;
  }

  get stats(): Stats {
    return this.snapshot.stats;
  }

  /** Whether the snapshot ends in NULs, which a writer may be about to overwrite. */
  get endsInNuls(): boolean {
    return this.snapshot.tail.at(-1) === 0;
  }

  /** Whether the file was empty in the snapshot, and has been written to since. */
  get hasFirstText(): boolean {
    if (this.head.length > 0) return false;
    const { size, mtimeMs } = fstatSync(this.fd);
    return size !== this.stats.size || mtimeMs !== this.stats.mtimeMs;
  }

  /** Whether the file has been deleted under all its names. */
  get isUnlinked(): boolean {
    return fstatSync(this.fd).nlink === 0;
  }

  /** Whether a path, or a link, leads to this same file. */
  isAt(path: string): boolean {
    return identityAt(path) === identityOf(this.stats);
  }

  skipHole(offset: number): number {
    return nextDataOffset(this.fd, this.start + offset) - this.start;
  }

  /**
   * Compares the snapshot's first and last bytes, which also catches a file that was truncated and has
   * regrown.
   */
  isRewritten(): boolean {
    const { end, head, tail } = this.snapshot;
    const now = this.endsOf(end);
    return !now.head.equals(head) || !now.tail.equals(tail);
  }

  /** Returns how the file differs from the snapshot. A followed file's snapshot is extended as it grows. */
  check(): Exclude<FileState, 'replaced' | 'deleted'> {
    const old = this.snapshot;
    // The new snapshot is taken first, so that a rewrite between the two steps cannot pass for growth.
    const now = this.look(old);
    if (this.isRewritten()) return 'rewritten';
    if (this.isFinal && now.end > old.end) return 'grown';
    if (this.isFinal) return now.stats.mtimeMs === old.stats.mtimeMs ? 'same' : 'touched';
    if (now.end >= old.end) this.snapshot = now;
    if (now.end > old.end) this.changed.emit();
    return 'same';
  }

  setFinal(isFinal: boolean): void {
    if (isFinal === this.isFinal) return;
    this.isFinal = isFinal;
    this.changed.emit();
  }

  close(): void {
    if (this.isOpen) closeSync(this.fd);
    this.isOpen = false;
  }

  private look(old: Snapshot | undefined): Snapshot {
    const stats = fstatSync(this.fd);
    const size = Math.max(this.start, stats.size);
    const end = this.isFinal ? size : this.endOfText(size, old, stats);
    return { stats, end, ...this.endsOf(end) };
  }

  private endOfText(size: number, old: Snapshot | undefined, { mtimeMs }: Stats): number {
    const isWritten = mtimeMs !== old?.stats.mtimeMs;
    const end = startOfPadding(this.fd, old?.end ?? this.start, size, isWritten);
    this.isPadded ||= size - end >= SHORTEST_PADDING;
    if (end === size || !this.isPadded) return size;
    const { head } = this.endsOf(end);
    if (compressionOf(head)) return size;
    // The last character of UTF-16 or UTF-32 may end in NULs of its own.
    const bits = /16|32/.exec(byteOrderMark(head)?.encoding ?? detectWideEncoding(head) ?? '');
    const unit = bits ? Number(bits[0]) / 8 : 1;
    return Math.min(size, Math.ceil(end / unit) * unit);
  }

  private endsOf(end: number): Pick<Snapshot, 'head' | 'tail'> {
    const length = Math.min(FINGERPRINT_BYTES, end - this.start);
    const read = (position: number): Buffer => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(this.fd, bytes, 0, length, position));
    };
    return { head: read(this.start), tail: read(end - length) };
  }
}
