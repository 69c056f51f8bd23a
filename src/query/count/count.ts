// Counts the entries of a log into `Totals` in one pass, and keeps up as the log grows. A live count reads
// the log's index if that has every column it needs. Otherwise the workers read the text.
import { TRACE_FIELDS, linesOfClosedEntries } from '../../log/entry-lines';
import { UserError } from '../../system/errors';
import { LARGE_TEXT_BYTES, limitGarbage } from '../../system/garbage';
import { returnFreedMemory } from '../../system/libc';
import { CoalescingRunner, afterHeadStart, nextTurn, pacer } from '../../system/pacing';
import { Signal, nextOf } from '../../system/signal';
import { blockCount } from '../../text/core/bytes';
import type { Document, PassLease } from '../../text/document';
import type { LineSet } from '../../text/core/line-set';
import type { LogFormat } from '../../log/record/format';
import { type Log, logOf } from '../../log/log';
import type { Source } from '../../text/input/source';
import { scan } from '../../text/scan/scanner';
import type { Task } from '../../text/scan/tasks';
import { usualExtent } from '../../log/time/extent';
import { type OriginFile, nameOf, numberOfLine, sourceNameOf } from '../../text/core/origins';
import { type EntryIndex, IndexHolder } from '../entry-index/entry-index';
import {
  type Clock,
  type TimeRange,
  ALL_TIME,
  clockOf,
  sampleClock,
  withFixedOffset,
} from './clock';
import {
  type CountTask,
  type Counted,
  type CountedLines,
  countIndexed,
  groupTask,
} from './count-tasks';
import { isIndexed } from './index-columns';
import { ProvisionalLines } from './provisional-lines';
import { RuleRefresher } from './rule-refresher';
import { indexOf, stepIn } from './table';
import { type Sum, Totals } from './totals';

/** An extract or a pass. It tells the count which lines are final, and which of them the filters took. */
export interface TakenLines {
  readonly changed: Signal;
  readonly settledLines: number;
  /** The lines before this one have been read, and only lines yet to come can change whether they are taken. */
  readonly closedLines?: number;
  readonly takenEntries?: LineSet;
  readonly isBusy: boolean;
  readonly failure?: unknown;
}

export interface CountOptions {
  /** By default every entry is counted. */
  readonly lines?: TakenLines;
  /** Returns the range of time that the filters allow. */
  rangeOn?(clock: Clock): TimeRange;
  /** Whether a window shows the count as it fills, and may follow the log. A live count prefers the index. */
  readonly isLive?: boolean;
  /** The document is one of several that share the totals, which the caller settles at the end. */
  readonly part?: { readonly index: number; readonly file: OriginFile; readonly clock: Clock };
}

/** A smaller log is counted too quickly for its partial results to be seen. */
const LEAST_BYTES_WATCHED = 8 << 20;
/** A count of the index gives way to the window after this many blocks. */
const BLOCKS_PER_TURN = 48;

export class Count<Sums extends readonly Sum[] = readonly Sum[]> {
  readonly changed: Signal = new Signal();
  /** The lines before this one have been counted. It stays 0 in a count of the text with no `lines`. */
  doneLines = 0;
  failure?: unknown;
  clock: Clock = { kind: 'own', steadyFrom: Infinity, offset: 0, suffix: '' };
  /** The range of time that the filters allow. */
  range: TimeRange = ALL_TIME;
  /** The range of time that a large log will cover, by samples. It keeps an axis still while the count fills. */
  expected?: TimeRange;

  private readonly log: Log;
  private readonly abort: AbortController = new AbortController();
  private readonly lease?: PassLease;
  private readonly lines?: TakenLines;
  private readonly catchUp: CoalescingRunner = new CoalescingRunner(
    () => this.countOn(),
    (error: unknown) => this.finish(error),
  );
  private format?: LogFormat;
  private doneBlocks = 0;
  private readonly holder?: IndexHolder;
  private ruleRefresher: RuleRefresher = new RuleRefresher();
  private provisional?: ProvisionalLines;

