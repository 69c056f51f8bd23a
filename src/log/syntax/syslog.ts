// Syslog: `Mar  1 14:05:30 host program[pid]: payload`, and the form of RFC 5424.
import { Level, LevelWord, priorityAt } from '../levels/levels';
import {
  CLOSE_BRACKET,
  COLON,
  DASH,
  LESS,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  TAB,
  closingQuote,
  endOfWord,
  find,
  isDigit,
  skipBlanks,
} from '../line/ascii';
import { keyOf } from '../line/field-list';
import { endOfToken, startOfToken } from '../line/tokens';
import type { Stamp } from '../time/stamp';
import { type EnvelopeLayout, EnvelopeParser } from './envelope/envelope-parser';
import type { Wrapped } from './envelope/stream';
import { anyPayload, aroundMany, payloadsOf } from './envelope/payload-vote';
import type { Syntax } from './syntax';
import { skipClosing } from './text/header';

const LONGEST_TAG = 100;
const PROGRAM = keyOf('program');
const PID = keyOf('pid');
const MODERN_FIELDS = ['host', 'program', 'pid', 'msgid'];
const BYTE_ORDER_MARK = 0xbfbbef;
/** rsyslog writes a tab in this way. */
const SPELT_TAB = Buffer.from('#011').readInt32LE();

class SyslogParser extends EnvelopeParser {
  private readonly memory = new DataView(this.bytes.buffer);
  private readonly word = new LevelWord();
  private isRead = false;

  unwrap(start: number, end: number, into: Wrapped, isRead: boolean): boolean {
    const { bytes, fields, memory } = this;
    const finder = isRead ? this.finder : this.otherFinder;
    if (!finder.findInLine(this.layout.stamps[0], start, end)) return false;
    this.isRead = isRead;
    into.senderStart = finder.end;
    const isModern =
      bytes[start] === LESS &&
      bytes[finder.start - 1] === SPACE &&
      bytes[finder.start - 2] === 0x31;
    let at = isModern
      ? this.listModern(finder.end, end, into)
      : this.listTraditional(finder.end, end, into);
    if (this.layout.isStrict && (bytes[at - 2] !== COLON || at === into.senderEnd)) return false;
    if (isRead && finder.start > start) fields.addPairs(start, finder.start);
    if (at < end && (memory.getInt32(at, true) & 0xffffff) === BYTE_ORDER_MARK) at += 3;
    into.start = at;
    into.end = end;
    if (at + 4 <= end && memory.getInt32(at, true) === SPELT_TAB) this.unspellTab(into, isRead);
    return true;
  }

  /** Whether the line has a host and a program. `INFO Shelf: started` has not, nor has a line with a level before its stamp. */
  namesSender(): boolean {
    const { bytes, fields, finder, word } = this;
    const program = fields.find(PROGRAM);
    if (program < 0 || !/^(?!\d+$)\w[\w.:@/-]*$/.test(fields.text(0))) return false;
    const isLevel = (start: number, end: number): boolean =>
      word.read(bytes, start, end) !== Level.none;
    for (let at = this.start; at < finder.start;) {
      const end = endOfToken(bytes, at, finder.start);
      if (isLevel(at, end)) return false;
      at = startOfToken(bytes, end, finder.start);
    }
    return ![0, program].some((each) => isLevel(fields.valueStart(each), fields.valueEnd(each)));
  }

  /** `Order placed: 12` has the look of a host and a program, but starts as a sentence does and has no other sign of syslog. */
  mayBeSentence(): boolean {
    return (
      /^[A-Z][a-z]+$/.test(this.fields.text(0)) &&
      !this.layout.stamps[0].notation.includes('b') &&
      Number.isNaN(this.ownStamp().offset) &&
      this.ownLevel() === Level.none &&
      this.fields.find(PID) < 0
    );
  }

  protected ownStamp(): Stamp {
    return this.finder.stamp;
  }

  protected override ownLevel(): number {
    return priorityAt(this.bytes, this.start);
  }

