import { closeSync } from 'node:fs';
import { reasonOf } from '../../../system/errors';
import { Signal } from '../../../system/signal';
import { type Bytes, bytesIn } from '../../core/bytes';
import type { Chunks, Input } from './input';

export interface FileRange {
  readonly fd: number;
  readonly start: number;
  readonly size: number;
  /** Set if the range is truncated or corrupt. */
  readonly damage?: Error;
}

/** Reads the bytes of a file in an archive. That file may itself be compressed. */
export interface MemberReader {
  (abort: AbortSignal): Chunks;
  /** Says where the same bytes lie in a file, if they do. The caller closes the descriptor. */
  readonly openRange?: () => FileRange | undefined;
}

/** A part of a file, read in place. */
export class RangeInput implements Input {
  readonly changed: Signal = new Signal();
  readonly isFinal: boolean = true;
  readonly isBusy: boolean = false;
  readonly bytes: Bytes;
  readonly problem?: string;
  private fd?: number;

  constructor({ fd, start, size, damage }: FileRange) {
    this.fd = fd;
    this.bytes = bytesIn(fd, start, size);
    this.problem = damage && reasonOf(damage);
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}
