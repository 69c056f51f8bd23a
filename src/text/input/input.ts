import type { Signal } from '../../system/signal';

/** Seekable bytes in any encoding: a file itself, or the spool of a pipe or a compressed file. */
export interface Input {
  readonly fd: number;
  readonly size: number;
  /** Nothing more will be added. */
  readonly isFinal: boolean;
  /** Why it ended early. */
  readonly problem?: string;
  readonly changed: Signal;
  close(): void;
}
