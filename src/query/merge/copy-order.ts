// Checks the order that names give to a log's copies against their stamps and modification times.
import { DAY, SECOND, YEAR } from '../../log/time/civil-time';

/** A clock that has not been set shows an earlier time. */
export const EARLIEST_TRUE_TIME: number = Date.UTC(2001, 0, 1);
const MONTH = 30 * DAY;

export interface Timed {
  /** A time at which the file was being written, by its stamps. */
  readonly stampedAt?: number;
  readonly modifiedAt?: number;
}

type Times = ReadonlyMap<Timed, number>;

/** A clock that is reset starts again on the first of January, in some zone. */
function isClockJump(from: number, to: number): boolean {
  const sinceNewYear = from - Date.UTC(new Date(from + DAY).getUTCFullYear(), 0, 1);
  return to - from > (sinceNewYear < DAY ? MONTH : YEAR + MONTH);
}

/**
 * The times to trust: the longest run with no jump of the clock, or none if the live log is the oldest in
 * it.
 */
function believed(copies: readonly Timed[], log: Timed | undefined, clock: keyof Timed): Times {
  const sorted = [...copies, ...(log ? [log] : [])]
    .map((file): [Timed, number] => [file, file[clock] ?? 0])
    .filter(([, time]) => time >= EARLIEST_TRUE_TIME)
    .sort((a, b) => a[1] - b[1]);
  const runs: [Timed, number][][] = [[]];
  sorted.forEach((entry, index) => {
    if (index > 0 && isClockJump(sorted[index - 1][1], entry[1])) runs.push([]);
    runs[runs.length - 1].push(entry);
  });
  const longest = runs.reduce((best, run) => (run.length >= best.length ? run : best));
  return new Map(log && longest[0]?.[0] === log ? [] : longest);
}

/** Whether each known time is at least `step` after the one before. */
function rises(order: readonly Timed[], times: Times, step: number): boolean {
  const known = order.flatMap((file) => times.get(file) ?? []);
  return known.every((time, index) => index === 0 || time - known[index - 1] >= step);
}

/** Whether the modification times are the originals. Copying a set puts them after all its stamps. */
function keepsItsTimes(copies: readonly Timed[], log: Timed | undefined): boolean {
  const end = log?.stampedAt ?? 0;
  return copies
    .slice(0, -1)
    .every(({ stampedAt = 0, modifiedAt = 0 }) => stampedAt <= modifiedAt && modifiedAt <= end);
}

/**
 * Sorts copies oldest first. `copies` are in the order of their names. Numbered copies may also count
 * upwards from any one of them and wrap around, which places a copy whose own clock was wrong.
 */
export function inTimeOrder<Copy extends Timed>(
  copies: readonly Copy[],
  log: Timed | undefined,
  areNumbered: boolean,
): readonly Copy[] {
  const stamps = believed(copies, log, 'stampedAt');
  const modified = believed(copies, log, 'modifiedAt');
  const fitsModified = (order: readonly Copy[]): boolean => rises(order, modified, SECOND);
  if (modified.size > copies.length && fitsModified(copies) && keepsItsTimes(copies, log))
    return copies;
  const upwards = areNumbered ? copies.toReversed() : [];
  let fitting = rises(copies, stamps, 0) ? copies : undefined;
  if (fitting && fitsModified(copies)) return copies;
  for (let start = 0; start < upwards.length; start++) {
    const ring = [...upwards.slice(start), ...upwards.slice(0, start)];
    if (!rises(ring, stamps, 0)) continue;
    if (fitsModified(ring)) return ring;
    fitting ??= ring;
  }
  if (fitting) return fitting;
  const stamped = copies
    .filter((copy) => stamps.has(copy))
    .sort((a, b) => (a.stampedAt ?? 0) - (b.stampedAt ?? 0));
  let next = 0;
  return copies.map((copy) => (stamps.has(copy) ? stamped[next++] : copy));
}
