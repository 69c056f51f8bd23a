// What the user named, over time: it is opened, decoded, watched, followed and opened again. It may
// be one file or several. All the windows on it share one Source.
import type { Signal } from '../../system/signal';
import type { Document } from '../document';
import type { OriginFile, ReadingChoices } from '../core/origins';
import type { FileState } from './raw/file-input';
import type { MemberReader } from './raw/range-input';
import type { CopyLimit } from './raw/spool';

export interface ArchivedFile {
  readonly read: MemberReader;
  readonly modifiedAt?: number;
}

export interface SourceOptions extends ReadingChoices {
  readonly encoding?: string;
  readonly follow?: boolean;
  /** A followed file is looked at no more often than this, where promptness is not worth its cost. */
  readonly checkIntervalMs?: number;
  /** Missing years are worked back from this time, in place of the file's modification time. */
  readonly datedBy?: number;
  /** Entries of JSON that share a line get a row each. */
  readonly splitsEntries?: boolean;
  /** The user is asked before more bytes than this are copied. */
  readonly copyLimit?: number;
  /** The text is read once, so a copy passes through so much memory. See `releaseBefore`. */
  readonly ringBytes?: number;
  /** Compressed text is unpacked so much at a time. */
  readonly chunkBytes?: number;
  /** The file is in an archive, and this gives its bytes. */
  readonly member?: ArchivedFile;
  /** A window shows it, so changes are noticed even when it is not followed. */
  readonly watch?: boolean;
}

/**
 * Why there is a new document. With `same-text` every line keeps its number. With `reloaded` the
 * files were read again, and may differ. With `new-text` some of the old text is gone, and with
 * `trimmed` the oldest rotated files have been let go.
 */
export type Replacement = 'same-text' | 'reloaded' | 'new-text' | 'trimmed';

/** Something that the user should know of one file. */
export interface SourceNote {
  readonly kind: 'left-out' | 'no-stamps' | 'zone' | 'dates' | 'misfits' | 'guess' | 'failure';
  /** A whole sentence, which names the file. */
  readonly text: string;
}

export interface HostStatus {
  readonly name: string;
  /** A host is `lost` while it is tried again, and `closed` once it has been read or given up. */
  readonly state: 'connecting' | 'reading' | 'connected' | 'lost' | 'closed';
  /** For how long nothing has come from it. */
  readonly silentMs: number;
  readonly bytesRead: number;
  readonly bytesToRead: number;
  /** Why it is lost or was given up, as a sentence. */
  readonly problem?: string;
}

export interface Source {
  /** The names that the user gave. */
  readonly paths: readonly string[];
  /** The files whose text is in the document, or is on its way there. */
  readonly files: readonly OriginFile[];
  /** Whether the text is made of files that can each be hidden, or opened by itself. */
  readonly hasParts?: boolean;
  /** The file in which line numbers that the user gives are counted, if it is not the whole text. */
  readonly currentFile?: OriginFile;
  readonly document: Document;

  /** Anything that a window shows of it has changed. */
  readonly changed: Signal;
  readonly replaced: Signal<[Replacement]>;
  /** A followed file has a successor, whose lines come after its own. */
  readonly rotated: Signal;

  readonly limit: CopyLimit;
  /** How what is on disk differs from what is shown. */
  readonly fileState: FileState;
  /** Why some of the input is missing. */
  readonly problem?: string;
  /** Whether reading ended early, so that counts must say that they are partial. */
  readonly isIncomplete?: boolean;
  /** Whether `problem` is only that the user called `stop`. */
  readonly wasStopped?: boolean;
  readonly notes?: readonly SourceNote[];
  /** The other hosts that it is read from. */
  readonly hosts?: readonly HostStatus[];
  /** It also counts the lines that were printed without passing through the document. */
  readonly linesRead?: number;
  readonly skippedNuls: number;
  readonly splitsEntries?: boolean;
  readonly chosenEncoding?: string;
  readonly encodingName: string;
  /** The code page in use, if that is a guess. */
  readonly guessedEncoding?: string;

  readonly isFollowing: boolean;
  /** Whether bytes are still being unpacked, converted or waited for. */
  readonly isReading: boolean;
  /** Whether it is reading text that is sure to end, as that of a pipe or a command is not. */
  readonly isLoading: boolean;
  /** From 0 to 1. It is there only while reading, and only if the end is known. */
  readonly progress?: number;
  /** Whether the names lead to the same text another time, as that of a pipe does not. */
  readonly canReopen: boolean;
  /** Whether some of the text is no longer on disk, so that what was read of it may be wrong. */
  readonly isRewritten: boolean;
  /** The name of a file that holds the very text, so that another program can be given it. */
  readonly plainFile?: string;

  /** Whether a path leads, by any name or link, to one of its files. */
  isAt(path: string): boolean;
  /** Gives up reading and following. What has been read stays. */
  stop?(): void;
  reload(): void;
  /** Undefined goes back to detecting the encoding. */
  setEncoding(encoding: string | undefined): void;
  setFollowing(follow: boolean): void;
  /** Compares what is on disk with what is shown and, when following, catches up. */
  checkFile(): void;
  /**
   * Says that no line before this one will be read again, so that memory and files can be let go.
   * A reader that `isStarved` has done all that it can with the text so far.
   */
  releaseBefore(line: number, isStarved: boolean): void;
  /** Says the same of the text before an offset. It lets no file go. */
  releaseBytesBefore(offset: number, isStarved: boolean): void;
  close(): void;
}
