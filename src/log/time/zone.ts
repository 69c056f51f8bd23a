// The offset from UTC of a time zone, at any time. Offsets are in milliseconds.
import { UserError } from '../../system/errors';
import { firstWhere } from '../../text/core/bisect';
import { DAY, HOUR, MINUTE, YEAR, wallOfDate } from './civil-time';

/** Zones change their offsets only on a quarter of an hour, so offsets are cached by this step. */
const STEP = 15 * MINUTE;
const MOST_REMEMBERED = 100_000;

type Rule = (utc: number) => number;

function namedRule(timeZone: string): Rule {
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    return (utc) => fixedOffset(format.format(utc).replace(/^.*GMT/, '') || 'Z') ?? 0;
  } catch {
    throw new UserError(
      `Unknown zone "${timeZone}". Give one such as Europe/Paris, UTC or +01:00.`,
    );
  }
}

function fixedOffset(name: string): number | undefined {
  if (/^(z|utc|gmt)$/i.test(name)) return 0;
  const [, sign, hours, minutes = '0'] =
    /^(?:utc|gmt)?([-+])(\d\d?)(?::?([0-5]\d))?(?::\d\d)?$/i.exec(name) ?? [];
  if (!sign || Number(hours) > 18) return undefined;
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

function cached(rule: Rule): Rule {
  const known = new Map<number, number>();
  let lastStep = NaN;
  let lastOffset = 0;
  return (time) => {
    const step = Math.floor(time / STEP);
    if (step === lastStep) return lastOffset;
    if (known.size > MOST_REMEMBERED) known.clear();
    lastOffset = known.get(step) ?? rule(step * STEP);
    lastStep = step;
    known.set(step, lastOffset);
    return lastOffset;
  };
}

/** The wall times from `end - length` to before `end` come twice, as the clocks go back. */
export interface RepeatedHour {
  readonly end: number;
  readonly length: number;
}

export interface Zone {
  readonly offsetAtUtc: Rule;
  /** A wall time in a repeated hour gets the offset of its first occurrence. */
  readonly offsetAtWall: Rule;
  /** Whether its offset has ever differed between summer and winter. */
  changes(): boolean;
  /** The first repeated hour that holds any of these wall times. */
  repeatedHourIn(from: number, to: number): RepeatedHour | undefined;
}

/** No zone changes its offset twice within this time. */
const STEADY_DAYS = 14 * DAY;
const YEARS_OF_LOGS = Array.from({ length: 50 }, (_, index) => 1990 + index);

function repeatedHourIn(rule: Rule, from: number, to: number): RepeatedHour | undefined {
  for (let day = Math.floor(from / DAY - 1) * DAY; day < to + DAY; day += STEADY_DAYS) {
    const before = rule(day);
    const length = before - rule(day + STEADY_DAYS);
    if (length <= 0) continue;
    const steps = firstWhere(0, STEADY_DAYS / STEP, (step) => rule(day + step * STEP) !== before);
    const end = day + steps * STEP + before;
    if (end > from && end - length <= to) return { end, length };
  }
  return undefined;
}

const zones = new Map<string | undefined, Zone>();

/** With no name, gives the local zone. Throws a UserError for an unknown name. */
export function zoneNamed(name: string | undefined): Zone {
  let zone = zones.get(name);
  if (zone) return zone;
  const fixed = name === undefined ? undefined : fixedOffset(name);
  const local: Rule = (utc) => 0 - new Date(utc).getTimezoneOffset() * MINUTE;
  const rule =
    name === undefined ? local : fixed === undefined ? namedRule(name) : (): number => fixed;
  function atWall(wall: number): number {
    const before = rule(wall - DAY);
    const after = rule(wall + DAY);
    return rule(wall - before) === before || rule(wall - after) !== after ? before : after;
  }
  const offsetAtUtc = cached(rule);
  let changes: boolean | undefined;
  const differsIn = (year: number): boolean =>
    rule(wallOfDate(year, 1, 1)) !== rule(wallOfDate(year, 7, 1));
  zone = {
    offsetAtUtc,
    offsetAtWall: cached(atWall),
    changes: () => (changes ??= YEARS_OF_LOGS.some(differsIn)),
    repeatedHourIn: (from, to) => repeatedHourIn(offsetAtUtc, from, to),
  };
  zones.set(name, zone);
  return zone;
}

/** Resolves an ambiguous abbreviation: returns the possible offset that `zone` uses in the same year. */
export function offsetInZone(
  possibleOffsets: readonly number[],
  zone: Zone,
  wall: number,
): number | undefined {
  for (const time of [wall, wall - YEAR / 3, wall + YEAR / 3]) {
    const offset = zone.offsetAtWall(time);
    if (possibleOffsets.includes(offset)) return offset;
  }
  return undefined;
}

export function isZone(name: string): boolean {
  try {
    zoneNamed(name);
    return true;
  } catch {
    return false;
  }
}
