// Entries with one `KEY=value` on each line. Either an empty line ends each entry, as in
// `journalctl -o export`, or the pairs are indented under a stamp, as in `journalctl -o verbose`.
import { counted } from '../../system/numbers';
import { LF } from '../../text/core/bytes';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import { EQUALS, QUOTE, byteSet, find, isBlank, isDigit, skipBlanks } from '../line/ascii';
import { KEY_BYTES, ValueKind } from '../line/field-list';
import { Tally } from '../line/tally';
import { voteOnKeys } from './keyed/key-vote';
import { type KeyedLayout, KeyedParser } from './keyed/keyed-parser';
import type { LineSample, Syntax } from './syntax';

interface StanzaLayout extends KeyedLayout {
  /** The number of blanks before each pair. If above 0, a line with a stamp stands above the pairs. */
  readonly indent: number;
}

const PAIR = /^(\s*)[A-Za-z_@][\w.@-]*=/;
const CAPITAL_KEY_BYTES = byteSet('ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_');
/** The journal exports a value of several lines under its key, after a length of this many bytes. */
const LENGTH_BYTES = 8;
/**
 * The share of the first lines that must be in entries, and of the entries that must pass `isPlausibleEntry`.
 */
const LEAST_SHARE = 0.8;
const LINES_FOR_INDENT = 30;

class StanzaParser extends KeyedParser<StanzaLayout> {
  /** Where the last field's multi-line value starts in the scratch, or -1. */
  private joinedStart = -1;

  override countLines(): number {
    this.listFields();
    return this.linesJoined;
  }

  protected startsEntry(): boolean {
    const { bytes, start, end, layout } = this;
    const { neighbours } = this.workspace;
    this.linesJoined = 1;
    this.ownsLine = layout.indent === 0 || isBlank(bytes[start]);
    if (layout.indent > 0) return !this.ownsLine && this.isStampLine();
    const isFirst =
      (!neighbours.moveTo(-1) || neighbours.start === neighbours.end) &&
      this.equalsIn(start, end, KEY_BYTES) >= 0;
    return isFirst && (layout.stamps.length === 0 || this.stamp() !== undefined);
  }

  protected list(): boolean {
    this.joinedStart = -1;
    if (this.layout.indent === 0) this.listUpToEmptyLine();
    else this.listIndented();
    this.closeValue();
    return true;
  }

  /** Before the vote on stamps, any line that is not empty counts as a stamp line. */
  private isStampLine(): boolean {
    const { start, end } = this;
    const { stamps } = this.layout;
    for (const { notation } of stamps) if (this.finder.readAt(notation, start, end)) return true;
    return stamps.length === 0 && start < end;
  }

  /** A line that is indented further continues the value above it, and is aligned with its start. */
  private listIndented(): void {
    const { bytes, fields } = this;
    const { neighbours } = this.workspace;
    const { indent } = this.layout;
    fields.addNamed('time', this.start, this.end);
    for (let size = 0, margin = 0; size < BLOCK_SIZE && neighbours.moveTo(this.linesJoined);) {
      const { start, end } = neighbours;
      const text = skipBlanks(bytes, start, end);
      if (text === start) return;
      const equals = text - start === indent ? this.equalsIn(text, end, KEY_BYTES) : -1;
      if (equals >= 0) {
        this.addPair(text, equals, end);
        margin = equals + 1 - start;
      } else if (margin > 0) this.addLine(Math.min(text, start + margin), end);
      size += end + 1 - start;
      this.linesJoined++;
    }
  }

  /**
   * The length before a binary value is ignored, since the text has lost its colours and carriage returns.
   * Such a value runs up to the next key in capitals, and may hold empty lines.
   */
  private listUpToEmptyLine(): void {
    const { neighbours } = this.workspace;
    let isBinary = false;
    let step = 0;
    for (let size = 0; size < BLOCK_SIZE && neighbours.moveTo(step); step++) {
      const { start, end } = neighbours;
      size += end + 1 - start;
      if (start === end && !(isBinary && this.goesOnAfter(step))) break;
      const equals = this.equalsIn(start, end, isBinary ? CAPITAL_KEY_BYTES : KEY_BYTES);
      const lengthLines = equals < 0 ? this.addBinary(step, start, end) : 0;
      if (equals >= 0) this.addPair(start, equals, end);
      else if (lengthLines === 0 && step > 0) this.addLine(start, end);
      isBinary = lengthLines > 0 || (isBinary && equals < 0);
      step += lengthLines;
    }
    this.linesJoined = Math.max(1, step);
  }

  /**
   * Whether an entry goes on after an empty line. The next entry would start with the same key as this one.
   */
  private goesOnAfter(step: number): boolean {
    const { bytes } = this;
    const { neighbours } = this.workspace;
    if (!neighbours.moveTo(step + 1)) return false;
    const { start, end } = neighbours;
    const equals = this.equalsIn(start, end, KEY_BYTES);
    return (
      equals < 0 ||
      bytes.compare(bytes, this.start, this.start + equals + 1 - start, start, equals + 1) !== 0
    );
  }

