import { closeSync, fstatSync, readSync, statSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { Signal } from '../../system/signal';
import type { Input } from './input';

/** `touched`: written to, though its size and both its ends are as they were. */
export type FileState = 'same' | 'grown' | 'touched' | 'rewritten' | 'replaced' | 'deleted';

const FINGERPRINT_BYTES = 4096;

/** A regular file, as it was when last taken in. */
export class FileInput implements Input {
  readonly changed: Signal = new Signal();
  isFinal = true;
  head!: Buffer;

  private stats!: Stats;
  private tail!: Buffer;
  private isOpen = true;

  constructor(
    readonly fd: number,
    private readonly path: string | undefined,
  ) {
    this.remember();
  }

  get size(): number {
    return this.stats.size;
  }

  /** Whether another name, or a link, leads to this very file. */
  isAt(path: string): boolean {
    const other = statSync(path, { throwIfNoEntry: false });
    return other?.dev === this.stats.dev && other.ino === this.stats.ino;
  }

  /** A file that was truncated and has outgrown its old size shows in its first or last bytes. */
  state(): FileState {
    const now = fstatSync(this.fd);
    const isWritten = now.size !== this.size || now.mtimeMs !== this.stats.mtimeMs;
    if (isWritten) {
      const [head, tail] = this.readEnds();
      if (!head.equals(this.head) || !tail.equals(this.tail)) return 'rewritten';
      if (now.size > this.size) return 'grown';
    }
    return this.stateOfName() ?? (isWritten ? 'touched' : 'same');
  }

  stateOfName(): 'replaced' | 'deleted' | undefined {
    if (this.path === undefined) return undefined;
    try {
      statSync(this.path);
      return this.isAt(this.path) ? undefined : 'replaced';
    } catch {
      return 'deleted';
    }
  }

  takeInGrowth(): void {
    this.remember();
    this.changed.emit();
  }

  setFinal(isFinal: boolean): void {
    this.isFinal = isFinal;
    this.changed.emit();
  }

  close(): void {
    if (this.isOpen) closeSync(this.fd);
    this.isOpen = false;
  }

  private remember(): void {
    this.stats = fstatSync(this.fd);
    [this.head, this.tail] = this.readEnds();
  }

  private readEnds(): Buffer[] {
    const length = Math.min(FINGERPRINT_BYTES, this.size);
    return [0, this.size - length].map((position: number) => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(this.fd, bytes, 0, length, position));
    });
  }
}
