// Round times to label a timeline with.
import {
  DAY,
  HOUR,
  MINUTE,
  SECOND,
  isoSeconds,
  wallOfDate,
  yearOf,
} from '../../log/time/civil-time';
import { ROUND_STEPS } from './bars';
import { type Clock, type TimeRange, wallAt, wallOnClock } from './entry-time';

export interface Tick {
  readonly time: number;
  readonly label: string;
}

const MONTHS_BETWEEN_TICKS = [1, 2, 3, 6, 12, 24, 60, 120, 600];
const MONTH = 30 * DAY;

function monthlyTicks(from: number, to: number, gap: number): Tick[] {
  const months = MONTHS_BETWEEN_TICKS.find((each) => each * MONTH >= gap) ?? 1200;
  const ticks: Tick[] = [];
  for (let month = Math.floor((12 * yearOf(from)) / months) * months; ; month += months) {
    const time = wallOfDate(Math.floor(month / 12), (month % 12) + 1, 1);
    if (time > to) return ticks;
    if (time >= from) ticks.push({ time, label: isoSeconds(time).slice(0, months < 12 ? 7 : 4) });
  }
}

/** Returns up to about `most` round times. Midnight is labelled with its date. */
export function ticksOf(clock: Clock, { from, to }: TimeRange, most: number): Tick[] {
  const gap = (to - from) / Math.max(1, most);
  if (gap > 14 * DAY) return monthlyTicks(from, to, gap);
  const step = ROUND_STEPS.find((each) => each >= gap) as number;
  const isOnWall = step > HOUR;
  const [low, high] = [from, to].map((time) => (isOnWall ? wallAt(clock, time) : time) / step);
  return Array.from({ length: Math.floor(high) - Math.ceil(low) + 1 }, (_, index) => {
    const round = (Math.ceil(low) + index) * step;
    const wall = isOnWall ? round : wallAt(clock, round);
    const iso = new Date(wall).toISOString();
    const label =
      wall % DAY === 0
        ? iso.slice(0, 10)
        : iso.slice(11, step < SECOND ? 23 : step < MINUTE ? 19 : 16);
    return { time: isOnWall ? wallOnClock(clock, round) : round, label };
  });
}