  constructor(
    readonly document: Document,
    readonly totals: Totals<Sums>,
    private readonly options: CountOptions = {},
  ) {
    const { lines, isLive } = options;
    if (isLive && totals.sums.every(({ grouping }) => isIndexed(grouping)))
      this.holder = new IndexHolder(document, () => this.catchUp.request());
    const goesByLines = isLive || this.counts('line') || this.countsFiles;
    this.log = logOf(document);
    if (!lines && !this.holder && (goesByLines || !document.isFinal))
      this.lease = document.usePass();
    this.lines = lines ?? this.lease?.pass;
    for (const each of [this.lines, this.log])
      each?.changed.listenUntil(this.abort.signal, () => this.catchUp.request());
    this.catchUp.request();
  }

  /** Whether the count was stopped or has failed, so it covers only a part of the log. */
  get isStopped(): boolean {
    return this.abort.signal.aborted;
  }

  /** Whether the count is behind the document as that stands now. */
  get isBusy(): boolean {
    return (
      !this.isStopped &&
      (this.catchUp.busy || !!this.lines?.isBusy || !!this.holder?.current?.pass.isBusy)
    );
  }

  /** From 0 to 1. */
  get progress(): number {
    return Math.min(1, this.doneBlocks / Math.max(1, blockCount(this.document.text)));
  }

  /** Stops counting, and keeps the totals so far. */
  stop(): void {
    if (this.isStopped) return;
    this.abort.abort();
    this.lease?.release();
    this.holder?.release();
    this.changed.emit();
  }

  /** Counts the source to its end, and frees the text once it is counted. `check` may throw to stop early. */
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

  /** Sparklines of when values occur need the log's span, which is known only once it is unpacked. */
  protected get isWaiting(): boolean {
    const hasSparklines =
      this.options.isLive && this.totals.sums.every((sum) => sum.grouping.keepsTimes);
    return !!hasSparklines && this.document.arrival === 'unpacking';
  }

