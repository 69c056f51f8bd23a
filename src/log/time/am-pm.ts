// Decides whether `am` or `pm` after a clock marks a 12-hour clock, or is a name such as a host's.
import { Level, LevelWord } from '../levels/levels';
import { SPACE } from '../line/ascii';

export const AM_PM_LENGTH: number = ' pm'.length;

/** A 12-hour log may lack `am` or `pm` on one stamp, or on this share of its stamps. */
const SHARE_WITHOUT_AM_PM = 0.02;
/** Captures the program of a syslog line whose host is called `am` or `pm`. */
const SYSLOG_START =
  /^[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)? [ap]m ([^\s[]+\[\d+\]|[a-z][^\s[]*):/;

/** Whether a stamp ends in an `am` or `pm` that stands alone, in lower case. */
export function endsInLoneAmPm(bytes: Uint8Array, end: number): boolean {
  return bytes[end - 1] === 0x6d && bytes[end - AM_PM_LENGTH] === SPACE && bytes[end] === SPACE;
}

function startsAsSyslog(text: string): boolean {
  const program = SYSLOG_START.exec(text)?.[1];
  return !!program && new LevelWord().read(Buffer.from(program), 0, program.length) === Level.none;
}

/**
 * `amPmLines` has the line, from its stamp on, for each of the `stamps` that ends in a lone `am` or `pm`. The
 * clock is a 12-hour one if nearly all stamps have the word. The result is `unsure` if all have the same
 * word, and it stands where syslog has its host.
 */
export function voteOnAmPm(
  amPmLines: readonly string[],
  stamps: number,
): '12-hour' | 'names' | 'unsure' {
  const others = stamps - amPmLines.length;
  if (others >= amPmLines.length || others > Math.max(1, SHARE_WITHOUT_AM_PM * stamps))
    return 'names';
  const words = new Set(amPmLines.map((text) => / [ap]m /.exec(text)?.[0]));
  const likeSyslog = amPmLines.filter(startsAsSyslog);
  return words.size === 1 && likeSyslog.length >= Math.min(2, stamps) ? 'unsure' : '12-hour';
}
