// Checks the order that names give to a log's copies against their stamps and modification times.
import { DAY, SECOND, YEAR } from '../../log/time/civil-time';

/** An earlier time is taken to come from a clock that had not been set. */
export const EARLIEST_PLAUSIBLE_TIME: number = Date.UTC(2001, 0, 1);
const MONTH = 30 * DAY;

export interface FileTimes {
  /** A time at which the file was being written, by its stamps. */
  readonly stampedAt?: number;
  readonly modifiedAt?: number;
}

type Times = ReadonlyMap<FileTimes, number>;

/**
 * Whether a gap shows a wrong clock. The gap must be over 13 months, or over one month if it starts on
 * 1 January, where a clock starts after a reset.
 */
function isClockJump(from: number, to: number): boolean {
  const sinceNewYear = from - Date.UTC(new Date(from + DAY).getUTCFullYear(), 0, 1);
  return to - from > (sinceNewYear < DAY ? MONTH : YEAR + MONTH);
}

/**
 * Returns the longest run of times that has no jump of the clock. Returns no times if the live log is the
 * oldest file in that run.
 */
function trustedTimes(
  copies: readonly FileTimes[],
  log: FileTimes | undefined,
  clock: keyof FileTimes,
): Times {
  const sorted = [...copies, ...(log ? [log] : [])]
    .map((file): [FileTimes, number] => [file, file[clock] ?? 0])
    .filter(([, time]) => time >= EARLIEST_PLAUSIBLE_TIME)
    .sort((a, b) => a[1] - b[1]);
  const runs: [FileTimes, number][][] = [[]];
  sorted.forEach((entry, index) => {
    if (index > 0 && isClockJump(sorted[index - 1][1], entry[1])) runs.push([]);
    runs[runs.length - 1].push(entry);
  });
  const longest = runs.reduce((best, run) => (run.length >= best.length ? run : best));
  return new Map(log && longest[0]?.[0] === log ? [] : longest);
}

/** Whether each known time is at least `step` after the one before. */
function rises(order: readonly FileTimes[], times: Times, step: number): boolean {
  const known = order.flatMap((file) => times.get(file) ?? []);
  return known.every((time, index) => index === 0 || time - known[index - 1] >= step);
}

/** Whether the modification times are the originals. Copying a set puts them after all its stamps. */
function haveOriginalTimes(copies: readonly FileTimes[], log: FileTimes | undefined): boolean {
  const end = log?.stampedAt ?? 0;
  return copies
    .slice(0, -1)
    .every(({ stampedAt = 0, modifiedAt = 0 }) => stampedAt <= modifiedAt && modifiedAt <= end);
}

/**
 * Sorts copies oldest first. `copies` are in the order of their names. Numbered copies may also count
 * upwards from any one of them and wrap around, which places a copy whose own clock was wrong.
 */
export function inTimeOrder<Copy extends FileTimes>(
  copies: readonly Copy[],
  log: FileTimes | undefined,
  areNumbered: boolean,
): readonly Copy[] {
  const stamps = trustedTimes(copies, log, 'stampedAt');
  const modified = trustedTimes(copies, log, 'modifiedAt');
  const fitsModified = (order: readonly Copy[]): boolean => rises(order, modified, SECOND);
  if (modified.size > copies.length && fitsModified(copies) && haveOriginalTimes(copies, log))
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
