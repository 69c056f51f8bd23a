// A chain of filters over a document. It holds sets of line numbers, never text, and keeps up with
// its passes, so its first rows are there while the scan goes on.
import { CatchUp, pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { Document, PassLease } from '../document';
import { LineSet } from '../line-set';
import type { Pattern } from '../match/pattern';
import type { Pass } from '../scan/pass';
import { entryPattern } from './entries';
import type { Filter } from './filter';
import { patternOf } from './filter';
import { Stage } from './stage';

const LINES_PER_STEP = 1 << 17;

export class Extract {
  readonly changed: Signal = new Signal();
  /** How many of the document's lines it has been through. */
  knownLines = 0;
  /** Rows before this line are final. */
  settledLines = 0;
  isStopped = false;
  failure?: unknown;

  private readonly stages: Stage[] = [];
  private readonly leases = new Map<PassLease, () => void>();
  private readonly abort = new AbortController();
  private readonly catchUp: CatchUp = new CatchUp(
    () => this.derive(),
    (error: unknown) => this.finish(error),
  );
  private entries?: { lease: PassLease; pattern: Pattern; isSure: boolean };
  /** The lines that start an entry by their look, and the first line of each file. */
  private readonly entryStarts = new LineSet();

  constructor(
    readonly document: Document,
    readonly filters: readonly Filter[],
  ) {
    for (const filter of filters) {
      const { hits } = this.lease(patternOf(filter.test)).pass;
      this.stages.push(new Stage(filter, hits, this.stages.at(-1)?.selected));
    }
    queueMicrotask(() => this.catchUp.request());
  }

  get result(): Stage {
    return this.stages[this.stages.length - 1];
  }

  /** Whether it is behind the document as that stands now. */
  get isBusy(): boolean {
    return this.catchUp.busy || this.passes.some((pass: Pass) => pass.isBusy);
  }

  /** Whether it has been through every line that the document has now. */
  get isComplete(): boolean {
    const { index } = this.document;
    return index.isComplete && this.knownLines === index.lineCount;
  }

  /** How much of the text has been scanned, from 0 to 1. */
  get progress(): number {
    const scanned = Math.min(...this.passes.map((pass: Pass) => pass.scannedBytes));
    return Math.min(1, scanned / Math.max(1, this.document.text.size));
  }

  /** Gives up the scan and keeps the rows found so far. */
  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.abort.abort();
    for (const lease of [...this.leases.keys()]) this.release(lease);
    this.changed.emit();
  }

  close(): void {
    this.stop();
    this.entryStarts.close();
    for (const stage of this.stages) stage.close();
  }

  private get passes(): Pass[] {
    return [...this.leases.keys()].map((lease: PassLease) => lease.pass);
  }

  private lease(pattern: Pattern): PassLease {
    const lease = this.document.usePass(pattern);
    const stopListening = lease.pass.changed.listen(() => this.catchUp.request());
    this.leases.set(lease, stopListening);
    return lease;
  }

  private release(lease: PassLease): void {
    this.leases.get(lease)?.();
    this.leases.delete(lease);
    lease.release();
  }

  /** Undefined unless a filter goes by entries. */
  private entryLooks(): LineSet | undefined {
    if (!this.filters.some((filter: Filter) => filter.test.records)) return undefined;
    if (!this.entries?.isSure) {
      const { pattern, isSure } = entryPattern(this.document.text);
      let lease = this.entries?.lease;
      if (!lease || pattern !== this.entries?.pattern) {
        if (lease) this.release(lease);
        lease = this.lease(pattern);
        this.knownLines = 0;
        for (const stage of this.stages) stage.close();
      }
      this.entries = { lease, pattern, isSure };
    }
    return this.entries.lease.pass.hits;
  }

  private async derive(): Promise<void> {
    const pace = pacer(this.abort.signal);
    await pace();
    const entryLooks = this.entryLooks();
    const entryStarts = entryLooks && this.entryStarts;
    let available: number;
    do {
      available = Math.min(...this.passes.map((pass: Pass) => pass.knownLines));
      const to = Math.min(available, this.knownLines + LINES_PER_STEP);
      // The line that was last may have been finished since. Whole words of bits copy fastest.
      let from = 32 * Math.floor(Math.max(0, this.knownLines - 1) / 32);
      if (entryLooks) this.markEntryStarts(entryLooks, from, to);
      for (const stage of this.stages) from = stage.derive(from, to, entryStarts);
      this.knownLines = to;
      this.settledLines = this.findSettledLines(entryStarts);
      this.changed.emit();
      await pace();
    } while (this.knownLines < available);
    const failed = this.passes.find((pass: Pass) => pass.failure !== undefined);
    if (failed) throw failed.failure;
  }

  private markEntryStarts(entryLooks: LineSet, from: number, to: number): void {
    this.entryStarts.write(from, to, entryLooks.read(from, to));
    for (const run of this.document.origins.countedRuns())
      if (run.from >= from && run.from < to) this.entryStarts.fill(run.from, run.from + 1, true);
  }

  private findSettledLines(entryStarts: LineSet | undefined): number {
    const { isFinal, endsWithFile, index, origins } = this.document;
    const input = Math.min(this.knownLines, ...this.passes.map((pass: Pass) => pass.settledLines));
    const isAll = index.isComplete && input === index.lineCount;
    if (isFinal && isAll) return input;
    const hasWholeFile = endsWithFile || origins.countedRuns().length > 1;
    if (this.entries && !this.entries.isSure && !hasWholeFile) return 0;
    return this.stages.reduce((settled: number, stage: Stage) => {
      const isClosed = settled === input && isAll && endsWithFile;
      return stage.settledBefore(
        settled,
        isClosed ? undefined : (entryStarts?.previous(settled - 1) ?? 0),
      );
    }, input);
  }

  private finish(error: unknown): void {
    if (error !== undefined && !this.isStopped) {
      this.failure = error;
      this.stop();
    }
    this.changed.emit();
  }
}
