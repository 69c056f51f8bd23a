// A chain of filters over a document. An extract holds sets of line numbers, never text, and is updated
// as its passes advance, so its first rows can be shown during the scan.
import { CoalescingRunner, LONG_SLICE_MS, afterHeadStart, pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { Document, PassLease } from '../../text/document';
import { LineSet } from '../../text/core/line-set';
import { logOf } from '../../log/log';
import type { Pass } from '../../text/scan/pass';
import { type Probe, termProbe } from '../../text/scan/probe';
import { isEntryProbe } from './entry-probe';
import { EntrySets } from './entry-sets';
import { missingFieldError } from './missing-field';
import {
  type Filter,
  type TextTest,
  alternativesOf,
  needsEntries,
  termOf,
  textFilter,
} from './filter';
import { type FilterResult, Stage } from './stage';
import { Union } from './union';

const LINES_PER_STEP = 1 << 17;

/** If just one filter of a chain needs entries, and it is a `--records` search, returns its test. */
function onlyRecordsIn(document: Document, filters: readonly Filter[]): TextTest | undefined {
  const tests = filters.filter(needsEntries).map(({ test }) => test);
  // A followed file may get late parts of entries, and placing those needs the start of every entry.
  const isAlone =
    tests.length === 1 &&
    !logOf(document).isMixed &&
    (document.isFinal || document.arrival !== 'idle');
  if (!isAlone || tests[0].kind !== 'text') return undefined;
  const { key } = termProbe(termOf(tests[0]));
  const probes = document.probesInUse;
  const isAnswered = probes.some(isEntryProbe) && probes.some((probe) => probe.key === key);
  return isAnswered ? undefined : tests[0];
}

export class Extract {
  readonly changed: Signal = new Signal();
  /** How many of the document's lines have been filtered. */
  knownLines = 0;
  /** Rows before this line are final. */
  settledLines = 0;
  isStopped = false;
  failure?: unknown;
  /** The stage of the last filter. */
  readonly result: FilterResult;
  /** All the lines of the entries that have a starred row. Present if `entryFields` was given. */
  readonly takenEntries?: LineSet;

  private readonly stages: FilterResult[] = [];
  private readonly leases = new Map<PassLease, () => void>();
  private readonly abort = new AbortController();
  private readonly catchUp: CoalescingRunner = new CoalescingRunner(
    () => this.derive(),
    (error: unknown) => this.finish(error),
  );
  private readonly entries?: EntrySets;
  private entryLeases: PassLease[] = [];
  /** The passes' results are final for the lines before this one. */
  closedLines = 0;

  /**
   * `entryFields` is for a caller that takes whole entries, and names the fields that it needs.
   * An extract with `canWait` feeds no window's rows, and yields to the extracts that do.
   */
  constructor(
    readonly document: Document,
    readonly filters: readonly Filter[],
    entryFields?: readonly string[],
    private readonly canWait: boolean = false,
  ) {
    const { stages } = this;
    const simple = filters.flatMap(alternativesOf);
    const onlyRecords = entryFields ? undefined : onlyRecordsIn(document, simple);
    if (entryFields || filters.some(needsEntries)) {
      this.entries = new EntrySets(
        document,
        simple.map(({ test }) => test),
        entryFields ?? [],
        onlyRecords,
      );
      const { log, patterns } = this.entries;
      for (const each of [log, patterns])
        each?.changed.listenUntil(this.abort.signal, () => this.catchUp.request());
      patterns?.learn(this.abort.signal, this.entries.namedPatterns);
    }
    let index = -1;
    for (const filter of filters) {
      const own = alternativesOf(filter).map((each) => {
        const { test } = each;
        index++;
        const hits =
          test.kind === 'text' && test !== onlyRecords
            ? this.lease(termProbe(termOf(test))).pass.hits
            : this.entries?.passed[index];
        return new Stage(each, hits as LineSet, stages.at(-1)?.selected);
      });
      stages.push(own.length > 1 ? new Union(filter, own) : own[0]);
    }
    // With no filter, a stage that drops nothing stands for all the lines.
    if (stages.length === 0)
      stages.push(new Stage(textFilter('', { not: true }), new LineSet(), undefined));
    this.result = stages[stages.length - 1];
    if (entryFields) {
      stages.push(new Stage(textFilter('', { records: true }), this.result.matched, undefined));
      this.takenEntries = stages[stages.length - 1].selected;
    }
    this.catchUp.request();
  }

  /** Whether the extract is behind the document as that stands now. */
  get isBusy(): boolean {
    const isLearning = !this.isStopped && !!this.entries?.patterns?.isBusy;
    return this.catchUp.busy || isLearning || this.passes.some((pass: Pass) => pass.isBusy);
  }

  /** Whether the extract has filtered every line that the document has now. */
  get isComplete(): boolean {
    const { index } = this.document;
    return index.isComplete && this.knownLines === index.lineCount;
  }

  /** How much of the text has been scanned, from 0 to 1. */
  get progress(): number {
    if (this.entries?.patterns?.isBusy) return this.entries.patterns.progress;
    const scanned =
      this.passes.length > 0 ? Math.min(...this.passes.map((pass) => pass.scannedBytes)) : 0;
    return Math.min(1, scanned / Math.max(1, this.document.text.size));
  }

  /** How many lines are left so far after the filter at an index. */
  linesLeftAfter(index: number): number {
    return this.stages[index].selected.size;
  }

  /** Frees the bits of the rows before a line, which must not be asked for again. */
  releaseBefore(line: number): void {
    const ofPasses = this.passes.flatMap(({ hits, passed }) => [hits, ...passed]);
    const ofEntries = this.entries ? [this.entries.starts, ...this.entries.passed] : [];
    for (const set of [...ofPasses, ...ofEntries, ...this.stages.flatMap(({ sets }) => sets)])
      set.releaseBefore(line);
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
    this.entries?.close();
    for (const stage of this.stages) stage.close();
  }

  private get passes(): Pass[] {
    return [...this.leases.keys()].map((lease: PassLease) => lease.pass);
  }

  private lease(probe: Probe): PassLease {
    const lease = this.document.usePass(probe);
    const stopListening = lease.pass.changed.listen(() => this.catchUp.request());
    this.leases.set(lease, stopListening);
    return lease;
  }

  private release(lease: PassLease): void {
    this.leases.get(lease)?.();
    this.leases.delete(lease);
    lease.release();
  }

  /** Returns the passes that read entries. They start afresh if more text has changed the log's format. */
  private entryPasses(entries: EntrySets): Pass[] {
    const probes = entries.newProbes();
    if (probes) {
      const old = this.entryLeases;
      this.entryLeases = probes.map((probe) => this.lease(probe));
      for (const lease of old) this.release(lease);
      this.knownLines = this.closedLines = 0;
      entries.close();
      for (const stage of this.stages) stage.close();
    }
    return this.entryLeases.map(({ pass }) => pass);
  }

  private async derive(): Promise<void> {
    const { entries, document } = this;
    const pace = pacer(this.abort.signal, this.canWait ? undefined : LONG_SLICE_MS);
    await pace();
    if (entries?.patterns?.failure !== undefined) throw entries.patterns.failure as Error;
    if (entries && this.entryLeases.length === 0 && !entries.isReady) return;
    const entryPasses = entries ? this.entryPasses(entries) : [];
    if (this.canWait) await afterHeadStart().then(pace);
    let available: number;
    let missing: string | undefined;
    do {
      available = Math.min(...this.passes.map((pass: Pass) => pass.knownLines));
      const to = Math.min(available, this.knownLines + LINES_PER_STEP);
      // The last line or entry may have grown since, so it is done again. Whole words of bits copy fastest.
      let from = 32 * Math.floor(Math.max(0, Math.min(this.knownLines - 1, this.closedLines)) / 32);
      entries?.copyResults(entryPasses, from, to);
      for (const stage of this.stages) from = stage.derive(from, to, entries);
      this.knownLines = to;
      const whole = Math.min(to, ...this.passes.map((pass: Pass) => pass.settledLines));
      this.closedLines = entries?.closedLines(whole) ?? whole;
      missing = entries?.missingField(entryPasses);
      // Rows are held back while a file may turn out to lack a field. A pipe has no end to wait for.
      const isHeld =
        missing !== undefined && (document.isFinal || document.arrival === 'unpacking');
      if (!isHeld) this.settledLines = this.findSettledLines();
      this.changed.emit();
      await pace();
    } while (this.knownLines < available);
    const failed = this.passes.find((pass: Pass) => pass.failure !== undefined);
    if (failed) throw failed.failure;
    if (
      entries &&
      missing !== undefined &&
      document.isFinal &&
      this.isComplete &&
      !entryPasses.some(({ isBusy }) => isBusy) &&
      !this.catchUp.isWanted
    )
      throw missingFieldError(entries.log, missing);
  }

  private findSettledLines(): number {
    const { isFinal, index } = this.document;
    const input = this.closedLines;
    if (isFinal && index.isComplete && input === index.lineCount) return input;
    return this.stages.reduce(
      (settled, stage) =>
        stage.settledBefore(settled, this.entries?.starts.previous(settled - 1) ?? 0),
      input,
    );
  }

  private finish(error: unknown): void {
    if (error !== undefined && !this.isStopped) {
      this.failure = error;
      this.stop();
    }
    this.changed.emit();
  }
}
