// The systemd journal as xpg writes it out: `STAMP host program[pid] err: payload`, a tab, and the other
// fields as pairs. Each later line of a message starts with LATER_LINE.
import { Level, levelOfNumber } from '../levels/levels';
import {
  CLOSE_BRACKET,
  COLON,
  DASH,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  TAB,
  closingQuote,
  endOfWord,
  find,
} from '../line/ascii';
import { ValueKind } from '../line/field-list';
import type { Stamp } from '../time/stamp';
import { ISO_NOTATION } from '../time/stamp-shapes';
import { type EnvelopeLayout, EnvelopeParser } from './envelope/envelope-parser';
import { anyPayload, detectMixedPayloads, payloadsOf } from './envelope/payload-vote';
import type { PayloadSpan } from './envelope/stream';
import { shareOfLines } from './evidence';
import { type Parser, type Syntax, BARE_LAYOUT } from './syntax';

/** The names of the priorities, indexed by their numbers. */
export const PRIORITIES: readonly string[] = 'emerg alert crit err warning notice info debug'.split(
  ' ',
);
export const LATER_LINE = '  | ';

const STAMP_LENGTH = '2026-03-01T14:05:30.123456+01:00'.length;
const ENTRY = /^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{6}[-+]\d\d:\d\d .*\t(unit=\S+ )?boot=[\da-f]{32}\b/s;
const LINES_FOR_FIRST_LOOK = 5;
const wordOf = (text: string): number => Buffer.from(text).readInt32LE();
const [MARK, UNIT, BOOT] = [LATER_LINE, 'unit', 'boot'].map(wordOf);
const KEY_LENGTH = 'unit='.length;
const LEVEL_BY_WORD = new Map(
  PRIORITIES.map((name, priority) => [wordOf(`${name}:`), levelOfNumber(priority)]),
);

class JournalParser extends EnvelopeParser {
  private readonly memory = new DataView(this.bytes.buffer);
  /** This parser holds a later line of a message, without its mark. */
  private readonly laterLine = this.workspace.parserFor(BARE_LAYOUT, this.workspace);
  private isLaterLine = false;
  private isRead = false;
  private priorityLevel: number = Level.none;

  override get payload(): Parser {
    return this.isLaterLine ? this.laterLine : this.innerPayload;
  }

  override read(start: number, end: number): boolean {
    const isStart = super.read(start, end);
    const text = start + LATER_LINE.length;
    this.isLaterLine = text <= end && this.memory.getInt32(start, true) === MARK;
    if (!this.isLaterLine) return isStart;
    this.laterLine.read(text, end);
    this.ownsLine = true;
    return false;
  }

  unwrap(start: number, end: number, into: PayloadSpan, isRead: boolean): boolean {
    const { bytes } = this;
    const stampEnd = start + STAMP_LENGTH;
    const finder = isRead ? this.finder : this.otherFinder;
    if (isRead) this.priorityLevel = Level.none;
    if (stampEnd >= end || bytes[stampEnd] !== SPACE) return false;
    if (!finder.readAt(ISO_NOTATION, start, stampEnd)) return false;
    this.isRead = isRead;
    into.senderStart = stampEnd + 1;
    let at = this.addValue('host', into.senderStart, endOfWord(bytes, into.senderStart, end), end);
    const tagEnd = endOfWord(bytes, ++at, end);
    const nameEnd = bytes[tagEnd - 1] === COLON ? tagEnd - 1 : tagEnd;
    at = this.addValue('program', at, find(bytes, OPEN_BRACKET, at, nameEnd), end);
    if (bytes[at] === OPEN_BRACKET)
      at = this.addValue('pid', at + 1, find(bytes, CLOSE_BRACKET, at, end), end) + 1;
    into.senderEnd = at;
    if (bytes[at] === SPACE) {
      if (isRead)
        this.priorityLevel = LEVEL_BY_WORD.get(this.memory.getInt32(at + 1, true)) ?? Level.none;
      at = this.addValue('priority', at + 1, find(bytes, COLON, at, end), end);
    }
    into.start = at + 2;
    if (bytes[at] !== COLON || into.start > end) return false;
    into.end = this.listPairs(into.start, end);
    return true;
  }

  /** The journal gives `info` to all that a service prints, so a level in the text overrides that. */
  override level(): number {
    const own = this.priorityLevel;
    if (own !== Level.info) return own || super.level();
    return this.isBare ? this.bare.level() || own : super.level();
  }

  protected ownStamp(): Stamp | undefined {
    return this.ownsLine && !this.isLaterLine ? this.finder.stamp : undefined;
  }

  protected override ownLevel(): number {
    return this.priorityLevel;
  }

  /** Returns where the value ends, which is `bareEnd` unless it is quoted. A dash is no value. */
  private addValue(name: string, start: number, bareEnd: number, end: number): number {
    const { bytes, fields, isRead } = this;
    if (bytes[start] === QUOTE) {
      const closing = closingQuote(bytes, start, end);
      if (isRead) fields.addNamed(name, start + 1, closing, ValueKind.escaped);
      return closing + 1;
    }
    if (isRead && (bareEnd > start + 1 || bytes[start] !== DASH))
      fields.addNamed(name, start, bareEnd);
    return bareEnd;
  }

  /**
   * Returns where the payload ends. `unit` and `boot` are added by name, so a payload's keys cannot hide
   * them.
   */
  private listPairs(payload: number, end: number): number {
    const { bytes, memory } = this;
    let tab = end - 1;
    while (tab >= payload && bytes[tab] !== TAB) tab--;
    let at = tab + 1;
    const first = tab >= payload && at + KEY_LENGTH < end ? memory.getInt32(at, true) : 0;
    if (first !== UNIT && first !== BOOT) return end;
    if (!this.isRead) return tab;
    if (first === UNIT)
      at = this.addValue('unit', at + KEY_LENGTH, endOfWord(bytes, at, end), end) + 1;
    if (at + KEY_LENGTH < end && memory.getInt32(at, true) === BOOT)
      at = this.addValue('boot', at + KEY_LENGTH, endOfWord(bytes, at, end), end);
    this.fields.addPairs(at, end);
    return tab;
  }
}

function isEntry(line: Buffer): boolean {
  return line[STAMP_LENGTH] === SPACE && line.includes(TAB) && ENTRY.test(line.toString('latin1'));
}

export const journal: Syntax<EnvelopeLayout> = {
  name: 'journal',
  detect(sample, isForced) {
    if (!isForced && !sample.lines.slice(0, LINES_FOR_FIRST_LOOK).some(isEntry)) return undefined;
    const unindented = sample.lines.filter((line) => line[0] !== SPACE);
    const share = unindented.filter(isEntry).length / Math.max(1, unindented.length);
    if (share < 0.5 && !isForced) return undefined;
    const own = { syntax: 'journal', stamps: [{ notation: ISO_NOTATION }] };
    const evidence = shareOfLines(share, 'are entries of the systemd journal');
    const payloads = payloadsOf(sample, own);
    return payloads.length > 0
      ? { ...detectMixedPayloads(sample, own, payloads), evidence }
      : { layout: anyPayload(own), evidence };
  },
  parser: (layout, workspace) => new JournalParser(layout, workspace),
};
