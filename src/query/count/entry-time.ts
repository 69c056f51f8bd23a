// The one clock on which a log's entries are counted by time, as a worker needs it.
import { HOUR } from '../../log/time/civil-time';
import type { EntryRecord } from '../../log/record/record';
import { zoneNamed } from '../../log/time/zone';

export type { TimeRange } from '../../log/time/civil-time';

/**
 * A time on a clock is its wall time until `steadyFrom`. From then on it keeps to one offset, so
 * that an hour which the wall clock goes through twice is two hours long.
 */
export interface Clock {
  /**
   * A log whose stamps name no zone has its `own` clock. Stamps that name one are all brought to one
   * `fixed` offset. Epochs and merged logs go by the `local` clock.
   */
  readonly kind: 'own' | 'fixed' | 'local';
  /** The default is the local zone. */
  readonly zone?: string;
  /** The time in UTC from which the clock keeps to `offset`. */
  readonly steadyFrom: number;
  readonly offset: number;
  /** How the stamps end: in `Z`, in an offset, or with neither. */
  readonly suffix: string;
}

/** Puts a time in UTC on a clock. */
export function onClock({ zone, steadyFrom, offset }: Clock, utc: number): number {
  return utc + (utc < steadyFrom ? zoneNamed(zone).offsetAtUtc(utc) : offset);
}

export function wallOnClock({ zone, steadyFrom, offset }: Clock, wall: number): number {
  const utc = wall - zoneNamed(zone).offsetAtWall(wall);
  return utc < steadyFrom ? wall : utc + offset;
}

/** What the wall clock shows at a time on a clock. */
export function wallAt({ zone, steadyFrom, offset }: Clock, time: number): number {
  const utc = time - offset;
  return utc < steadyFrom ? time : utc + zoneNamed(zone).offsetAtUtc(utc);
}

/** Puts an entry's time, in UTC and as its own clock showed it, on a clock. */
export function timeOnClock(clock: Clock, utc: number, wall: number): number {
  if (clock.kind !== 'own') return onClock(clock, utc);
  return utc < clock.steadyFrom ? wall : utc + clock.offset;
}

/** The returned function gives NaN for an entry with no stamp. */
export function timeGetter(clock: Clock): (record: EntryRecord) => number {
  if (clock.kind === 'own' && clock.steadyFrom === Infinity) return (record) => record.wall();
  return (record) => {
    const wall = record.wall();
    return timeOnClock(clock, record.time(wall), wall);
  };
}

/** Steps of more than an hour stay with the wall clock, so that a day starts at midnight. */
export function clockOfSteps(clock: Clock, step: number): Clock {
  return step > HOUR && clock.kind !== 'fixed' ? { ...clock, steadyFrom: Infinity } : clock;
}
