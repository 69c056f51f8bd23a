// Runs one merge, from listing the user's files to the end of their text. A reload makes a new Merge.
import type { FormatDetection } from '../../log/format/vote';
import { setLogOf } from '../../log/log';
import { sourceOf } from '../../log/record/mix';
import { reasonOf } from '../../system/errors';
import { pacer, throttled } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { OriginFile } from '../../text/core/origins';
import type { CopyLimit } from '../../text/input/raw/spool';
import type { SourceOptions } from '../../text/input/source';
import { expectScan } from '../../text/scan/scanner';
import type { Batch } from './batch';
import { yearCorrections } from './copied-years';
import { Descriptors } from './descriptors';
import type { FileCursor } from './file-cursor';
import { FileDiscovery } from './file-discovery';
import { FileSpans } from './file-spans';
import type { FileSeries } from './log-file';
import { makeCursors } from './make-cursors';
import { MergedLog } from './merged-log';
import { MergedText } from './merged-text';
import { Merger } from './merger';
import { MergeNotes } from './notes';
import { OutputBuffer } from './output-buffer';
import type { MergeRequest } from './request';
import { type SeriesHost, SeriesCursor } from './series';
import { sampleStamps } from './stamp-sample';

/** Each scan reads its last blocks again when the text grows, so the text grows in large steps. */
const PUBLISH_INTERVAL_MS = 200;

/** What has been learnt of one file. */
export interface FileReading {
  readonly detection: FormatDetection;
  readonly namesZone: boolean;
}

export class Merge {
  readonly changed: Signal = new Signal();
  readonly text: MergedText;
  readonly notes: MergeNotes;
  readonly discovery: FileDiscovery;
  /** Why the merge ended early. */
  problem?: string;
  state: 'merging' | 'caught-up' | 'ended' = 'merging';

  private readonly log: MergedLog;
  private readonly stopping = new AbortController();
  private readonly descriptors = new Descriptors();
  private readonly fileIndices = new Map<OriginFile, number>();
  private readonly spans: FileSpans;
  private readonly readings = new Map<
    OriginFile,
    { detection: FormatDetection; cursor: FileCursor }
  >();
  private readonly output: OutputBuffer;
  private readonly merger: Merger;
  private readonly series: SeriesCursor[] = [];
  private readonly publishSoon: () => void = throttled(PUBLISH_INTERVAL_MS, () => {
    if (!this.stopping.signal.aborted) this.publish();
  });
  private endedBytes = 0;
  private totalBytes = 0;

  constructor(
    private readonly request: MergeRequest,
    private readonly limit: CopyLimit,
    private readonly options: Pick<SourceOptions, 'watch' | 'checkIntervalMs'>,
  ) {
    const abort = this.stopping.signal;
    this.text = new MergedText(limit);
    this.notes = new MergeNotes(request);
    this.spans = new FileSpans(request);
    this.discovery = new FileDiscovery(
      request,
      this.notes,
      () => this.cursors.map(({ file }) => file),
      abort,
    );
    for (const { changed } of [this.notes, this.discovery])
      changed.listen(() => this.changed.emit());
    this.output = new OutputBuffer((text, runs) => this.write(text, runs), !request.print);
    this.merger = new Merger({
      abort,
      output: this.output,
      sourceOf: (batch) => this.sourceOf(batch),
      onBreak: (entryBreak) => this.text.origins.addBreak(entryBreak),
      expectsFiles: () => this.discovery.expectsFiles,
      onCaughtUp: () => this.setState('caught-up'),
    });
    const { document, table } = this.text;
    this.log = new MergedLog(document, table, request.merge, () => this.spans.of(this.series));
    this.log.setTemplates(request.templates ?? []);
    setLogOf(document, this.log);
    this.publish();
    void this.run();
  }

  get lineCount(): number {
    return this.output.lineCount;
  }

