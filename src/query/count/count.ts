// Goes once through the entries of a log, on the workers, and adds them to some totals. It keeps up
// as the log grows.
import { TRACE_FIELDS, linesOfClosedEntries } from '../../log/entry-lines';
import { UserError } from '../../system/errors';
import { limitGarbage } from '../../system/garbage';
import { returnFreedMemory } from '../../system/libc';
import { CatchUp, nextTurn } from '../../system/pacing';
import { Signal, nextOf } from '../../system/signal';
import { nextBit } from '../../text/core/bits';
import { blockCount } from '../../text/core/bytes';
import type { Document, PassLease } from '../../text/document';
import type { LineSet } from '../../text/core/line-set';
import type { LogFormat } from '../../log/record/format';
import { type Log, logOf } from '../../log/log';
import type { Source } from '../../text/input/source';
import { scan } from '../../text/scan/scanner';
import { type Task, answeredTask } from '../../text/scan/tasks';
import { usualExtent } from '../../log/time/extent';
import { type OriginFile, nameOf, numberOfLine, sourceNameOf } from '../../text/core/origins';
import { BlockTimes, blockTimesOf, extentOnClock } from './block-times';
import { type Clock, type TimeRange, ALL_TIME, clockOf, sampleClock, steadied } from './clock';
import { type CountTask, type Counted, type CountedLines, groupTask } from './count-tasks';
import { TAKEN, indexOf, stepIn } from './table';
import type { Sum, Totals } from './totals';

/** An extract or a pass: what says how far the lines are final, and which of them are taken. */
export interface TakenLines {
  readonly changed: Signal;
  readonly settledLines: number;
  readonly takenEntries?: LineSet;
  readonly isBusy: boolean;
  readonly failure?: unknown;
}

export interface CountOptions {
  /** Without them it takes every entry. */
  readonly lines?: TakenLines;
  /** Gives the time to which the filters keep. */
  rangeOn?(clock: Clock): TimeRange;
  /** Someone watches it fill, and the log may be followed later. */
  readonly isLive?: boolean;
  /** It takes the last entry as it stands, and does not wait for a trace. */
  readonly isHasty?: boolean;
  /** The document is one of several that share the totals, which the caller settles at the end. */
  readonly part?: { readonly index: number; readonly file: OriginFile; readonly clock: Clock };
}

/** A smaller log is counted before anyone could watch it fill. */
const LEAST_BYTES_WATCHED = 8 << 20;
/** Less text leaves too little garbage to matter. */
const LEAST_BYTES_WORTH_THRIFT = 128 << 20;
const NOTHING_COUNTED: Counted = {
  tables: [],
  hasSkeletons: false,
  found: [],
  hasFineTimes: false,
};

export class Count<Sums extends readonly Sum[] = readonly Sum[]> {
  readonly changed: Signal = new Signal();
  /** The lines before this one have been counted. It is not kept for a log that cannot grow. */
  doneLines = 0;
  failure?: unknown;
  clock: Clock = { kind: 'own', steadyFrom: Infinity, offset: 0, suffix: '' };
  /** The time to which the filters keep. */
  range: TimeRange = ALL_TIME;
  /** What samples say that a large log will cover, so that an axis can stand still while it fills. */
  expected?: TimeRange;

  private readonly log: Log;
  private readonly abort: AbortController = new AbortController();
  private readonly lease?: PassLease;
  private readonly lines?: TakenLines;
  private readonly catchUp: CatchUp = new CatchUp(
    () => this.countOn(),
    (error: unknown) => this.finish(error),
  );
  private format?: LogFormat;
  private doneBlocks = 0;
  /** The first live count of a log that goes by time keeps these. */
  private blockTimes?: BlockTimes;

  constructor(
    readonly document: Document,
    readonly totals: Totals<Sums>,
    private readonly options: CountOptions = {},
  ) {
    const { lines, isLive } = options;
    const goesByLines = isLive || this.counts('line') || this.countsFiles;
    this.log = logOf(document);
    if (!lines && (goesByLines || !document.isFinal)) this.lease = document.usePass();
    this.lines = lines ?? this.lease?.pass;
    for (const each of [this.lines, this.log])
      each?.changed.listenUntil(this.abort.signal, () => this.catchUp.request());
    this.catchUp.request();
  }

  /** It was stopped or has failed, so its counts cover only a part of the log. */
  get isStopped(): boolean {
    return this.abort.signal.aborted;
  }

  /** Whether it is behind the document as that stands now. */
  get isBusy(): boolean {
    return !this.isStopped && (this.catchUp.busy || !!this.lines?.isBusy);
  }

  /** From 0 to 1. */
  get progress(): number {
    return Math.min(1, this.doneBlocks / Math.max(1, blockCount(this.document.text)));
  }