  /**
   * Adds a binary field, whose key fills a line. Returns how many lines its length took, or 0 if it has
   * none.
   */
  private addBinary(step: number, keyStart: number, keyEnd: number): number {
    const { bytes, fields } = this;
    const { neighbours } = this.workspace;
    if (keyStart === keyEnd || this.endOfKey(keyStart, keyEnd, CAPITAL_KEY_BYTES) < keyEnd)
      return 0;
    // The length's two lowest bytes may be line ends, and its highest are NULs.
    for (let lines = 1; lines <= 3 && neighbours.moveTo(step + lines); lines++) {
      const { start, end } = neighbours;
      let at = Math.min(end, start + 2 * LENGTH_BYTES);
      while (at > start && bytes[at - 1] !== 0) at--;
      if (at === start && end - start > 3) break;
      if (at === start) continue;
      this.closeValue();
      fields.add(keyStart, keyEnd, at, end, ValueKind.plain);
      return lines;
    }
    return 0;
  }

  private addPair(start: number, equals: number, end: number): void {
    this.closeValue();
    this.fields.add(start, equals, equals + 1, end, ValueKind.plain);
  }

  /** Adds a line to the value of the last field. */
  private addLine(start: number, end: number): void {
    const { fields } = this;
    const { scratch } = this.workspace;
    if (this.joinedStart < 0) {
      this.joinedStart = scratch.top;
      this.addDoubled(fields.valueStart(fields.count - 1), fields.valueEnd(fields.count - 1));
    }
    scratch.addByte(LF);
    this.addDoubled(start, end);
  }

  private addDoubled(start: number, end: number): void {
    const { scratch } = this.workspace;
    while (start < end) {
      const quote = find(this.bytes, QUOTE, start, end);
      scratch.add(start, Math.min(end, quote + 1));
      if (quote < end) scratch.addByte(QUOTE);
      start = quote + 1;
    }
  }

  private closeValue(): void {
    const { fields, joinedStart } = this;
    if (joinedStart < 0) return;
    fields.setValue(
      fields.count - 1,
      joinedStart,
      this.workspace.scratch.close(),
      ValueKind.doubled,
    );
    this.joinedStart = -1;
  }

  private endOfKey(at: number, end: number, keyBytes: Uint8Array): number {
    while (at < end && keyBytes[this.bytes[at]] === 1) at++;
    return at;
  }

  /** Where the key that starts a line has its equals sign, or -1. */
  private equalsIn(start: number, end: number, keyBytes: Uint8Array): number {
    const { bytes } = this;
    const at = this.endOfKey(start, end, keyBytes);
    return at > start && at < end && bytes[at] === EQUALS && !isDigit(bytes[start]) ? at : -1;
  }
}

/** Whether an entry has several keys, a message, and a time that has its line to itself, or else a level. */
function isPlausibleEntry(parser: StanzaParser): boolean {
  const { fields, bytes, layout } = parser;
  if (parser.findMessage() < 0) return false;
  const keys = new Set(Array.from({ length: fields.count }, (_, index) => fields.name(index)));
  const stamp = parser.stamp();
  if (keys.size < Math.max(2, LEAST_SHARE * fields.count)) return false;
  if (!stamp) return layout.indent === 0 && parser.level() > 0;
  return !/\S\s+\S/.test(bytes.toString('latin1', stamp.to, bytes.indexOf(LF, stamp.to)));
}

/** The indent that most pairs in the first lines have, if there are any. */
function indentOfPairs({ lines }: LineSample): number | undefined {
  const indents = lines
    .slice(0, LINES_FOR_INDENT)
    .flatMap((line) => PAIR.exec(line.toString('latin1', 0, 80))?.[1].length ?? []);
  return new Tally(indents).ranked().at(0);
}

export const stanzas: Syntax<StanzaLayout> = {
  name: 'stanzas',
  detect({ head }, isForced) {
    const indent = indentOfPairs(head);
    if (indent === undefined) return undefined;
    const found = voteOnKeys(head, { syntax: 'stanzas', indent });
    let plausible = 0;
    let lines = 0;
    const entries = head.eachEntry(found.layout, (parser: StanzaParser) => {
      plausible += Number(isPlausibleEntry(parser));
      lines += parser.countLines();
    });
    // The sample may cut off its last entry, so that one need not be plausible.
    const fits =
      plausible >= Math.max(1, LEAST_SHARE * (entries - 1)) &&
      lines >= LEAST_SHARE * head.lines.filter((line) => line.length > 0).length;
    const evidence = `The first ${counted(head.lines.length, 'line', 'lines')} hold ${counted(entries, 'stanza', 'stanzas')} with one KEY=value on each line.`;
    return fits || isForced ? { ...found, evidence } : undefined;
  },
  parser: (layout, workspace) => new StanzaParser(layout, workspace),
};
