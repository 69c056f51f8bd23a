// A Source is the file or files that the user named. It opens, decodes, watches, follows and reloads them.
// All the windows on the same input share one Source.
import type { Signal } from '../../system/signal';
import type { Document } from '../document';
import type { OriginFile, FormatOverrides } from '../core/origins';
import type { FileState } from './raw/file-input';
import type { MemberReader } from './raw/range-input';
import type { CopyLimit } from './raw/spool';

interface ArchivedFile {
  readonly read: MemberReader;
  readonly modifiedAt?: number;
}

export interface SourceOptions extends FormatOverrides {
  readonly encoding?: string;
  readonly follow?: boolean;
  /** The least time between checks of a followed file. */
  readonly checkIntervalMs?: number;
  /** Missing years are worked back from this time, in place of the file's modification time. */
  readonly datedBy?: number;
  /** Whether JSON entries that share a line are split into one row each. */
  readonly splitsEntries?: boolean;
  /** The user is asked before more bytes than this are copied. */
  readonly copyLimit?: number;
  /**
   * For text that is read only once: the size of the ring buffer that replaces a full copy. See
   * `releaseBefore`.
   */
  readonly ringBytes?: number;
  /** The size of the chunks in which compressed text is unpacked. */
  readonly chunkBytes?: number;
  /** The file is in an archive, and this gives its bytes. */
  readonly member?: ArchivedFile;
  /** Watches for changes even when not following, as a window needs. */
  readonly watch?: boolean;
}

/**
 * Why there is a new document. With `same-text` every line keeps its number. With `reloaded` the
 * files were read again, and may differ. With `new-text` some of the old text is gone, and with
 * `trimmed` the oldest rotated files have been let go.
 */
export type Replacement = 'same-text' | 'reloaded' | 'new-text' | 'trimmed';

/** A note for the user about one file. */
export interface SourceNote {
  readonly kind: 'left-out' | 'no-stamps' | 'zone' | 'dates' | 'unparsed' | 'guess' | 'failure';
  /** A whole sentence, which names the file. */
  readonly text: string;
}

export interface HostStatus {
  readonly name: string;
  /** A host is `lost` while xpg tries to reconnect, and `closed` once it has been read or given up. */
  readonly state: 'connecting' | 'reading' | 'connected' | 'lost' | 'closed';
  /** The time since the host last sent anything. */
  readonly silentMs: number;
  readonly bytesRead: number;
  readonly bytesToRead: number;
  /** Why the host is lost or was given up, as a sentence. */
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

  /** Emitted when any state that a window shows has changed. */
  readonly changed: Signal;
  readonly replaced: Signal<[Replacement]>;
  /** Emitted when a followed file is rotated. The new file's lines follow the old one's. */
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
  /** The remote hosts that the source reads from. */
  readonly hosts?: readonly HostStatus[];
  /** Includes lines that were printed without passing through the document. */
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
  /** Whether the source is reading text that is sure to end, unlike a pipe or a command. */
  readonly isLoading: boolean;
  /** From 0 to 1. Set only while reading, and only if the total is known. */
  readonly progress?: number;
  /** Whether the same text can be opened again by name. A pipe cannot. */
  readonly canReopen: boolean;
  /** Whether some of the text is no longer on disk, so that what was read of it may be wrong. */
  readonly isRewritten: boolean;
  /** The path of a file that holds exactly this text, which can be handed to another program. */
  readonly plainFile?: string;

  /** Whether a path leads, by any name or link, to one of its files. */
  isAt(path: string): boolean;
  /** Gives up reading and following. What has been read stays. */
  stop?(): void;
  reload(): void;
  /** With undefined, the encoding is detected. */
  setEncoding(encoding: string | undefined): void;
  setFollowing(follow: boolean): void;
  /** Compares what is on disk with what is shown and, when following, catches up. */
  checkFile(): void;
  /**
   * Promises that no line before `line` will be read again, so that memory and files can be freed.
   * `isStarved` means that the reader cannot go on without more text.
   */
  releaseBefore(line: number, isStarved: boolean): void;
  /** Like `releaseBefore`, but by byte offset, and closes no file. */
  releaseBytesBefore(offset: number, isStarved: boolean): void;
  close(): void;
}
