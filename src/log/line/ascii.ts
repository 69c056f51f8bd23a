// Lines are read as bytes, since making a string of each would cost more than all the rest.

export const TAB = 0x09;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const APOSTROPHE = 0x27;
export const OPEN_PARENTHESIS = 0x28;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const DASH = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const BAR = 0x7c;
export const CLOSE_BRACE = 0x7d;
/** Setting this bit makes a letter lower case. */
export const LOWER_CASE = 0x20;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function isLetter(byte: number): boolean {
  return (byte | LOWER_CASE) >= 0x61 && (byte | LOWER_CASE) <= 0x7a;
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

/** The length in bytes of the no-break or thin space at `at`, or 0 if there is none. */
export function wideSpaceAt(bytes: Uint8Array, at: number): number {
  if (bytes[at] === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  if (bytes[at] !== 0xe2 || bytes[at + 1] !== 0x80) return 0;
  return bytes[at + 2] === 0xaf || bytes[at + 2] === 0x89 ? 3 : 0;
}

/** Skips one space of any kind, if there is one. */
export function skipSpace(bytes: Uint8Array, at: number): number {
  if (bytes[at] === SPACE) return at + 1;
  return bytes[at] < 0x80 ? at : at + wideSpaceAt(bytes, at);
}

/** A lookup table, indexed by byte, with a 1 for each of the characters. */
export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of Buffer.from(characters)) set[byte] = 1;
  return set;
}

export function skipBlanks(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && isBlank(bytes[at])) at++;
  return at;
}

export function endOfWord(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && !isBlank(bytes[at])) at++;
  return at;
}

/** The first position of a byte, or `end`. */
export function find(bytes: Uint8Array, byte: number, at: number, end: number): number {
  while (at < end && bytes[at] !== byte) at++;
  return at;
}

/** Where a quoted string that opens at `at` has its closing quote, or `end`. */
export function closingQuote(bytes: Uint8Array, at: number, end: number): number {
  const quote = bytes[at];
  for (at++; at < end && bytes[at] !== quote; at++) if (bytes[at] === BACKSLASH) at++;
  return Math.min(at, end);
}
