// One merge, from the names that the user gave to its end. Reloading makes another.
import { UserError, reasonOf } from '../../system/errors';
import { pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { Filter } from '../extract/filter';
import { FileSource } from '../input/file-source';
import type { CopyLimit } from '../input/spool';
import { BLOCK_SIZE } from '../kernel/kernel';
import type { Span } from '../log/log';
import { logOf, setLogOf } from '../log/log';
import { sourceOf } from '../log/mix';
import type { OriginFile } from '../origins';
import type { Batch } from './batch';
import { Collector } from './collector';
import { Descriptors } from './descriptors';
import { FileCursor } from './file-cursor';
import type { LogFile, Operand } from './gather';
import { MergedLog } from './merged-log';
import { MergedText } from './merged-text';
import { Merger } from './merger';
import { Series } from './series';
import { hasTimeRange, usesKnownFields, timeRangeOf } from './time-range';

/** All the batches together hold about so much text. */
const BYTES_IN_BATCHES = 24 * 2 ** 20;
const MANY_SERIES = 8;

export interface MergeRequest {
  readonly operands: readonly Operand[];
  /** Whether the files are put in time order. Otherwise they are joined. */
  readonly merge: boolean;
  readonly rotated: boolean;
  readonly encoding?: string;
  readonly follow?: boolean;
  /** What lies outside their range of time is left out. */
  readonly filters?: readonly Filter[];
  /** The fields that are shown or counted, and so must be in the log. */
  readonly shownFields?: readonly string[];
  /** The text goes here, and the document stays empty. */
  readonly print?: (text: Uint8Array) => void;
}

/** Something that the user should know of one file. */
export interface MergeNote {
  readonly kind: 'left-out' | 'no-stamps' | 'guess' | 'failure';
  /** A whole sentence, which names the file. */
  readonly text: string;
}

export class Merge {
  readonly changed: Signal = new Signal();
  readonly text: MergedText;
  readonly notes: MergeNote[] = [];
  /** Why it ended early. */
  problem?: string;
  state: 'merging' | 'caught-up' | 'ended' = 'merging';
  /** Whether entries outside a range of time are left out. */
  hasRange = false;

  private readonly log: MergedLog;
  private readonly stopping = new AbortController();
  private readonly descriptors = new Descriptors();
  private readonly fileIndices = new Map<OriginFile, number>();
  private readonly spans = new Map<LogFile, Span>();
  private readonly collector = new Collector((text, runs) => this.take(text, runs));
  private series: readonly Series[] = [];
  private endedBytes = 0;
  private totalBytes = 0;

  constructor(
    private readonly request: MergeRequest,
    limit: CopyLimit,
  ) {
    this.text = new MergedText(limit);
    const { document, table } = this.text;
    this.log = new MergedLog(document, table, request.merge, () => this.spansOfFiles());
    setLogOf(document, this.log);
    this.publish();
    void this.run();
  }

  get lineCount(): number {
    return this.collector.lineCount;
  }

  /** From 0 to 1. A compressed file counts for no more than its size on disk. */
  get progress(): number {
    const read = this.cursors.map(({ offset, file }) => Math.min(offset, file.size));
    return (
      Math.max(
        this.endedBytes,
        read.reduce((sum, each) => sum + each, 0),
      ) / (this.totalBytes || 1)
    );
  }

  /** What has been merged stays. */
  stop(): void {
    if (this.state !== 'merging') return;
    this.problem = `The merge was STOPPED at ${Math.floor(100 * this.progress)}%. F5 starts it again.`;
    this.stopping.abort();
  }

  /** The merge ends once it has what the files hold now. */
  stopFollowing(): void {
    for (const { source } of this.cursors) if (source?.isFollowing) source.setFollowing(false);
  }

  close(): void {
    this.stopping.abort();
    this.text.close();
    for (const cursor of this.cursors) cursor.close();
  }

  private get cursors(): FileCursor[] {
    return this.series.flatMap(({ cursors }) => cursors);
  }

  private async run(): Promise<void> {
    const abort = this.stopping.signal;
    try {
      await this.prepare(abort);
      await new Merger(this.series, {
        abort,
        collector: this.collector,
        hasRange: this.hasRange,
        sourceOf: (batch) => this.sourceOf(batch),
        onCaughtUp: () => this.setState('caught-up'),
      }).run();
    } catch (error) {
      if (!abort.aborted) this.problem = reasonOf(error);
    }
    for (const cursor of this.cursors) cursor.close();
    this.setState('ended');
    this.log.setReady();
  }

  private async prepare(abort: AbortSignal): Promise<void> {
    const { request } = this;
    const { filters = [], follow = false } = request;
    const { series, leftOut } = await (
      await import('./gather')
    ).gather(request.operands, request, abort);
    for (const { path, reason, isNamed } of leftOut)
      this.note(
        isNamed ? 'failure' : 'left-out',
        `Left out ${path}: ${reason.replace(/\.?$/, '.')}`,
      );
    if (series.length === 0) throw new UserError('There is no text file to read.');
    if (follow) this.descriptors.checkFollowing(series.length);
    const batchBytes = Math.min(6 * BLOCK_SIZE, BYTES_IN_BATCHES / series.length);
    for (const file of series.flat()) {
      this.indexOf(file);
      this.totalBytes += file.size;
    }
    this.series = series.map((files, order) => {
      const cursors = files.map((file, index) => {
        const isFollowed = follow && index === files.length - 1 && !file.read;
        return new FileCursor(file, {
          encoding: request.encoding,
          follow: isFollowed,
          batchBytes,
          isOneOfMany: series.length >= MANY_SERIES,
        });
      });
      return new Series(cursors, order, {
        abort,
        descriptors: this.descriptors,
        noteFormat: (cursor) => this.noteFormat(cursor),
        noteEnd: ({ file }, problem) => {
          this.endedBytes += file.size;
          if (problem !== undefined) this.note('failure', `${file.path}: ${problem}`);
        },
        beforeWaiting: () => this.collector.flush(),
      });
    });
    this.changed.emit();
    // A followed file is opened before its turn, so that a rotation meanwhile loses nothing.
    for (const cursor of this.cursors) if (cursor.options.follow) cursor.open();
    const pace = pacer(abort);
    for (const each of this.series) {
      await each.prepare();
      await pace();
    }
    // With no stamps at all, the filters have an error to give, which needs the text.
    this.hasRange =
      hasTimeRange(filters) &&
      this.log.format.stamps.length > 0 &&
      usesKnownFields(filters, request.shownFields ?? [], this.log);
    const keeps = this.hasRange ? timeRangeOf(filters, this.log) : undefined;
    for (const cursor of this.cursors) cursor.keeps = keeps;
    this.log.setReady();
  }

  private noteFormat(cursor: FileCursor): void {
    const { file, log } = cursor;
    const source = cursor.open();
    const hasStamps = log.format.stamps.length > 0;
    this.log.indexOf(log.format);
    this.log.addFields(log.fieldNames);
    // Only a plain file can be opened again at once, to be asked when that is needed.
    if (hasStamps && source.plainFile === undefined && !this.hasRange)
      this.spans.set(file, log.span());
    if (!hasStamps && this.request.merge && this.text.origins.hasLabels)
      this.note(
        'no-stamps',
        `${file.name} has no timestamps, so it goes in whole at its modification time.`,
      );
    if (log.doubt) this.note('guess', `${file.name}: ${log.doubt}`);
    if (source.guessedEncoding)
      this.note('guess', `${file.name} is read as ${source.guessedEncoding}, which is a guess.`);
  }

  private spansOfFiles(): Span[] {
    const ends = this.series.flatMap(({ cursors }) => [
      ...new Set([cursors[0], cursors[cursors.length - 1]]),
    ]);
    return ends.flatMap(({ file }) => this.spans.get(file) ?? spanOfPlainFile(file));
  }

  private note(kind: MergeNote['kind'], text: string): void {
    this.notes.push({ kind, text });
    this.changed.emit();
  }

  private indexOf(file: OriginFile): number {
    if (!this.fileIndices.has(file))
      this.fileIndices.set(file, this.text.origins.files.push(file) - 1);
    return this.fileIndices.get(file) as number;
  }

  private sourceOf({ file, format }: Batch): number {
    return sourceOf(this.indexOf(file), this.log.indexOf(format));
  }

  private async take(text: Uint8Array, runs: Float64Array): Promise<void> {
    if (this.request.print) return this.request.print(text);
    await this.text.append(text, runs, () => this.changed.emit());
    this.publish();
  }

  private setState(state: Merge['state']): void {
    this.state = state;
    this.publish();
  }

  private publish(): void {
    this.text.publish(this.state === 'ended', this.state === 'merging' ? 'unpacking' : 'idle');
    this.changed.emit();
  }
}

/** It is empty for a file that cannot tell at once. */
function spanOfPlainFile({ path, zone, identity, read }: LogFile): Span[] {
  if (identity === undefined || read) return [];
  let source: FileSource | undefined;
  try {
    source = new FileSource(path, { zone, ringBytes: BLOCK_SIZE });
    const span = source.isReading ? undefined : logOf(source.document).span();
    return span?.last === undefined ? [] : [span];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  } finally {
    source?.close();
  }
}
