// An `am` or `pm` after a clock is the half of the day, or else a name, such as a host's.
import { Level, LevelWord } from '../levels/levels';
import { SPACE } from '../line/ascii';

export const HALF_LENGTH: number = ' pm'.length;

/** A log of twelve hours may have one stamp with no half, or this share of such stamps. */
const SHARE_OF_ODD = 0.02;
/** It takes the word that stands where syslog has its program. */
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
 * `halved` has the text from each of so many `stamps` on that ends in a lone half. An hour above 12
 * takes none, so they are halves if nearly all stamps have one. It is `unsure` where they are all
 * one word, which stands where syslog has its host.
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
