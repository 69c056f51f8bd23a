// Reads a timestamp of a known shape. This is the one grammar of stamps, for logs and for typed times.
import {
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DASH,
  DOT,
  EQUALS,
  LOWER_CASE,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  ZERO,
  byteSet,
  isBlank,
  isDigit,
  isLetter,
  skipSpace,
  wideSpaceAt,
} from '../line/ascii';
import { HOUR, MINUTE, SECOND, wallOfDate } from './civil-time';
import { MinuteCache } from './minute-cache';
import { mayStartAt } from './stamp-starts';
import { isWeekdayAt, monthAt, zoneAbbreviationAt } from './stamp-words';

/** The value of a year, month or day that a stamp lacks. */
export const ABSENT = -1;

const FAILED = -1;
const DATE_SEPARATORS = byteSet('-/.');
const BEFORE_CLOCK = byteSet('T_-:.,;@/ \t');
const CELL_SEPARATORS = byteSet(',;\t');
const DAYS_IN_MONTH = [0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const POWERS_OF_TEN = Array.from({ length: 10 }, (_, power) => 10 ** power);
/** A number outside 2001 to 2039 is not taken for an epoch. */
const EPOCH_SECONDS = { lowest: 1e9, highest: 2.2e9 } as const;
/** The exponents of an epoch in seconds, milliseconds, microseconds and nanoseconds. */
const EPOCH_EXPONENTS: readonly number[] = [9, 12, 15, 18];
/** A label of TAI64N counts from 2^62 in hexadecimal, on a clock that was 10 seconds ahead in 1970. */
const TAI_LABEL = {
  shape: /^40000000([\da-f]{8})([\da-f]{8})$/,
  length: 24,
  secondsAhead: 10,
} as const;
/** Text after AM or PM that makes it the start of a name, such as `pm01` or `am-db1`. */
const REST_OF_NAME = /^(\w|[-.][a-z]|-(?!\d\d:?\d\d)\d|\.\d)/i;

/** One object is reused for every line, so its fields are valid only until the next `read`. */
export class Stamp {
  kind: 'civil' | 'epoch' | 'boot' = 'civil';
  year: number = ABSENT;
  month: number = ABSENT;
  day: number = ABSENT;
  /** The wall time at which its date starts, if it has a year. */
  midnight = 0;
  /** The whole seconds since midnight, the epoch or the boot, in milliseconds. */
  clock = 0;
  /** The digits after the seconds, up to nine, as a whole number. */
  fraction = 0;
  fractionDigits = 0;
  /** The offset from UTC. It is NaN if the stamp names no zone. */
  offset: number = NaN;
  /** The zone was written as Z, UTC or GMT. */
  isUtc = false;
  /** Set if the zone's abbreviation is ambiguous, as `IST` is: all the offsets that it can mean. */
  possibleOffsets?: readonly number[] = undefined;
  /** The stamp's start and end in the text, set by a StampFinder. */
  from = 0;
  to = 0;

  private bytes: Uint8Array = new Uint8Array(0);
  private end = 0;
  /** What `digits` read last. */
  private value = 0;
  /** Where the seconds began, if the clock had two digits of them after a colon. */
  private secondsAt = 0;
  private readonly minute = new MinuteCache();

  get milliseconds(): number {
    if (this.fractionDigits === 3) return this.fraction;
    return (this.fraction * SECOND) / POWERS_OF_TEN[this.fractionDigits];
  }

  /**
   * A faster `read`: if the stamp matches the previous one up to its seconds, only the rest is parsed.
   * `memory` is a view of `bytes`.
   */
  readAgain(
    notation: string,
    bytes: Uint8Array,
    memory: DataView,
    at: number,
    end: number,
  ): number {
    const { minute } = this;
    const secondsAt = at + minute.length;
    if (notation === minute.notation && secondsAt + 2 <= end && minute.isAt(memory, at)) {
      this.end = end;
      this.fraction = this.fractionDigits = 0;
      this.offset = NaN;
      this.isUtc = false;
      this.possibleOffsets = undefined;
      const stampEnd = this.readFromSeconds(secondsAt, minute.hours, minute.minutes);
      if (stampEnd >= 0 && stampEnd <= end && !isDigit(bytes[stampEnd])) return stampEnd;
    }
    if (!mayStartAt(notation, bytes, at)) return FAILED;
    const stampEnd = this.read(notation, bytes, at, end);
    if (stampEnd >= 0 && this.secondsAt > at && notation.endsWith('T'))
      minute.remember(notation, memory, at, this.secondsAt);
    return stampEnd;
  }

  /** Returns where the stamp ends, or -1 if there is none of that shape at `at`. */
  read(notation: string, bytes: Uint8Array, at: number, end: number): number {
    this.bytes = bytes;
    this.end = end;
    this.minute.notation = '';
    this.secondsAt = 0;
    this.kind = 'civil';
    this.year = this.month = this.day = ABSENT;
    this.clock = this.fraction = this.fractionDigits = 0;
    this.offset = NaN;
    this.isUtc = false;
    this.possibleOffsets = undefined;
    if (notation.length > 1 && isWeekdayAt(bytes, at)) at = this.skipGap(this.skipWord(at));
    let separator = 0;
    for (let index = 0; index < notation.length && at >= 0; index++) {
      switch (notation[index]) {
        case 'Y':
          at = this.digits(at, 4, 4);
          this.year = this.value;
          if (this.year < 1900 || this.year > 2200) return FAILED;
          break;
        case 'y':
          at = this.digits(at, 2, 2);
          this.year = this.value + (this.value < 69 ? 2000 : 1900);
          break;
        case 'm':
        case 'M':
          at = this.digits(at, notation[index] === 'M' ? 2 : 1, 2);
          this.month = this.value;
          break;
        case 'd':
        case 'D':
          at = this.digits(at, notation[index] === 'D' ? 2 : 1, 2);
          this.day = this.value;
          break;
        case 'b':
          this.month = monthAt(bytes, at) ?? ABSENT;
          if (this.month === ABSENT) return FAILED;
          at = this.skipWord(at);
          break;
        case '-':
          if (
            DATE_SEPARATORS[bytes[at]] === 1 &&
            (separator === 0 || separator === bytes[at]) &&
            !isBlank(bytes[at + 1])
          )
            separator = bytes[at++];
          else if (notation.includes('b')) at = this.skipGap(at);
          else return FAILED;
          break;
        case '_':
          at = this.skipToClock(at);
          break;
        case 'T':
        case 'C':
          at = this.readClock(at, notation[index] === 'C', notation.length > 1);
          break;
        case 'E':
          at = this.readEpoch(at);
          break;
        case 'A':
          at = this.readTaiLabel(at);
          break;
        default:
          at = this.readSinceBoot(at);
      }
    }
    if (at < 0 || at > end || (at < end && isDigit(bytes[at]))) return FAILED;
    this.midnight = wallOfDate(this.year, this.month, this.day);
    return this.month === ABSENT || (this.day >= 1 && this.day <= DAYS_IN_MONTH[this.month])
      ? at
      : FAILED;
  }

  private digits(at: number, fewest: number, most: number): number {
    const { bytes } = this;
    const limit = Math.min(this.end, at + most);
    let value = 0;
    let next = at;
    for (; next < limit && isDigit(bytes[next]); next++) value = value * 10 + bytes[next] - ZERO;
    this.value = value;
    return at < 0 || next - at < fewest ? FAILED : next;
  }

  private skipWord(at: number): number {
    const limit = Math.min(this.end, at + 10);
    while (
      at < limit &&
      (isLetter(this.bytes[at]) || (this.bytes[at] >= 0x80 && !wideSpaceAt(this.bytes, at)))
    )
      at++;
    return at;
  }

  /** Skips the gap between words: perhaps a dot and a comma, and then blanks. */
  private skipGap(at: number): number {
    const { bytes } = this;
    if (bytes[at] === DOT) at++;
    if (bytes[at] === COMMA) at++;
    if (!isBlank(bytes[at])) return wideSpaceAt(bytes, at) ? skipSpace(bytes, at) : FAILED;
    return isBlank(bytes[at + 1]) ? at + 2 : at + 1;
  }

  /** Skips the text between a date and a clock, such as `T`, `, `, ` - `, ` at `, ` time=` or `";"`. */
  private skipToClock(at: number): number {
    const { bytes } = this;
    if (bytes[at] === QUOTE && CELL_SEPARATORS[bytes[at + 1]] === 1) at++;
    if (BEFORE_CLOCK[bytes[at]] === 0)
      return wideSpaceAt(bytes, at) ? skipSpace(bytes, at) : FAILED;
    if (isDigit(bytes[++at])) return at;
    const cell = skipSpace(bytes, at);
    if (bytes[cell] === QUOTE && CELL_SEPARATORS[bytes[at - 1]] === 1) return cell + 1;
    if (bytes[at] === DASH && bytes[at + 1] === SPACE) return at + 2;
    if (cell > at) return cell;
    const wordEnd = this.skipWord(at);
    const isLink = bytes[wordEnd] === EQUALS || (wordEnd - at === 2 && bytes[wordEnd] === SPACE);
    return isLink ? wordEnd + 1 : at;
  }

  private readClock(at: number, isCompact: boolean, hasDate: boolean): number {
    const { bytes } = this;
    at = this.digits(at, isCompact ? 2 : 1, 2);
    const hours = this.value;
    const separator = bytes[at];
    if (
      at < 0 ||
      !(isCompact || separator === COLON || (hasDate && (separator === DOT || separator === DASH)))
    )
      return FAILED;
    const gap = isCompact ? 0 : 1;
    const fewest = isCompact || !hasDate ? 2 : 1;
    at = this.digits(at + gap, fewest, 2);
    const minutes = this.value;
    let seconds = 0;
    if (at >= 0 && (isCompact || (bytes[at] === separator && isDigit(bytes[at + 1])))) {
      if (separator === COLON && isDigit(bytes[at + 2])) {
        this.secondsAt = at + 1;
        this.minute.hours = hours;
        this.minute.minutes = minutes;
      }
      at = this.digits(at + gap, fewest, 2);
      seconds = this.value;
      if (at >= 0) at = this.readFraction(at, isCompact);
    } else if (separator !== COLON || !hasDate) return FAILED;
    return at < 0 ? FAILED : this.finishClock(at, hours, minutes, seconds);
  }

  private readFromSeconds(at: number, hours: number, minutes: number): number {
    const { bytes } = this;
    if (!isDigit(bytes[at]) || !isDigit(bytes[at + 1])) return FAILED;
    const seconds = (bytes[at] - ZERO) * 10 + bytes[at + 1] - ZERO;
    return this.finishClock(this.readFraction(at + 2, false), hours, minutes, seconds);
  }

  /** Reads AM or PM, and the zone. */
  private finishClock(at: number, hours: number, minutes: number, seconds: number): number {
    const { bytes } = this;
    const amPm = skipSpace(bytes, at);
    const letter = bytes[amPm] | LOWER_CASE;
    const amPmEnd =
      (letter === 0x61 || letter === 0x70) && hours <= 12 ? this.endOfAmPm(amPm) : FAILED;
    if (amPmEnd >= 0) {
      hours = (hours % 12) + (letter === 0x70 ? 12 : 0);
      at = amPmEnd;
    }
    if (hours > 23 || minutes > 59 || seconds > 60) return FAILED;
    this.clock = hours * HOUR + minutes * MINUTE + seconds * SECOND;
    return this.readZone(at);
  }

  /** Skips `PM`, `p.m.` or `p. m.`, whose first letter is at `at`. */
  private endOfAmPm(at: number): number {
    const { bytes } = this;
    const isDotted = bytes[at + 1] === DOT;
    let end = isDotted ? skipSpace(bytes, at + 2) : at + 1;
    if ((bytes[end++] | LOWER_CASE) !== 0x6d) return FAILED;
    if (isDotted && bytes[end] === DOT) end++;
    if (end >= this.end || isBlank(bytes[end])) return end;
    const rest = String.fromCharCode(...bytes.subarray(end, Math.min(this.end, end + 6)));
    return REST_OF_NAME.test(rest) ? FAILED : end;
  }

  private readFraction(at: number, isCompact: boolean): number {
    const mark = this.bytes[at];
    const from = isCompact && isDigit(mark) ? at : at + 1;
    if (from > at && mark !== DOT && mark !== COMMA && mark !== COLON) return at;
    const end = this.takeFraction(from);
    const count = end - from;
    // After a comma or a colon, other numbers may be the line's next column.
    if (count > 0 && (mark === DOT || count % 3 === 0 || (mark === COLON && count < 3))) {
      // Milliseconds after a colon are written with no leading zeros.
      if (mark === COLON && count < 3) this.fractionDigits = 3;
      return end;
    }
    this.fraction = this.fractionDigits = 0;
    return at;
  }

  private takeFraction(from: number): number {
    let end = this.digits(from, 0, 9);
    this.fraction = this.value;
    this.fractionDigits = end - from;
    while (end < this.end && isDigit(this.bytes[end])) end++;
    return end;
  }

  private readZone(at: number): number {
    const { bytes } = this;
    if (bytes[at] === 0x5a && !isLetter(bytes[at + 1])) {
      this.offset = 0;
      this.isUtc = true;
      return at + 1;
    }
    let name = skipSpace(bytes, at);
    const afterOffset = this.readOffset(name, 2);
    if (afterOffset >= 0) name = skipSpace(bytes, (at = afterOffset));
    let end = name;
    while (end < name + 4 && bytes[end] >= 0x41 && bytes[end] <= 0x5a) end++;
    const named =
      end - name >= 3 && !isLetter(bytes[end]) && end <= this.end
        ? zoneAbbreviationAt(bytes, name, end)
        : undefined;
    if (named === undefined) return at;
    if (afterOffset >= 0) return end;
    const afterBoth = named.offset === 0 ? this.readOffset(end, 1) : FAILED;
    if (afterBoth >= 0) return afterBoth;
    // A zone's name with a digit after it, such as `EST01`, is a host.
    if (end < this.end && isDigit(bytes[end])) return at;
    this.offset = named.offset;
    this.possibleOffsets = named.possibleOffsets;
    this.isUtc = named.offset === 0;
    return end;
  }

  private readOffset(at: number, fewestDigits: number): number {
    const { bytes } = this;
    const sign = bytes[at];
    if (sign !== PLUS && sign !== DASH) return FAILED;
    let end = this.digits(at + 1, fewestDigits, 2);
    const hours = this.value;
    if (end < 0 || hours > 14) return FAILED;
    const afterMinutes = this.digits(bytes[end] === COLON ? end + 1 : end, 2, 2);
    const minutes = afterMinutes < 0 ? 0 : this.value;
    if (afterMinutes >= 0) end = afterMinutes;
    if (minutes % 15 !== 0 || minutes > 45 || isDigit(bytes[end]) || isLetter(bytes[end]))
      return FAILED;
    this.offset = (sign === DASH ? -1 : 1) * (hours * HOUR + minutes * MINUTE) + 0;
    return end;
  }

  /** The first ten digits are seconds. Three, six or nine more, or a fraction, may follow. */
  private readEpoch(at: number): number {
    const { bytes } = this;
    if (bytes[at + 1] === DOT) return this.readEpochWithExponent(at);
    at = this.digits(at, 10, 10);
    if (at < 0 || this.value < EPOCH_SECONDS.lowest || this.value > EPOCH_SECONDS.highest)
      return FAILED;
    this.kind = 'epoch';
    this.clock = this.value * SECOND;
    const hasPoint = bytes[at] === DOT && isDigit(bytes[at + 1]);
    const end = this.takeFraction(hasPoint ? at + 1 : at);
    const isWhole = hasPoint || (end - at === this.fractionDigits && this.fractionDigits % 3 === 0);
    return isWhole && !(end < this.end && (isLetter(bytes[end]) || bytes[end] === SLASH))
      ? end
      : FAILED;
  }

  /** In `1.7723592005e+09` too, the first ten digits are seconds. Zeros at the end are left out. */
  private readEpochWithExponent(at: number): number {
    const { bytes } = this;
    if (!isDigit(bytes[at])) return FAILED;
    const secondsEnd = this.digits(at + 2, 1, 9);
    if (secondsEnd < 0) return FAILED;
    const seconds =
      (bytes[at] - ZERO) * POWERS_OF_TEN[9] + this.value * POWERS_OF_TEN[at + 11 - secondsEnd];
    const mark = this.takeFraction(secondsEnd);
    if ((bytes[mark] | LOWER_CASE) !== 0x65) return FAILED;
    const end = this.digits(mark + 1 + Number(bytes[mark + 1] === PLUS), 1, 2);
    if (
      !EPOCH_EXPONENTS.includes(this.value) ||
      seconds < EPOCH_SECONDS.lowest ||
      seconds > EPOCH_SECONDS.highest
    )
      return FAILED;
    this.kind = 'epoch';
    this.clock = seconds * SECOND;
    return end;
  }

  private readTaiLabel(at: number): number {
    if (this.bytes[at] !== ZERO + 4) return FAILED;
    const end = at + TAI_LABEL.length;
    const label = TAI_LABEL.shape.exec(String.fromCharCode(...this.bytes.subarray(at, end)));
    if (!label) return FAILED;
    this.kind = 'epoch';
    this.clock = (parseInt(label[1], 16) - TAI_LABEL.secondsAhead) * SECOND;
    this.fraction = parseInt(label[2], 16);
    this.fractionDigits = 9;
    return this.fraction < POWERS_OF_TEN[9] ? end : FAILED;
  }

  private readSinceBoot(at: number): number {
    const { bytes } = this;
    if (bytes[at++] !== OPEN_BRACKET) return FAILED;
    while (bytes[at] === SPACE) at++;
    at = this.digits(at, 1, 9);
    if (at < 0 || bytes[at] !== DOT) return FAILED;
    this.kind = 'boot';
    this.clock = this.value * SECOND;
    at = this.takeFraction(at + 1);
    if (bytes[at] === 0x73) at++;
    return this.fractionDigits >= 3 && bytes[at] === CLOSE_BRACKET ? at + 1 : FAILED;
  }
}
