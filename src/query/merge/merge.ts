// Runs one merge, from gathering the user's files to the end of their text. A reload makes a new Merge.
import { UserError, reasonOf } from '../../system/errors';
import { printable } from '../../system/file-names';
import { pacer, throttled } from '../../system/pacing';
import { Signal } from '../../system/signal';
import { FileSource } from '../../text/input/file-source';
import { isCopyOf, isOfRing, livePath, stemOf } from '../../text/input/follow/rotated-copies';
import type { CopyLimit } from '../../text/input/raw/spool';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { expectScan } from '../../text/scan/scanner';
import { lacksDate, lacksYear } from '../../log/format/calendar';
import { type TimeSpan, logOf, setLogOf } from '../../log/log';
import { sourceOf } from '../../log/record/mix';
import type { OriginFile } from '../../text/core/origins';
import type { Batch } from './batch';
import { Collector } from './collector';
import { redatings } from './copied-years';
import { Descriptors } from './descriptors';
import { FileCursor } from './file-cursor';
import { leftOutNotes, unstampedNotes } from './file-notes';
import type { Operand } from '../sources/address';
import { remoteSourcesOf } from '../sources/remote';
import type { RemoteSources } from '../sources/ssh';
import type { SourceRequest } from '../sources/streamed-file';
import type { NamedPath } from './file-labels';
import type { Gathering, LogFile } from './gather';
import type { SourceNote, SourceOptions } from '../../text/input/source';
import { MergedLog } from './merged-log';
import { MergedText } from './merged-text';
import { Merger } from './merger';
import { SiblingFiles } from './neighbours';
import { Newcomers } from './newcomers';
import { EMPTY } from './only-logs';
import { SeriesCursor } from './series';
import { type SourceChoice, namesSource } from './source-choices';
import { sampleStamps } from './stamp-sample';
import type { FormatDetection } from '../../log/format/vote';
import { zoneHints } from './zone-hints';
import { readBy } from '../../log/source-templates';
import type { Template } from '../../log/templates/template';

/** The batches of all series together hold about this much text. */
const BYTES_IN_BATCHES = 24 * 2 ** 20;
/** This many blocks are shared among the series, to give the size of a task that reads stamps. */
const BLOCKS_IN_TASKS = 32;
const MANY_SERIES = 8;
/** Each scan reads its last blocks again when the text grows, so the text grows in large steps. */
const PUBLISH_INTERVAL_MS = 200;

export interface MergeRequest extends SourceRequest {
  readonly operands: readonly Operand[];
  /** Whether the files are put in time order. Otherwise they are joined. */
  readonly merge: boolean;
  readonly rotated: boolean;
  readonly encoding?: string;
  readonly templates?: readonly Template[];
  /** Choices for single sources, which override those of the operands. */
  readonly sourceChoices?: readonly SourceChoice[];
  /**
   * For a baseline, the paths of the log that is judged against it. Folders and rotated sets skip these
   * files.
   */
  readonly baselineOf?: readonly string[];
  readonly splitsEntries?: boolean;
  /** If set, receives the merged text, and the document stays empty. */
  readonly print?: (text: Uint8Array) => void;
}

/** What has been learnt of one file. */
export interface FileReading {
  readonly verdict: FormatDetection;
  readonly namesZone: boolean;
}

export class Merge {
  readonly changed: Signal = new Signal();
  readonly text: MergedText;
  readonly notes: SourceNote[] = [];
  /** Why the merge ended early. */
  problem?: string;
  /** Set if an operand is on another host. */
  remote?: RemoteSources;
  state: 'merging' | 'caught-up' | 'ended' = 'merging';

  private readonly log: MergedLog;
  private readonly stopping = new AbortController();
  private readonly descriptors = new Descriptors();
  private readonly fileIndices = new Map<OriginFile, number>();
  private readonly spans = new Map<LogFile, TimeSpan>();
  private readonly readings = new Map<
    OriginFile,
    { verdict: FormatDetection; cursor: FileCursor }
  >();
  private readonly collector: Collector;
  private readonly merger: Merger;
  private readonly series: SeriesCursor[] = [];
  /** The files with no stamps that no note has mentioned yet. */
  private readonly unstamped: LogFile[] = [];
  /** Set while a folder is followed. */
  private newcomers?: Newcomers;
  private readonly publishSoon: () => void = throttled(PUBLISH_INTERVAL_MS, () => {
    if (!this.stopping.signal.aborted) this.publish();
  });
  private awaitsHosts = false;
  private hasHinted = false;
  private endedBytes = 0;
  private totalBytes = 0;