  /** What has been counted stays. */
  stop(): void {
    if (this.isStopped) return;
    this.abort.abort();
    this.lease?.release();
    this.blockTimes?.close();
    this.changed.emit();
  }

  /** Counts all that its source will give, and lets that go as it does. `check` may throw to end it. */
  async readToEnd(source: Source, check?: () => void): Promise<void> {
    do {
      await nextOf([source.changed, this.changed]);
      if (this.failure !== undefined) throw this.failure as Error;
      check?.();
      // The last two blocks of a part are kept, since they tell when it ends.
      const kept =
        this.options.part && this.document.index.firstLineOf(Math.max(0, this.doneBlocks - 2));
      source.releaseBefore(kept ?? this.doneLines, !this.isBusy);
    } while (this.isBusy || source.isReading || !source.document.isFinal);
  }

  /** Pictures of when values occur need the log's span, which is known only once it is unpacked. */
  protected get isWaiting(): boolean {
    const isPictured =
      this.options.isLive && this.totals.sums.every((sum) => sum.grouping.keepsTimes);
    return !!isPictured && this.document.arrival === 'unpacking';
  }

  /** Whether it has been through all the text that there is, and no more is known to be on its way. */
  private get isAtRest(): boolean {
    const { lines, document } = this;
    return (
      !lines ||
      (!lines.isBusy && lines.settledLines <= this.doneLines && document.arrival !== 'unpacking')
    );
  }

  /** Whether it needs to know which of the document's files each line is from. */
  private get countsFiles(): boolean {
    return !this.options.part && (this.counts('file') || this.counts('source'));
  }

  private counts(key: string): boolean {
    return this.totals.sums.some(
      ({ grouping }) => grouping.measures === key || indexOf(grouping, { kind: 'field', key }) >= 0,
    );
  }

  private async countOn(): Promise<void> {
    await nextTurn();
    const { lines, log, abort, totals } = this;
    abort.signal.throwIfAborted();
    if (lines?.failure !== undefined) throw lines.failure as Error;
    if (!log.isReady || this.isWaiting) return;
    const { text, index } = this.document;
    const { format } = log;
    const isNew = format !== this.format;
    if (isNew) {
      // What one part has added cannot be taken out of totals that it shares.
      if (this.format && this.options.part)
        throw new UserError(
          `${nameOf(this.options.part.file)} changed its format while it was counted.`,
        );
      if (this.format) totals.clear();
      this.format = format;
      this.doneLines = this.doneBlocks = 0;
      this.blockTimes?.close();
      const isTimed = this.options.isLive && totals.sums.some(({ grouping }) => stepIn(grouping));
      this.blockTimes =
        isTimed && !blockTimesOf(format) ? new BlockTimes(format, index) : undefined;
    }
    if (text.size >= LEAST_BYTES_WORTH_THRIFT) returnFreedMemory();
    const from = this.doneLines;
    const to = this.countableLines();
    if (lines ? to <= from : !isNew) return this.settle();
    const fromBlock = lines ? index.blockOf(from) : 0;
    const toBlock = lines ? index.blockOf(to - 1) + 1 : blockCount(text);
    const tasks: [firstBlock: number, toBlock: number][] = [];
    const taskFor = (firstBlock: number, count: number): Task<Counted> => {
      tasks.push([firstBlock, firstBlock + count]);
      return this.taskFor(
        format,
        firstBlock,
        count,
        lines && this.linesOf(firstBlock, count, from, to),
      );
    };
    const { stopsEvery } = totals;
    for await (const result of scan(
      { fromBlock, toBlock, taskFor, stopsEvery, prefersLongTasks: true },
      abort.signal,
    )) {
      const [firstBlock, doneBlocks] = tasks.shift() as [number, number];
      const mayLearn = !stopsEvery || doneBlocks % stopsEvery === 0 || doneBlocks === toBlock;
      await totals.add(result, mayLearn, abort.signal);
      this.doneBlocks = doneBlocks;
      if (doneBlocks * text.blockSize >= LEAST_BYTES_WORTH_THRIFT) limitGarbage();
      if (lines) this.doneLines = Math.min(to, index.firstLineOf(doneBlocks));
      if (result.times && !this.isStopped)
        this.blockTimes?.add(result.times, firstBlock, this.doneLines);
      this.changed.emit();
    }
    await this.settle();
  }

  /** An entry is counted once, so one that may yet read otherwise waits. */
  private countableLines(): number {
    const { document, lines, options } = this;
    const settled = lines?.settledLines ?? 0;
    if (document.isFinal) return settled;
    const needs = !options.isHasty && TRACE_FIELDS.some((key) => this.counts(key));
    return linesOfClosedEntries(
      document,
      settled,
      needs ? (options.isLive ? 'briefly' : 'always') : undefined,
    );
  }

