// The source for many files as one log: rotated sets, and logs merged by time.
import { UserError } from '../../system/errors';
import { printable } from '../../system/file-names';
import { Signal } from '../../system/signal';
import type { Document } from '../../text/document';
import { UTF_8 } from '../../text/input/encoding/encodings';
import { type FileState, identityAt, statsOf } from '../../text/input/raw/file-input';
import { descriptorNamed } from '../../text/input/reading/open';
import type {
  HostStatus,
  Replacement,
  Source,
  SourceNote,
  SourceOptions,
} from '../../text/input/source';
import { CopyLimit } from '../../text/input/raw/spool';
import type { OriginFile } from '../../text/core/origins';
import { addressOf, isLocal, isPipe } from '../sources/address';
import { Merge } from './merge';
import type { MergeRequest } from './request';
import { templatesOf } from '../../log/source-templates';
import type { Template } from '../../log/templates/template';

/** The request that would open a source again with its present settings. */
export function requestOf(source: Source): MergeRequest {
  const asked =
    source instanceof MergedSource
      ? source.request
      : {
          operands: [
            { path: source.paths[0], zone: source.files[0].zone, syntax: source.files[0].syntax },
          ],
          merge: false,
          rotated: false,
          templates: templatesOf(source),
        };
  const { chosenEncoding: encoding, isFollowing: follow, splitsEntries } = source;
  return { ...asked, since: undefined, encoding, follow, splitsEntries };
}

export class MergedSource implements Source {
  readonly changed: Signal = new Signal();
  readonly replaced: Signal<[Replacement]> = new Signal();
  readonly rotated: Signal = new Signal();
  /** The merged text is a copy, so later changes to the files do not invalidate it. */
  readonly fileState: FileState = 'same';
  readonly isRewritten: boolean = false;
  readonly skippedNuls: number = 0;
  readonly hasParts: boolean = true;
  limit!: CopyLimit;
  merge!: Merge;
  chosenEncoding?: string;
  isFollowing: boolean;
  wasStopped: boolean = false;

  /** Throws a UserError if none of the paths exists. */
  constructor(
    public request: MergeRequest,
    private readonly options: SourceOptions = {},
  ) {
    const { paths } = this;
    if (
      request.operands.every(isLocal) &&
      paths.every((path) => descriptorNamed(path) === undefined && !statsOf(path)) &&
      !request.rotated
    )
      throw new UserError(
        `Cannot open ${printable(paths.join(', '))}: no such file, or it may not be looked at.`,
      );
    this.chosenEncoding = request.encoding;
    this.isFollowing = request.follow ?? false;
    this.open();
  }

  get paths(): string[] {
    return this.request.operands.map(({ path }) => path);
  }

  /** Empty until the folders and archives have been listed. */
  get files(): readonly OriginFile[] {
    return this.merge.text.origins.files;
  }

  get document(): Document {
    return this.merge.text.document;
  }

  get problem(): string | undefined {
    return this.merge.problem;
  }

  get isIncomplete(): boolean {
    return this.problem !== undefined;
  }

  get notes(): readonly SourceNote[] {
    return this.merge.notes.all;
  }

  get hosts(): readonly HostStatus[] | undefined {
    return this.merge.discovery.remote?.hosts;
  }

  get linesRead(): number {
    return this.merge.lineCount;
  }

  get progress(): number | undefined {
    return this.isReading ? this.merge.progress : undefined;
  }

  get splitsEntries(): boolean | undefined {
    return this.request.splitsEntries;
  }

  get encodingName(): string {
    return this.chosenEncoding ?? UTF_8;
  }

  get isReading(): boolean {
    return this.merge.state === 'merging';
  }

  get isLoading(): boolean {
    const { operands } = this.request;
    return this.isReading && this.canReopen && !operands.some(({ isCommand }) => isCommand);
  }

  /** The time before which some source was not read, because the filters exclude those entries. */
  get startsAt(): number | undefined {
    const { since, operands } = this.request;
    const isCut = operands.some((each) => addressOf(each).host) || this.merge.startsLate;
    return isCut ? since : undefined;
  }

  get canReopen(): boolean {
    return !this.paths.some(isPipe);
  }

  stop(): void {
    this.isFollowing = false;
    this.wasStopped = true;
    this.merge.stop();
    this.changed.emit();
  }

  isAt(path: string): boolean {
    const identity = identityAt(path);
    const own = [...this.paths, ...this.files.map((file) => file.path)];
    return identity !== undefined && own.some((each) => identityAt(each) === identity);
  }

  reload(): void {
    if (!this.canReopen) throw new UserError('A pipe cannot be read again.');
    const old = this.merge;
    this.open();
    this.replaced.emit('reloaded');
    old.close();
    this.changed.emit();
  }

  setEncoding(encoding: string | undefined): void {
    if (this.canReopen) this.chosenEncoding = encoding;
    this.reload();
  }

  setTemplates(templates: readonly Template[]): void {
    if (this.canReopen) this.request = { ...this.request, templates };
    this.reload();
  }

  /** Reads the log again, including the entries before `--since` that its sources were not asked for. */
  readFromStart(): void {
    if (this.canReopen) this.request = { ...this.request, since: undefined };
    this.reload();
  }

  setFollowing(follow: boolean): void {
    this.isFollowing = follow;
    if (!follow) this.merge.stopFollowing();
    else if (this.canReopen) this.reload();
    this.changed.emit();
  }

  checkFile(): void {
    // Each followed file is watched by a source of its own.
  }

  releaseBefore(line: number, isStarved: boolean): void {
    this.releaseBytesBefore(this.document.offsetNeededFor(line), isStarved);
  }

  releaseBytesBefore(offset: number, isStarved: boolean): void {
    this.merge.text.releaseBefore(offset, isStarved);
  }

  close(): void {
    this.merge.close();
  }

  private open(): void {
    const limit = new CopyLimit(this.options.copyLimit, this.options.ringBytes);
    const merge = new Merge(
      { ...this.request, encoding: this.chosenEncoding, follow: this.isFollowing },
      limit,
      this.options,
    );
    for (const { changed } of [limit, merge])
      changed.listen(() => merge === this.merge && this.changed.emit());
    this.wasStopped = false;
    this.limit = limit;
    this.merge = merge;
  }
}
