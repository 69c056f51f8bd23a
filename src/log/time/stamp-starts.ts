// Quick tests on a stamp's first bytes, which rule out most shapes before any is parsed.
import { DASH, isDigit, isLetter } from '../line/ascii';
import { type StampShape, STAMP_SHAPES } from './stamp-shapes';
import { isWeekdayAt, monthAt } from './stamp-words';

/** Letters of the notation in stamp-shapes.ts, as bytes. */
const [FULL_YEAR, MONTH_NAME, SINCE_BOOT] = Buffer.from('YbB');
/** The shapes that can start with no digit, with one, and so on up to five or more. */
const SHAPES_BY_DIGITS = [
  /^[bB]/,
  /^([dm]-|T|E)/,
  /^([dmy]-|T)/,
  /^$/,
  /^(Y-|MD_)/,
  /^([Yy]M|E|A)/,
].map((start) => STAMP_SHAPES.filter(({ notation }) => start.test(notation)));

const NO_SHAPES: readonly StampShape[] = [];

/** The shapes that are worth trying at a place. */
export function likelyShapes(bytes: Uint8Array, at: number): readonly StampShape[] {
  if (isWeekdayAt(bytes, at)) return STAMP_SHAPES;
  if (isLetter(bytes[at]) && !monthAt(bytes, at)) return NO_SHAPES;
  let digits = 0;
  while (digits < SHAPES_BY_DIGITS.length - 1 && isDigit(bytes[at + digits])) digits++;
  return SHAPES_BY_DIGITS[digits];
}

/**
 * Whether a stamp of a shape could start at a place, judging by the digits there. This is far quicker
 * than a `read` that fails, which matters where a line is tried against several layouts.
 */
export function mayStartAt(notation: string, bytes: Uint8Array, at: number): boolean {
  const first = notation.charCodeAt(0);
  if (!isDigit(bytes[at]))
    return (
      first === SINCE_BOOT ||
      (isLetter(bytes[at]) && (first === MONTH_NAME || isWeekdayAt(bytes, at)))
    );
  if (first === MONTH_NAME) return false;
  if (notation.charCodeAt(1) !== DASH) return true;
  // A separator must follow the first number, so the count of digits here must fit that number.
  if (first === FULL_YEAR) return isDigit(bytes[at + 3]) && !isDigit(bytes[at + 4]);
  return !(isDigit(bytes[at + 1]) && isDigit(bytes[at + 2]));
}
