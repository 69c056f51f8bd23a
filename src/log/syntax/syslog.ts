// Syslog: `Mar  1 14:05:30 host program[pid]: payload`, and the form of RFC 5424.
import { Level, LevelWord, priorityAt } from '../levels/levels';
import {
  CLOSE_BRACKET,
  COLON,
  DASH,
  GREATER,
  OPEN_BRACKET,
  OPEN_PARENTHESIS,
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
import type { StampPlace } from '../time/stamp-finder';
import { ISO_NOTATION } from '../time/stamp-shapes';
import { type EnvelopeLayout, EnvelopeParser } from './envelope/envelope-parser';
import type { PayloadSpan } from './envelope/stream';
import { anyPayload, detectMixedPayloads, payloadsOf } from './envelope/payload-vote';
import { shareOfLines } from './evidence';
import type { Layout, LineSample, Syntax } from './syntax';
import { skipClosing } from './text/header';

const LONGEST_TAG = 100;
const PROGRAM = keyOf('program');
const HOST = keyOf('host');
const PID = keyOf('pid');
const RFC_5424_FIELDS = ['host', 'program', 'pid', 'msgid'];
const RFC_5424_START = /^<\d{1,3}>1 /;
const RFC_5424_STAMP: StampPlace = { notation: ISO_NOTATION, token: 1, byteBefore: 0 };
const USUAL_STAMP: StampPlace = { notation: 'b-d_T' };
const LEAST_SHARE = 0.6;
const BYTE_ORDER_MARK = 0xbfbbef;
/** rsyslog's escape for a tab. */
const ESCAPED_TAB = Buffer.from('#011').readInt32LE();

/** Where the stamp is in a line that starts as RFC 5424 has it, with `<34>1 `, or else -1. */
function startOfRfc5424Stamp(bytes: Uint8Array, start: number): number {
  if (priorityAt(bytes, start) === Level.none) return -1;
  const version = find(bytes, GREATER, start, start + 5) + 1;
  return bytes[version] === 0x31 && bytes[version + 1] === SPACE ? version + 2 : -1;
}

class SyslogParser extends EnvelopeParser {
  private readonly memory = new DataView(this.bytes.buffer);
  private readonly word = new LevelWord();
  private isRead = false;
  private isRfc5424 = false;
  /** A device with no clock writes `-` for its stamp. */
  private hasStamp = true;

  unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean {
    const { bytes, fields, memory } = this;
    const finder = isRead ? this.finder : this.otherFinder;
    const rfc5424Stamp = startOfRfc5424Stamp(bytes, start);
    const isNil =
      rfc5424Stamp >= 0 && bytes[rfc5424Stamp] === DASH && bytes[rfc5424Stamp + 1] === SPACE;
    const isRfc5424 =
      isNil || (rfc5424Stamp >= 0 && finder.readAt(ISO_NOTATION, rfc5424Stamp, end));
    if (!isRfc5424 && !finder.findInLine(this.layout.stamps[0], start, end)) return false;
    this.isRead = isRead;
    if (isRead) {
      this.isRfc5424 = isRfc5424;
      this.hasStamp = !isNil;
    }
    into.senderStart = isNil ? rfc5424Stamp + 1 : finder.end;
    let at = isRfc5424
      ? this.listRfc5424(into.senderStart, end, into)
      : this.listRfc3164(into.senderStart, end, into);
    if (!isRfc5424 && this.layout.isStrict && (bytes[at - 2] !== COLON || at === into.senderEnd))
      return false;
    if (isRead && !isRfc5424 && finder.start > start) fields.addPairs(start, finder.start);
    if (at < end && (memory.getInt32(at, true) & 0xffffff) === BYTE_ORDER_MARK) at += 3;
    into.start = at;
    into.end = end;
    if (at + 4 <= end && memory.getInt32(at, true) === ESCAPED_TAB) this.unescapeTab(into, isRead);
    return true;
  }

  /**
   * Whether the line names a program. `INFO Shelf: started` does not, nor does a line with a level before its
   * stamp.
   */
  namesSender(): boolean {
    const { bytes, fields, finder, word } = this;
    if (this.isRfc5424) return true;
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

  get hasHost(): boolean {
    return this.isRfc5424 || this.fields.find(HOST) >= 0;
  }

  /** Whether the stamp is typical of syslog: with a priority, a month's name or a zone. */
  get hasUsualStamp(): boolean {
    return (
      this.ownLevel() !== Level.none ||
      this.layout.stamps[0].notation.includes('b') ||
      !Number.isNaN(this.finder.stamp.offset)
    );
  }

  /** Whether the line has a priority or a process ID, which ordinary text would lack. */
  get isNumbered(): boolean {
    return this.ownLevel() !== Level.none || this.fields.find(PID) >= 0;
  }

  /** Whether the host and program may just be the start of a sentence, as in `Order placed: 12`. */
  mayBeSentence(): boolean {
    return !this.hasUsualStamp && !this.isNumbered && /^[A-Z][a-z]+$/.test(this.fields.text(0));
  }

  protected ownStamp(): Stamp | undefined {
    return this.hasStamp ? this.finder.stamp : undefined;
  }

  protected override ownLevel(): number {
    return priorityAt(this.bytes, this.start);
  }

  private add(name: string, start: number, end: number): void {
    if (this.isRead) this.fields.addNamed(name, start, end);
  }

  private unescapeTab(payload: PayloadSpan, isRead: boolean): void {
    const { scratch } = this.workspace;
    const start = scratch.top;
    scratch.addByte(TAB);
    scratch.add(payload.start + 4, payload.end);
    payload.start = start;
    payload.end = scratch.close();
    if (!isRead) scratch.top = start;
  }

  /** Returns where the payload starts. A line may lack its program, or its host. */
  private listRfc3164(stampEnd: number, end: number, into: PayloadSpan): number {
    const { bytes } = this;
    into.senderEnd = stampEnd;
    if (bytes[stampEnd] !== SPACE) return skipClosing(bytes, stampEnd, end);
    const hostEnd = endOfWord(bytes, stampEnd + 1, end);
    const isTag = bytes[hostEnd - 1] === COLON && bytes[hostEnd - 2] !== COLON;
    // In a strict layout, `word:` alone is too weak a sign of a program, so it is read as the host.
    const hasHost =
      !isTag || (this.layout.isStrict === true && bytes[hostEnd - 2] !== CLOSE_BRACKET);
    if (hasHost) this.add('host', stampEnd + 1, hostEnd);
    const tag = (into.senderEnd = hasHost ? skipBlanks(bytes, hostEnd, end) : stampEnd + 1);
    const limit = Math.min(end, tag + LONGEST_TAG);
    let tagEnd = endOfWord(bytes, tag, limit);
    const bracket = find(bytes, OPEN_BRACKET, tag, tagEnd);
    if (bracket < tagEnd && isDigit(bytes[bracket + 1])) {
      this.add('program', tag, bracket);
      this.add('pid', bracket + 1, find(bytes, CLOSE_BRACKET, bracket, tagEnd));
      // Some add a second name, as in `launchd[1] (com.example.job): `.
      const colon =
        bytes[tagEnd - 1] === COLON || bytes[tagEnd + 1] !== OPEN_PARENTHESIS
          ? limit
          : find(bytes, COLON, tagEnd, limit);
      if (colon < limit) this.add('logger', tagEnd + 2, colon - 1);
      if (colon < limit) tagEnd = colon + 1;
    } else if (tagEnd > tag && bytes[tagEnd - 1] === COLON) this.add('program', tag, tagEnd - 1);
    else return tag;
    into.senderEnd = tagEnd;
    return Math.min(end, tagEnd + 1);
  }

  /** Lists the header of RFC 5424, `<34>1 STAMP host program pid id [data] `, and returns where it ends. */
  private listRfc5424(at: number, end: number, into: PayloadSpan): number {
    const { bytes } = this;
    for (const name of RFC_5424_FIELDS) {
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

/** The share of the entries with a syslog header, leaving out those that could be the start of a message. */
function shareOfHeaders(sample: LineSample, own: Layout): number {
  const seen = { withHost: 0, sentences: 0, withoutHost: 0, numbered: 0 };
  const count = sample.eachEntry(anyPayload(own), (parser: SyslogParser) => {
    if (!parser.namesSender()) return;
    if (parser.hasHost) {
      seen.withHost++;
      seen.sentences += Number(parser.mayBeSentence());
    } else if (parser.hasUsualStamp) {
      seen.withoutHost++;
      seen.numbered += Number(parser.isNumbered);
    }
  });
  // If over nine in ten headers could start a sentence, such as "Order placed:", the log is plain text.
  const withHost = seen.sentences <= 0.9 * seen.withHost ? seen.withHost : 0;
  const withoutHost = seen.numbered >= 0.1 * seen.withoutHost ? seen.withoutHost : 0;
  return (withHost + withoutHost) / Math.max(1, count);
}

export const syslog: Syntax<EnvelopeLayout> = {
  name: 'syslog',
  detect(sample, isForced) {
    const isRfc5424 = sample.shareOf(RFC_5424_START) >= LEAST_SHARE;
    const { stamps, doubt } = isRfc5424
      ? { stamps: [RFC_5424_STAMP], doubt: undefined }
      : sample.textStamps();
    if (stamps.length === 0 && !isForced) return undefined;
    const own = { syntax: 'syslog', stamps: [stamps[0] ?? USUAL_STAMP] };
    const share = shareOfHeaders(sample, own);
    const payloads = share >= LEAST_SHARE || isForced ? payloadsOf(sample, own) : [];
    const evidence = shareOfLines(
      share,
      isRfc5424 ? 'have the header of RFC 5424' : 'name a program after their timestamp',
    );
    if (payloads.length > 0)
      return { ...detectMixedPayloads(sample, own, payloads), doubt, evidence };
    return isForced ? { layout: anyPayload(own), evidence } : undefined;
  },
  fallback: anyPayload({ syntax: 'syslog', stamps: [USUAL_STAMP] }),
  parser: (layout, workspace) => new SyslogParser(layout, workspace),
};
