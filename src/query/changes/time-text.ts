// Times and lengths of time, as the report writes them.
import { DAY, HOUR, MINUTE, SECOND } from '../../log/time/civil-time';
import { type Clock, timeText } from '../count/clock';

export function dateTimeText(clock: Clock, time: number): string {
  return timeText(clock, time, false).replace('T', ' ');
}

/** Writes a time, leaving out the day and the offset where they are those of `near`. */
export function shortTimeText(clock: Clock, time: number, near: number): string {
  const partsOf = (each: number): string[] => dateTimeText(clock, each).split(/ (.{8})/);
  const [day, hour, offset] = partsOf(time);
  const [nearDay, , nearOffset] = partsOf(near);
  return `${day === nearDay ? '' : `${day} `}${hour}${offset === nearOffset ? '' : offset}`;
}

export function spanText(ms: number): string {
  const units = Object.entries({ d: DAY, h: HOUR, min: MINUTE, s: SECOND });
  const [name, size] = units.find(([, each]) => ms >= 2 * each) ?? ['ms', 1];
  return `${Math.round(ms / size)} ${name}`;
}
