// Divides a line of an access log into cells, and tells what a cell holds.
import {
  BAR,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DASH,
  DOT,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SLASH,
  SPACE,
  byteSet,
  closingQuote,
  endOfWord,
  find,
  isBlank,
  isDigit,
  skipBlanks,
} from '../../line/ascii';
import { startsWith } from '../../line/words';

const ADDRESS_BYTES = byteSet('0123456789abcdefABCDEF.:');
const AFTER_STATUS = byteSet(' \t\r\n,;)|');
const METHOD_BYTES = byteSet('ABCDEFGHIJKLMNOPQRSTUVWXYZ');
/** A request that is not in quotes must have one of these methods. */
const METHODS = 'GET POST PUT DELETE HEAD PATCH OPTIONS CONNECT TRACE'
  .split(' ')
  .map((method) => Buffer.from(`${method} `));
const PROTOCOL = Buffer.from('HTTP/');

export function isProtocolAt(bytes: Uint8Array, at: number): boolean {
  return startsWith(bytes, at, PROTOCOL);
}

/** Blanks and bars separate cells. Text in braces is skipped, since only some lines have it. */
export function startOfCell(bytes: Uint8Array, at: number, end: number): number {
  for (; at < end; at++) {
    if (bytes[at] === OPEN_BRACE) at = find(bytes, CLOSE_BRACE, at, end);
    else if (!isBlank(bytes[at]) && bytes[at] !== BAR) break;
  }
  return Math.min(at, end);
}

/** Text in quotes or brackets stays in one cell, and so does a list such as `502, 200`. */
export function endOfCell(bytes: Uint8Array, at: number, end: number): number {
  if (bytes[at] === OPEN_BRACKET) at = find(bytes, CLOSE_BRACKET, at, end);
  while (at < end && isDigit(bytes[at])) at++;
  for (; at < end && !isBlank(bytes[at]) && bytes[at] !== BAR; at++) {
    if (bytes[at] === QUOTE) at = closingQuote(bytes, at, end);
    else if (bytes[at] === COMMA && bytes[at + 1] === SPACE && isDigit(bytes[at + 2])) at++;
  }
  return Math.min(at, end);
}

/** Where a request such as `"GET /a HTTP/1.1"` or `GET /a` ends, or -1 if none starts at `at`. */
export function endOfRequest(bytes: Uint8Array, at: number, end: number): number {
  if (bytes[at] === QUOTE) {
    let methodEnd = at + 1;
    while (METHOD_BYTES[bytes[methodEnd]] === 1) methodEnd++;
    if (methodEnd < at + 4 || bytes[methodEnd] !== SPACE) return -1;
    const closing = closingQuote(bytes, at, end);
    const hasTarget =
      bytes[methodEnd + 1] === SLASH ||
      isProtocolAt(bytes, endOfWord(bytes, methodEnd + 1, closing) + 1);
    return hasTarget ? Math.min(end, closing + 1) : -1;
  }
  if (METHOD_BYTES[bytes[at]] === 0) return -1;
  for (const method of METHODS) {
    if (!startsWith(bytes, at, method)) continue;
    const target = skipBlanks(bytes, at + method.length, end);
    const targetEnd = endOfWord(bytes, target, end);
    if (targetEnd < end && isProtocolAt(bytes, targetEnd + 1))
      return endOfWord(bytes, targetEnd + 1, end);
    return bytes[target + Number(bytes[target] === QUOTE)] === SLASH ? targetEnd : -1;
  }
  return -1;
}

/** Where a status ends, or -1. Proxies write `0`, `-1` or `-` for a request that got no answer. */
export function endOfStatus(bytes: Uint8Array, at: number, mayBeNone: boolean): number {
  let end = at + Number(bytes[at] === DASH);
  while (isDigit(bytes[end])) end++;
  const isNone = bytes[at] === DASH ? end - at <= 2 : end - at === 1 && bytes[at] === 0x30;
  const isStatus = (end - at === 3 && bytes[at] !== DASH) || (mayBeNone && isNone);
  return isStatus && AFTER_STATUS[bytes[end]] === 1 ? end : -1;
}

/** Where the IP address that starts a cell ends, before any port, or -1. */
export function endOfAddress(bytes: Uint8Array, start: number, end: number): number {
  let dots = 0;
  let colons = 0;
  let isShortened = false;
  let at = start;
  for (; at < end && ADDRESS_BYTES[bytes[at]] === 1; at++) {
    if (bytes[at] === DOT) dots++;
    if (bytes[at] !== COLON) continue;
    if (dots === 3) return at;
    colons++;
    isShortened ||= bytes[at + 1] === COLON;
  }
  const isWhole = at === end || bytes[at] === COMMA;
  return isWhole && (dots === 3 || isShortened || colons >= 7) ? at : -1;
}
