// Where one file of a rotated set ends and the next begins. Each is read by itself, so only the two
// together show whether the rotation cut an entry.
import { openingAt, startsWithBanner } from '../../log/record/banner';
import { BlockWalker } from '../../log/record/walk';
import { textIn } from '../../text/core/bytes';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { AT_ONCE, type Batch } from './batch';

/** A parser is shown this many lines on each side. */
const LINES_BESIDE = 8;

function linesOf({ text, starts, count }: Batch, from: number, to: number): Buffer {
  return text.subarray(starts[Math.max(0, from)], starts[Math.min(count, to)]);
}

export class Seam {
  /** The last lines that the series gave. `opening` is how their file starts. */
  private tail?: Buffer;
  private opening = '';

  /** Takes each batch of a series in turn, and corrects the start of one that begins a later file. */
  pass(batch: Batch): void {
    batch.hasBanner = false;
    if (batch.firstInFile === 0) this.cross(batch);
    this.tail = Buffer.from(linesOf(batch, batch.count - LINES_BESIDE, batch.count));
  }

  private cross(batch: Batch): void {
    const { tail, opening: earlierOpening } = this;
    const both = Buffer.concat([tail ?? Buffer.alloc(0), linesOf(batch, 0, LINES_BESIDE)]);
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
    const times = batch.times.subarray(0, batch.count).fill(AT_ONCE, 0, 1);
    const next = times.findIndex((time) => time !== AT_ONCE);
    batch.firstStart = next < 0 ? Infinity : next;
  }
}
