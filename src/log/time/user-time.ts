// Parses a time that the user typed: any form that journalctl accepts, or a stamp pasted from a log.
import { UserError } from '../../system/errors';
import {
  DAY,
  HOUR,
  MINUTE,
  SECOND,
  YEAR,
  isoOffset,
  startOfDay,
  wallOfDate,
  yearOf,
} from './civil-time';
import type { StampPlace } from './stamp-finder';
import { ABSENT, Stamp } from './stamp';
import { STAMP_SHAPES, ZONE_NAMES } from './stamp-shapes';
import { offsetInZone, zoneNamed } from './zone';

/** A time to compare entries with. `isWall` compares it with their wall times, and otherwise with UTC. */
export interface Bound {
  readonly value: number;
  readonly isWall: boolean;
}

interface StampedFormat {
  readonly stamps: readonly StampPlace[];
  readonly zone?: string;
  /** The first anchor gives the boot time, for stamps that count from the boot. */
  readonly anchors: readonly { readonly wall: number }[];
}

/** The facts that complete a time with no year, date or zone. */
interface TimeContext {
  readonly format?: StampedFormat;
  /** The earliest and the latest wall time of the log. For a pipe, only `first` is known. */
  span(): { readonly first: number; readonly last?: number };
  /** If given, a bare clock means its next occurrence after this bound. */
  readonly after?: Bound;
  readonly now: number;
}

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(ms|msec)$/, 1],
  [/^(s|secs?|seconds?|)$/, SECOND],
  [/^(m|mins?|minutes?)$/, MINUTE],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
  [/^(M|months?)$/, YEAR / 12],
  [/^(y|years?)$/, YEAR],
];
const NAMED_DAYS: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

/** Reads `90s` or `2h 30min` as milliseconds. Returns NaN for anything else. */
export function parseDuration(text: string): number {
  if (text.length > 60 || !/^(\d+(\.\d+)?(?![\d.]) *([a-z]+ *)?)+$/i.test(text)) return NaN;
  return [...text.matchAll(/([\d.]+) *([a-z]*)/gi)].reduce(
    (sum, [, amount, unit]) =>
      sum + Number(amount) * (UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN),
    0,
  );
}

function relativeTime(text: string, now: number): number {
  if (text === 'now') return now;
  if (/^@\d+(\.\d+)?$/.test(text)) return Number(text.slice(1)) * SECOND;
  const [, sign, span = '', word] = /^([-+])? *(.*?)(?: +(ago|left))?$/.exec(text) ?? [];
  if (!sign === !word) return NaN;
  return now + (sign === '-' || word === 'ago' ? -1 : 1) * parseDuration(span);
}

/** Fills in the parts that journalctl lets one leave out, so that the grammar of stamps can read it. */
function completed(text: string): string {
  return text
    .replace(/^(\d{4}-\d\d)$/, '$1-01')
    .replace(/^(\d{4}-\d\d?-\d\d?[ T]\d\d?)$/, '$1:00')
    .replace(/^(\d\d?)( ?[ap]m)$/i, '$1:00$2')
    .replace(/^(\d\d?:\d\d)(?![:\d])/, '$1:00')
    .replace(/^([a-z]{3,} +\d\d?)$/i, '$1 0:00');
}

