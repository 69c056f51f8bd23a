// How the timeline writes counts and times.
import type { Clock } from '../../../../query';
import { counted } from '../../../../system/numbers';

const DAY = 86_400_000;
const UNITS: readonly (readonly [name: string, length: number])[] = [
  ['day', DAY],
  ['hour', 3_600_000],
  ['minute', 60_000],
  ['second', 1000],
  ['millisecond', 1],
];
const MAGNITUDES = Object.entries({ T: 1e12, B: 1e9, M: 1e6, k: 1e3 });

export function entries(count: number): string {
  return counted(count, 'entry', 'entries');
}

/** Gives `0.25`, `431` or `1.23k`. */
export function abbreviated(number: number): string {
  const rounded = Number(number.toPrecision(3));
  const [letter, size] = MAGNITUDES.find(([, each]) => Math.abs(rounded) >= each) ?? ['', 1];
  return `${Number((rounded / size).toPrecision(3))}${letter}`;
}

/** Gives `minute` or `5 seconds`. */
export function stepName(step: number): string {
  const [name, length] = UNITS.find(([, each]) => step % each === 0) ?? UNITS[UNITS.length - 1];
  return step === length ? name : `${step / length} ${name}s`;
}

/** Gives `1 minute` or `5 seconds`. */
export function stepLength(step: number): string {
  return stepName(step).replace(/^(?=\D)/, '1 ');
}

/** Gives `1m` or `5s`, as the command line takes it. */
export function stepWord(step: number): string {
  return stepLength(step).replace(/ (millisecond|\w)\w*/, (_, unit: string) =>
    unit.length > 1 ? 'ms' : unit,
  );
}

export function dateOf(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

/** Both ends are written as finely as `step` needs, and the date once if they share it. */
export function period(from: number, to: number, step: number): string {
  if (step % DAY === 0)
    return to - from === DAY ? dateOf(from) : `${dateOf(from)} to ${dateOf(to - DAY)}`;
  const end = step % 60_000 === 0 ? 16 : step % 1000 === 0 ? 19 : 23;
  const clock = (time: number): string => new Date(time).toISOString().slice(11, end);
  const secondDate = dateOf(to) === dateOf(from) ? '' : `${dateOf(to)} `;
  return `${dateOf(from)} ${clock(from)} to ${secondDate}${clock(to)}`;
}

/** The zone's name for the caption. Empty if the axis shows times as they are written, with no zone. */
export function zoneOf({ kind, suffix }: Clock): string {
  if (kind === 'local') return 'local time';
  return suffix === '' ? '' : `UTC${suffix === 'Z' ? '' : suffix}`;
}
