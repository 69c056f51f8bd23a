// Divides the head of a line into tokens, so that a place in it can be given as a number.
import { CLOSE_BRACKET, OPEN_BRACKET, byteSet, wideSpaceAt } from './ascii';

const SEPARATORS = byteSet(' \t|,;');
/** A bracket that is not closed within this many bytes is an ordinary character. */
const LONGEST_GROUP = 200;

export function startOfToken(bytes: Uint8Array, at: number, end: number): number {
  while (at < end) {
    const length = bytes[at] < 0x80 ? SEPARATORS[bytes[at]] : wideSpaceAt(bytes, at);
    if (length === 0) break;
    at += length;
  }
  return at;
}

/** Text in square brackets is one token, even if it holds separators. */
export function endOfToken(bytes: Uint8Array, at: number, end: number): number {
  if (bytes[at] === OPEN_BRACKET) {
    const limit = Math.min(end, at + LONGEST_GROUP);
    for (let inner = at + 1, depth = 1; inner < limit; inner++) {
      if (bytes[inner] === OPEN_BRACKET) depth++;
      else if (bytes[inner] === CLOSE_BRACKET && --depth === 0) return inner + 1;
    }
  }
  while (at < end && (bytes[at] < 0x80 ? SEPARATORS[bytes[at]] : wideSpaceAt(bytes, at)) === 0)
    at++;
  return at;
}
