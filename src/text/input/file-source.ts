// The Source for one path: a stream, or a file and the files that replace it while it is followed.
import { basename } from 'node:path';
import { UserError } from '../../system/errors';
import { readableName } from '../../system/file-names';
import { throttled } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { Document } from '../document';
import type { OriginFile } from '../core/origins';
import type { EncodingDetection } from './encoding/detect';
import { UTF_8 } from './encoding/encodings';
import { type FileInput, type FileState, statsOf } from './raw/file-input';
import { type FollowOutcome, Follower } from './follow/follower';
import { liveName } from './follow/rotated-copies';
import { JoinedText } from './reading/joined-text';
import { descriptorNamed } from './reading/open';
import { TextReader } from './reading/text-reader';
import type { Replacement, Source, SourceOptions } from './source';
import { CopyLimit } from './raw/spool';
import { watchFile } from './follow/watch';

const CHECK_INTERVAL_MS = 40;
/**
 * The most rotated files that a window keeps while following, since an open file holds on to its disk space.
 */
const MOST_ROTATIONS_KEPT = 32;

export class FileSource implements Source {
  readonly changed: Signal = new Signal();
  readonly replaced: Signal<[Replacement]> = new Signal();
  readonly rotated: Signal = new Signal();
  limit!: CopyLimit;
  fileState: FileState = 'same';
  chosenEncoding?: string;
  isFollowing: boolean;

  /** The files that have had the name while it was followed, oldest first. */
  private readers: readonly TextReader[] = [];
  private joined!: JoinedText;
  private follower?: Follower;
  private followProblem?: string;
  private stopWatching?: () => void;
  private isChecking = false;
  private isClosed = false;
  private readonly checkSoon: () => void;

  /** Throws a UserError if the path cannot be opened. */
  constructor(
    private path: string,
    private readonly options: SourceOptions = {},
  ) {
    this.checkSoon = throttled(options.checkIntervalMs ?? CHECK_INTERVAL_MS, () =>
      this.checkFile(),
    );
    this.chosenEncoding = options.encoding;
    this.isFollowing = options.follow ?? false;
    this.open();
  }

  get paths(): string[] {
    return [this.path];
  }

  get document(): Document {
    return this.joined.document;
  }

  get files(): OriginFile[] {
    return this.readers.map(({ origin }) => origin);
  }

  /** The file that has the name now. */
  get currentFile(): OriginFile {
    return this.current.origin;
  }

  get splitsEntries(): boolean | undefined {
    return this.options.splitsEntries;
  }

  get encodingName(): string {
    const { detected } = this;
    return detected?.hasStrayBytes ? `${UTF_8} + windows-1252` : (detected?.encoding ?? UTF_8);
  }

  get guessedEncoding(): string | undefined {
    const { detected } = this;
    if (!detected?.isGuess) return undefined;
    return detected.hasStrayBytes ? 'windows-1252' : detected.encoding;
  }

  get problem(): string | undefined {
    return this.followProblem ?? this.readers.findLast(({ problem }) => problem)?.problem;
  }

  get skippedNuls(): number {
    return this.current.decoding.skippedNuls;
  }

  get isReading(): boolean {
    return this.readers.some((reader) => reader.isBusy);
  }

  get isLoading(): boolean {
    return this.isReading && this.canReopen;
  }

