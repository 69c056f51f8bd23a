// What a worker needs of a log's clock: an entry's time on it.
import { HOUR } from '../log/civil-time';
import type { EntryReader } from '../log/entry-reader';
import { zoneNamed } from '../log/zone';

export interface Clock {
  /**
   * It is the log's `own` where stamps name no zone. Stamps that name one are all brought to one
   * `fixed` offset. Epochs and merged logs go by the `local` clock.
   */
  readonly kind: 'own' | 'fixed' | 'local';
  /** For the local clock, it is the offset at the start of the log. */
  readonly offset: number;
  /** How the stamps end: in `Z`, in an offset, or with neither. */
  readonly suffix: string;
}

/** Both ends are included. */
export interface TimeRange {
  readonly from: number;
  readonly to: number;
}

/** The function gives NaN for an entry with no stamp. */
export function timeGetter({ kind, offset }: Clock): (reader: EntryReader) => number {
  if (kind === 'own') return (reader) => reader.wall();
  if (kind === 'fixed') return (reader) => reader.time() + offset;
  const local = zoneNamed(undefined);
  return (reader) => {
    const time = reader.time();
    return Number.isNaN(time) ? time : time + local.offsetAtUtc(time);
  };
}

/**
 * The clock for steps of that length. The local one skips an hour or goes through it twice, so
 * short steps keep to one of its offsets. Longer ones stay with it, so that a day starts at midnight.
 */
export function clockOfSteps(clock: Clock, step: number): Clock {
  const isSteady = clock.kind === 'local' && clock.suffix !== '' && step <= HOUR;
  return isSteady ? { ...clock, kind: 'fixed' } : clock;
}
