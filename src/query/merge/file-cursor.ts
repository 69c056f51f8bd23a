// Reads one file from its start, a batch at a time, and goes on through rotations if it is followed.
import { UserError } from '../../system/errors';
import { Signal } from '../../system/signal';
import { countLines } from '../../text/core/blocks';
import {
  type TextBytes,
  CR,
  FileChangedError,
  blockCount,
  lastLineEnd,
  readBytes,
} from '../../text/core/bytes';
import type { FileSource } from '../../text/input/file-source';
import { LARGE_CHUNK_BYTES, SMALL_CHUNK_BYTES } from '../../text/input/raw/input';
import { kernel } from '../../text/kernel/kernel';
import type { LogFormat } from '../../log/record/format';
import { type Log, logOf } from '../../log/log';
import { OUTLIER_DISTANCE, STAMPS_TO_JUDGE, isOutlier } from '../../log/time/outliers';
import { BlockWalker } from '../../log/record/walk';
import { type OriginFile, LinesDone } from '../../text/core/origins';
import { type Batch, WITH_PREVIOUS } from './batch';
import type { LogFile } from './log-file';
import { openFile } from './open-file';
import { TimePrefetcher, timeOfLine } from './time-prefetcher';
import type { Template } from '../../log/templates/template';

/** The ring buffer must hold the text for the vote on the format. A few blocks more let unpacking run ahead. */
const LARGE_BUFFERS = { ringBytes: 1.75 * 2 ** 20, chunkBytes: LARGE_CHUNK_BYTES };
const SMALL_BUFFERS = { ringBytes: 2 ** 20 + SMALL_CHUNK_BYTES, chunkBytes: SMALL_CHUNK_BYTES };

export interface CursorOptions {
  readonly encoding?: string;
  readonly templates?: readonly Template[];
  readonly follow: boolean;
  readonly checkIntervalMs?: number;
  readonly splitsEntries?: boolean;
  readonly batchBytes: number;
  /** The number of blocks whose stamps a worker reads in one task. */
  readonly blocksPerTask: number;
  /** Whether the merge has enough files for memory to matter more than speed. */
  readonly isOneOfMany: boolean;
}

/** `starved` means that bytes are on their way, and `idle` that a followed file has none for now. */
export type ReadStatus = 'filled' | 'starved' | 'idle' | 'ended';

export class FileCursor {
  readonly changed: Signal = new Signal();
  /** Set while the file is open. */
  source?: FileSource;
  /** The times of the file's first entry and of its last so far, ignoring outliers. */
  firstTime: number = NaN;
  lastTime: number = NaN;
  /** Whether the file's first stamp names a zone. */
  namesZone = false;
  /** How much of the text has been read. */
  offset = 0;

  private block = 0;
  private firstLineOfBlock = 0;
  private lineInBlock = 0;
  private walker?: BlockWalker;
  private prefetcher?: TimePrefetcher;
  /** The format as it was when the cursor was suspended. */
  private keptFormat?: LogFormat;
  private wholeLines = { size: 0, searchedTo: 0 };
  private hasStarted = false;
  private readonly done = new LinesDone();
  private readonly origins = new WeakMap<OriginFile, OriginFile>();

  constructor(
    readonly file: LogFile,
    readonly options: CursorOptions,
  ) {}

  /** Whether the file can be closed and opened again with nothing lost. */
  get canSuspend(): boolean {
    return !this.options.follow && this.file.modifiedAt !== undefined;
  }

  get log(): Log {
    return logOf(this.open().document);
  }

  /** Throws a UserError if the file cannot be opened. */
  open(): FileSource {
    if (this.source) return this.source;
    const { file, options } = this;
    const source = openFile(file, options, {
      follow: options.follow,
      checkIntervalMs: options.checkIntervalMs,
      ...(options.isOneOfMany ? SMALL_BUFFERS : LARGE_BUFFERS),
    });
    const listenToLog = (): unknown =>
      logOf(source.document).changed.listen(() => this.changed.emit());
    this.origins.set(source.currentFile, file);
    this.wholeLines = { size: 0, searchedTo: 0 };
    source.changed.listen(() => this.changed.emit());
    source.replaced.listen(() => {
      this.block = this.firstLineOfBlock = this.lineInBlock = 0;
      this.prefetcher = undefined;
      this.wholeLines = { size: 0, searchedTo: 0 };
      listenToLog();
    });
    listenToLog();
    return (this.source = source);
  }

  /** Closes the file to free its descriptor. The next batch opens it again. */
  suspend(): void {
    if (this.source && !this.keptFormat && this.log.isReady) this.keptFormat = this.log.format;
    this.close();
  }

  /** Forgets the format of a file that has not been read yet, so that it is detected again. */
  reset(): void {
    this.close();
    this.keptFormat = undefined;
    if (this.options.follow) this.open();
  }

  close(): void {
    this.source?.close();
    this.source = this.prefetcher = undefined;
  }

