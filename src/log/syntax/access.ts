// A web server's access log: `ip ident user [STAMP] "method path protocol" status bytes "referrer" "agent"`.
import { isUtf8 } from 'node:buffer';
import { Level, levelOfStatus } from '../levels/levels';
import {
  BACKSLASH,
  CLOSE_BRACKET,
  DASH,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  endOfWord,
  isDigit,
} from '../line/ascii';
import { keyOf } from '../line/field-list';
import { type RequestKeys, type Syntax, NOT_YET } from './syntax';
import { type TextLayout, MISFIT, TextParser } from './text/text-parser';

const STATUS = keyOf('status');
const ESCAPE = /\\(?:x([\da-fA-F]{2})|(["\\bnrtv]))/g;
const CONTROLS: Readonly<Record<string, string>> = { b: '\b', n: '\n', r: '\r', t: '\t', v: '\v' };

/** Undoes the escapes of Apache and nginx. Bytes that would make no text stay as they were written. */
function unescaped(written: Buffer): Buffer {
  const text = written
    .toString('latin1')
    .replace(ESCAPE, (_, code: string | undefined, sign: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (CONTROLS[sign] ?? sign),
    );
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes : written;
}

class AccessParser extends TextParser {
  override readonly requestKeys: RequestKeys = {
    method: keyOf('method'),
    path: keyOf('path'),
    status: STATUS,
  };
  /** The quoted string that was passed last has a backslash. */
  private hasEscapes = false;
  /** The fields after the status are most of a line, so they are listed only when asked for. */
  private statusEnd: number = NOT_YET;

  /** Whether the line has a request and a status in their places. A `status=` elsewhere is not one. */
  get isRequest(): boolean {
    this.body();
    return this.statusEnd !== NOT_YET;
  }

  override read(start: number, end: number): boolean {
    this.statusEnd = NOT_YET;
    return super.read(start, end) && (!this.layout.isStrict || this.isRequest);
  }

  override level(): number {
    return this.isRequest ? levelOfStatus(this.fields, STATUS) : Level.none;
  }

  override listFields(): boolean {
    if (this.isRequest && !this.isListed) this.listAfterStatus();
    return super.listFields();
  }

  protected override listNamed(): number {
    const { bytes, start, end, stampStart, stampEnd } = this;
    const request = stampEnd + 2;
    if (bytes[stampEnd] !== CLOSE_BRACKET || bytes[request] !== QUOTE || stampStart - start < 7)
      return MISFIT;
    const requestEnd = this.passQuoted(request);
    const status = requestEnd + 2;
    if (status + 3 > end || !isDigit(bytes[status]) || !isDigit(bytes[status + 2])) return MISFIT;

    this.listClient();
    const methodEnd = endOfWord(bytes, request + 1, requestEnd);
    if (methodEnd < requestEnd) {
      this.fields.addNamed('method', request + 1, methodEnd);
      this.addQuoted('path', methodEnd + 1, endOfWord(bytes, methodEnd + 1, requestEnd));
    }
    this.fields.addNamed('status', status, (this.statusEnd = status + 3));
    return request;
  }

  private listAfterStatus(): void {
    const { bytes, end } = this;
    const size = this.statusEnd + 1;
    let at = endOfWord(bytes, Math.min(end, size), end);
    if (at > size) this.fields.addNamed('bytes', size, at);
    for (let quoted = 0; quoted < 2 && at + 1 < end && bytes[at + 1] === QUOTE; quoted++) {
      const closing = this.passQuoted(at + 1);
      this.addQuoted(quoted === 0 ? 'referrer' : 'agent', at + 2, closing);
      at = closing + 1;
    }
  }

  /** The words are counted back from the stamp, since a virtual host's name may come first. */
  private listClient(): void {
    const { bytes, start } = this;
    const wordBefore = (at: number): number => {
      at = Math.max(start, at - 1);
      while (at > start && bytes[at - 1] !== SPACE) at--;
      return at;
    };
    const userEnd = this.stampStart - 2;
    let user = wordBefore(userEnd + 1);
    // A user's name may have blanks, and then it reaches back to the dash that stands for the identity.
    for (let word = user; word > start + 2 && bytes[user] !== DASH; word = wordBefore(word)) {
      if (bytes[word - 2] !== DASH || bytes[word - 3] !== SPACE) continue;
      user = word;
      break;
    }
    const identity = wordBefore(user);
    this.fields.addNamed('ip', wordBefore(identity), Math.max(start, identity - 1));
    this.fields.addNamed('user', user, userEnd);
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

export const access: Syntax<TextLayout> = {
  name: 'access',
  detect(poll) {
    const { stamps, doubt } = poll.textStamps();
    const layout = { syntax: 'access', stamps: stamps.slice(0, 1) };
    let fitting = 0;
    const count = poll.eachEntry(layout, (parser: AccessParser) => {
      fitting += Number(parser.isRequest);
    });
    return stamps.length > 0 && fitting >= count * 0.6 ? { layout, doubt } : undefined;
  },
  fallback: { syntax: 'access', stamps: [{ notation: 'd-b-Y_T', token: 3, lead: OPEN_BRACKET }] },
  parser: (layout, workspace) => new AccessParser(layout, workspace),
};
