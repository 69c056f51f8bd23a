// Counts the entries that a chain of filters takes from a source, and owns the extract for that chain.
import type { Source } from '../../text/input/source';
import { Count } from '../count/count';
import type { Sum, Totals } from '../count/totals';
import { rangeOfFilters } from './time-bounds';
import { Extract } from './extract';
import type { Filter } from './filter';

export class SourceCount<Sums extends readonly Sum[]> extends Count<Sums> {
  /** Whether the count has yet to catch up for the first time. A pipe or a followed log is not waited for. */
  isFilling = true;

  private readonly extract?: Extract;
  private readonly stopListening: () => void;

  /** The count is live, unless a caller that counts once names the `fields` that the log must have. */
  constructor(
    readonly source: Source,
    readonly filters: readonly Filter[],
    totals: Totals<Sums>,
    fields?: readonly string[],
  ) {
    const { document } = source;
    const extract =
      filters.length > 0 ? new Extract(document, filters, fields ?? [], !fields) : undefined;
    super(document, totals, {
      lines: extract,
      rangeOn: (clock) => rangeOfFilters(document, filters, clock),
      isLive: !fields,
    });
    this.extract = extract;
    this.changed.listen(() => {
      const isArriving = this.isWaiting || source.isLoading;
      this.isFilling &&= !this.isStopped && (this.isBusy || isArriving);
    });
    this.stopListening = source.changed.listen(() => this.changed.emit());
  }

  override get progress(): number {
    return super.progress * (this.source.progress ?? 1);
  }

  override stop(): void {
    super.stop();
    this.extract?.stop();
  }

  /** Closes the count when a signal aborts. What has been counted by then stays. */
  until(end: AbortSignal): this {
    end.addEventListener('abort', () => this.close());
    return this;
  }

  close(): void {
    this.stopListening();
    this.stop();
    this.extract?.close();
  }
}
