// What a command, a journal or another host gives to a merge.
import type { FormatOverrides } from '../../text/core/origins';
import type { Chunks } from '../../text/input/raw/input';
import type { MemberReader } from '../../text/input/raw/range-input';

/** The empty chunk by which `follow` says that it has given all the text so far. */
export const CAUGHT_UP: Buffer = Buffer.alloc(0);

/** A text that no path of this machine opens. Its readers throw a UserError that says why they failed. */
export interface StreamedFile extends FormatOverrides {
  /** The name used in messages, and by which rotated copies are recognised. */
  readonly path: string;
  /** The name of the file and of its source, if it should not be taken from the path. */
  readonly name?: string;
  /** If this is missing, the text is treated as a pipe, which is read only once and may never end. */
  readonly modifiedAt?: number;
  /** The number of bytes against which progress is measured, or 0 if that is not known. */
  readonly size: number;
  readonly read: MemberReader;
  /** Gives the same text and then what is added, with CAUGHT_UP whenever it has caught up. */
  readonly follow?: (abort: AbortSignal) => Chunks;
  /** Entries before this time were not requested. */
  readonly startsAt?: number;
  /** Gives the time of the last entry, if that is known once reading has begun. */
  readonly endsAt?: () => number | undefined;
  /** Whether following this text also gives that of a file which appears later. */
  readonly covers?: (path: string) => boolean;
}

export interface SourceRequest {
  /** Reports a failure that does not end the reading of a source. The sentence names the source. */
  readonly warn?: (text: string) => void;
  readonly follow?: boolean;
  /** No entry before this time, in milliseconds since the epoch, is wanted. */
  readonly since?: number;
}