  /**
   * Reads the next lines into `batch`. Throws a UserError if a file that is not followed can no longer be
   * read.
   */
  fill(batch: Batch, mayReopen: boolean = true): ReadStatus {
    const source = this.open();
    try {
      const isFilled = (!!this.keptFormat || this.log.isReady) && this.readOn(source, batch);
      const { text, isFinal, arrival } = source.document;
      source.releaseBytesBefore((this.block - 1) * text.blockSize, !isFilled);
      if (isFilled && batch.file === this.file)
        this.file.sharedLines = source.files.find(
          (each) => this.origins.get(each) === this.file,
        )?.sharedLines;
      if (isFilled) return 'filled';
      if (isFinal) return 'ended';
      if (!this.options.follow || arrival === 'unpacking') return 'starved';
      if (this.block + this.lineInBlock > 0)
        source.releaseFilesBefore(this.firstLineOfBlock + this.lineInBlock);
    } catch (error) {
      if (!(error instanceof FileChangedError)) throw error;
      if (!source.isFollowing) return this.fillFromCopy(batch, mayReopen);
      setImmediate(() => source.checkFile());
    }
    return 'idle';
  }

  /**
   * If the file is truncated while it is read, as by copytruncate, goes on at the same place in its rotated
   * copy.
   */
  private fillFromCopy(batch: Batch, mayReopen: boolean): ReadStatus {
    if (!mayReopen || !this.canSuspend)
      throw new UserError('The file was cut short while it was being read.');
    this.keptFormat ??= this.walker?.format;
    this.close();
    return this.fill(batch, false);
  }

  /** The text up to the end of its last whole line. A CR at the very end may yet get its LF. */
  private textOfWholeLines({ document: { text, isFinal } }: FileSource): TextBytes {
    if (isFinal) return text;
    const { wholeLines } = this;
    if (text.size > wholeLines.searchedTo) {
      const endsInCr = readBytes(text, text.size - 1, text.size)[0] === CR;
      const lowest = Math.max(0, wholeLines.searchedTo - 1);
      wholeLines.size =
        lastLineEnd(text, lowest, text.size - Number(endsInCr)) + 1 || wholeLines.size;
    }
    wholeLines.searchedTo = text.size;
    return { ...text, size: wholeLines.size };
  }

  private readOn(source: FileSource, batch: Batch): boolean {
    const text = this.textOfWholeLines(source);
    while (this.block * text.blockSize < text.size) {
      const most = this.options.follow
        ? this.placeFollowed(source, text, batch)
        : this.place(batch);
      const lineCount = this.readLines(text, batch, most);
      // A file that was truncated may have grown again, and then no read fails.
      if ((source.isFollowing || !source.isReading) && source.isRewritten)
        throw new FileChangedError();
      if (!this.ignoreOutliers(source, text, batch)) return false;
      if (batch.count > 0 && !this.hasStarted) this.start(batch);
      const edge = (this.block + 1) * text.blockSize;
      this.offset = Math.min(edge, text.size);
      this.lineInBlock += batch.count;
      if (this.options.follow && batch.count > 0) this.recordMerged(source, batch);
      if (this.lineInBlock >= lineCount && edge <= text.size) {
        this.block++;
        this.firstLineOfBlock += lineCount;
        this.lineInBlock = 0;
      } else if (batch.count === 0) return false;
      if (batch.count > 0) return true;
    }
    return false;
  }

  private place(batch: Batch): number {
    batch.file = this.file;
    batch.firstInFile = this.firstLineOfBlock + this.lineInBlock;
    return Infinity;
  }

  /**
   * Skips the lines that were merged before the document was replaced, and returns how many follow in one
   * file.
   */
  private placeFollowed({ document }: FileSource, text: TextBytes, batch: Batch): number {
    const lineCount = countLines(text, this.block);
    document.index.record(text, this.block, lineCount);
    while (this.lineInBlock < lineCount) {
      const line = this.firstLineOfBlock + this.lineInBlock;
      const run = document.origins.runAt(line);
      const { file, from, to, firstInFile } = run;
      batch.firstInFile = firstInFile + line - from;
      const known = this.done.firstNewIn(run) - line;
      const { name, source } = this.file;
      if (!this.origins.has(file)) this.origins.set(file, { ...file, name, source });
      batch.file = this.origins.get(file) as OriginFile;
      if (known <= 0) return to - line;
      this.lineInBlock += Math.min(known, to - line, lineCount - this.lineInBlock);
    }
    return 0;
  }

  private recordMerged({ document }: FileSource, batch: Batch): void {
    const { file } = document.origins.runAt(this.firstLineOfBlock + this.lineInBlock - 1);
    this.done.set(file, batch.firstInFile + batch.count);
  }

