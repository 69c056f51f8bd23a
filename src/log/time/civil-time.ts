// A wall time is what a clock shows, counted in milliseconds as if that clock were on UTC.

export const SECOND = 1000;
export const MINUTE: number = 60 * SECOND;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;
export const YEAR: number = 365.2425 * DAY;

/** Both ends are included. */
export interface TimeRange {
  readonly from: number;
  readonly to: number;
}

/** Gives the same result as Date.UTC, several times faster. Months count from 1. */
export function wallOfDate(year: number, month: number, day: number): number {
  const y = month <= 2 ? year - 1 : year;
  const dayOfYear = (((153 * (month <= 2 ? month + 9 : month - 3) + 2) / 5) | 0) + day - 1;
  return (365 * y + (y >> 2) - ((y / 100) | 0) + ((y / 400) | 0) + dayOfYear - 719_468) * DAY;
}

export function yearOf(wall: number): number {
  return new Date(wall).getUTCFullYear();
}

export function startOfDay(wall: number): number {
  return Math.floor(wall / DAY) * DAY;
}

/** Gives `2026-03-01T14:05:30`. */
export function isoSeconds(wall: number): string {
  return new Date(Math.floor(wall / SECOND) * SECOND).toISOString().slice(0, 19);
}

/** Gives `+01:00`. */
export function isoOffset(offset: number): string {
  const clock = isoSeconds(Math.abs(offset)).slice(11, 16);
  return `${offset < 0 ? '-' : '+'}${clock}`;
}
