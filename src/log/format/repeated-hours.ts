// When the clocks go back, stamps that name no zone go through an hour twice. The line at which they step
// back gets an anchor, which tells the second occurrence from the first.
import { type TextBytes, blockAt, blockCount } from '../../text/core/bytes';
import { MINUTE } from '../time/civil-time';
import { type DateAnchor, type LogFormat, positionOf } from '../record/format';
import { BlockWalker } from '../record/walk';
import { type RepeatedHour, type Zone, zoneNamed } from '../time/zone';

/** Entries are often written a little out of order. */
const USUAL_DISORDER = MINUTE;

export class RepeatedHours {
  first?: RepeatedHour;

  private readonly zone: Zone;
  private knownBytes = 0;
  private last: DateAnchor = { position: -1, wall: NaN };
  private passedUntil = -Infinity;

  /** New anchors are inserted into `format.anchors`. */
  constructor(
    private readonly format: Omit<LogFormat, 'anchors'> & { readonly anchors: DateAnchor[] },
  ) {
    this.zone = zoneNamed(format.zone);
  }

  /** Searches the text that was appended since the last call. */
  extend(text: TextBytes): void {
    if (text.size <= this.knownBytes || this.format.stamps.length === 0 || !this.zone.changes())
      return;
    const walker = new BlockWalker(text, this.format);
    const first = blockAt(text, Math.max(0, this.knownBytes - 1));
    const last = blockCount(text) - 1;
    this.knownBytes = text.size;
    // A log with its newest entries first always steps back, so it is not searched.
    const [from, to] = this.endsOf(walker, first, last);
    if (!(from - to > (this.zone.repeatedHourIn(to, to)?.length ?? USUAL_DISORDER)))
      this.search(walker, first, last);
  }

  /** The first stamp of one block and the last of another. Each is NaN if it names its zone. */
  private endsOf(walker: BlockWalker, first: number, last: number): [number, number] {
    return [first, last].map((block, isLast) => {
      const { length } = walker.load(block).ends;
      for (let step = 0; step < length; step++) {
        let wall: number | undefined;
        const line = isLast ? length - 1 - step : step;
        walker.visitLines(line, line + 1, (record, startsEntry) => {
          if (startsEntry && !Number.isNaN(record.wall()))
            wall = record.namesZone ? NaN : record.wall();
        });
        if (wall !== undefined) return wall;
      }
      return NaN;
    }) as [number, number];
  }

  /** Only the blocks that reach into a repeated hour are read whole. */
  private search(walker: BlockWalker, first: number, last: number): void {
    const walls = this.endsOf(walker, first, last).filter(Number.isFinite);
    if (walls.length === 0 || !this.zone.repeatedHourIn(Math.min(...walls), Math.max(...walls)))
      return;
    if (first === last) return this.follow(walker, first);
    const middle = (first + last) >> 1;
    this.search(walker, first, middle);
    this.search(walker, middle + 1, last);
  }

  private follow(walker: BlockWalker, block: number): void {
    const points: DateAnchor[] = [];
    walker.sample(block, (record, line) => {
      const position = positionOf(block, line);
      if (position > this.last.position) points.push({ position, wall: record.wall() });
    });
    points.forEach((point, index) => {
      const previous = this.last.wall;
      const stepsBack = previous - point.wall > USUAL_DISORDER;
      // One out-of-order line between two that agree is not a change of the clocks.
      if (stepsBack && Math.abs(points[index + 1]?.wall - previous) <= USUAL_DISORDER) return;
      this.last = point;
      const hour = stepsBack && this.zone.repeatedHourIn(point.wall, point.wall);
      if (hour && previous < hour.end && hour.end > this.passedUntil)
        this.mark(point.position, hour);
    });
  }

  private mark(position: number, hour: RepeatedHour): void {
    const { anchors } = this.format;
    const before = anchors.filter((anchor) => anchor.position < position);
    const after = anchors.filter((anchor) => anchor.position > position && anchor.wall >= hour.end);
    anchors.splice(0, anchors.length, ...before, { position, wall: hour.end }, ...after);
    this.passedUntil = hour.end;
    this.first ??= hour;
  }
}