  /** Whether the count needs to know which of the document's files each line is from. */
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
    await afterHeadStart();
    const { lines, log, abort, totals } = this;
    abort.signal.throwIfAborted();
    if (lines?.failure !== undefined) throw lines.failure as Error;
    if (!log.isReady) return;
    const entryIndex = this.holder?.take();
    if (entryIndex?.pass.failure !== undefined) throw entryIndex.pass.failure as Error;
    if (this.isWaiting) return;
    const { format } = log;
    const isNew = format !== this.format || !!this.provisional?.isOutdated;
    if (isNew) {
      // What one part has added cannot be taken out of totals that it shares.
      if (this.format && this.options.part)
        throw new UserError(
          `${nameOf(this.options.part.file)} changed its format while it was counted.`,
        );
      if (this.format) totals.clear();
      this.format = format;
      this.doneLines = this.doneBlocks = 0;
      this.ruleRefresher = new RuleRefresher();
      this.provisional = undefined;
    }
    if (entryIndex) return this.countIndex(entryIndex);
    await this.countText(format, isNew);
    const isCaughtUp = !lines || (!lines.isBusy && lines.settledLines <= this.doneLines);
    if (isCaughtUp && this.document.isFinal && !this.options.part)
      await totals.settle(abort.signal);
  }

  private async countText(format: LogFormat, isNew: boolean): Promise<void> {
    const { lines, abort, totals } = this;
    const { text, index } = this.document;
    if (text.size >= LARGE_TEXT_BYTES) returnFreedMemory();
    const from = this.doneLines;
    const to = this.countableLines(this.decidedLines() ?? 0);
    if (lines ? to <= from : !isNew) return;
    const fromBlock = lines ? index.blockOf(from) : 0;
    const toBlock = lines ? index.blockOf(to - 1) + 1 : blockCount(text);
    const ends: number[] = [];
    const taskFor = (firstBlock: number, count: number): Task<Counted> => {
      ends.push(firstBlock + count);
      const counted = lines && this.linesOf(firstBlock, count, from, to);
      return groupTask(this.taskFor(totals, format, firstBlock, count, counted));
    };
    const request = { fromBlock, toBlock, taskFor, prefersLongTasks: true };
    for await (const result of scan(request, abort.signal)) {
      await totals.add(result, abort.signal);
      this.doneBlocks = ends.shift() as number;
      if (this.doneBlocks * text.blockSize >= LARGE_TEXT_BYTES) limitGarbage();
      if (lines) this.doneLines = Math.min(to, index.firstLineOf(this.doneBlocks));
      this.changed.emit();
    }
  }

  /**
   * Counts from the index. New pattern rules and their sums replace the old together, so that a listed pattern
   * always selects its entries.
   */
  private async countIndex(entryIndex: EntryIndex): Promise<void> {
    const { totals, abort } = this;
    const { index } = this.document;
    const { pass, skeletons, format } = entryIndex;
    const to = this.countableLines(Math.min(pass.settledLines, this.decidedLines() ?? Infinity));
    const rules = totals.goesByPattern
      ? (totals.givenRules ?? (await this.ruleRefresher.rulesFor(entryIndex)))
      : undefined;
    const names = rules && (await skeletons.namesBy(rules));
    const isRecount = rules !== totals.rules && this.doneLines > 0;
    const target = isRecount ? new Totals(totals.create) : totals;
    const from = isRecount ? 0 : this.doneLines;
    const pace = pacer(abort.signal);
    target.rules = rules;
    const toBlock = to > from ? index.blockOf(to - 1) + 1 : 0;
    for (let block = index.blockOf(from); block < toBlock; block += BLOCKS_PER_TURN) {
      await pace();
      const count = Math.min(BLOCKS_PER_TURN, toBlock - block);
      const task = this.taskFor(target, format, block, count, this.linesOf(block, count, from, to));
      await target.add(countIndexed(task, entryIndex, names), abort.signal);
      if (isRecount) continue;
      this.doneBlocks = block + count;
      this.doneLines = Math.min(to, index.firstLineOf(this.doneBlocks));
      this.changed.emit();
    }
    if (!isRecount) return;
    Object.assign(totals, { sums: target.sums, rules });
    this.doneLines = to;
    this.doneBlocks = toBlock;
  }

  /** How many lines the filters have decided on. For a live count of a quiet log, that includes the provisional lines. */
  private decidedLines(): number | undefined {
    const { lines, options, log } = this;
    if (!lines) return undefined;
    const { settledLines, closedLines = 0, takenEntries } = lines;
    if (this.provisional && this.provisional.to <= settledLines) this.provisional = undefined;
    const isHeldBack = options.isLive && !lines.isBusy && closedLines > settledLines;
    if (isHeldBack && takenEntries && !this.document.isFinal && log.isQuiet)
      this.provisional = new ProvisionalLines(takenEntries, settledLines, closedLines);
    return this.provisional?.to ?? settledLines;
  }

  /**
   * Holds back the last entries of a growing log while more text could change them, since each is counted
   * once.
   */
  private countableLines(settled: number): number {
    const { document, options } = this;
    if (document.isFinal) return settled;
    const needs = TRACE_FIELDS.some((key) => this.counts(key));
    return linesOfClosedEntries(
      document,
      settled,
      needs ? (options.isLive ? 'briefly' : 'always') : undefined,
    );
  }

  private taskFor(
    totals: Totals,
    format: LogFormat,
    firstBlock: number,
    blockCount: number,
    lines?: CountedLines,
  ): CountTask {
    const { document, options } = this;
    if (totals.sums.some(({ grouping }) => !!grouping.keepsTimes || stepIn(grouping))) {
      if (options.part) this.clock = options.part.clock;
      else if (firstBlock === 0 && !totals.found.has('time')) this.chooseClock(totals);
      this.clock = withFixedOffset(this.clock, this.log);
    }
    return {
      text: document.text,
      format: totals.rules ? { ...format, patterns: totals.rules } : format,
      firstBlock,
      blockCount,
      lines,
      groupings: totals.groupings(!!lines?.taken),
      clock: this.clock,
      range: this.range,
      part: options.part?.index ?? 0,
      origins: this.originsOf(document.index.firstLineOf(firstBlock), lines?.ends.at(-1) ?? 0),
    };
  }

  private chooseClock(totals: Totals): void {
    const { document } = this;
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
