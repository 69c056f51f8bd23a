// What the user named, over time: it is opened, decoded, watched, followed and opened again. All
// the windows on one file share its Source.
import { UserError } from '../../system/errors';
import { throttled } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { Document } from '../document';
import { Decoding } from './decoding';
import { UTF_8 } from './encodings';
import type { FileInput, FileState } from './file-input';
import type { Input } from './input';
import { descriptorNamed, openInput } from './open';
import { CopyLimit } from './spool';
import { watchFile } from './watch';

export interface SourceOptions {
  readonly encoding?: string;
  readonly follow?: boolean;
  /** Ask before copying more bytes than this. */
  readonly copyLimit?: number;
  /** Notice changes to a file that is not followed. */
  readonly watch?: boolean;
}

/** `same-text`: lines keep their numbers. `new-text`: the file was truncated or replaced. */
export type Replacement = 'same-text' | 'new-text';

const CHECK_INTERVAL_MS = 40;

export class Source {
  /** Anything that a window shows of it has changed. */
  readonly changed: Signal = new Signal();
  readonly replaced: Signal<[Replacement]> = new Signal();
  document!: Document;
  limit!: CopyLimit;
  /** How the file on disk differs from what is shown. */
  fileState: FileState = 'same';
  chosenEncoding?: string;
  isFollowing: boolean;

  private input!: Input;
  private file?: FileInput;
  private decoding!: Decoding;
  private stopWatching?: () => void;
  private isClosed = false;

  /** Throws a UserError if it cannot be opened. */
  constructor(
    readonly path: string,
    private readonly options: SourceOptions = {},
  ) {
    this.chosenEncoding = options.encoding;
    this.isFollowing = options.follow ?? false;
    this.open('same-text');
  }

  get encodingName(): string {
    const { verdict } = this.decoding;
    return verdict?.hasStrayBytes ? `${UTF_8} + windows-1252` : (verdict?.encoding ?? UTF_8);
  }

  /** Why some of the input is missing. */
  get problem(): string | undefined {
    return this.decoding.problem ?? this.input.problem;
  }

  get skippedNuls(): number {
    return this.decoding.skippedNuls;
  }

  /** Whether bytes are still being unpacked, converted or waited for. */
  get isReading(): boolean {
    return this.decoding.isBusy || (this.input !== this.file && !this.input.isFinal);
  }

  /** Whether the name leads to the same text another time, as that of a pipe does not. */
  get canReopen(): boolean {
    return (
      descriptorNamed(this.path) === undefined && (!!this.file || /^\/(proc|sys)\//.test(this.path))
    );
  }

  /** Whether the file on disk is the very text, so that another program can be given its name. */
  get isPlainFile(): boolean {
    return (
      this.canReopen &&
      this.input === this.file &&
      this.document.text.fd === this.file.fd &&
      this.skippedNuls === 0
    );
  }

  isAt(path: string): boolean {
    return this.file?.isAt(path) ?? false;
  }

  close(): void {
    this.isClosed = true;
    this.closeInput();
  }

  reload(): void {
    if (!this.canReopen) throw new UserError('A pipe cannot be read again.');
    this.open('same-text');
  }

  /** Undefined goes back to detecting it. */
  setEncoding(encoding: string | undefined): void {
    this.chosenEncoding = encoding;
    const old = this.decoding;
    this.decode('same-text');
    old.close();
  }

  setFollowing(follow: boolean): void {
    this.isFollowing = follow;
    if (this.input === this.file) this.file.setFinal(!follow);
    this.watch();
    this.checkFile();
    this.changed.emit();
  }

  /** Compares the file on disk with what is shown and, when following, catches up. */
  checkFile(): void {
    if (!this.file || this.isClosed) return;
    let state = this.file.state();
    if (this.isFollowing && state === 'grown' && this.input === this.file) {
      this.file.takeInGrowth();
      state = this.file.stateOfName() ?? 'same';
      // The last lines of a rotated log are shown before its successor is.
      if (state === 'replaced') return void setTimeout(() => this.checkFile(), CHECK_INTERVAL_MS);
    }
    if (this.isFollowing && ['grown', 'rewritten', 'replaced'].includes(state)) {
      try {
        return this.open(state === 'grown' ? 'same-text' : 'new-text');
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
    }
    if (state === this.fileState) return;
    this.fileState = state;
    this.changed.emit();
  }

  private open(replacement: Replacement): void {
    const limit = new CopyLimit(this.options.copyLimit);
    const { input, file } = openInput(this.path, limit);
    if (this.input) this.closeInput();
    [this.input, this.file, this.limit, this.fileState] = [input, file, limit, 'same'];
    limit.changed.listen(() => this.changed.emit());
    if (file && this.isFollowing) file.isFinal = false;
    this.decode(replacement);
    this.watch();
  }

  private decode(replacement: Replacement): void {
    // What a stream has spooled has been asked about already.
    const limit = this.input === this.file ? this.limit : new CopyLimit();
    const decoding = (this.decoding = new Decoding(this.input, this.chosenEncoding, limit));
    const takeDocument = (kind: Replacement): void => {
      if (decoding.document !== this.document) {
        this.document = decoding.document;
        this.replaced.emit(kind);
      }
      this.changed.emit();
    };
    decoding.changed.listen(() => takeDocument('same-text'));
    takeDocument(replacement);
  }

  private watch(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
    if (!this.file || !(this.isFollowing || this.options.watch)) return;
    const check = throttled(CHECK_INTERVAL_MS, () => this.checkFile());
    const path = this.canReopen ? this.path : `/dev/fd/${this.file.fd}`;
    this.stopWatching = watchFile(path, this.isFollowing, check);
    // It may have changed between the opening and the watching.
    check();
  }

  private closeInput(): void {
    this.stopWatching?.();
    this.decoding.close();
    this.input.close();
    this.file?.close();
  }
}
