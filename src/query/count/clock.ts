// Chooses the one clock on which a log's entries are counted by time, and formats times on it.
import type { Document } from '../../text/document';
import { isoOffset, isoSeconds } from '../../log/time/civil-time';
import { type Log, logOf } from '../../log/log';
import { zoneNamed } from '../../log/time/zone';
import { type Clock, type TimeRange, clockOfSteps, timeGetter, wallAt } from './entry-time';

export type { Clock, TimeRange };
export { timeGetter };

export const ALL_TIME: TimeRange = { from: -Infinity, to: Infinity };

const BLOCKS_SAMPLED = 12;

/** Writes the time at which a step starts, which is given on `clockOfSteps`. */
export function stepText(clock: Clock, step: number, start: number): string {
  return timeText(clockOfSteps(clock, step), start, step % 1000 !== 0);
}

/** Chooses the clock by the most common zone suffix of the first 100 entries, so a pipe needs no more text. */
export function clockOf(document: Document): Clock {
  const suffixes = new Map<
    string,
    { count: number; time: number; offset: number; isEpoch: boolean }
  >();
  let left = 100;
  logOf(document).sampleEntries(1, (record) => {
    if (left-- <= 0) return;
    const suffix = /(Z|[-+]\d\d:\d\d)?$/.exec(record.timeText())?.[0] ?? '';
    const count = (suffixes.get(suffix)?.count ?? 0) + 1;
    suffixes.set(suffix, {
      count,
      time: record.time(),
      offset: Math.round(record.wall() - record.time()),
      isEpoch: record.stamp.kind === 'epoch',
    });
  });
  const [suffix = '', { time = 0, offset = 0, isEpoch = false } = {}] =
    [...suffixes].sort(([, a], [, b]) => b.count - a.count)[0] ?? [];
  const log = logOf(document);
  const steadyFrom = -Infinity;
  if (isEpoch || log.format.mix?.isSorted)
    return { kind: 'local', steadyFrom, offset: zoneNamed(undefined).offsetAtUtc(time), suffix };
  if (suffix !== '') return { kind: 'fixed', zone: isoOffset(offset), steadyFrom, offset, suffix };
  return withFixedOffset(
    {
      kind: 'own',
      zone: (log.format.mix?.formats[0] ?? log.format).zone,
      steadyFrom: Infinity,
      offset,
      suffix,
    },
    log,
  );
}

/** Fixes the offset of a log's own clock from its first repeated hour, which confirms the assumed zone. */
export function withFixedOffset(clock: Clock, { firstRepeatedHour: hour }: Log): Clock {
  if (!hour || clock.steadyFrom !== Infinity) return clock;
  const offset = zoneNamed(clock.zone).offsetAtWall(hour.end - hour.length);
  return { ...clock, offset, steadyFrom: hour.end - hour.length - offset };
}

/** The times of entries from across the log, in order of time. */
export function sampleClock(document: Document, clock: Clock): Float64Array {
  const timeOf = timeGetter(clock);
  const times: number[] = [];
  logOf(document).sampleEntries(BLOCKS_SAMPLED, (record) => times.push(timeOf(record)));
  return Float64Array.from(times).sort();
}

/** Writes a time as the `time` field would. `--since` reads it back as the same time. */
export function timeText(
  clock: Clock,
  time: number,
  withFraction: boolean = time % 1000 !== 0,
): string {
  const wall = wallAt(clock, time);
  const text = isoSeconds(wall) + (withFraction ? new Date(wall).toISOString().slice(-5, -1) : '');
  if (clock.kind === 'fixed') return text + clock.suffix;
  const zone = zoneNamed(clock.zone);
  const utc = time - clock.offset;
  const isSteady = utc >= clock.steadyFrom;
  // Only an offset tells the two occurrences of a repeated hour apart.
  if (clock.suffix === '' && !(isSteady && zone.repeatedHourIn(wall, wall))) return text;
  return text + isoOffset(isSteady ? zone.offsetAtUtc(utc) : zone.offsetAtWall(wall));
}
