// The log that is judged and the good run beside it, as the rules read them.
import type { LogFormat } from '../../log/record/format';
import type { LineSet } from '../../text/core/line-set';
import type { Document } from '../../text/document';

/** The judged log or its baseline. Its lines have all been counted, and it can be read again at any offset. */
export interface InputLog {
  readonly document: Document;
  /** The lines of the entries that the user's filters take. By default all lines count. */
  readonly taken?: LineSet;
  /** The format includes the pattern rules, once those have been learnt from both logs. */
  readonly format: LogFormat;
  readonly isBaseline: boolean;
}

/** How far a log had been indexed when a report was started. */
export interface IndexedExtent {
  readonly bytes: number;
  readonly blocks: number;
  /** More text cannot change the entries of this many blocks. */
  readonly settledBlocks: number;
}

export interface InputLogs {
  readonly judged: InputLog;
  readonly baseline?: InputLog;
}

export type Progress = (fraction: number) => void;
