// The Search(again) command. Successive hits for one string in one direction form a series, which ends when no
// hit is left.
import { Signal } from '../../../system/signal';
import type { SearchTerm } from '../../../text';
import {
  type Position,
  type Range,
  ROW_START,
  comparePositions,
  findTextOrField,
} from '../../../query';
import type { Cursor } from './cursor';
import { type Jobs, percentDone } from './jobs';
import { isEmpty } from './ranges';
import type { Selection } from './selection';
import type { ShownRows } from './shown-rows';

export interface SearchQuery {
  readonly term: SearchTerm;
  /** The state of the Backward switch. */
  readonly backward: boolean;
  /** Whether to take one step in the opposite direction to `backward`, within the same series. */
  readonly reversed: boolean;
}

export interface SearchResult {
  readonly hit?: Range;
  /** Where the search started. */
  readonly from?: Position;
  readonly backward: boolean;
  /** How many different hits the series has had. */
  readonly hitCount: number;
}

interface SearchRequest {
  readonly term: SearchTerm;
  readonly backward: boolean;
  readonly from?: Position;
  readonly skipEmpty: boolean;
  readonly abort: AbortSignal;
  onProgress(fraction: number): void;
}

const JOB = 'Searching';

export class Search {
  readonly seriesBegan: Signal = new Signal();

  /** Whether a search wraps around if its first step finds nothing beyond the cursor. */
  wrapsAround: boolean = false;

  private latestTerm?: SearchTerm;
  private series = { text: '', backward: false, hits: new Set<string>() };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly shown: ShownRows,
    private readonly cursor: Cursor,
    private readonly selection: Selection,
    private readonly jobs: Jobs,
  ) {}

  /** What was last searched for. */
  get term(): SearchTerm | undefined {
    return this.latestTerm;
  }

  /** Moves the cursor to the next hit, and selects it. Calls that come meanwhile wait their turn. */
  next(query: SearchQuery): Promise<SearchResult> {
    if (query.term.text !== this.latestTerm?.text) this.jobs.cancel(JOB);
    this.latestTerm = query.term;
    const before = this.queue;
    const job = this.jobs.run(JOB, async (abort, onProgress) => {
      await before;
      abort.throwIfAborted();
      return this.step(query, abort, (fraction) => onProgress(percentDone(fraction)));
    });
    this.queue = job.catch(() => undefined);
    return job;
  }

  private async step(
    query: SearchQuery,
    abort: AbortSignal,
    onProgress: SearchRequest['onProgress'],
  ): Promise<SearchResult> {
    const { cursor, selection } = this;
    const backward = query.backward !== query.reversed;
    const isNewText = query.term.text !== this.series.text;
    if (isNewText || query.backward !== this.series.backward) this.beginSeries(query);
    const lastHit = isNewText ? undefined : cursor.hit;
    let from = query.reversed && lastHit ? lastHit[backward ? 'from' : 'to'] : cursor.position;
    if (isNewText && !backward && !cursor.wasPlaced) from = undefined;
    const skipEmpty = !!lastHit && isEmpty(lastHit);
    const step = { term: query.term, backward, from, skipEmpty, abort, onProgress };
    let hit = await this.find(step);
    if (!hit && from && this.wrapsAround && this.series.hits.size === 0)
      hit = await this.find({ ...step, from: undefined });
    if (hit) await this.untilRowReaches(hit.to, abort);
    abort.throwIfAborted();
    if (hit) {
      this.series.hits.add(`${hit.from.row} ${hit.from.at}`);
      cursor.moveToHit(hit, query.backward);
      selection.addHit(hit);
    } else {
      this.series.text = '';
      cursor.moveTo(undefined);
    }
    return { hit, from, backward, hitCount: this.series.hits.size };
  }

  /**
   * Waits until the row is known as far as `at`. A very long row grows as it is scanned, and the view cannot
   * scroll beyond its known end.
   */
  private async untilRowReaches({ row, at }: Position, abort: AbortSignal): Promise<void> {
    const { rows, changed } = this.shown;
    const isShort = (): boolean => rows.row(row).length < at;
    abort.throwIfAborted();
    if (isShort()) rows.resume?.();
    while (isShort() && rows.isBusy) await changed.next(abort);
  }

  private beginSeries({ term, backward }: SearchQuery): void {
    this.series = { text: term.text, backward, hits: new Set() };
    this.selection.select(undefined);
    this.seriesBegan.emit();
  }

  /** A forward search also waits for more text while the file is being unpacked or converted. */
  private async find(step: SearchRequest): Promise<Range | undefined> {
    const { rows, source, changed } = this.shown;
    const isUnfinished = (): boolean => source.isLoading && source.limit.waitingAt === undefined;
    for (;;) {
      const { size } = rows.document.text;
      const last = rows.last();
      const willGrow = isUnfinished();
      const hit = await findTextOrField(rows, step);
      if (hit || step.backward || !willGrow) return hit;
      while (isUnfinished() && rows.document.text.size === size) await changed.next(step.abort);
      const from = last === undefined ? undefined : { row: last, at: ROW_START };
      if (from && (!step.from || comparePositions(from, step.from) > 0))
        step = { ...step, from, skipEmpty: false };
    }
  }
}
