// Finds out whether a rotation cut an entry in two. The files of a series are parsed separately, so the end
// of one and the start of the next are parsed again together.
import { openingAt, startsWithBanner } from '../../log/record/banner';
import { BlockWalker } from '../../log/record/walk';
import { textIn } from '../../text/core/bytes';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { WITH_PREVIOUS, type Batch } from './batch';

/** The number of lines that are parsed on each side of the boundary. */
const CONTEXT_LINES = 8;

function linesOf({ text, starts, count }: Batch, from: number, to: number): Buffer {
  return text.subarray(starts[Math.max(0, from)], starts[Math.min(count, to)]);
}

export class RotationBoundary {
  /** The last lines that the series gave. `opening` is how their file starts. */
  private tail?: Buffer;
  private opening = '';

  /** Takes each batch of a series in turn, and corrects the start of one that begins a later file. */
  pass(batch: Batch): void {
    batch.hasBanner = false;
    if (batch.firstInFile === 0) this.checkFirstBatch(batch);
    this.tail = Buffer.from(linesOf(batch, batch.count - CONTEXT_LINES, batch.count));
  }

  private checkFirstBatch(batch: Batch): void {
    const { tail, opening: earlierOpening } = this;
    const both = Buffer.concat([tail ?? Buffer.alloc(0), linesOf(batch, 0, CONTEXT_LINES)]);
    const text = textIn(both, BLOCK_SIZE);
    const start = tail?.length ?? 0;
    this.opening = openingAt(text, start);
    if (!tail || batch.longLine) return;
    const walker = new BlockWalker(text, batch.format);
    const { record, startsEntry } = walker.readAt(text, start, start + batch.starts[1], 0);
    if (startsEntry) return;
    batch.hasBanner = startsWithBanner(record, this.opening, earlierOpening);
    if (batch.hasBanner || batch.firstStart > 0) return;
    // The later part of a long line looks like a whole one, until the part before it is seen.
    const times = batch.times.subarray(0, batch.count).fill(WITH_PREVIOUS, 0, 1);
    const next = times.findIndex((time) => time !== WITH_PREVIOUS);
    batch.firstStart = next < 0 ? Infinity : next;
  }
}
