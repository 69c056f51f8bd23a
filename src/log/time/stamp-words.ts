// Looks up the names of months, weekdays and zones in a line's bytes, without making strings.
import { isLetter } from '../line/ascii';
import { HOUR } from './civil-time';
import { MONTH_NAMES, SHARED_ZONE_NAMES, WEEKDAY_NAMES, ZONE_NAMES } from './stamp-shapes';

interface ZoneAbbreviation {
  readonly offset: number;
  readonly possibleOffsets?: readonly number[];
}

function wordKey(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2] | 0x202020;
}

const MONTHS = new Map(
  MONTH_NAMES.flatMap((names, index) =>
    names.split(' ').map((name): [number, number] => [wordKey(Buffer.from(name), 0), index + 1]),
  ),
);
const WEEKDAYS = new Set(WEEKDAY_NAMES.split(' ').map((name) => wordKey(Buffer.from(name), 0)));

/** The month, from 1, whose name starts at `at`. */
export function monthAt(bytes: Uint8Array, at: number): number | undefined {
  return MONTHS.get(wordKey(bytes, at));
}

export function isWeekdayAt(bytes: Uint8Array, at: number): boolean {
  return isLetter(bytes[at]) && WEEKDAYS.has(wordKey(bytes, at));
}

function zoneKey(bytes: Uint8Array, at: number, end: number): number {
  let key = 0;
  while (at < end) key = (key << 7) | bytes[at++];
  return key;
}

const ZONES = new Map(
  Object.entries(ZONE_NAMES).map(([name, hours]) => [
    zoneKey(Buffer.from(name), 0, name.length),
    {
      offset: hours * HOUR,
      possibleOffsets:
        name in SHARED_ZONE_NAMES ? SHARED_ZONE_NAMES[name].map((each) => each * HOUR) : undefined,
    },
  ]),
);

export function zoneAbbreviationAt(
  bytes: Uint8Array,
  at: number,
  end: number,
): ZoneAbbreviation | undefined {
  return ZONES.get(zoneKey(bytes, at, end));
}
