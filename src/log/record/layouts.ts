// The columns that have names by custom: those of syslog, of access logs and of W3C logs. Each
// function adds a line's columns to `members`, and returns where its message starts, or -1.
import { CLOSE_BRACKET, COLON, DASH, LESS, OPEN_BRACKET, QUOTE, SPACE } from '../line/ascii';
import { closingQuote, endOfWord, find, isDigit, skipBlanks } from '../line/ascii';
import type { FieldList } from '../line/field-list';

export interface StampedLine {
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
  readonly stampStart: number;
  readonly stampEnd: number;
}

const MISFIT = -1;
const LONGEST_TAG = 100;

/** This is RFC 5424: `<34>1 STAMP host program pid id data message`. */
function readModernSyslog({ bytes, end, stampEnd }: StampedLine, members: FieldList): number {
  let at = stampEnd;
  for (const name of ['host', 'program', 'pid', 'msgid']) {
    const start = skipBlanks(bytes, at, end);
    at = endOfWord(bytes, start, end);
    if (at - start > 1 || bytes[start] !== DASH) members.addNamed(name, start, at);
  }
  at = skipBlanks(bytes, at, end);
  if (bytes[at] === DASH) at++;
  while (at < end && bytes[at] === OPEN_BRACKET) at = find(bytes, CLOSE_BRACKET, at, end) + 1;
  return skipBlanks(bytes, Math.min(at, end), end);
}

/** This is `STAMP host program[pid]: message`. A line with no program still has its host. */
export function readSyslog(line: StampedLine, members: FieldList): number {
  const { bytes, start, end, stampStart, stampEnd } = line;
  if (bytes[start] === LESS && bytes[stampStart - 1] === SPACE && bytes[stampStart - 2] === 0x31)
    return readModernSyslog(line, members);
  if (bytes[stampEnd] !== SPACE) return MISFIT;
  const hostEnd = endOfWord(bytes, stampEnd + 1, end);
  members.addNamed('host', stampEnd + 1, hostEnd);
  const tag = skipBlanks(bytes, hostEnd, end);
  const limit = Math.min(end, tag + LONGEST_TAG);
  const wordEnd = endOfWord(bytes, tag, limit);
  const bracket = find(bytes, OPEN_BRACKET, tag, wordEnd);
  if (bracket < wordEnd && isDigit(bytes[bracket + 1])) {
    members.addNamed('program', tag, bracket);
    members.addNamed('pid', bracket + 1, find(bytes, CLOSE_BRACKET, bracket, wordEnd));
    // Some add a second name, as in `launchd[1] (com.example.job): `.
    const colon =
      bytes[wordEnd - 1] === COLON || bytes[wordEnd + 1] !== 0x28
        ? limit
        : find(bytes, COLON, wordEnd, limit);
    return skipBlanks(bytes, colon < limit ? colon + 1 : wordEnd, end);
  }
  if (wordEnd === tag || bytes[wordEnd - 1] !== COLON) return tag;
  members.addNamed('program', tag, wordEnd - 1);
  return skipBlanks(bytes, wordEnd, end);
}

/** This is `ip ident user [STAMP] "method path protocol" status bytes "referrer" "agent"`. */
export function readAccess(
  { bytes, start, end, stampStart, stampEnd }: StampedLine,
  members: FieldList,
): number {
  const request = stampEnd + 2;
  if (bytes[stampEnd] !== CLOSE_BRACKET || bytes[request] !== QUOTE || stampStart - start < 7)
    return MISFIT;
  const requestEnd = closingQuote(bytes, request, end);
  const status = requestEnd + 2;
  if (status + 3 > end || !isDigit(bytes[status]) || !isDigit(bytes[status + 2])) return MISFIT;

  // The client is the third word back from the stamp, since a virtual host's name may come first.
  const wordBefore = (at: number): number => {
    while (at > start && bytes[at - 1] !== SPACE) at--;
    return at;
  };
  const user = wordBefore(stampStart - 2);
  const ipEnd = Math.max(start, wordBefore(Math.max(start, user - 1)) - 1);
  members.addNamed('ip', wordBefore(ipEnd), ipEnd);
  members.addNamed('user', user, stampStart - 2);
  const methodEnd = endOfWord(bytes, request + 1, requestEnd);
  if (methodEnd < requestEnd) {
    members.addNamed('method', request + 1, methodEnd);
    members.addNamed('path', methodEnd + 1, endOfWord(bytes, methodEnd + 1, requestEnd));
  }
  members.addNamed('status', status, status + 3);
  let at = endOfWord(bytes, Math.min(end, status + 4), end);
  if (at > status + 4) members.addNamed('bytes', status + 4, at);
  for (let quoted = 0; quoted < 2 && at + 1 < end && bytes[at + 1] === QUOTE; quoted++) {
    const closing = closingQuote(bytes, at + 1, end);
    members.addNamed(quoted === 0 ? 'referrer' : 'agent', at + 2, closing);
    at = closing + 1;
  }
  return request;
}

export function readW3c(
  { bytes, start, end, stampEnd }: StampedLine,
  members: FieldList,
  names: readonly string[],
): number {
  let at = start;
  for (let index = 0; index < names.length && at < end; index++) {
    const isQuoted = bytes[at] === QUOTE;
    const valueEnd = isQuoted ? closingQuote(bytes, at, end) : endOfWord(bytes, at, end);
    members.addNamed(names[index], isQuoted ? at + 1 : at, valueEnd);
    at = skipBlanks(bytes, isQuoted ? valueEnd + 1 : valueEnd, end);
  }
  return skipBlanks(bytes, stampEnd, end);
}
