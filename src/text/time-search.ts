// Finds a time in a log by bisection, so it reads a few dozen pieces whatever the size.
import { UserError } from '../system/errors';
import type { TextBytes } from './bytes';
import { LF } from './bytes';
import { readPiece } from './plain-text';
import type { Stamp, StampReader } from './timestamps';
import { stampReaderFor } from './timestamps';

const PIECE_BYTES = 32 * 1024;
/** This is how far to look for a stamp, over a stack trace or a dump. */
const LONGEST_GAP = 2 << 20;
const LINE_HEAD_BYTES = 1000;
const DAY = 86_400;
const A_LEAP_YEAR = 2000;

interface Moment {
  /** This is the offset of some byte of the line, not always its first. */
  readonly offset: number;
  readonly time: number;
}

export interface TimePlace {
  /** In the first line at or after the time or, failing that, in the last line with a stamp. */
  readonly offset: number;
  readonly isPastEnd: boolean;
}

/** Yields the heads of the lines that start after `from` (or at 0) and before `to`. */
function* lineHeads(text: TextBytes, from: number, to: number): Generator<[number, string]> {
  let head: Buffer | undefined = from === 0 ? Buffer.alloc(0) : undefined;
  let offset = 0;
  for (let at = from; at < text.size && (head ? offset : at) < to;) {
    const { plain, map, next } = readPiece(text, at, at + PIECE_BYTES, {
      withMap: true,
      acrossLines: true,
    });
    for (let start = 0; start < plain.length;) {
      const found = plain.indexOf(LF, start);
      const end = found < 0 ? plain.length : found;
      if (head?.length === 0) offset = at + map[start];
      head &&= Buffer.concat([head, plain.subarray(start, Math.min(end, start + LINE_HEAD_BYTES))]);
      if (head && (found >= 0 || head.length >= LINE_HEAD_BYTES)) {
        yield [offset, head.toString()];
        head = undefined;
      }
      if (found >= 0) head = Buffer.alloc(0);
      start = end + 1;
    }
    at = next;
  }
  if (head?.length) yield [offset, head.toString()];
}

class Timeline {
  constructor(
    private readonly text: TextBytes,
    private readonly read: StampReader,
    private readonly firstStamp: Stamp,
  ) {}

  /** Where years are not written, a month before the log's first is in the next year. */
  secondsOf({ year, month, day, secondOfDay }: Stamp): number {
    const first = this.firstStamp;
    const assumed = (first.year ?? A_LEAP_YEAR) + Number(month < first.month);
    const fullYear = first.year === undefined ? assumed : (year ?? assumed);
    return Date.UTC(fullYear, month, day) / 1000 + secondOfDay;
  }

  *moments(from: number, to: number = from + LONGEST_GAP): Generator<Moment> {
    for (const [offset, head] of lineHeads(this.text, from, to)) {
      const stamp = this.read(head);
      if (stamp) yield { offset, time: this.secondsOf(stamp) };
    }
  }

  last(): Moment | undefined {
    for (let distance = PIECE_BYTES; distance <= LONGEST_GAP; distance *= 4) {
      const found = [...this.moments(Math.max(0, this.text.size - distance))].at(-1);
      if (found) return found;
    }
    return undefined;
  }

  firstAtOrAfter(time: number): Moment | undefined {
    let low = 0;
    let high = this.text.size;
    while (high - low > PIECE_BYTES) {
      const middle = Math.floor((low + high) / 2);
      const [moment] = this.moments(middle, Math.min(high, middle + LONGEST_GAP));
      if (moment ? moment.time < time : middle + LONGEST_GAP < high) low = middle;
      else high = middle;
    }
    for (const moment of this.moments(low, high + LONGEST_GAP)) {
      if (moment.time >= time) return moment;
    }
    return undefined;
  }
}

function timelineOf(text: TextBytes): Timeline {
  for (const [, head] of lineHeads(text, 0, LONGEST_GAP)) {
    const read = stampReaderFor(head);
    const stamp = read?.(head);
    if (read && stamp) return new Timeline(text, read, stamp);
  }
  throw new UserError('This file has no timestamps (ISO 8601, syslog or Apache) to go by.');
}

/** A time with no date is on the day of the line at `near`, or on the next day that the log covers. */
export function findTime(
  text: TextBytes,
  wanted: Stamp | Pick<Stamp, 'secondOfDay'>,
  near: number,
): TimePlace {
  const timeline = timelineOf(text);
  const [first] = timeline.moments(0);
  const last = timeline.last() ?? first;
  let time: number;
  if ('day' in wanted) {
    time = timeline.secondsOf(wanted);
  } else {
    const [here = last] = timeline.moments(Math.max(0, near - 2));
    const today = Math.floor(here.time / DAY) * DAY + wanted.secondOfDay;
    const isCovered = (at: number): boolean => at > first.time - 60 && at <= last.time;
    time = [today, today + DAY, today - DAY].find(isCovered) ?? today;
  }
  const found = timeline.firstAtOrAfter(time);
  return { offset: (found ?? last).offset, isPastEnd: !found };
}
