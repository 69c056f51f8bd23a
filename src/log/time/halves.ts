// Decides whether `am` or `pm` after a clock is the half of the day, or a name such as a host's.
import { Level, LevelWord } from '../levels/levels';
import { SPACE } from '../line/ascii';

export const HALF_LENGTH: number = ' pm'.length;

/** A 12-hour log may lack `am` or `pm` on one stamp, or on this share of its stamps. */
const SHARE_OF_ODD = 0.02;
/** Captures the program of a syslog line whose host is called `am` or `pm`. */
const SYSLOG_START =
  /^[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)? [ap]m ([^\s[]+\[\d+\]|[a-z][^\s[]*):/;

/** Whether a stamp ends in an `am` or `pm` that stands alone, in lower case. */
export function endsInLoneHalf(bytes: Uint8Array, end: number): boolean {
  return bytes[end - 1] === 0x6d && bytes[end - HALF_LENGTH] === SPACE && bytes[end] === SPACE;
}

function startsAsSyslog(text: string): boolean {
  const program = SYSLOG_START.exec(text)?.[1];
  return !!program && new LevelWord().read(Buffer.from(program), 0, program.length) === Level.none;
}

/**
 * `halved` has the line, from its stamp on, for each of the `stamps` that ends in a lone `am` or `pm`. These
 * are halves of the day if nearly all stamps have one. The result is `unsure` if all have the same word, and
 * it stands where syslog has its host.
 */
export function voteOnHalves(
  halved: readonly string[],
  stamps: number,
): 'halves' | 'names' | 'unsure' {
  const others = stamps - halved.length;
  if (others >= halved.length || others > Math.max(1, SHARE_OF_ODD * stamps)) return 'names';
  const words = new Set(halved.map((text) => / [ap]m /.exec(text)?.[0]));
  const likeSyslog = halved.filter(startsAsSyslog);
  return words.size === 1 && likeSyslog.length >= Math.min(2, stamps) ? 'unsure' : 'halves';
}
