// A stable k-way merge. A heap gives the series with the earliest next entry, and ties go by the series'
// order.
import { pacer } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { EntryBreak } from '../../text/core/origins';
import { piecesOfLine } from '../../text/core/plain-text';
import type { Batch } from './batch';
import type { OutputBuffer } from './output-buffer';
import type { SeriesCursor } from './series';

export interface MergerHost {
  readonly output: OutputBuffer;
  readonly abort: AbortSignal;
  /** The number that stands for a batch's file and format in its runs. */
  sourceOf(batch: Batch): number;
  /** Called when the next merged line does not continue the entry of the line before it. */
  onBreak(entryBreak: EntryBreak): void;
  /** Whether more series may be added. */
  expectsFiles(): boolean;
  /** Called when all that the followed files hold has been merged. */
  onCaughtUp(): void;
}

/** Returns 1 if `a` comes first, or else 0. There is no branch, since a processor could not predict it. */
function precedes(a: SeriesCursor, b: SeriesCursor): number {
  return +(a.time < b.time) | (+(a.time === b.time) & +(a.order < b.order));
}

export class Merger {
  /** Emit this to wake an idle merger. */
  readonly woken: Signal = new Signal();

  /** The series that have a batch, as a heap with the earliest first. */
  private readonly heap: SeriesCursor[] = [];
  private readonly sources: number[] = [];
  /** The series that have no batch, and may get one. */
  private readonly waiting = new Set<SeriesCursor>();

  constructor(private readonly host: MergerHost) {}

  /** A series may join at any time. */
  add(series: SeriesCursor): void {
    this.waiting.add(series);
    series.mayHaveLines = true;
    for (const cursor of series.cursors) cursor.changed.listen(() => this.woken.emit());
    this.woken.emit();
  }

  async run(): Promise<void> {
    const { heap, waiting, host } = this;
    const pace = pacer(host.abort);
    const mayGetMore = (): boolean => waiting.size > 0 || host.expectsFiles();
    while (heap.length > 0 || mayGetMore()) {
      for (const series of [...waiting]) {
        if (series.mayHaveLines) await this.refill(series);
        await pace();
      }
      if (heap.length > 0) await this.mergeUntilRefill();
      else await host.output.flush();
      await pace();
      if (heap.length > 0 || !mayGetMore()) continue;
      await host.output.flush();
      if ([...waiting].some((series) => series.mayHaveLines)) continue;
      const woken = this.woken.next(host.abort);
      host.onCaughtUp();
      await woken;
    }
    await host.output.flush();
  }

  private async refill(series: SeriesCursor): Promise<void> {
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
    const { output } = this.host;
    const series = this.mergeLines();
    const { longLine, next, count } = series.batch;
    if (longLine && next === count) await this.copyLongLine(longLine);
    if (output.isFull) await output.flush();
    if (next < count) return;
    const last = heap.pop() as SeriesCursor;
    if (last !== series) this.siftDown(last, 0);
    series.mayHaveLines = true;
    this.waiting.add(series);
  }

  /** Merges until the output is full or a batch is used up. Returns the series that gave the last lines. */
  private mergeLines(): SeriesCursor {
    const { heap } = this;
    const { output } = this.host;
    for (;;) {
      const series = heap[0];
      const { batch } = series;
      const { times, count, next } = batch;
      let end = count;
      const rivalAt = heap.length > 2 ? 1 + precedes(heap[2], heap[1]) : heap.length - 1;
      const rival = heap[rivalAt];
      if (rivalAt > 0) {
        const limit = rival.time;
        const winsTies = series.order < rival.order;
        end = next + 1;
        while (end < count && (times[end] < limit || (winsTies && times[end] === limit))) end++;
      }
      const isBanner = next === 0 && batch.hasBanner;
      const isAdjacent = !isBanner && series.lastLine === output.lineCount - 1;
      if (isBanner) this.host.onBreak({ line: output.lineCount });
      else if (next === 0 && batch.firstStart > 0 && !isAdjacent)
        this.host.onBreak({ line: output.lineCount, after: series.lastLine });
      output.add(batch, next, end, this.sources[series.order], isAdjacent);
      series.lastLine = output.lineCount - 1;
      batch.next = end;
      if (end === count) return series;
      series.time = times[end];
      heap[0] = rival;
      this.siftDown(series, rivalAt);
      if (output.isFull) return series;
    }
  }

  private async copyLongLine({ text, offset }: NonNullable<Batch['longLine']>): Promise<void> {
    const { output, abort } = this.host;
    const pace = pacer(abort);
    for (const { plain, endsLine } of piecesOfLine(text, offset)) {
      output.addPiece(plain, endsLine);
      await output.flush();
      await pace();
    }
  }

  /** Puts a series at an index of the heap, and moves it down until the heap is in order. */
  private siftDown(series: SeriesCursor, at: number): void {
    const { heap } = this;
    for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length) child += precedes(heap[child + 1], heap[child]);
      if (!precedes(heap[child], series)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = series;
  }
}
