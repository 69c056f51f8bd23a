import type { Signal } from '../../../system/signal';
import type { Bytes } from '../../core/bytes';

export const STANDARD_INPUT = '-';

/** Seekable bytes in any encoding: a file itself, or the spool of a pipe or a compressed file. */
export interface Input {
  readonly bytes: Bytes;
  /** Nothing more will be added. */
  readonly isFinal: boolean;
  /** More is being unpacked or waited for. A followed file is not busy between its writes. */
  readonly isBusy: boolean;
  /** Why the input ended early, if it did. */
  readonly problem?: string;
  /** All its bytes from this offset on are known to be ASCII. */
  readonly asciiFrom?: number;
  readonly changed: Signal;
  /** The first offset from `offset` that may hold something other than NULs. */
  skipHole?(offset: number): number;
  /** See `Spool.releaseBefore`. */
  releaseBefore?(offset: number, isStarved: boolean): void;
  close(): void;
}

/**
 * Bytes as they come. Use each chunk before asking for the next. An empty chunk says that a
 * followed file has no more for now.
 */
export type Chunks = AsyncIterable<Buffer>;

/** Large chunks unpack fastest. A merge has many streams open, so it uses small chunks to save memory. */
export const LARGE_CHUNK_BYTES: number = 1 << 20;
export const SMALL_CHUNK_BYTES: number = 1 << 15;
