// The timestamps that logs carry. Times are compared as they are written: zones are ignored.

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const MONTH = `(${MONTHS.join('|')})`;
const CLOCK = '(\\d\\d?):(\\d\\d)(?::(\\d\\d))?';
const WEEKDAY = '(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? )?';

const ISO_DATE = '(\\d{4})[-/](\\d\\d)[-/](\\d\\d)';
const SYSLOG_DATE = `${MONTH} +(\\d\\d?)`;
const APACHE_DATE = '(\\d\\d?)[-/ ]' + MONTH + '[-/ ](\\d{4})';

/** For PCRE2. Besides dates, it knows a bare clock and the stamps of the kernel and of glog. */
export const LEADING_STAMP = `^(?:<\\d+>(?:1 )?)?[\\[(]?${WEEKDAY}(?:${[
  ISO_DATE,
  `${SYSLOG_DATE},?(?: \\d{4})? ${CLOCK}`,
  APACHE_DATE,
  `\\d\\d[./]\\d\\d[./]\\d{2,4},? ${CLOCK}`,
  '\\d\\d?:\\d\\d:\\d\\d',
  '(?<=\\[) *\\d+\\.\\d{3,}\\]',
  '[IWEF]\\d{4} \\d\\d:\\d\\d',
].join('|')})`;

export interface Stamp {
  readonly year?: number;
  /** January is month 0. */
  readonly month: number;
  readonly day: number;
  readonly secondOfDay: number;
}

interface Format {
  readonly date: string;
  readonly beforeClock: string;
  /** Reads the date from the groups that `date` captured. */
  read(groups: string[]): Omit<Stamp, 'secondOfDay'>;
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month: string) => month.toLowerCase() === name.toLowerCase());
}

const FORMATS: readonly Format[] = [
  {
    date: ISO_DATE,
    beforeClock: '[T _]',
    read: ([year, month, day]: string[]) => ({ year: +year, month: +month - 1, day: +day }),
  },
  {
    date: APACHE_DATE,
    beforeClock: '[: ]',
    read: ([day, month, year]: string[]) => ({ year: +year, month: monthOf(month), day: +day }),
  },
  {
    date: SYSLOG_DATE,
    beforeClock: ' ',
    read: ([month, day]: string[]) => ({ month: monthOf(month), day: +day }),
  },
];

function secondOfDay([hour = '0', minute = '0', second = '0']: (string | undefined)[]): number {
  return +hour > 23 || +minute > 59 || +second > 60 ? NaN : +hour * 3600 + +minute * 60 + +second;
}

function toStamp(format: Format, groups: string[]): Stamp | undefined {
  const stamp = { ...format.read(groups), secondOfDay: secondOfDay(groups.slice(-3)) };
  const { month, day } = stamp;
  const isValid = month >= 0 && month < 12 && day >= 1 && day <= 31 && stamp.secondOfDay >= 0;
  return isValid ? stamp : undefined;
}

export type StampReader = (line: string) => Stamp | undefined;

/**
 * A reader for stamps like the first in this line. If that one leads its line, so must the others:
 * a date inside a message is not the time of the entry.
 */
export function stampReaderFor(line: string): StampReader | undefined {
  const candidates = FORMATS.map((format: Format) => {
    const source = `${format.date}${format.beforeClock}${CLOCK}`;
    return { format, source, at: line.search(source) };
  }).filter(({ at }: { at: number }) => at >= 0);
  if (candidates.length === 0) return undefined;
  const { format, source, at } = candidates.sort(
    (a: { at: number }, b: { at: number }) => a.at - b.at,
  )[0];
  const expression = new RegExp(at <= 1 ? `^\\W?${source}` : source);
  return (text: string): Stamp | undefined => {
    const found = expression.exec(text);
    return found ? toStamp(format, found.slice(1)) : undefined;
  };
}

/** What a user typed: a clock time, or a date in one of the formats, with or without a time. */
export function parseTime(text: string): Stamp | Pick<Stamp, 'secondOfDay'> | undefined {
  const tail = '(?:[.,]\\d+)? ?(?:Z|[-+]\\d\\d:?\\d\\d)?\\]?$';
  const clock = new RegExp(`^${CLOCK}${tail}`).exec(text);
  if (clock) {
    const second = secondOfDay(clock.slice(1));
    return second >= 0 ? { secondOfDay: second } : undefined;
  }
  for (const format of FORMATS) {
    const found = new RegExp(`^\\[?${format.date}(?:[T _:]+${CLOCK})?${tail}`, 'i').exec(text);
    if (found) return toStamp(format, found.slice(1));
  }
  return undefined;
}