  private async settle(): Promise<void> {
    const { isLive = false, part } = this.options;
    if (this.isAtRest && !part)
      await this.totals.settle(isLive, !this.document.isFinal, this.abort.signal);
  }

  private taskFor(
    format: LogFormat,
    firstBlock: number,
    blockCount: number,
    lines?: CountedLines,
  ): Task<Counted> {
    const { document, totals, options } = this;
    if (totals.sums.some(({ grouping }) => !!grouping.keepsTimes || stepIn(grouping))) {
      if (options.part) this.clock = options.part.clock;
      else if (firstBlock === 0 && !totals.found.has('time')) this.chooseClock();
      this.clock = steadied(this.clock, this.log);
    }
    const groupings = totals.groupings(!!lines?.taken);
    const mayGoUncounted =
      !!lines?.taken &&
      nextBit(lines.taken, 0) < 0 &&
      groupings.every((each) => each.keepsToRange ?? indexOf(each, TAKEN) < 0);
    if (mayGoUncounted && this.isOutsideRange(format, firstBlock, blockCount))
      return answeredTask(NOTHING_COUNTED);
    const patterns = totals.finalRules;
    return groupTask({
      text: document.text,
      format: patterns ? { ...format, patterns } : format,
      firstBlock,
      blockCount,
      lines,
      groupings,
      clock: this.clock,
      range: this.range,
      part: options.part?.index ?? 0,
      notesTimes: !!this.blockTimes,
      origins: this.originsOf(document.index.firstLineOf(firstBlock), lines?.ends.at(-1) ?? 0),
    });
  }

  private isOutsideRange(format: LogFormat, firstBlock: number, blockCount: number): boolean {
    const known = blockTimesOf(format)?.recall(firstBlock, blockCount);
    if (!known) return false;
    const { from, to } = extentOnClock(this.clock, known);
    return to < this.range.from || from > this.range.to;
  }

  private chooseClock(): void {
    const { document, totals } = this;
    this.clock = clockOf(document);
    this.range = this.options.rangeOn?.(this.clock) ?? ALL_TIME;
    const isLarge = document.text.size >= LEAST_BYTES_WATCHED;
    const isWorthSampling = ({ grouping }: Sum): boolean =>
      !!stepIn(grouping)?.mostSteps && (isLarge || !!grouping.keepsTimes);
    if (!totals.sums.some(isWorthSampling)) return;
    const extent = usualExtent(sampleClock(document, this.clock), () => 1);
    const from = Math.max(extent.from, this.range.from);
    const to = Math.min(extent.to, this.range.to);
    this.expected = isLarge && from <= to ? { from, to } : undefined;
    if (from <= to) totals.expect(to - from);
  }

  private originsOf(firstLine: number, count: number): CountTask['origins'] {
    const { origins } = this.document;
    const lines = this.counts('line') ? new Float64Array(count) : undefined;
    // A task can tell the files of a merged text apart by itself.
    const isJoined = !this.log.isMixed && origins.countedRuns().length > 1;
    const files = this.countsFiles && isJoined ? new Uint32Array(count) : undefined;
    const indices = new Map<OriginFile, number>();
    for (let line = 0; (lines ?? files) && line < count;) {
      const { file, from, to, firstInFile } = origins.runAt(firstLine + line);
      const end = Math.min(count, to - firstLine);
      files?.fill(indices.get(file) ?? indices.set(file, indices.size).size - 1, line, end);
      for (; line < end; line++)
        if (lines) lines[line] = numberOfLine(file, firstInFile + firstLine + line - from);
    }
    const named = files ? [...indices.keys()] : this.filesByWalker();
    return { lines, files, names: named.map(nameOf), sources: named.map(sourceNameOf) };
  }

  /** The files that the count needs to name, by the index that a task's walker gives them. */
  private filesByWalker(): readonly OriginFile[] {
    const { part } = this.options;
    const { origins } = this.document;
    if (part) return [part.file];
    if (!this.countsFiles) return [];
    return this.log.isMixed ? origins.files : origins.countedRuns().map(({ file }) => file);
  }

  private linesOf(firstBlock: number, count: number, from: number, to: number): CountedLines {
    const { index } = this.document;
    const first = index.firstLineOf(firstBlock);
    const ends = Array.from(
      { length: count },
      (_, block) => Math.min(to, index.firstLineOf(firstBlock + block + 1)) - first,
    );
    return {
      from: from - first,
      ends,
      taken: this.lines?.takenEntries?.read(first, first + ends[count - 1]),
    };
  }

  private finish(error: unknown): void {
    if (error !== undefined && !this.isStopped) {
      this.failure = error;
      this.stop();
    }
    this.changed.emit();
  }
}