  /** Reads up to `most` lines of the block into the batch, and returns how many the block has. */
  private readLines(text: TextBytes, batch: Batch, most: number): number {
    const format = (batch.format = this.keptFormat ?? this.log.format);
    if (!this.keptFormat) batch.repeatedHour = this.log.firstRepeatedHour;
    if (this.walker?.format !== format) this.walker = new BlockWalker(text, format);
    const { walker, lineInBlock: first } = this;
    const { address, ends, longLine } = walker.load(this.block, text, false);
    const start = first === 0 || first > ends.length ? 0 : ends[first - 1] + 1;
    const isLong = first === ends.length && longLine !== undefined && most > 0;
    let end = isLong ? first + 1 : Math.min(ends.length, first + most);
    while (end > first + 1 && ends[end - 1] - start > this.options.batchBytes) end--;
    batch.reserveLines(end - first);
    batch.longLine = isLong ? { text, offset: longLine } : undefined;
    batch.next = 0;
    const count = (batch.count = this.readTimes(text, batch, end, ends.length));
    const { times, starts } = batch;
    batch.firstStart = Infinity;
    for (let line = count - 1; line >= 0; line--) {
      if (Number.isNaN(times[line])) times[line] = WITH_PREVIOUS;
      else batch.firstStart = line;
      starts[line + 1] = isLong ? 0 : ends[first + line] + 1 - start;
    }
    batch.setText(kernel().bytes.subarray(address + start, address + start + starts[count]));
    return ends.length + Number(longLine !== undefined);
  }

  /** Gives the batch the times of the loaded block's next lines, and returns how many it can take. */
  private readTimes(text: TextBytes, batch: Batch, end: number, linesLoaded: number): number {
    const { lineInBlock: first, options } = this;
    const { times, format } = batch;
    const { isFinal } = this.open().document;
    if (isFinal && this.hasStarted && this.prefetcher?.format !== format)
      this.prefetcher = new TimePrefetcher(text, format, options.blocksPerTask);
    const known = this.prefetcher?.of(this.block);
    if (known?.times.length === linesLoaded && end <= linesLoaded) {
      times.set(known.times.subarray(first, end));
      batch.reference = known.reference;
      return end - first;
    }
    const walker = this.walker as BlockWalker;
    let count = 0;
    walker.visitLines(first, end, (record, startsEntry, line) => {
      if (line === first) {
        batch.reference = record.reference;
        batch.format = record.format;
      }
      const isAlike = record.reference === batch.reference && record.format === batch.format;
      if (line > first + count || !isAlike) return;
      const time = timeOfLine(record, startsEntry);
      // An entry whose first line is still being written waits for the rest.
      if (walker.reachedEnd && !isFinal) return;
      if (!this.hasStarted && Number.isFinite(time)) this.namesZone = record.namesZone;
      times[count++] = time;
    });
    return count;
  }

  /**
   * Keeps an entry whose stamp is an outlier with the entry before it. Returns false if it needs more text
   * to tell.
   */
  private ignoreOutliers({ document }: FileSource, text: TextBytes, batch: Batch): boolean {
    const { times, count } = batch;
    let previous = this.lastTime;
    for (let line = 0; line < count; line++) {
      if (times[line] === WITH_PREVIOUS) continue;
      if (!(Math.abs(times[line] - previous) <= OUTLIER_DISTANCE)) {
        const writtenAt = (!this.options.follow && this.file.modifiedAt) || Date.now();
        const isSuspect = !Number.isNaN(previous) || times[line] > writtenAt;
        const stamps = isSuspect ? this.stampsFrom(text, batch, line) : undefined;
        const isArriving =
          !document.isFinal && (!this.options.follow || document.arrival === 'unpacking');
        const isNearEnd = (this.block + 2) * text.blockSize > text.size;
        if (stamps && stamps.length < STAMPS_TO_JUDGE && isArriving && isNearEnd) return false;
        if (stamps && isOutlier(stamps, previous, writtenAt)) {
          times[line] = WITH_PREVIOUS;
          continue;
        }
        if (Number.isNaN(previous)) this.firstTime = times[line];
      }
      previous = times[line];
    }
    this.lastTime = previous;
    return true;
  }

  /** The next few stamps from a line of the batch, as far as the end of the next block. */
  private stampsFrom(text: TextBytes, { times, count }: Batch, line: number): number[] {
    const stamps: number[] = [];
    const wantsMore = (): boolean => stamps.length < STAMPS_TO_JUDGE;
    for (; line < count && wantsMore(); line++)
      if (times[line] !== WITH_PREVIOUS) stamps.push(times[line]);
    const walker = this.walker as BlockWalker;
    const end = Math.min(this.block + 2, blockCount(text));
    for (let { block } = this; block < end && wantsMore(); block++)
      walker.walk(
        block,
        (record, startsEntry) => startsEntry && record.time() && stamps.push(record.time()),
        (each) => wantsMore() && (block > this.block || each >= this.lineInBlock + count),
      );
    return stamps;
  }

  /**
   * Gives the lines before a file's first stamp that stamp's time. A file with no stamps gets its
   * modification time.
   */
  private start({ times, count, format }: Batch): void {
    this.hasStarted = true;
    times[0] =
      format.stamps.length === 0
        ? (this.file.modifiedAt ?? Date.now())
        : (times.subarray(0, count).find((time) => time !== WITH_PREVIOUS) ?? WITH_PREVIOUS);
  }
}
