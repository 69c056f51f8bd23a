import { isAscii } from 'node:buffer';
import { UserError, reasonOf } from '../../../system/errors';
import { pacer } from '../../../system/pacing';
import { Signal } from '../../../system/signal';
import type { Bytes } from '../../core/bytes';
import type { Chunks, Input } from './input';
import { type CopyLimit, Spool } from './spool';

/** A pipe or a compressed file, copied to a spool as it comes. */
export class StreamInput implements Input {
  readonly changed: Signal = new Signal();
  isFinal = false;
  isBusy = true;
  problem?: string;
  asciiFrom = 0;
  private readonly spool: Spool;

  /** `read` is given a signal that tells it to stop. */
  constructor(read: (closed: AbortSignal) => Chunks, limit: CopyLimit) {
    this.spool = new Spool(limit);
    void this.copy(read(this.spool.closed));
  }

  get bytes(): Bytes {
    return this.spool.bytes;
  }

  releaseBefore(offset: number, isStarved: boolean): void {
    this.spool.releaseBefore(offset, isStarved);
  }

  close(): void {
    this.spool.close();
  }

  private async copy(chunks: Chunks): Promise<void> {
    const pace = pacer(this.spool.closed);
    try {
      for await (const chunk of chunks) {
        this.isBusy = chunk.length > 0;
        if (!isAscii(chunk)) this.asciiFrom = this.spool.size + chunk.length;
        if (this.isBusy) await this.spool.append(chunk, () => this.changed.emit());
        else this.changed.emit();
        await pace();
      }
    } catch (error) {
      this.problem =
        error instanceof UserError ? error.message : `Reading failed: ${reasonOf(error)}.`;
    }
    this.isFinal = true;
    this.isBusy = false;
    if (!this.spool.closed.aborted) this.changed.emit();
  }
}