  get canReopen(): boolean {
    return this.isNamed && (!!this.current.file || /^\/(proc|sys)\//.test(this.path));
  }

  get plainFile(): string | undefined {
    const { file, isPacked, decoding } = this.current;
    const isCopy = isPacked || decoding.isConverted || this.readers.length > 1;
    const isPlain = this.isNamed && !isCopy && this.skippedNuls === 0;
    return isPlain && file?.isAt(this.path) ? this.path : undefined;
  }

  get isRewritten(): boolean {
    return this.readers.some((reader) => reader.file?.isRewritten());
  }

  isAt(path: string): boolean {
    return this.readers.some((reader) => reader.file?.isAt(path));
  }

  close(): void {
    this.isClosed = true;
    this.stopWatching?.();
    for (const reader of this.readers) reader.close();
  }

  reload(): void {
    if (!this.canReopen) throw new UserError('A pipe cannot be read again.');
    this.open();
  }

  setEncoding(encoding: string | undefined): void {
    this.chosenEncoding = encoding;
    for (const reader of this.readers) reader.setEncoding(encoding);
    this.setReadings(this.readers, 'same-text');
  }

  setFollowing(follow: boolean): void {
    this.isFollowing = follow;
    this.followProblem = undefined;
    const { file, isPacked, isFinal } = this.current;
    // A compressed or NUL-padded file was read as if it were complete, so following it means reopening it.
    if (follow && this.canReopen && (isPacked || file?.endsInNuls) && file?.isAt(this.path))
      return this.open();
    if (follow && isFinal && this.isNamed && statsOf(this.path)?.isFIFO())
      this.setReadings([...this.readers, this.read()]);
    for (const reader of this.readers.slice(-2)) reader.file?.setFinal(!follow);
    this.watch();
    this.checkFile();
    this.join();
  }

  checkFile(): void {
    const { file } = this.current;
    if (!file || this.isClosed || this.isChecking) return;
    const before = `${this.fileState} ${this.followProblem}`;
    if (this.follower) this.follow(this.follower, file);
    else this.fileState = this.stateOf(file);
    if (before !== `${this.fileState} ${this.followProblem}`) this.changed.emit();
  }

  releaseBefore(line: number, isStarved: boolean): void {
    this.releaseBytesBefore(this.document.offsetNeededFor(line), isStarved);
    if (isStarved) this.releaseFilesBefore(line);
  }

  releaseBytesBefore(offset: number, isStarved: boolean): void {
    this.joined.releaseBefore(this.readers, offset, isStarved);
  }

  /**
   * Closes rotated files that end before `line`. The most recently rotated one stays until it is deleted,
   * since it may get late lines.
   */
  releaseFilesBefore(line: number): void {
    const { readers } = this;
    const runs = this.document.origins.countedRuns();
    if (readers.length < 2 || this.isReading || !this.document.index.isComplete) return;
    const first = readers.findIndex(
      ({ origin, file }, index) =>
        index === readers.length - 1 ||
        (index === readers.length - 2 && !file?.isUnlinked) ||
        runs.some((run) => run.file === origin && run.to > line),
    );
    if (first > 0) this.setReadings(readers.slice(first), 'trimmed');
  }

  private get current(): TextReader {
    return this.readers[this.readers.length - 1];
  }

  private get detected(): EncodingDetection | undefined {
    return this.readers.findLast(({ decoding }) => decoding.detected)?.decoding.detected;
  }

  private get isNamed(): boolean {
    return descriptorNamed(this.path) === undefined;
  }

  private read(path: string = this.path, limit: CopyLimit = this.limit): TextReader {
    const isFollowed = (): boolean => this.isFollowing;
    const isTruncated = this.readers.length > 0;
    const encoding = this.chosenEncoding;
    const reader = new TextReader(path, {
      limit,
      isFollowed,
      isTruncated,
      encoding,
      zone: this.options.zone,
      syntax: this.options.syntax,
      source: readableName(liveName(basename(this.path))),
      splitsEntries: this.splitsEntries,
      chunkBytes: this.options.chunkBytes,
      member: this.options.member?.read,
      modifiedAt: this.options.datedBy ?? this.options.member?.modifiedAt,
    });
    reader.changed.listen(() => this.join());
    return reader;
  }

  private open(): void {
    const limit = new CopyLimit(this.options.copyLimit, this.options.ringBytes);
    const reader = this.read(this.path, limit);
    this.limit = limit;
    this.fileState = 'same';
    this.followProblem = undefined;
    limit.changed.listen(() => this.changed.emit());
    this.setReadings([reader], 'reloaded');
    this.watch();
  }

  /** Without `replacement` the document is kept, so it must hold no text from a reader that is dropped. */
  private setReadings(readers: readonly TextReader[], replacement?: Replacement): void {
    const gone = this.readers.filter((reader) => !readers.includes(reader));
    this.readers = readers;
    if (replacement) this.joined = new JoinedText();
    this.joined.catchUp(readers, this.mayGrow);
    if (replacement) this.replaced.emit(replacement);
    for (const reader of gone) reader.close();
    this.changed.emit();
  }

  private get mayGrow(): boolean {
    return this.isFollowing && this.current.file !== undefined;
  }

  private join(): void {
    if (this.isChecking || this.isClosed) return;
    this.joined.catchUp(this.readers, this.mayGrow);
    this.changed.emit();
  }

  private stateOf(file: FileInput): FileState {
    const state = file.check();
    if (state === 'rewritten' || state === 'grown') return state;
    return this.stateOfName(file) ?? state;
  }

  private stateOfName(file: FileInput): 'replaced' | 'deleted' | undefined {
    if (!this.isNamed || file.isAt(this.path)) return undefined;
    return statsOf(this.path) ? 'replaced' : 'deleted';
  }

  private follow(follower: Follower, file: FileInput): void {
    const { current, readers: old } = this;
    const size = current.text.size + (old.at(-2)?.text.size ?? 0);
    // Nothing is joined until every file has been looked at, so that old lines come before new.
    this.isChecking = true;
    let outcome: FollowOutcome;
    try {
      outcome = follower.catchUp(old, file);
    } finally {
      this.isChecking = false;
    }
    const kept = outcome.readers.filter(
      (reader, index, all) => index === all.length - 1 || !reader.file?.isRewritten(),
    );
    const readers = kept.slice(this.options.watch ? -MOST_ROTATIONS_KEPT - 1 : 0);
    const isMoved = readers.at(-1) !== current;
    this.followProblem = outcome.problem;
    this.path = outcome.nextPath ?? this.path;
    const isDeleted = !isMoved && this.stateOfName(file) === 'deleted';
    this.fileState = outcome.isRewritten ? 'rewritten' : isDeleted ? 'deleted' : 'same';
    if (outcome.isUnsettled && !isDeleted) this.checkSoon();
    if (!isMoved && readers.length === old.length) {
      if (size !== current.text.size + (old.at(-2)?.text.size ?? 0)) this.join();
      return;
    }
    for (const reader of readers.slice(0, -2)) reader.file?.setFinal(true);
    const gone = old.filter((reader) => !readers.includes(reader) && reader.text.size > 0);
    const isLost = gone.some(({ origin }) => !readers.some((kept) => kept.origin === origin));
    const isTrimmed = isLost && gone.every((reader) => kept.includes(reader));
    const loss = isTrimmed ? 'trimmed' : 'new-text';
    this.setReadings(readers, isLost ? loss : gone.length > 0 ? 'same-text' : undefined);
    if (!isLost && current.text.size > 0) this.rotated.emit();
    this.watch(outcome.nextPath ? undefined : follower);
  }

  private watch(follower?: Follower): void {
    const { file } = this.current;
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.follower = undefined;
    if (!file || !(this.isFollowing || this.options.watch)) return;
    const path = this.isNamed ? this.path : undefined;
    if (this.isFollowing) this.follower = follower ?? new Follower(path, (name) => this.read(name));
    this.stopWatching = watchFile(path ?? `/dev/fd/${file.fd}`, this.isFollowing, this.checkSoon);
    // The file may have changed between opening it and starting the watch.
    this.checkSoon();
  }
}