  private add(name: string, start: number, end: number): void {
    if (this.isRead) this.fields.addNamed(name, start, end);
  }

  private unspellTab(payload: Wrapped, isRead: boolean): void {
    const { scratch } = this.workspace;
    const start = scratch.top;
    scratch.addByte(TAB);
    scratch.add(payload.start + 4, payload.end);
    payload.start = start;
    payload.end = scratch.close();
    if (!isRead) scratch.top = start;
  }

  /** Returns where the payload starts. A line with no program still has its host. */
  private listTraditional(stampEnd: number, end: number, into: Wrapped): number {
    const { bytes } = this;
    into.senderEnd = stampEnd;
    if (bytes[stampEnd] !== SPACE) return skipClosing(bytes, stampEnd, end);
    const hostEnd = endOfWord(bytes, stampEnd + 1, end);
    this.add('host', stampEnd + 1, hostEnd);
    const tag = (into.senderEnd = skipBlanks(bytes, hostEnd, end));
    const limit = Math.min(end, tag + LONGEST_TAG);
    let tagEnd = endOfWord(bytes, tag, limit);
    const bracket = find(bytes, OPEN_BRACKET, tag, tagEnd);
    if (bracket < tagEnd && isDigit(bytes[bracket + 1])) {
      this.add('program', tag, bracket);
      this.add('pid', bracket + 1, find(bytes, CLOSE_BRACKET, bracket, tagEnd));
      // Some add a second name, as in `launchd[1] (com.example.job): `.
      const colon =
        bytes[tagEnd - 1] === COLON || bytes[tagEnd + 1] !== 0x28
          ? limit
          : find(bytes, COLON, tagEnd, limit);
      if (colon < limit) this.add('logger', tagEnd + 2, colon - 1);
      if (colon < limit) tagEnd = colon + 1;
    } else if (tagEnd > tag && bytes[tagEnd - 1] === COLON) this.add('program', tag, tagEnd - 1);
    else return tag;
    into.senderEnd = tagEnd;
    return Math.min(end, tagEnd + 1);
  }

  /** This is RFC 5424: `<34>1 STAMP host program pid id [data] payload`. */
  private listModern(at: number, end: number, into: Wrapped): number {
    const { bytes } = this;
    for (const name of MODERN_FIELDS) {
      const start = skipBlanks(bytes, at, end);
      at = endOfWord(bytes, start, end);
      if (at - start > 1 || bytes[start] !== DASH) this.add(name, start, at);
    }
    into.senderEnd = at;
    const data = (at = skipBlanks(bytes, at, end));
    if (bytes[at] === DASH) at++;
    for (; at < end && bytes[at] === OPEN_BRACKET; at++)
      for (; at < end && bytes[at] !== CLOSE_BRACKET; at++)
        if (bytes[at] === QUOTE) at = closingQuote(bytes, at, end);
    if (this.isRead) this.fields.addPairs(data, Math.min(at, end));
    return Math.min(end, at + Number(bytes[at] === SPACE));
  }
}

export const syslog: Syntax<EnvelopeLayout> = {
  name: 'syslog',
  detect(poll) {
    const { stamps, doubt } = poll.textStamps();
    if (stamps.length === 0) return undefined;
    const own = { syntax: 'syslog', stamps: stamps.slice(0, 1) };
    let fitting = 0;
    let sentences = 0;
    const count = poll.eachEntry(anyPayload(own), (parser: SyslogParser) => {
      if (!parser.namesSender()) return;
      fitting++;
      sentences += Number(parser.mayBeSentence());
    });
    const isSyslog = fitting >= count * 0.6 && sentences <= fitting * 0.9;
    const payloads = isSyslog ? payloadsOf(poll, own) : [];
    return payloads.length > 0 ? { ...aroundMany(poll, own, payloads), doubt } : undefined;
  },
  fallback: anyPayload({ syntax: 'syslog', stamps: [{ notation: 'b-d_T' }] }),
  parser: (layout, workspace) => new SyslogParser(layout, workspace),
};
