// Counts one window's entries by time, and says when the counts are incomplete.
import { reasonOf } from '../../../../system/errors';
import { logOf } from '../../../../log';
import {
  type Bars,
  type Clock,
  type Filter,
  type Sum,
  type Table,
  type WantedBars,
  SourceCount,
  Totals,
  barsOf,
  figuresOfBars,
  tableForBars,
  tableForFigures,
} from '../../../../query';
import { type Document, FileChangedError } from '../../../../text';
import { percentDone } from '../../model/jobs';
import type { Model } from '../../model/model';
import type { Curves } from './curves';
import { entries } from './wording';

const JOB = 'Counting for the timeline';

export class TimeCounter {
  readonly document: Document;
  readonly filters: readonly Filter[];
  readonly count: SourceCount<readonly [bars: Table, ...Sum[]]>;
  /** The clock used by the latest call of `bars`. */
  barsClock: Clock;
  /** The numeric field that is plotted over the bars. */
  readonly plotted?: string;

  private readonly stopping = new AbortController();
  private readonly stopListening: () => void;

  /** `isJob` is true for a count that the user asked for. Only that shows as a job, which Escape stops. */
  constructor(
    { shown: { source, filters }, jobs, plottedField: { key } }: Model,
    onChange: () => void,
    isJob: boolean,
  ) {
    const { signal } = this.stopping;
    const tables = (): [Table, ...Table[]] => [
      tableForBars(),
      ...(key ? [tableForFigures(key)] : []),
    ];
    this.count = new SourceCount(source, filters, new Totals(tables)).until(signal);
    this.document = source.document;
    this.filters = filters;
    this.barsClock = this.count.clock;
    this.plotted = key;
    this.stopListening = this.count.changed.listen(onChange);
    void (isJob ? jobs.run(JOB, (abort, report) => this.fill(abort, report)) : this.fill());
  }

  close(): void {
    this.stopListening();
    this.stopping.abort();
  }

  /** The message that is shown in place of the bars while there are none. */
  get emptyMessage(): string {
    if (this.lacksStamps) return 'No timeline: this file has no timestamps that xpg can read.';
    return this.incompleteNote ?? 'There are no entries with a time.';
  }

  /** Why the counts are not those of the whole log, if they are not. */
  get incompleteNote(): string | undefined {
    const { failure, isStopped, isFilling, progress, source } = this.count;
    if (failure instanceof FileChangedError)
      return 'The counts are PARTIAL: the file has changed. F5 reloads it.';
    if (failure !== undefined) return `The counts are PARTIAL: ${reasonOf(failure)}`;
    if (isStopped)
      return `The counts are PARTIAL: stopped at ${percentDone(progress)}. Press t twice to count again.`;
    if (isFilling) return `Counting... ${percentDone(progress)}`;
    return source.isIncomplete ? 'The counts are PARTIAL: the merge is incomplete.' : undefined;
  }

  bars(most: number, wanted?: WantedBars): Bars | undefined {
    const { isFilling, isStopped, expected, totals, clock } = this.count;
    const bars = barsOf(
      totals.sums[0],
      clock,
      most,
      isFilling || isStopped ? expected : undefined,
      wanted,
    );
    this.barsClock = bars?.clock ?? clock;
    return bars;
  }

  curves(bars: Bars): Curves | undefined {
    const { plotted: key, count } = this;
    if (!key) return undefined;
    return { key, figures: figuresOfBars(count.totals.sums[1] as Table, count.clock, bars) };
  }

  /** Names the entries that have no bar. */
  omissions({ before, after, untimed }: Bars): string | undefined {
    const parts = [
      before > 0 && `${entries(before)} dated far earlier`,
      after > 0 && `${entries(after)} dated far later`,
      untimed > 0 && `${entries(untimed)} with no time`,
    ].filter(Boolean);
    return parts.length > 0 ? `Not on the axis: ${parts.join(', ')}.` : undefined;
  }

  get lacksStamps(): boolean {
    const log = logOf(this.document);
    return this.document.text.size > 0 && log.isReady && log.format.stamps.length === 0;
  }

  /** Resolves when the count first catches up, so that Escape does not stop a count that is following the log. */
  private async fill(abort?: AbortSignal, report?: (progress: string) => void): Promise<void> {
    const { count, stopping } = this;
    abort?.addEventListener('abort', () => stopping.abort());
    while (count.isFilling && !stopping.signal.aborted) {
      report?.(percentDone(count.progress));
      await count.changed.next();
      if (this.document.isFinal && this.lacksStamps) stopping.abort();
    }
  }
}
