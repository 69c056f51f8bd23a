// Gives a year to stamps that have none, and a date to bare clocks. The calendar follows the stamps through
// the log to find each new year or midnight, and then counts back from the file's modification time.
import { type TextBytes, blockAt, blockCount } from '../../text/core/bytes';
import { DAY, HOUR, SECOND, YEAR, wallOfDate, yearOf } from '../time/civil-time';
import { type DateAnchor, type LogFormat, positionOf } from '../record/format';
import { BlockWalker } from '../record/walk';
import { zoneNamed } from '../time/zone';
import { spread } from './samples';

/** The period after which an incomplete stamp repeats: a year, or a day for a bare clock. */
interface Cycle {
  readonly length: number;
  /** A stamp up to this far behind the previous one is out of order. Beyond that, it is in the next cycle. */
  readonly lateness: number;
  /** A log may be this far ahead of its file's time, since their zones may differ. */
  readonly slack: number;
  /** Moves a time by a number of cycles. */
  shift(wall: number, cycles: number): number;
}

const YEARS: Cycle = {
  length: YEAR,
  lateness: YEAR / 3,
  slack: 2 * DAY,
  shift(wall: number, cycles: number): number {
    const year = yearOf(wall);
    return wall - wallOfDate(year, 3, 1) + wallOfDate(year + cycles, 3, 1);
  },
};
const DAYS: Cycle = {
  length: DAY,
  lateness: 4 * HOUR,
  slack: HOUR,
  shift: (wall, cycles) => wall + cycles * DAY,
};

/** Up to this many blocks are read whole. A longer text is sampled, at the starts of its blocks. */
const MOST_BLOCKS_READ_WHOLE = 8;
const MOST_BLOCKS_SAMPLED = 128;
const LINES_PER_SAMPLE = 200;

export function lacksDate({ stamps }: LogFormat): boolean {
  return stamps.some(({ notation }) => notation === 'T' || notation === 'B');
}

export function lacksYear({ stamps }: LogFormat): boolean {
  return stamps.some(({ notation }) => !/[YyE]/.test(notation));
}

export class Calendar {
  /** Anchors are only appended, so a line's time never changes. */
  readonly anchors: DateAnchor[] = [];

  private readonly cycle: Cycle;
  private readonly modifiedWall: number;
  private knownBytes = 0;
  private last?: DateAnchor;
  private isNewestFirst = false;

  /** For a pipe, `modifiedAt` is the present. */
  constructor(
    private readonly format: LogFormat,
    modifiedAt: number,
  ) {
    this.cycle = lacksDate(format) ? DAYS : YEARS;
    this.modifiedWall = modifiedAt + zoneNamed(format.zone).offsetAtUtc(modifiedAt);
  }

  /** Adds anchors for the text that was appended since the last call. */
  extend(text: TextBytes): void {
    if (text.size <= this.knownBytes) return;
    const points = this.readPoints(text).filter(
      ({ position }) => position > (this.last?.position ?? -1),
    );
    this.knownBytes = text.size;
    const isFirst = this.anchors.length === 0;
    if (this.format.stamps[0].notation === 'B') {
      const uptime = points.reduce((most, { wall }) => Math.max(most, wall), 0);
      if (isFirst)
        this.anchors.push({
          position: 0,
          wall: Math.floor((this.modifiedWall - uptime) / SECOND) * SECOND,
        });
      return;
    }
    if (isFirst) {
      const steps = points.slice(1).map(({ wall }, index) => Math.sign(wall - points[index].wall));
      this.isNewestFirst =
        steps.length >= 3 && steps.reduce((sum, step) => sum + step, 0) < -steps.length / 4;
    }
    const latest = this.follow(points);
    if (isFirst && this.last) this.workBack(latest);
  }

  private readPoints(text: TextBytes): DateAnchor[] {
    // A single anchor puts every stamp in the same cycle, and leaves seconds since boot unchanged.
    const wall = this.format.stamps[0].notation === 'B' ? 0 : this.modifiedWall;
    const walker = new BlockWalker(text, { ...this.format, anchors: [{ position: 0, wall }] });
    const first = blockAt(text, Math.max(0, this.knownBytes - 1));
    const end = blockCount(text);
    const points: DateAnchor[] = [];
    for (const block of spread(first, end, MOST_BLOCKS_SAMPLED)) {
      const isWhole = end - first <= MOST_BLOCKS_READ_WHOLE || block === end - 1;
      walker.sample(
        block,
        (record, line) => points.push({ position: positionOf(block, line), wall: record.wall() }),
        (line) => isWhole || line < LINES_PER_SAMPLE,
      );
    }
    return points;
  }

  /** Moves `wall` into the cycle in which it would follow a stamp at `previous`. */
  private after(previous: number, wall: number): number {
    const { length, lateness } = this.cycle;
    const earliest = previous - (this.isNewestFirst ? length - lateness : lateness);
    const cycles = Math.ceil((earliest - wall) / length);
    return cycles === 0 ? wall : this.cycle.shift(wall, cycles);
  }

  /** Adds an anchor wherever the time has moved on, and returns the latest time. */
  private follow(points: readonly DateAnchor[]): number {
    const near = this.cycle.length / 24;
    let latest = -Infinity;
    points.forEach((point, index) => {
      const previous = this.last?.wall ?? point.wall;
      const wall = this.after(previous, point.wall);
      const next = points[index + 1];
      // A stamp that is far from both its neighbours, while they agree, is an outlier and is skipped.
      if (
        Math.abs(wall - previous) > near &&
        next &&
        Math.abs(this.after(previous, next.wall) - previous) <= near
      )
        return;
      this.last = { position: point.position, wall };
      latest = Math.max(latest, wall);
      if (!(Math.abs(wall - (this.anchors.at(-1)?.wall ?? NaN)) <= near))
        this.anchors.push(this.last);
    });
    return latest;
  }

  private workBack(latest: number): void {
    const { cycle, anchors } = this;
    const limit = this.modifiedWall + cycle.slack;
    let cycles = Math.ceil((limit - latest) / cycle.length);
    while (cycle.shift(latest, cycles) > limit) cycles--;
    const shifted = ({ position, wall }: DateAnchor): DateAnchor => ({
      position,
      wall: cycle.shift(wall, cycles),
    });
    anchors.splice(0, anchors.length, ...anchors.map(shifted));
    this.last &&= shifted(this.last);
  }
}
