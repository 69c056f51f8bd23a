// What is known of a merge's files once they have been listed.
import type { OriginFile } from '../../text/core/origins';
import type { Chunks } from '../../text/input/raw/input';
import type { StreamedFile } from '../sources/streamed-file';
import type { NamedPath } from './file-labels';

export interface LogFile
  extends
    NamedPath,
    Pick<OriginFile, 'source' | 'sharedLines'>,
    Pick<StreamedFile, 'follow' | 'startsAt' | 'endsAt' | 'covers'> {
  /** For a member of an archive, the archive's path and then the name inside it. */
  readonly path: string;
  /** The shortest end of the path that tells it from the other files. */
  readonly name: string;
  /** The time zone of the host that the file came from. */
  readonly hostZone?: string;
  /** Undefined for a pipe. */
  readonly modifiedAt?: number;
  /** Set for a regular file. */
  readonly identity?: string;
  /** Bytes on disk, or the member's size. It is 0 for a pipe. */
  readonly size: number;
  /** The first bytes of a regular file, as they were stored when it was listed. */
  readonly head?: Buffer;
  /** When the listing of all the files ended. */
  readonly listedAt?: number;
  /** Missing years are worked back from this time, if the modification time is that of a copy. */
  datedBy?: number;
  /** Reads a file that no path opens. The bytes may be compressed. A descriptor is held only while they are read. */
  readonly read?: (abort: AbortSignal) => Chunks;
}

/** One input of a merge: a single file, or a log's older copies and then the log. */
export type FileSeries = readonly LogFile[];

export interface LeftOut {
  readonly path: string;
  readonly reason: string;
  /** Whether the user named this file itself, and not its folder or archive. */
  readonly isNamed: boolean;
  /** Set for a warning about an archive that did give files. `reason` then completes "NAME is …". */
  readonly isMerged?: boolean;
}
