// Counts one field, or two, of what a viewer shows, and keeps a ranking of its values up to date.
import { now } from '../../../../system/clock';
import { CoalescingRunner, pacer, throttled } from '../../../../system/pacing';
import { Signal } from '../../../../system/signal';
import type { Document, Source } from '../../../../text';
import {
  type Clock,
  type Filter,
  type NumberFigures,
  type RankedValue,
  type Sum,
  type ValueOrder,
  Breakdown,
  Figures,
  OTHER_PATTERNS,
  Ranking,
  SourceCount,
  Totals,
  alternativesOf,
  splitPair,
  patternsOf,
} from '../../../../query';
import { lineAtPlace } from './examples';
import type { CountSpec } from './count-spec';

const MOST_LISTED = 1000;
const MOST_GONE_LISTED = 20;
/** Vanished values are listed after at most this many new ones, so that hundreds of new ones cannot bury them. */
const MOST_NEW_BEFORE_GONE = 5;
const RANKING_INTERVAL_MS = 150;
/** While following, a full rescoring is followed by a pause of this multiple of the time that it took. */
const REST_PER_RESCORING = 15;

export interface ValueQuery {
  readonly order: ValueOrder;
  /** Only the values that contain this text are listed. */
  readonly part: string;
}

/** The counts at one moment. */
export interface CountSnapshot {
  /** The counts cover all the text only in the state `whole`. */
  readonly state: 'counting' | 'stopped' | 'whole';
  /** Whether the log has grown since the count was whole, and the count has yet to catch up. */
  readonly isBehind?: boolean;
  readonly values: readonly RankedValue[];
  /** How many values contain the query's text, listed or not. */
  readonly matching: number;
  readonly distinct: number;
  /** How many values occur only in the rest of the log. Up to MOST_GONE_LISTED of them are in `values`. */
  readonly gone?: number;
  readonly entries: number;
  readonly entriesInRest: number;
  /** How many entries have values that did not fit in the table. */
  readonly unlisted: number;
  /** Whether the log has too many patterns, so that the long tail is counted under one value. */
  readonly hasTail?: boolean;
  readonly figures?: NumberFigures;
  readonly clock?: Clock;
  /** The rules by which the listed patterns were made. */
  readonly rules?: Totals['rules'];
}

function testsField(filter: Filter, keys: readonly string[]): boolean {
  return alternativesOf(filter).some(
    ({ test }) => test.kind === 'field' && keys.includes(test.key),
  );
}

export class ValueCounter {
  readonly changed: Signal = new Signal();
  readonly document: Document;
  /** The one or two fields that are counted. */
  readonly keys: readonly string[];
  readonly count: SourceCount<readonly Sum[]>;
  /**
   * Whether the counts are compared with the rest of the log. They are not if every filter tests a counted
   * field, since then every value would be new.
   */
  readonly isCompared: boolean;
  snapshot: CountSnapshot = {
    state: 'counting',
    values: [],
    matching: 0,
    distinct: 0,
    entries: 0,
    entriesInRest: 0,
    unlisted: 0,
  };
  failure?: unknown;

  private readonly ranking = new CoalescingRunner(
    () => this.rank(),
    (error: unknown) => this.finish(error),
  );
  private readonly rankSoon = throttled(RANKING_INTERVAL_MS, () => {
    // Ranking many values is slow, so progress is reported without waiting for it.
    if (this.ranking.busy && !this.closing.signal.aborted) this.changed.emit();
    this.ranking.request();
  });
  private ranked?: Ranking;
  private figures?: Figures;
  private restsUntil = 0;
  private restTimer?: NodeJS.Timeout;
  private wasFilling = true;
  private rankingAbort = new AbortController();
  private readonly stopping = new AbortController();
  private readonly closing = new AbortController();
  private answered?: ValueQuery;

  constructor(
    source: Source,
    readonly filters: readonly Filter[],
    readonly spec: CountSpec,
    private query: ValueQuery,
  ) {
    const { key, second, summed } = spec;
    this.keys = second === undefined ? [key] : [key, second];
    this.document = source.document;
    this.isCompared = filters.some((filter) => !testsField(filter, this.keys));
    // A filter on `pattern` holds only under the rules by which it was made, so those are kept.
    const rules = filters.some((filter) => testsField(filter, ['pattern']))
      ? patternsOf(this.document).rules
      : undefined;
    const { signal } = this.stopping;
    this.count = new SourceCount(
      source,
      filters,
      new Totals(() => [new Breakdown(key, second, summed)], rules),
    ).until(signal);
    this.count.changed.listenUntil(this.closing.signal, () => this.noteProgress());
  }

