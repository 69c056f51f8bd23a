// Reads a line that has a request and a status. Any other line of the log is read as plain text.
import { isUtf8 } from 'node:buffer';
import { Level, LevelWord, levelOfStatus } from '../../levels/levels';
import {
  BACKSLASH,
  CLOSE_BRACKET,
  COMMA,
  DASH,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  endOfWord,
  find,
  isBlank,
  skipBlanks,
} from '../../line/ascii';
import { type Key, keyOf } from '../../line/field-list';
import type { RequestKeys } from '../syntax';
import { skipClosing } from '../text/header';
import { type TextLayout, NO_MATCH, TextParser } from '../text/text-parser';
import {
  endOfAddress,
  endOfCell,
  endOfRequest,
  endOfStatus,
  isProtocolAt,
  startOfCell,
} from './cells';
import type { AccessColumns, SampledRow } from './columns';
import { addDuration } from './duration';

export interface AccessLayout extends TextLayout {
  /** A line is read by the first set of columns that finds its status. */
  readonly columns: readonly AccessColumns[];
  /** In a line with no valid request, the first quoted cell is taken as the request. */
  readonly takesBadRequests?: boolean;
}

const STATUS = keyOf('status');
const DURATION = keyOf('duration');
/** No more cells than this are looked at on each side of a request. */
const MOST_CELLS = 24;
const LONGEST_PROTOCOL = ' HTTP/1.1'.length;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|(["\\bnrtv]))/g;
const CONTROLS: Readonly<Record<string, string>> = { b: '\b', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Undoes the escapes of Apache and nginx. If the result is not valid UTF-8, the text stays escaped. */
function unescaped(written: Buffer): Buffer {
  const text = written
    .toString('latin1')
    .replace(ESCAPE, (_, code: string | undefined, sign: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (CONTROLS[sign] ?? sign),
    );
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes : written;
}

export class AccessParser extends TextParser<AccessLayout> {
  override readonly requestKeys: RequestKeys = {
    method: keyOf('method'),
    path: keyOf('path'),
    status: STATUS,
  };

  private readonly durationKey?: Key =
    this.layout.columns[0]?.durationKey === undefined
      ? undefined
      : keyOf(this.layout.columns[0].durationKey);
  private readonly statusPlaces = this.layout.columns.map(({ before, after }) =>
    after.includes('status') ? after.indexOf('status') + 1 : -1 - before.indexOf('status'),
  );
  private readonly levelWord = new LevelWord();
  /** The two ends of each cell before the request. */
  private readonly cells = new Int32Array(2 * MOST_CELLS);
  private cellCount = 0;
  private hasUser = false;
  private statusEnd = 0;
  private requestStart = 0;
  private requestEnd = 0;
  /** The index of the columns that the line fits, or -1. */
  private fitting = -1;
  /** Whether the string that `passQuoted` skipped last has a backslash. */
  private hasEscapes = false;

  /** Whether the line has a request and a status in their places. A `status=` elsewhere is not one. */
  get isRequest(): boolean {
    this.body();
    return this.fitting >= 0;
  }

  /** Whether a request's line names its protocol, which a sentence seldom does. */
  get hasProtocol(): boolean {
    return this.bytes.subarray(this.requestStart, this.end).includes('HTTP/');
  }

  override read(start: number, end: number): boolean {
    this.fitting = -1;
    return super.read(start, end) && (!this.layout.isStrict || this.isRequest);
  }

  override level(): number {
    return this.isRequest ? levelOfStatus(this.fields, STATUS) : super.level();
  }

  /** The columns after the status are most of a line, so they are listed only on demand. */
  override listFields(): boolean {
    if (!this.isRequest || this.isListed) return super.listFields();
    const { fields, durationKey, firstField } = this;
    this.listColumns(this.layout.columns[this.fitting]);
    super.listFields();
    const pair =
      durationKey && fields.find(DURATION, firstField) < 0
        ? fields.find(durationKey, firstField)
        : -1;
    if (pair >= 0)
      addDuration(this.workspace, fields.valueStart(pair), fields.valueEnd(pair), this.end);
    return true;
  }

  override findMessage(): number {
    if (!this.isRequest) return super.findMessage();
    this.messageStart = this.body();
    this.messageEnd = this.end;
    while (isBlank(this.bytes[this.messageEnd - 1])) this.messageEnd--;
    return -1;
  }

  /** The cells around the line's request, if it has one, for a vote. */
  row(): SampledRow | undefined {
    const { bytes, cells, end } = this;
    if (!this.findRequest()) return undefined;
    const before = Array.from({ length: this.cellCount }, (_, at) =>
      bytes.toString('utf8', cells[2 * at], cells[2 * at + 1]),
    );
    const after: string[] = [];
    for (let at = this.requestEnd; after.length < MOST_CELLS;) {
      const start = startOfCell(bytes, at, end);
      if (start === end) break;
      after.push(bytes.toString('utf8', start, (at = endOfCell(bytes, start, end))));
    }
    return { before: before.reverse(), after };
  }

  protected override listNamed(): number {
    if (!this.findRequest()) return NO_MATCH;
    const { bytes, statusPlaces, layout } = this;
    for (let index = 0; index < statusPlaces.length; index++) {
      const status = this.startOfPlace(statusPlaces[index]);
      const statusEnd =
        status < this.end ? endOfStatus(bytes, status, index === 0 && !layout.isStrict) : -1;
      if (statusEnd < 0) continue;
      this.fitting = index;
      this.listClient();
      this.listRequest();
      this.fields.addNamed('status', status, (this.statusEnd = statusEnd));
      // The message holds the status, wherever that is.
      if (status > this.requestStart) return this.requestStart;
      return Math.min(status, skipClosing(bytes, this.stampEnd, this.end));
    }
    return NO_MATCH;
  }

  private findRequest(): boolean {
    const { bytes, stampEnd } = this;
    this.cellCount = 0;
    this.hasEscapes = false;
    this.hasUser = this.startsWithUser();
    // The usual formats have the request just after the stamp, and need no search.
    return this.hasUser && bytes[stampEnd] === CLOSE_BRACKET && bytes[stampEnd + 2] === QUOTE
      ? this.takeQuoted(stampEnd + 2)
      : this.searchCells();
  }

  /** A line with a level before its request is an application's message that only quotes the request. */
  private searchCells(): boolean {
    const { bytes, cells, stampStart, stampEnd, end } = this;
    let firstQuoted = -1;
    let at = this.hasUser ? stampStart - 1 : startOfCell(bytes, this.start, end);
    while (at < end && this.cellCount < MOST_CELLS) {
      this.requestEnd = endOfRequest(bytes, (this.requestStart = at), end);
      if (this.requestEnd >= 0) return bytes[at] !== QUOTE || this.takeQuoted(at);
      let cellEnd = endOfCell(bytes, at, end);
      if (cellEnd > stampStart && cellEnd < stampEnd) cellEnd = endOfCell(bytes, stampEnd, end);
      if (this.statesLevel(at, cellEnd)) return false;
      if (firstQuoted < 0 && bytes[at] === QUOTE && at > stampEnd) firstQuoted = this.cellCount;
      cells[2 * this.cellCount] = at;
      cells[2 * this.cellCount++ + 1] = cellEnd;
      at = startOfCell(bytes, cellEnd, end);
    }
    // For an invalid request, a server writes `"-"`, `"<BADREQ>"` or the bytes that it received.
    if (firstQuoted < 0 || !this.layout.takesBadRequests) return false;
    this.cellCount = firstQuoted;
    return this.takeQuoted(cells[2 * firstQuoted]);
  }

  private statesLevel(start: number, end: number): boolean {
    const { levelWord: word } = this;
    return (
      word.read(this.bytes, start, end) !== Level.none &&
      (word.isMarked || !word.isEveryday || word.isLetter)
    );
  }

  private takeQuoted(at: number): boolean {
    this.requestStart = at;
    this.requestEnd = Math.min(this.end, this.passQuoted(at) + 1);
    return true;
  }

  /** The start of the cell `place` cells after the request (before, if negative), or else the line's end. */
  private startOfPlace(place: number): number {
    const { bytes, end } = this;
    if (place < 0)
      return this.cellCount + place < 0 ? end : this.cells[2 * (this.cellCount + place)];
    let at = startOfCell(bytes, this.requestEnd, end);
    while (--place > 0) at = startOfCell(bytes, endOfCell(bytes, at, end), end);
    return at;
  }

  /** The path extends to the protocol, since some servers do not escape the blanks in it. */
  private listRequest(): void {
    const { bytes, requestStart, requestEnd } = this;
    const method = requestStart + Number(bytes[requestStart] === QUOTE);
    const end = requestEnd - Number(bytes[requestEnd - 1] === QUOTE);
    const methodEnd = endOfWord(bytes, method, end);
    if (methodEnd >= end) return;
    let path = skipBlanks(bytes, methodEnd, end);
    if (bytes[path] === QUOTE) path++;
    let pathEnd = Math.max(path, end - LONGEST_PROTOCOL);
    while (pathEnd < end && bytes[pathEnd] !== SPACE) pathEnd++;
    if (pathEnd === end || !isProtocolAt(bytes, pathEnd + 1)) pathEnd = endOfWord(bytes, path, end);
    this.fields.addNamed('method', method, methodEnd);
    this.addQuoted('path', path, pathEnd);
  }

  private listColumns({ before, after }: AccessColumns): void {
    const { bytes, cells, cellCount, end } = this;
    for (let index = Math.min(before.length, cellCount); index > 0; index--) {
      const cell = 2 * (cellCount - index);
      this.addCell(before[index - 1], cells[cell], cells[cell + 1]);
    }
    const passed = Number(this.statusPlaces[this.fitting] === 1);
    let at = passed ? endOfCell(bytes, this.statusEnd, end) : this.requestEnd;
    for (let index = passed; index < after.length; index++) {
      const start = startOfCell(bytes, at, end);
      if (start === end) return;
      const name = after[index];
      if (bytes[start] === QUOTE && (name === 'referrer' || name === 'agent')) {
        at = this.passQuoted(start);
        this.addQuoted(name, start + 1, at++);
      } else this.addCell(name, start, (at = endOfCell(bytes, start, end)));
    }
  }

  private addCell(name: string, start: number, end: number): void {
    if (name === 'bytes') this.fields.addNamed(name, start, end);
    else if (name === 'duration') addDuration(this.workspace, start, end, this.end);
  }

  /** Whether the stamp is in brackets, after words that may be a client, an identity and a user. */
  private startsWithUser(): boolean {
    const { bytes, stampStart } = this;
    if (stampStart - this.start < 7 || bytes[stampStart - 1] !== OPEN_BRACKET) return false;
    if (bytes[this.stampEnd + 2] === QUOTE) return true;
    return bytes[this.wordBefore(this.wordBefore(stampStart - 1))] === DASH;
  }

  private wordBefore(at: number): number {
    const { bytes, start } = this;
    at = Math.max(start, at - 1);
    while (at > start && bytes[at - 1] !== SPACE) at--;
    return at;
  }

  /** The words are counted back from the stamp, since a virtual host's name may come first. */
  private listClient(): void {
    if (!this.hasUser) return this.listFirstAddress();
    const { bytes, start } = this;
    const userEnd = this.stampStart - 2;
    let user = this.wordBefore(userEnd + 1);
    // A user's name may have blanks, and then it reaches back to the dash that stands for the identity.
    for (let word = user; word > start + 2 && bytes[user] !== DASH; word = this.wordBefore(word)) {
      if (bytes[word - 2] !== DASH || bytes[word - 3] !== SPACE) continue;
      user = word;
      break;
    }
    const identity = this.wordBefore(user);
    let client = this.wordBefore(identity);
    // In a list of addresses, the first is the client and the others are proxies.
    while (client > start + 1 && bytes[client - 2] === COMMA) client = this.wordBefore(client);
    this.fields.addNamed('ip', client, find(bytes, COMMA, client, Math.max(start, identity - 1)));
    this.fields.addNamed('user', user, userEnd);
  }

  private listFirstAddress(): void {
    const { bytes, cells } = this;
    for (let cell = 0; cell < 2 * this.cellCount; cell += 2) {
      const end = endOfAddress(bytes, cells[cell], cells[cell + 1]);
      if (end >= 0) return this.fields.addNamed('ip', cells[cell], end);
    }
  }

  /** Returns the place of the closing quote, or the end of the line. */
  private passQuoted(at: number): number {
    const { bytes, end } = this;
    this.hasEscapes = false;
    for (at++; at < end && bytes[at] !== QUOTE; at++) {
      if (bytes[at] !== BACKSLASH) continue;
      this.hasEscapes = true;
      at++;
    }
    return Math.min(at, end);
  }

  private addQuoted(name: string, start: number, end: number): void {
    if (!this.hasEscapes) return this.fields.addNamed(name, start, end);
    const { scratch } = this.workspace;
    const first = scratch.top;
    for (const byte of unescaped(this.bytes.subarray(start, end))) scratch.addByte(byte);
    this.fields.addNamed(name, first, scratch.close());
  }
}
