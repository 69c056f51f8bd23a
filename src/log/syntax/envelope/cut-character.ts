// Repairs a UTF-8 character that a container runtime cut in two when it split a long line. By the time that
// the parts are joined, each of its bytes has been decoded as Windows-1252.
import { isUtf8 } from 'node:buffer';

/** The characters of the bytes from 0x80 to 0x9f. Those of higher bytes are as in Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** One side of a cut has at most three such characters, of at most three bytes each. */
const LONGEST_SIDE = 9;

/** The Windows-1252 byte of a non-ASCII character, or 0 if it has none. */
function byteOf(character: string): number {
  const index = WINDOWS_1252.indexOf(character);
  if (index >= 0) return 0x80 + index;
  return character >= '\xa0' && character <= '\xff' ? character.charCodeAt(0) : 0;
}

/** Puts a character that was cut at `cut` together again, and returns the text's new end. */
export function joinCutCharacter(bytes: Buffer, start: number, cut: number, end: number): number {
  if (cut === start || cut === end || bytes[cut - 1] < 0x80 || bytes[cut] < 0x80) return end;
  const before = bytes.toString('utf8', Math.max(start, cut - LONGEST_SIDE), cut);
  const [head = ''] = /[\xc2-\xf4][^\xc0-\xff]{0,2}$/.exec(before) ?? [];
  const after = bytes.toString('utf8', cut, Math.min(end, cut + LONGEST_SIDE));
  const length = head >= '\xf0' ? 4 : head >= '\xe0' ? 3 : 2;
  const parts = head + after.slice(0, Math.max(0, length - head.length));
  const character = Buffer.from(parts.split('').map(byteOf));
  if (head === '' || parts === head || character.includes(0) || !isUtf8(character)) return end;
  const from = cut - Buffer.byteLength(head);
  const to = from + Buffer.byteLength(parts);
  bytes.set(character, from);
  bytes.copyWithin(from + character.length, to, end);
  return end - (to - from - character.length);
}
