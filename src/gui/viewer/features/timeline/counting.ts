// Counts one window's entries by time, and says what the counts lack.
import { reasonOf } from '../../../../system/errors';
import { logOf } from '../../../../log';
import {
  type Bars,
  type Clock,
  type Table,
  SourceCount,
  Totals,
  barsOf,
  figuresOfBars,
  tableForBars,
  tableForFigures,
} from '../../../../query';
import { FileChangedError } from '../../../../text';
import { percent } from '../../model/jobs';
import type { Model } from '../../model/model';
import type { Curves } from './curves';
import { entries } from './words';

const JOB = 'Counting for the timeline';

export class Counting extends SourceCount<Table[]> {
  /** The clock of the last bars. */
  barsClock: Clock = this.clock;

  /** The field whose numbers are measured too. */
  readonly plotted?: string;

  constructor({ shown, jobs, plotted: { key } }: Model, onChange: () => void) {
    const tables = (): Table[] => [tableForBars(), ...(key ? [tableForFigures(key)] : [])];
    super(shown.source, shown.filters, new Totals(tables));
    this.plotted = key;
    this.changed.listen(onChange);
    void jobs.run(JOB, (abort, report) => this.fill(abort, report));
  }

  /** It stands in place of the bars, while there are none. */
  get excuse(): string {
    if (this.lacksStamps) return 'No timeline: this file has no timestamps that xpg can read.';
    return this.shortfall ?? 'There are no entries with a time.';
  }

  /** Why the counts are not those of the whole log, if they are not. */
  get shortfall(): string | undefined {
    const { failure, isStopped, progress } = this;
    if (failure instanceof FileChangedError)
      return 'The counts are PARTIAL: the file has changed. F5 reloads it.';
    if (failure !== undefined) return `The counts are PARTIAL: ${reasonOf(failure)}`;
    if (isStopped)
      return `The counts are PARTIAL: stopped at ${percent(progress)}. Press t twice to count again.`;
    if (this.isFilling) return `Counting... ${percent(progress)}`;
    return this.source.isIncomplete
      ? 'The counts are PARTIAL: the merge is incomplete.'
      : undefined;
  }

  bars(most: number): Bars | undefined {
    const expected = this.isFilling || this.isStopped ? this.expected : undefined;
    const bars = barsOf(this.totals.sums[0], this.clock, most, expected);
    this.barsClock = bars?.clock ?? this.clock;
    return bars;
  }

  curves(bars: Bars): Curves | undefined {
    const { plotted: key, totals, clock } = this;
    return key ? { key, figures: figuresOfBars(totals.sums[1], clock, bars) } : undefined;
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

  /** The job ends when the count first catches up, so that Escape does not stop one that follows. */
  private async fill(abort: AbortSignal, report: (progress: string) => void): Promise<void> {
    abort.addEventListener('abort', () => this.stop());
    while (this.isFilling) {
      report(percent(this.progress));
      await this.changed.next();
      if (!this.isStopped && this.document.isFinal && this.lacksStamps) this.stop();
    }
  }
}
