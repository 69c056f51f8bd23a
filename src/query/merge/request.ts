// What the user asks to read: the operands, and the options that say how to read them.
import type { Template } from '../../log/templates/template';
import type { Operand } from '../sources/address';
import type { SourceRequest } from '../sources/streamed-file';
import type { SourceChoice } from './source-choices';

export interface MergeRequest extends SourceRequest {
  readonly operands: readonly Operand[];
  /** Whether the files are put in time order. Otherwise they are joined. */
  readonly merge: boolean;
  readonly rotated: boolean;
  /** If the user names an encoding, no file is left out as binary. */
  readonly encoding?: string;
  readonly templates?: readonly Template[];
  /** Choices for single sources, which override those of the operands. */
  readonly sourceChoices?: readonly SourceChoice[];
  /**
   * For a baseline, the paths of the log that is compared with it. Folders and rotated sets skip these
   * files.
   */
  readonly baselineOf?: readonly string[];
  readonly splitsEntries?: boolean;
  /** If set, receives the merged text, and the document stays empty. */
  readonly print?: (text: Uint8Array) => void;
}
