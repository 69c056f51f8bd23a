// A stable merge. The series whose next entry is the earliest gives it, and a tie goes by their order.
import { pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import { readPiece } from '../plain-text';
import type { Batch } from './batch';
import type { Collector } from './collector';
import type { Series } from './series';

export interface MergerHost {
  readonly collector: Collector;
  readonly abort: AbortSignal;
  /** Whether each batch's `isKept` counts. */
  readonly hasRange: boolean;
  /** What the runs of a batch are to name as their source. */
  sourceOf(batch: Batch): number;
  /** It has dealt with all that the followed files hold. */
  onCaughtUp(): void;
}

function precedes(a: Series, b: Series): boolean {
  return a.time < b.time || (a.time === b.time && a.order < b.order);
}

export class Merger {
  /** The series that have a batch, as a heap with the earliest first. */
  private readonly heap: Series[] = [];
  private readonly sources: number[] = [];
  /** The series that have no batch, and may get one. */
  private readonly waiting: Set<Series>;
  private readonly woken = new Signal();

  constructor(
    all: readonly Series[],
    private readonly host: MergerHost,
  ) {
    this.waiting = new Set(all);
    for (const series of all) {
      series.mayHaveLines = true;
      for (const cursor of series.cursors) cursor.changed.listen(() => this.woken.emit());
    }
  }

  async run(): Promise<void> {
    const { heap, waiting, host } = this;
    const pace = pacer(host.abort);
    while (heap.length > 0 || waiting.size > 0) {
      for (const series of [...waiting]) {
        if (series.mayHaveLines) await this.refill(series);
        await pace();
      }
      if (heap.length > 0) await this.mergeUntilRefill();
      else await host.collector.flush();
      await pace();
      if (heap.length > 0 || waiting.size === 0) continue;
      await host.collector.flush();
      if ([...waiting].some((series) => series.mayHaveLines)) continue;
      const woken = this.woken.next(host.abort);
      host.onCaughtUp();
      await woken;
    }
    await host.collector.flush();
  }

  private async refill(series: Series): Promise<void> {
    const outcome = await series.fill();
    if (outcome !== 'idle') this.waiting.delete(series);
    if (outcome !== 'filled') return;
    this.sources[series.order] = this.host.sourceOf(series.batch);
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && precedes(series, heap[(at - 1) >> 1]); at = (at - 1) >> 1)
      heap[at] = heap[(at - 1) >> 1];
    heap[at] = series;
  }

  private async mergeUntilRefill(): Promise<void> {
    const { heap } = this;
    const { collector } = this.host;
    const series = this.mergeLines();
    const { longLine, next, count, isKept } = series.batch;
    if (longLine && next === count && (!this.host.hasRange || isKept[0] === 1))
      await this.copyLongLine(longLine);
    if (collector.isFull) await collector.flush();
    if (next < count) return;
    const last = heap.pop() as Series;
    if (last !== series) this.siftDown(last);
    series.mayHaveLines = true;
    this.waiting.add(series);
  }

  /** Goes on until the collector is full or a batch is used up, and returns the last to give lines. */
  private mergeLines(): Series {
    const { heap } = this;
    const { collector, hasRange } = this.host;
    for (;;) {
      const series = heap[0];
      const { batch } = series;
      const { times, count, next } = batch;
      let end = count;
      if (heap.length > 1) {
        const rival = heap.length > 2 && precedes(heap[2], heap[1]) ? heap[2] : heap[1];
        const limit = rival.time;
        const winsTies = series.order < rival.order;
        end = next + 1;
        while (end < count && (times[end] < limit || (winsTies && times[end] === limit))) end++;
      }
      if (hasRange) this.addKept(series, end);
      else collector.add(batch, next, end, this.sources[series.order]);
      batch.next = end;
      if (end === count) return series;
      series.time = times[end];
      this.siftDown(series);
      if (collector.isFull) return series;
    }
  }

  private addKept({ batch, order }: Series, end: number): void {
    for (let from = batch.next, to = from; from < end; from = to) {
      while (to < end && batch.isKept[to] === batch.isKept[from]) to++;
      if (batch.isKept[from] === 1) this.host.collector.add(batch, from, to, this.sources[order]);
    }
  }

  private async copyLongLine({ text, offset }: NonNullable<Batch['longLine']>): Promise<void> {
    const { collector, abort } = this.host;
    const pace = pacer(abort);
    for (let at = offset, hasEnded = false; !hasEnded;) {
      const { plain, next, endsLine } = readPiece(text, at, text.size);
      collector.addPiece(plain, endsLine);
      at = next;
      hasEnded = endsLine;
      await collector.flush();
      await pace();
    }
  }

  /** Puts a series in the place of the heap's first, and lets it sink. */
  private siftDown(series: Series): void {
    const { heap } = this;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], series)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = series;
  }
}