  constructor(
    private readonly request: MergeRequest,
    private readonly limit: CopyLimit,
    private readonly options: Pick<SourceOptions, 'watch' | 'checkIntervalMs'> = {},
  ) {
    this.text = new MergedText(limit);
    this.collector = new Collector((text, runs) => this.take(text, runs), !request.print);
    this.merger = new Merger({
      abort: this.stopping.signal,
      collector: this.collector,
      sourceOf: (batch) => this.sourceOf(batch),
      onBreak: (entryBreak) => this.text.origins.addBreak(entryBreak),
      expectsFiles: () => this.newcomers !== undefined || this.awaitsHosts,
      onCaughtUp: () => this.setState('caught-up'),
    });
    const { document, table } = this.text;
    this.log = new MergedLog(document, table, request.merge, () => this.spansOfFiles());
    this.log.setTemplates(request.templates ?? []);
    setLogOf(document, this.log);
    this.publish();
    void this.run();
  }

  get lineCount(): number {
    return this.collector.lineCount;
  }

  /** Whether some file has been asked only for what follows a time. */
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
    const { verdict, cursor } = known;
    const awaitsStamp = verdict.format.stamps.length > 0 && Number.isNaN(cursor.firstTime);
    return awaitsStamp && this.state === 'merging'
      ? undefined
      : { verdict, namesZone: cursor.namesZone };
  }

  /** Stops merging, and keeps the text that has been merged. */
  stop(): void {
    if (this.state !== 'merging') return;
    this.problem = `The merge was STOPPED at ${Math.floor(100 * this.progress)}%. F5 starts it again.`;
    this.stopping.abort();
  }

  /** The merge ends once it has what the files hold now. */
  stopFollowing(): void {
    for (const { source } of this.cursors) if (source?.isFollowing) source.setFollowing(false);
    this.newcomers = undefined;
    this.remote?.stop();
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
    const abort = this.stopping.signal;
    try {
      await this.prepare();
      await Promise.all([this.merger.run(), this.takeNewcomers(), this.takeFromHosts()]);
    } catch (error) {
      if (!abort.aborted) this.problem = reasonOf(error);
      this.newcomers = undefined;
    }
    for (const cursor of this.cursors) cursor.close();
    this.remote?.disconnect();
    this.setState('ended');
    this.log.setReady();
  }

  private async prepare(): Promise<void> {
    const { request } = this;
    const newcomers = request.follow && request.merge ? new Newcomers(request.operands) : undefined;
    if (newcomers?.hasFolders) this.newcomers = newcomers;
    await this.awaitHosts();
    const gathering = await this.gather(request.operands, request.rotated, true);
    this.awaitsHosts = !!this.remote?.expectsFiles;
    if (gathering.length === 0 && !this.newcomers && !this.awaitsHosts)
      throw new UserError('There is no text file to read.');
    // A baseline need not have every source of the judged log.
    for (const each of request.baselineOf ? [] : (request.sourceChoices ?? []))
      if (!gathering.some((files) => namesSource(each, files[files.length - 1].path)))
        this.note(
          'zone',
          `--${each.kind}-of names ${each.source}, which is none of these sources.`,
        );
    await this.admit(gathering);
    if (gathering.length > 0) this.log.setReady();
  }

  /**
   * Waits for the hosts. Printed output must be in order, so only a window or a follower starts without a
   * slow one.
   */
  private async awaitHosts(): Promise<void> {
    const { request, stopping } = this;
    const warn = (text: string): void => this.note('failure', text);
    const remote = await remoteSourcesOf(request.operands, { ...request, warn }, stopping.signal);
    if (!remote) return;
    this.remote = remote;
    remote.changed.listen(() => this.changed.emit());
    await remote.whenRead(!!(this.options.watch ?? request.follow), stopping.signal);
    for (const { name } of new Set(remote.awaited))
      this.note('dates', `${name} is slow to answer, so its entries will come after the others'.`);
  }

  private async takeFromHosts(): Promise<void> {
    const { remote } = this;
    while (remote?.expectsFiles) {
      if (remote.withNews.length === 0) await remote.changed.next(this.stopping.signal);
      else await this.admitLater(await this.gather(remote.withNews, true, true));
    }
    this.awaitsHosts = false;
    this.merger.woken.emit();
  }

  private async admitLater(sets: Gathering['series']): Promise<void> {
    await this.admit(sets);
    if (sets.length > 0) this.log.setReady();
  }

  private async takeNewcomers(): Promise<void> {
    while (this.newcomers) {
      await new Promise((resolve) => setTimeout(resolve, this.newcomers?.pollMs));
      this.stopping.signal.throwIfAborted();
      const known = this.cursors.map(({ file }) => file);
      const found = this.newcomers?.find(known) ?? [];
      if (found.length === 0) continue;
      await this.admitLater(await this.gather(found, false, false));
    }
  }

  private async gather(
    operands: readonly NamedPath[],
    rotated: boolean,
    areNamed: boolean,
  ): Promise<Gathering['series']> {
    const { gather } = await import('./gather');
    const { series, leftOut } = await gather(
      operands,
      { ...this.request, remote: this.remote, rotated, warn: (text) => this.note('failure', text) },
      this.stopping.signal,
      this.cursors.map(({ file: { path, prefix } }) => ({ path, prefix })),
    );
    for (const { text, isNamed } of leftOutNotes(leftOut))
      this.note(isNamed && areNamed ? 'failure' : 'left-out', text);
    this.newcomers?.awaitText(leftOut.filter(({ reason }) => reason === EMPTY));
    return series;
  }

  /** Adds series to the merge together. The first series to be added wait until the format of each is known. */
  private async admit(sets: Gathering['series']): Promise<void> {
    const { follow = false, encoding, templates, splitsEntries } = this.request;
    const abort = this.stopping.signal;
    const count = this.series.length + sets.length;
    if (follow) this.descriptors.checkFollowing(count);
    const batchBytes = Math.min(6 * BLOCK_SIZE, BYTES_IN_BATCHES / count);
    for (const file of sets.flat()) {
      this.indexOf(file);
      this.totalBytes += file.size;
    }
    expectScan(this.totalBytes);
    const newest = sets.map((files) => files[files.length - 1]);
    const neighbours = new SiblingFiles(newest);
    const superseded = new Set(
      (follow ? newest : []).flatMap((log) =>
        neighbours
          .beside(log.path, stemOf(livePath(log.path)))
          .filter((other) => supersedes(log, other)),
      ),
    );
    const isLive = (file: LogFile): boolean =>
      (!file.read || !!file.follow || !!file.isCommand) && !superseded.has(file);
    const added = sets.map((files, order) => {
      const options = {
        encoding,
        templates,
        splitsEntries,
        batchBytes,
        checkIntervalMs: this.options.checkIntervalMs,
        blocksPerTask: Math.ceil(BLOCKS_IN_TASKS / Math.max(4, count)),
        isOneOfMany: count >= MANY_SERIES,
      };
      const cursors = files.map(
        (file) =>
          new FileCursor(file, {
            ...options,
            follow: follow && file === newest[order] && isLive(file),
          }),
      );
      return new SeriesCursor(cursors, this.series.length + order, {
        abort,
        descriptors: this.descriptors,
        noteFormat: (cursor) => this.noteFormat(cursor),
        noteEnd: (cursor, problem) => {
          const { file } = cursor;
          const unparsed = cursor.source && cursor.log.unparsedNote;
          if (unparsed) this.note('unparsed', `${file.name}: ${unparsed}`);
          const doubt = cursor.source && cursor.log.earlyDoubt;
          if (doubt) this.note('dates', `${file.name}: ${doubt}`);
          this.endedBytes += file.size;
          if (problem !== undefined)
            this.note('failure', `${file.path.replace(/:$/, '')}: ${problem}`);
        },
        beforeWaiting: () => this.collector.flush(),
      });
    });
    const areFirst = this.series.length === 0;
    this.series.push(...added);
    this.changed.emit();
    // A followed file is opened before its turn, so that a rotation meanwhile loses nothing.
    for (const cursor of areFirst ? this.cursors : []) if (cursor.options.follow) cursor.open();
    const pace = pacer(abort);
    for (const each of areFirst ? added : []) {
      await each.prepare();
      await pace();
    }
    this.noteUnstamped();
    if (areFirst && this.request.merge) await this.correctYears(added);
    for (const each of added) this.merger.add(each);
  }

  /**
   * Corrects the years of copied logs whose stamps have none. The series must be prepared, and not yet
   * read.
   */
  private async correctYears(all: readonly SeriesCursor[]): Promise<void> {
    const yearless = new Map<readonly LogFile[], SeriesCursor>();
    const others: LogFile[][] = [];
    for (const series of all) {
      const files = series.cursors.map(({ file }) => file);
      const format = files.map((file) => this.readings.get(file)?.verdict.format).find(Boolean);
      if (!format?.stamps.length || lacksDate(format)) continue;
      if (lacksYear(format)) yearless.set(files, series);
      else others.push(files);
    }
    if (yearless.size === 0) return;
    const found = await redatings([...yearless.keys()], others, (file) =>
      sampleStamps(file, { ...this.request, withEnd: true }, this.stopping.signal),
    );
    for (const { files, datedBy, note } of found) {
      for (const file of files) file.datedBy = datedBy;
      this.note('dates', note);
      await yearless.get(files)?.prepareAgain();
    }
  }

  private hintAtZones(): void {
    if (this.hasHinted || !this.request.merge || this.stopping.signal.aborted) return;
    this.hasHinted = true;
    const coverages = this.series.flatMap(({ cursors }) => {
      const timed = cursors.filter(({ firstTime }) => !Number.isNaN(firstTime));
      if (timed.length === 0) return [];
      const { file, lastTime: last, namesZone } = timed[timed.length - 1];
      return {
        ...file,
        first: timed[0].firstTime,
        last,
        hasZone: namesZone || file.zone !== undefined,
      };
    });
    for (const hint of zoneHints(coverages)) this.note('zone', hint);
  }

  private noteFormat(cursor: FileCursor): void {
    const { file, log } = cursor;
    const source = cursor.open();
    const hasStamps = log.format.stamps.length > 0;
    this.readings.set(file, { verdict: log.verdict, cursor });
    this.log.indexOf(log.format);
    this.log.addFields(log.fieldNames);
    // A plain file is cheap to open again, so its span is read on demand. Any other file's is kept now.
    if (hasStamps && source.plainFile === undefined)
      this.spans.set(file, withEndOf(file, log.span()));
    if (!hasStamps && this.request.merge && this.text.origins.hasLabels) this.unstamped.push(file);
    if (log.doubt) this.note('guess', `${file.name}: ${log.doubt}`);
    if (source.guessedEncoding)
      this.note('guess', `${file.name} is read as ${source.guessedEncoding}, which is a guess.`);
  }

  /** Files with no stamps are noted together, after the first look at each series and at the end. */
  private noteUnstamped(): void {
    if (this.unstamped.length === 0) return;
    const named = new Set(this.request.operands.map(({ path }) => path));
    const files = this.unstamped
      .splice(0)
      .map(({ name, path }) => ({ name, isNamed: named.has(path) }));
    for (const text of unstampedNotes(files)) this.note('no-stamps', text);
  }

  private spansOfFiles(): TimeSpan[] {
    const ends = this.series.flatMap(({ cursors }) => [
      ...new Set([cursors[0], cursors[cursors.length - 1]]),
    ]);
    return ends.flatMap(({ file }) => this.spans.get(file) ?? spanOfPlainFile(file, this.request));
  }

  private note(kind: SourceNote['kind'], text: string): void {
    const note = { kind, text: printable(text) };
    // A file that is opened again gives the same guesses and failures.
    if (
      (kind === 'guess' || kind === 'failure') &&
      this.notes.some((old) => old.text === note.text)
    )
      return;
    this.notes.push(note);
    this.changed.emit();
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

  private async take(text: Uint8Array, runs: Float64Array): Promise<void> {
    if (this.request.print) return this.request.print(text);
    await this.text.append(text, runs, () => this.changed.emit());
    // A ring has room for more only once its reader has had the text.
    if (this.limit.ringBytes === undefined && this.state === 'merging') this.publishSoon();
    else this.publish();
  }

  private setState(state: Merge['state']): void {
    this.noteUnstamped();
    this.hintAtZones();
    this.state = state;
    this.publish();
  }

  private publish(): void {
    this.text.publish(this.state === 'ended', this.state === 'merging' ? 'unpacking' : 'idle');
    this.changed.emit();
  }
}