  /** Whether some source was asked to skip its entries before `--since`. */
  get startsLate(): boolean {
    return this.series.some(({ cursors }) => cursors[0].file.startsAt !== undefined);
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

  /** Returns undefined until the merge has come to the file. */
  readingOf(file: OriginFile): FileReading | undefined {
    const known = this.readings.get(file);
    if (!known) return undefined;
    const { detection, cursor } = known;
    const awaitsStamp = detection.format.stamps.length > 0 && Number.isNaN(cursor.firstTime);
    return awaitsStamp && this.state === 'merging'
      ? undefined
      : { detection, namesZone: cursor.namesZone };
  }

  /** Stops merging, and keeps the text that has been merged. */
  stop(): void {
    if (this.state !== 'merging') return;
    this.problem = `The merge was STOPPED at ${Math.floor(100 * this.progress)}%. F5 starts it again.`;
    this.stopping.abort();
  }

  /** Ends the merge once it has read what the files hold now. */
  stopFollowing(): void {
    for (const { source } of this.cursors) if (source?.isFollowing) source.setFollowing(false);
    this.discovery.stopWatchingFolders();
    this.discovery.remote?.stop();
    this.merger.woken.emit();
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
    const { discovery, merger, request } = this;
    const add = (series: readonly FileSeries[]): Promise<void> => this.add(series);
    try {
      // Printed output must be in order, so only a window or a follower starts without a slow host.
      const series = await discovery.firstFiles(!!(this.options.watch ?? request.follow));
      this.notes.checkChoices(series);
      await add(series);
      await Promise.all([
        merger.run(),
        discovery.watchFolders(add),
        discovery.watchHosts(add).then(() => merger.woken.emit()),
      ]);
    } catch (error) {
      if (!this.stopping.signal.aborted) this.problem = reasonOf(error);
      discovery.stopWatchingFolders();
    }
    for (const cursor of this.cursors) cursor.close();
    discovery.remote?.disconnect();
    this.setState('ended');
    this.log.setReady();
  }

  /** Adds series to the merge together. The first series to be added wait until the format of each is known. */
  private async add(series: readonly FileSeries[]): Promise<void> {
    const { follow = false } = this.request;
    const known = this.series.length;
    if (follow) this.descriptors.checkFollowing(known + series.length);
    for (const file of series.flat()) {
      this.indexOf(file);
      this.totalBytes += file.size;
    }
    expectScan(this.totalBytes);
    const host: SeriesHost = {
      abort: this.stopping.signal,
      descriptors: this.descriptors,
      noteFormat: (cursor) => this.noteFormat(cursor),
      noteEnd: (cursor, problem) => {
        this.endedBytes += cursor.file.size;
        this.notes.addProblems(cursor, problem);
      },
      beforeWaiting: () => this.output.flush(),
    };
    const options = { ...this.request, follow, checkIntervalMs: this.options.checkIntervalMs };
    const added = makeCursors(series, known + series.length, options).map(
      (cursors, index) => new SeriesCursor(cursors, known + index, host),
    );
    this.series.push(...added);
    this.changed.emit();
    if (known === 0) await this.detectFormats(added);
    this.notes.flushUnstamped();
    if (known === 0 && this.request.merge) await this.correctYears(added);
    for (const each of added) this.merger.add(each);
    if (added.length > 0) this.log.setReady();
  }

  private async detectFormats(all: readonly SeriesCursor[]): Promise<void> {
    // A followed file is opened before its turn, so that a rotation meanwhile loses nothing.
    for (const cursor of this.cursors) if (cursor.options.follow) cursor.open();
    const pace = pacer(this.stopping.signal);
    for (const series of all) {
      await series.prepare();
      await pace();
    }
  }

  /** Corrects the years of copied logs whose stamps have none. No series may have been read yet. */
  private async correctYears(all: readonly SeriesCursor[]): Promise<void> {
    const byFiles = new Map(
      all.map((each) => [each.cursors.map(({ file }) => file) as FileSeries, each]),
    );
    const corrections = await yearCorrections(
      [...byFiles.keys()],
      (file) => this.readings.get(file)?.detection.format,
      (file) => sampleStamps(file, { ...this.request, withEnd: true }, this.stopping.signal),
    );
    for (const { files, datedBy, note } of corrections) {
      for (const file of files) file.datedBy = datedBy;
      this.notes.add('dates', note);
      await byFiles.get(files)?.prepareAgain();
    }
  }

  private noteFormat(cursor: FileCursor): void {
    const { file, log } = cursor;
    this.readings.set(file, { detection: log.detection, cursor });
    this.log.indexOf(log.format);
    this.log.addFields(log.fieldNames);
    if (log.format.stamps.length > 0) this.spans.save(cursor);
    else if (this.request.merge && this.text.origins.hasLabels) this.notes.queueUnstamped(file);
    this.notes.addGuesses(cursor);
  }

  private indexOf(file: OriginFile): number {
    if (!this.fileIndices.has(file))
      this.fileIndices.set(file, this.text.origins.files.push(file) - 1);
    return this.fileIndices.get(file) as number;
  }

  private sourceOf({ file, format, repeatedHour }: Batch): number {
    this.log.noteRepeatedHour(repeatedHour);
    return sourceOf(this.indexOf(file), this.log.indexOf(format));
  }

  private async write(text: Uint8Array, runs: Float64Array): Promise<void> {
    if (this.request.print) return this.request.print(text);
    await this.text.append(text, runs, () => this.changed.emit());
    // A ring buffer frees space only when its reader has seen the text, so that is published at once.
    if (this.limit.ringBytes === undefined && this.state === 'merging') this.publishSoon();
    else this.publish();
  }

  private setState(state: Merge['state']): void {
    this.notes.flushUnstamped();
    if (!this.stopping.signal.aborted) this.notes.checkZones(this.series);
    this.state = state;
    this.publish();
  }

  private publish(): void {
    this.text.publish(this.state === 'ended', this.state === 'merging' ? 'unpacking' : 'idle');
    this.changed.emit();
  }
}
