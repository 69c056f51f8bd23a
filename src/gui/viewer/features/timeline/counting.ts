// Counts one window's entries by time, and says what the counts lack.
import { reasonOf } from '../../../../system/errors';
import type { Bars, Clock, Filter } from '../../../../query';
import type { Document } from '../../../../text';
import { logOf } from '../../../../log';
import { Extract, MergedSource, TimeCensus, barsOf } from '../../../../query';
import { FileChangedError } from '../../../../text';
import { percent } from '../../model/jobs';
import type { Model } from '../../model/model';
import { entries } from './words';

const JOB = 'Counting for the timeline';

export class Counting {
  readonly document: Document;
  readonly filters: readonly Filter[];
  readonly census: TimeCensus;
  /** The clock of the last bars. */
  clock: Clock;

  private readonly extract?: Extract;
  private readonly closing = new AbortController();
  private isFilling = true;

  constructor(
    private readonly model: Model,
    private readonly onChange: () => void,
  ) {
    const { rows, filters, source } = model.shown;
    this.document = rows.document;
    this.filters = filters;
    if (filters.length > 0) this.extract = new Extract(this.document, filters, []);
    this.census = new TimeCensus(this.document, this.extract);
    this.clock = this.census.clock;
    for (const { changed } of [this.census, source])
      changed.listenUntil(this.closing.signal, onChange);
    void model.jobs.run(JOB, (abort, report) => this.fill(abort, report));
  }

  /** It stands in place of the bars, while there are none. */
  get excuse(): string {
    if (this.lacksStamps) return 'No timeline: this file has no timestamps that xpg can read.';
    return this.shortfall ?? 'There are no entries with a time.';
  }

  /** Why the counts are not those of the whole log, if they are not. */
  get shortfall(): string | undefined {
    const { failure, isStopped, progress } = this.census;
    const { source } = this.model.shown;
    if (failure instanceof FileChangedError)
      return 'The counts are PARTIAL: the file has changed. F5 reloads it.';
    if (failure !== undefined) return `The counts are PARTIAL: ${reasonOf(failure)}`;
    if (isStopped)
      return `The counts are PARTIAL: stopped at ${percent(progress)}. Press t twice to count again.`;
    if (this.isFilling) return `Counting... ${percent(this.progress)}`;
    if (source instanceof MergedSource && source.problem !== undefined)
      return 'The counts are PARTIAL: the merge is incomplete.';
    return undefined;
  }

  bars(most: number): Bars | undefined {
    const { histogram, clock, expected, isStopped } = this.census;
    const bars = barsOf(
      histogram.pack(),
      clock,
      most,
      this.isFilling || isStopped ? expected : undefined,
    );
    this.clock = bars?.clock ?? clock;
    return bars;
  }

  /** Names the entries that have no bar. */
  omissions({ before, after }: Bars): string | undefined {
    const { untimed } = this.census;
    const parts = [
      before > 0 && `${entries(before)} dated far earlier`,
      after > 0 && `${entries(after)} dated far later`,
      untimed > 0 && `${entries(untimed)} with no time`,
    ].filter(Boolean);
    return parts.length > 0 ? `Not on the axis: ${parts.join(', ')}.` : undefined;
  }

  close(): void {
    this.closing.abort();
    this.stop();
  }

  private get lacksStamps(): boolean {
    const log = logOf(this.document);
    return this.document.text.size > 0 && log.isReady && log.format.stamps.length === 0;
  }

  private get progress(): number {
    const { source } = this.model.shown;
    const isMerging = source instanceof MergedSource && source.isReading;
    return this.census.progress * (isMerging ? source.merge.progress : 1);
  }

  private stop(): void {
    this.census.stop();
    this.extract?.close();
  }

  /** Only the text that is there already is waited for, so Escape leaves a followed log's timeline alone. */
  private async fill(abort: AbortSignal, report: (progress: string) => void): Promise<void> {
    const { census } = this;
    const { source } = this.model.shown;
    abort.addEventListener('abort', () => this.stop());
    const isBehind = (): boolean =>
      !census.isStopped && (census.isBusy || (source.isReading && source.canReopen));
    let wake = (): void => undefined;
    const listening = [census, source].map(({ changed }) => changed.listen(() => wake()));
    while (isBehind()) {
      report(percent(this.progress));
      await new Promise<void>((resolve) => (wake = resolve));
      if (!census.isStopped && this.document.isFinal && this.lacksStamps) this.stop();
    }
    for (const stopListening of listening) stopListening();
    this.isFilling = false;
    this.onChange();
  }
}
