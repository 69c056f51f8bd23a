// Parses the time that a request took, so that it can be compared and summed.
import {
  DOT,
  OPEN_PARENTHESIS,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  isDigit,
  isLetter,
} from '../../line/ascii';
import type { Workspace } from '../syntax';

const MILLISECONDS: Readonly<Record<string, number>> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  μs: 1e-3,
  micros: 1e-3,
  ms: 1,
  msec: 1,
  msecs: 1,
  s: 1e3,
  sec: 1e3,
  secs: 1e3,
  seconds: 1e3,
};
/** The source of an expression that matches any unit. */
export const DURATION_UNIT: string = `(?:${Object.keys(MILLISECONDS).join('|')})`;
const WITH_UNIT = new RegExp(`^(?:(\\d+)m)?(\\d+(?:\\.\\d+)?) ?(${DURATION_UNIT})\\b`);
const LONGEST_UNIT = 9;

/**
 * Adds the field `duration` from a cell. A bare number stays as the log has it, and one with a unit
 * is given in milliseconds. Of timers such as `10/0/30/69/109`, the last is the total.
 */
export function addDuration(
  { fields, scratch }: Workspace,
  start: number,
  limit: number,
  lineEnd: number,
): void {
  const { bytes } = fields;
  for (let at = start; at < limit; at++) if (bytes[at] === SLASH) start = at + 1;
  if (bytes[start] === PLUS || bytes[start] === QUOTE || bytes[start] === OPEN_PARENTHESIS) start++;
  if (!isDigit(bytes[start])) return;
  let end = start;
  while (end < limit && (isDigit(bytes[end]) || bytes[end] === DOT)) end++;
  const unit = end + Number(bytes[end] === SPACE);
  const isMilliseconds = bytes[unit] === 0x6d && bytes[unit + 1] === 0x73;
  const written =
    !isMilliseconds && unit < lineEnd && (isLetter(bytes[unit]) || bytes[unit] >= 0x80)
      ? WITH_UNIT.exec(bytes.toString('utf8', start, Math.min(lineEnd, limit + LONGEST_UNIT)))
      : null;
  if (!written) return fields.addNamed('duration', start, end);
  const [, minutes = '0', number, name] = written;
  const value = 60_000 * Number(minutes) + Number(number) * MILLISECONDS[name];
  const first = scratch.top;
  scratch.addText(String(Number(value.toPrecision(12))));
  fields.addNamed('duration', first, scratch.close());
}
