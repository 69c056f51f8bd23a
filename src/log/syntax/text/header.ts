// Recognises the tokens that many logs put before a message, such as a thread, a process or a logger.
import {
  APOSTROPHE,
  BAR,
  CLOSE_BRACKET,
  COLON,
  DOT,
  GREATER,
  LESS,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  byteSet,
  endOfWord,
  find,
  isDigit,
  isLetter,
  skipBlanks,
  wideSpaceAt,
} from '../../line/ascii';
import { endOfToken } from '../../line/tokens';

/** The kinds of token that stand between a level and a message, such as a thread or a logger. */
export type HeaderPart =
  'bracketed' | 'number' | 'labelled' | 'dotted' | 'dash' | 'barred' | 'padded';

const CLOSING = byteSet('])>:,;|" \t');
const MARKS = byteSet('-*#.');
const LONGEST_PART = 400;

/** Skips the punctuation and the blanks that end a token. */
export function skipClosing(bytes: Uint8Array, at: number, end: number): number {
  while (at < end) {
    const length = bytes[at] < 0x80 ? CLOSING[bytes[at]] : wideSpaceAt(bytes, at);
    // After a blank, a quote opens the message.
    if (length === 0 || (bytes[at] === QUOTE && bytes[at - 1] === SPACE)) break;
    at += length;
  }
  return at;
}

/** Whether an object or an array of JSON, or Python's look-alike, opens at a place. */
export function opensJson(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== OPEN_BRACE && bytes[at] !== OPEN_BRACKET) return false;
  const first = bytes[at + 1 + Number(bytes[at + 1] === SPACE)];
  return (
    first === QUOTE || first === APOSTROPHE || (first === OPEN_BRACE && bytes[at] === OPEN_BRACKET)
  );
}

function endOfPart(part: HeaderPart, bytes: Uint8Array, at: number, limit: number): number {
  if (part === 'bracketed' && bytes[at] !== LESS) {
    const closed = bytes[at] === OPEN_BRACKET ? endOfToken(bytes, at, limit) : at;
    return closed > at && bytes[closed - 1] === CLOSE_BRACKET ? closed : -1;
  }
  const end = endOfWord(bytes, at, limit);
  switch (part) {
    case 'bracketed':
      return bytes[end - 1] === GREATER ? end : -1;
    case 'barred':
      return bytes[find(bytes, BAR, at, end + 1)] === BAR ||
        bytes[skipBlanks(bytes, end, limit)] === BAR
        ? find(bytes, BAR, at, limit)
        : -1;
    case 'number':
      while (at < end && isDigit(bytes[at])) at++;
      return at === end ? end : -1;
    case 'dash':
      return end - at <= 3 && MARKS[bytes[at]] === 1 && bytes[end - 1] === bytes[at] ? end : -1;
    case 'labelled':
      // In `reply={"id": 7}`, the colon is that of a key.
      if (bytes[end - 1] === COLON && bytes[end - 2] === QUOTE) return -1;
      if (bytes[end - 1] === COLON || bytes[end - 1] === CLOSE_BRACKET) return end;
      return bytes[skipBlanks(bytes, end, limit)] === COLON ? end : -1;
    case 'dotted': {
      const dot = find(bytes, DOT, at, end);
      return isLetter(bytes[at]) && dot + 1 < end && isLetter(bytes[dot + 1]) ? end : -1;
    }
    case 'padded':
      return bytes[end] === SPACE && bytes[end + 1] === SPACE ? end : -1;
  }
}

/** In the order in which they are tried. */
export const HEADER_PARTS: readonly HeaderPart[] = [
  'bracketed',
  'barred',
  'number',
  'dash',
  'labelled',
  'dotted',
  'padded',
];

/**
 * Where the text after a token of that kind starts. Gives -1 for no such token, JSON, or nothing after it.
 */
export function skipPart(part: HeaderPart, bytes: Uint8Array, at: number, end: number): number {
  if (opensJson(bytes, at)) return -1;
  const partEnd = endOfPart(part, bytes, at, Math.min(end, at + LONGEST_PART));
  const next = partEnd <= at ? end : skipClosing(bytes, partEnd, end);
  return next < end ? next : -1;
}