function readWhole(text: string, format: StampedFormat | undefined): Stamp | undefined {
  const stamp = new Stamp();
  const bare = text.replace(/^[[("']\s*|[\])"',]+$/g, '');
  const own = format?.stamps.map(({ notation }) => notation) ?? [];
  // A date without a clock is read in the order of the log's own dates.
  const notations = [
    ...own,
    ...own.map((notation) => notation.replace(/_[TC]$/, '')),
    ...STAMP_SHAPES.map(({ notation }) => notation),
  ];
  for (const notation of notations) {
    const bytes = Buffer.from(
      notation === 'B'
        ? `[${bare.replace(/^\d+$/, format ? '$&.' : '$&').replace(/\.(\d{0,2})$/, '.$1000')}]`
        : completed(bare),
    );
    if (
      stamp.read(notation, bytes, 0, bytes.length) === bytes.length &&
      (notation !== 'B' || !format || own.includes('B'))
    )
      return stamp;
  }
  return undefined;
}

function wallOfClock(clock: number, context: TimeContext): number {
  const { after, format } = context;
  if (after) {
    const from = after.isWall
      ? after.value
      : after.value + zoneNamed(format?.zone).offsetAtUtc(after.value);
    return startOfDay(from) + clock + (startOfDay(from) + clock < from ? DAY : 0);
  }
  const { first, last } = context.span();
  if (last === undefined) return startOfDay(first) + clock;
  const onLastDay = startOfDay(last) + clock;
  return onLastDay <= last || onLastDay - DAY < first ? onLastDay : onLastDay - DAY;
}

function wallOfStamp(stamp: Stamp, context: TimeContext): number {
  const clock = stamp.clock + stamp.milliseconds;
  if (stamp.kind === 'boot') return (context.format?.anchors[0]?.wall ?? 0) + clock;
  if (stamp.month === ABSENT) return wallOfClock(clock, context);
  const inYear = (year: number): number => wallOfDate(year, stamp.month, stamp.day) + clock;
  if (stamp.year !== ABSENT) return inYear(stamp.year);
  const { first, last = first } = context.span();
  const distance = (wall: number): number => Math.max(0, first - wall, wall - last);
  return [1, 0, -1]
    .map((years) => inYear(yearOf(last) + years))
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** Splits off a zone that `Stamp` cannot read: a name such as Europe/Paris, or one after no `HH:MM` clock. */
function withoutZone(text: string): { rest: string; zone?: string } {
  const [, rest = text, name = ''] = /^(.*\S) +(\S+)$/.exec(text) ?? [];
  if (/^[A-Za-z]+\/[\w/+-]+$/.test(name)) return { rest, zone: name };
  const hours = ZONE_NAMES[name.toUpperCase()];
  const zone = Number.isFinite(hours) ? isoOffset(hours * HOUR) : name;
  const isZone = !/\d:\d/.test(rest) && /^(Z|(UTC|GMT)?[-+]\d\d?(:?\d\d)?)$/i.test(zone);
  return isZone ? { rest, zone } : { rest: text };
}

function zoneOf({ offset }: Stamp): string | undefined {
  return Number.isNaN(offset) ? undefined : isoOffset(offset);
}

/** Throws a UserError for text that is not a time. */
export function parseUserTime(typed: string, context: TimeContext): Bound {
  const text = typed.trim();
  const relative = relativeTime(text, context.now);
  if (!Number.isNaN(relative)) return { value: relative, isWall: false };
  const { rest, zone } = withoutZone(text);
  const [, dayName = '', clockText] = /^(yesterday|today|tomorrow)(?: +(.+))?$/i.exec(rest) ?? [];
  const stamp = readWhole(dayName ? (clockText ?? '0:00') : rest, context.format);
  const isImpossible =
    stamp &&
    stamp.year !== ABSENT &&
    stamp.month === 2 &&
    wallOfDate(stamp.year, 2, stamp.day) >= wallOfDate(stamp.year, 3, 1);
  if (!stamp || isImpossible || (dayName && stamp.month !== ABSENT)) {
    throw new UserError(
      `"${typed}" is not a time. Try 14:05, 2026-03-01 14:05:30, yesterday, -2h or "10 min ago".`,
    );
  }
  if (stamp.kind === 'epoch') return { value: stamp.clock + stamp.milliseconds, isWall: false };
  const today = startOfDay(
    context.now + zoneNamed(zone ?? zoneOf(stamp) ?? context.format?.zone).offsetAtUtc(context.now),
  );
  const wall = dayName
    ? today + NAMED_DAYS[dayName.toLowerCase()] * DAY + stamp.clock + stamp.milliseconds
    : wallOfStamp(stamp, context);
  const logZone = context.format?.zone;
  const zoneOffset =
    stamp.possibleOffsets && logZone
      ? offsetInZone(stamp.possibleOffsets, zoneNamed(logZone), wall)
      : undefined;
  const offset = zone ? zoneNamed(zone).offsetAtWall(wall) : (zoneOffset ?? stamp.offset);
  return Number.isNaN(offset)
    ? { value: wall, isWall: true }
    : { value: wall - offset, isWall: false };
}

/** Throws a UserError unless the text could be a time in some log. */
export function checkUserTime(text: string): void {
  parseUserTime(text, { now: 0, span: () => ({ first: 0 }) });
}
