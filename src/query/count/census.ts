// Goes once through the entries of a log, on the workers, and keeps up as the log grows. What is
// counted of them is for a subclass to say.
import { CatchUp, nextTurn } from '../../system/pacing';
import { Signal } from '../../system/signal';
import { blockCount } from '../../text/core/bytes';
import type { Document, PassLease } from '../../text/document';
import type { LineSet } from '../../text/core/line-set';
import type { LogFormat } from '../../log/record/format';
import type { Log } from '../../log/log';
import { logOf } from '../../log/log';
import { scan } from '../../text/scan/scanner';
import type { Task } from '../../text/scan/tasks';
import type { CountedBlocks, CountedLines } from './count-tasks';

/** An extract or a pass: what says how far the lines are final, and which of them are taken. */
export interface Selection {
  readonly changed: Signal;
  readonly settledLines: number;
  readonly takenEntries?: LineSet;
  readonly isBusy: boolean;
  readonly failure?: unknown;
}

export abstract class Census<Result> {
  readonly changed: Signal = new Signal();
  /** The lines before this one have been counted. It is not kept for a log that cannot grow. */
  doneLines = 0;
  failure?: unknown;

  protected readonly log: Log;
  protected readonly abort: AbortController = new AbortController();
  private readonly lease?: PassLease;
  private readonly selection?: Selection;
  private readonly catchUp: CatchUp = new CatchUp(
    () => this.countOn(),
    (error: unknown) => this.finish(error),
  );
  private format?: LogFormat;
  private doneBlocks = 0;

  /** With no extract it takes every entry. An extract must have `takenEntries`. */
  constructor(
    protected readonly document: Document,
    extract: Selection | undefined,
    needsLineNumbers: boolean,
  ) {
    this.log = logOf(document);
    if (!extract && (needsLineNumbers || !document.isFinal)) this.lease = document.usePass();
    this.selection = extract ?? this.lease?.pass;
    for (const each of [this.selection, this.log])
      each?.changed.listenUntil(this.abort.signal, () => this.catchUp.request());
    this.catchUp.request();
  }

  /** It was stopped or has failed, so its counts cover only a part of the log. */
  get isStopped(): boolean {
    return this.abort.signal.aborted;
  }

  /** Whether it is behind the document as that stands now. */
  get isBusy(): boolean {
    return !this.isStopped && (this.catchUp.busy || !!this.selection?.isBusy);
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
    this.changed.emit();
  }

  protected get mayStart(): boolean {
    return true;
  }

  /** Whether it has been through all the text that there is, and no more is known to be on its way. */
  protected get isAtRest(): boolean {
    const { selection, document } = this;
    return (
      !selection ||
      (!selection.isBusy &&
        selection.settledLines <= this.doneLines &&
        document.arrival !== 'unpacking')
    );
  }

  /** Forgets all counts. It is called first, and again if more text changes the log's format. */
  protected abstract start(): void;

  /** `firstLine` is known only where `lines` are. */
  protected abstract taskFor(blocks: CountedBlocks, firstLine: number): Task<Result>;

  /** Takes the results in the order of the text. */
  protected abstract add(result: Result): Promise<void> | void;

  /** Does what has to follow some results, before the census counts as having caught up. */
  protected settle(): Promise<void> | void {
    // Most counts are whole as soon as they are added.
  }

  private async countOn(): Promise<void> {
    // A subclass has no fields until its constructor has run.
    await nextTurn();
    const { selection, log, abort } = this;
    abort.signal.throwIfAborted();
    if (selection?.failure !== undefined) throw selection.failure as Error;
    if (!log.isReady || !this.mayStart) return;
    const { text, index } = this.document;
    const { format } = log;
    const isNew = format !== this.format;
    if (isNew) {
      this.format = format;
      this.doneLines = this.doneBlocks = 0;
      this.start();
    }
    const from = this.doneLines;
    const to = selection?.settledLines ?? 0;
    if (selection ? to <= from : !isNew) return this.settle();
    const fromBlock = selection ? index.blockOf(from) : 0;
    const toBlock = selection ? index.blockOf(to - 1) + 1 : blockCount(text);
    const taskEnds: number[] = [];
    const taskFor = (firstBlock: number, count: number): Task<Result> => {
      taskEnds.push(firstBlock + count);
      const lines = selection && this.linesOf(firstBlock, count, from, to);
      return this.taskFor(
        { text, format, firstBlock, blockCount: count, lines },
        index.firstLineOf(firstBlock),
      );
    };
    for await (const result of scan({ fromBlock, toBlock, taskFor }, abort.signal)) {
      await this.add(result);
      this.doneBlocks = taskEnds.shift() as number;
      if (selection) this.doneLines = Math.min(to, index.firstLineOf(this.doneBlocks));
      this.changed.emit();
    }
    await this.settle();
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
      taken: this.selection?.takenEntries?.read(first, first + ends[count - 1]),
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