  get key(): string {
    return this.spec.key;
  }

  get breakdown(): Breakdown {
    return this.count.totals.sums.find((sum) => sum instanceof Breakdown) as Breakdown;
  }

  get order(): ValueOrder {
    return this.query.order === 'different' && !this.isCompared ? 'most' : this.query.order;
  }

  setQuery(query: ValueQuery): void {
    this.query = query;
    this.rankingAbort.abort();
    this.ranking.request();
  }

  /** Resolves when the snapshot answers the latest query. Rejects if `close` is called first. */
  async untilAnswered(): Promise<void> {
    while (this.answered !== this.query) await this.changed.next(this.closing.signal);
  }

  /** Returns whether there was a count to stop. What has been counted stays. */
  stop(): boolean {
    const { stopping, count } = this;
    if (this.snapshot.state !== 'counting' || count.isStopped || stopping.signal.aborted)
      return false;
    stopping.abort();
    return true;
  }

  close(): void {
    this.closing.abort();
    clearTimeout(this.restTimer);
    this.rankingAbort.abort();
    this.stopping.abort();
  }

  /** The end of the count is shown at once. Other progress is throttled. */
  private noteProgress(): void {
    if (this.wasFilling === this.count.isFilling) return this.rankSoon();
    this.wasFilling = false;
    this.rankingAbort.abort();
    this.ranking.request();
  }

  private async rank(): Promise<void> {
    if (this.closing.signal.aborted) return;
    const { count, query } = this;
    const state = count.isStopped ? 'stopped' : count.isFilling ? 'counting' : 'whole';
    const rest = this.restsUntil - now();
    clearTimeout(this.restTimer);
    if (rest > 0 && state === this.snapshot.state && query === this.answered) {
      this.restTimer = setTimeout(this.rankSoon, rest);
      return;
    }
    const { signal } = (this.rankingAbort = new AbortController());
    const next = await this.list(state, pacer(signal)).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    if (!next || signal.aborted) return;
    this.snapshot = next;
    this.answered = query;
    this.failure = count.failure;
    this.changed.emit();
  }

  private async list(
    state: CountSnapshot['state'],
    pace: () => Promise<void>,
  ): Promise<CountSnapshot> {
    const { totals, clock, isBusy: isBehind } = this.count;
    const { breakdown } = this;
    const { rules } = totals;
    const { taken, rest } = breakdown;
    const { order } = this;
    const { part } = this.query;
    let { ranked } = this;
    if (ranked?.breakdown !== breakdown || ranked.order !== order || ranked.part !== part)
      ranked = this.ranked = new Ranking(breakdown, order, part);
    if (this.figures?.rows !== taken) this.figures = new Figures(taken);
    const hasFigures = state !== 'counting' && this.key !== 'pattern' && this.keys.length === 1;
    const figures = hasFigures ? await this.figures.update(pace) : undefined;
    const { size: distinct } = taken;
    const started = now();
    const listed = await ranked.update(MOST_LISTED, pace);
    // A filter on the counted field removes values itself, so they are not reported as gone.
    const seeksGone =
      state === 'whole' &&
      order === 'different' &&
      !this.filters.some((each) => testsField(each, this.keys));
    const gone = seeksGone
      ? await ranked.absent((place) => lineAtPlace(this.document, place), pace)
      : [];
    const afterNew = listed.values.findLastIndex(({ shareOfRest }) => shareOfRest === 0) + 1;
    listed.values.splice(
      Math.min(afterNew, MOST_NEW_BEFORE_GONE),
      0,
      ...gone.slice(0, MOST_GONE_LISTED),
    );
    const rests = state === 'whole' && ranked.rescoresAll;
    this.restsUntil = rests ? now() + REST_PER_RESCORING * (now() - started) : 0;
    return {
      ...listed,
      gone: gone.length,
      state,
      isBehind,
      figures,
      clock,
      rules,
      distinct,
      entries: taken.total,
      entriesInRest: rest.total,
      unlisted: taken.unlisted,
      hasTail:
        this.keys.includes('pattern') &&
        (taken.values[0].findText(OTHER_PATTERNS) >= 0 ||
          listed.values.some(({ value }) => splitPair(value).includes(OTHER_PATTERNS))),
    };
  }

  private finish(error: unknown): void {
    if (error === undefined) return;
    this.failure = error;
    this.changed.emit();
  }
}