/**
 * Whether following `log` makes it needless to follow `other`. Text that a rotation moves to a copy has
 * been read from the log itself. Where files are written in a ring, a writer that was stopped leaves an
 * older "current" file behind.
 */
function supersedes(log: LogFile, other: LogFile): boolean {
  if (log === other) return false;
  if (isCopyOf(log.path, other.path)) return true;
  const isNewer = (log.modifiedAt ?? 0) > (other.modifiedAt ?? 0);
  return isOfRing(log.path, other.path) && (isNewer || !isOfRing(other.path, log.path));
}

/** Takes the span's end from `endsAt`, for a stream that knows its last time before all its text has come. */
function withEndOf({ endsAt }: LogFile, span: TimeSpan): TimeSpan {
  const end = endsAt?.();
  return end === undefined ? span : { ...span, last: end + (span.offset ?? 0) };
}

/** The span of a plain file, or no span if the file would have to be read through. */
function spanOfPlainFile(
  { path, zone, syntax, datedBy, identity, read }: LogFile,
  { templates }: MergeRequest,
): TimeSpan[] {
  if (identity === undefined || read) return [];
  let source: FileSource | undefined;
  try {
    source = readBy(
      new FileSource(path, { zone, syntax, datedBy, ringBytes: BLOCK_SIZE }),
      templates,
    );
    const span = source.isReading ? undefined : logOf(source.document).span();
    return span?.last === undefined ? [] : [span];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  } finally {
    source?.close();
  }
}
