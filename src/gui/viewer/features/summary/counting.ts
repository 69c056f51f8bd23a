// Counts one field of what a viewer shows, and keeps a ranking of its values up to date.
import { CatchUp, pacer, throttled } from '../../../../system/pacing';
import { Signal } from '../../../../system/signal';
import type {
  Clock,
  Document,
  Filter,
  NumberFigures,
  RankedValue,
  Source,
  ValueOrder,
} from '../../../../text';
import { Extract, ValueCensus, figuresOf, patternsOf, rankValues } from '../../../../text';

const MOST_LISTED = 1000;
const RANKING_INTERVAL_MS = 150;
/** A log that has grown so much is counted afresh, since its pictures end where it ended. */
const GROWTH_TO_RECOUNT = 1.1;

export interface Query {
  readonly order: ValueOrder;
  /** Only the values that hold this are listed. */
  readonly part: string;
}

/** The counts at one moment. */
export interface Listing {
  /** Only when it is `whole` do the counts cover all the text that there is. */
  readonly state: 'counting' | 'stopped' | 'whole';
  readonly values: readonly RankedValue[];
  /** How many values hold the query's part, listed or not. */
  readonly matching: number;
  readonly distinct: number;
  readonly entries: number;
  readonly entriesInRest: number;
  /** How many entries have values for which there was no room. */
  readonly unlisted: number;
  readonly figures?: NumberFigures;
  readonly clock?: Clock;
  /** The rules by which its patterns were made. */
  readonly rules?: ValueCensus['rules'];
}

function goesBy({ test }: Filter, key: string): boolean {
  return test.kind === 'field' && test.key === key;
}

export class Counting {
  readonly changed: Signal = new Signal();
  readonly document: Document;
  /** Filters on this very field part its values from the rest's, which leaves nothing to compare. */
  readonly isCompared: boolean;
  listing: Listing = {
    state: 'counting',
    values: [],
    matching: 0,
    distinct: 0,
    entries: 0,
    entriesInRest: 0,
    unlisted: 0,
  };
  failure?: unknown;

  private readonly extract?: Extract;
  private readonly ranking = new CatchUp(
    () => this.rank(),
    (error: unknown) => this.finish(error),
  );
  private readonly rankSoon = throttled(RANKING_INTERVAL_MS, () => this.ranking.request());
  private census: ValueCensus;
  private sizeAtStart = 0;
  private hasCaughtUp = false;
  private rankingAbort = new AbortController();
  private isClosed = false;

  constructor(
    private readonly source: Source,
    readonly filters: readonly Filter[],
    readonly key: string,
    private query: Query,
  ) {
    this.document = source.document;
    this.isCompared = filters.some((filter) => !goesBy(filter, key));
    if (filters.length > 0) this.extract = new Extract(this.document, filters, []);
    this.census = this.newCensus();
  }

  get order(): ValueOrder {
    return this.query.order === 'different' && !this.isCompared ? 'most' : this.query.order;
  }

  get progress(): number {
    return this.census.progress;
  }

  ask(query: Query): void {
    this.query = query;
    this.rankingAbort.abort();
    this.ranking.request();
  }

  /** Returns whether there was a count to stop. What has been counted stays. */
  stop(): boolean {
    if (this.listing.state !== 'counting' || this.census.isStopped) return false;
    this.census.stop();
    this.extract?.stop();
    return true;
  }

  close(): void {
    this.isClosed = true;
    this.rankingAbort.abort();
    this.census.stop();
    this.extract?.close();
  }

  private newCensus(): ValueCensus {
    const { document, filters, key } = this;
    // New rules would change what the chain's own patterns mean.
    const rules = filters.some((filter) => goesBy(filter, 'pattern'))
      ? patternsOf(document).rules
      : undefined;
    const census = new ValueCensus(document, this.extract, key, true, rules);
    this.sizeAtStart = document.text.size;
    this.hasCaughtUp = false;
    census.changed.listen(() => {
      const isArriving =
        document.arrival === 'unpacking' || (this.source.isReading && this.source.canReopen);
      if (this.hasCaughtUp || census.isBusy || (isArriving && !census.isStopped))
        return this.rankSoon();
      this.hasCaughtUp = true;
      this.ranking.request();
    });
    return census;
  }

  private async rank(): Promise<void> {
    const { census, hasCaughtUp, listing } = this;
    const { tallies, clock, rules } = census;
    const { taken, rest } = tallies;
    const state = census.isStopped ? 'stopped' : hasCaughtUp ? 'whole' : 'counting';
    if (this.isClosed) return;
    // While a grown log is counted afresh, the counts that were whole stay up.
    if (state === 'counting' && listing.state === 'whole' && !this.rankingAbort.signal.aborted)
      return;
    const { signal } = (this.rankingAbort = new AbortController());
    const pace = pacer(signal);
    try {
      const query = { order: this.order, part: this.query.part, most: MOST_LISTED };
      const figures =
        state === 'counting' || this.key === 'pattern' ? undefined : await figuresOf(taken, pace);
      this.listing = {
        ...(await rankValues(tallies, query, pace)),
        ...{ state, figures, clock, rules },
        distinct: taken.table.size,
        entries: taken.total,
        entriesInRest: rest.total,
        unlisted: taken.unlisted,
      };
    } catch (error) {
      if (signal.aborted) return;
      throw error;
    }
    if (this.isClosed) return;
    this.failure = census.failure;
    this.changed.emit();
    if (state !== 'whole' || this.document.text.size <= GROWTH_TO_RECOUNT * this.sizeAtStart)
      return;
    census.stop();
    this.census = this.newCensus();
  }

  private finish(error: unknown): void {
    if (error === undefined) return;
    this.failure = error;
    this.changed.emit();
  }
}
