// JSON: an object on each line or over several, alone, in an array, or in an object around an array.
import { counted } from '../../system/numbers';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import {
  CLOSE_BRACE,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  byteSet,
  closingQuote,
  skipBlanks,
} from '../line/ascii';
import { shareOfLines } from './evidence';
import { USUAL_KEYS, isDataInText, isStampedText, voteOnKeys } from './keyed/key-vote';
import { type KeyedLayout, KeyedParser } from './keyed/keyed-parser';
import type { LineSample, Syntax } from './syntax';

export interface JsonLayout extends KeyedLayout {
  /** In a JSON document, the indent of the lines that open entries. Undefined for one object on each line. */
  readonly indent?: number;
  /** Nearly every line has blanks before its object, so an indented object is an entry too. */
  readonly isIndented?: boolean;
}

/** RFC 7464 puts this before each object. */
const RECORD_SEPARATOR = 0x1e;
const BEFORE_VALUE = byteSet('[,:');
const BETWEEN_ENTRIES = byteSet('[]}, \t');
const IN_DOCUMENT = byteSet('[]{}," \t');
/** A comment or a title may stand above a document. */
const MOST_LINES_ABOVE = 5;
const LEAST_SHARE = 0.34;
const OPENS_OBJECT = /^(\s*)[[\]},\s]*\{\s*("|$)/;
const SHARE_OF_INDENTED = 0.9;
const OBJECT_ON_LINE = /^\x1e?\{\s*"/;
const OPENS_ARRAY = /":\s*\[\s*\{?\s*$/;
const ENTRY_KEY = /^\s*"(msg|message|level|severity)"\s*:/i;

export class JsonParser<Own extends JsonLayout = JsonLayout> extends KeyedParser<Own> {
  private brace = 0;

  override countLines(): number {
    this.listFields();
    return this.linesJoined;
  }

  protected startsEntry(): boolean {
    this.linesJoined = 1;
    this.brace = this.braceIn(this.start, this.end);
    this.ownsLine = this.layout.indent !== undefined && IN_DOCUMENT[this.bytes[this.start]] === 1;
    return this.brace >= 0 || (this.layout.indent === undefined && this.startsIndented());
  }

  /** An object after blanks is an entry if it has an entry's keys, and is no value inside the object above. */
  private startsIndented(): boolean {
    const { bytes, end, layout } = this;
    const { neighbours } = this.workspace;
    const brace = skipBlanks(bytes, this.start, end);
    if (bytes[brace] !== OPEN_BRACE || brace === end || layout.isStrict) return false;
    if (neighbours.moveTo(-1) && BEFORE_VALUE[bytes[neighbours.end - 1]] === 1) return false;
    this.brace = brace;
    return !!layout.isIndented || this.looksLikeEntry() || (this.listFields() && !!this.stamp());
  }

  protected list(): boolean {
    const { bytes, fields, brace, firstField } = this;
    const end = bytes[this.end - 1] === COMMA ? this.end - 1 : this.end;
    if (brace < 0) return false;
    if (bytes[end - 1] === CLOSE_BRACE && fields.addJson(brace, end)) return true;
    fields.cutAt(firstField);
    const { scratch } = this.workspace;
    const start = scratch.top;
    if (this.join() && fields.addJson(start, scratch.close())) return true;
    // The keys before the damage may still give the entry its time and its level.
    this.linesJoined = 1;
    fields.cutAt(firstField);
    if (end === this.end) return fields.addJson(brace, end);
    // An object that breaks off after a comma is closed, so that it keeps its complete members.
    scratch.top = start;
    scratch.add(brace, end);
    scratch.addByte(CLOSE_BRACE);
    return fields.addJson(start, scratch.close());
  }

  /** Where a line opens an entry, or -1. */
  private braceIn(start: number, end: number): number {
    const { bytes } = this;
    const { indent } = this.layout;
    if (bytes[start] === RECORD_SEPARATOR) start++;
    if (indent === undefined) return bytes[start] === OPEN_BRACE && start < end ? start : -1;
    let at = skipBlanks(bytes, start, end);
    if (at - start !== indent && bytes[start] !== OPEN_BRACKET) return -1;
    while (at < end && BETWEEN_ENTRIES[bytes[at]] === 1) at++;
    return at < end && bytes[at] === OPEN_BRACE ? at : -1;
  }

  /** Puts the object's lines together, and returns whether it closes before the next entry opens. */
  private join(): boolean {
    const { bytes } = this;
    const { scratch, neighbours } = this.workspace;
    const limit = scratch.top + BLOCK_SIZE;
    let depth = 0;
    let start = this.brace;
    let { end } = this;
    for (; scratch.top + end - start < limit; this.linesJoined++) {
      const next = this.linesJoined > 1 ? this.braceIn(start, end) : -1;
      for (let at = start; at < (next < 0 ? end : next); at++) {
        if (bytes[at] === QUOTE) at = closingQuote(bytes, at, end);
        else if (bytes[at] === OPEN_BRACE) depth++;
        else if (bytes[at] === CLOSE_BRACE && --depth === 0) {
          scratch.add(start, at + 1);
          return this.layout.indent !== undefined || skipBlanks(bytes, at + 1, end) === end;
        }
      }
      scratch.add(start, end);
      scratch.addByte(SPACE);
      if (next >= 0 || !neighbours.moveTo(this.linesJoined)) return false;
      ({ start, end } = neighbours);
    }
    return false;
  }
}

/** The indent of the entries if the log is a JSON document, or undefined if it has one on each line. */
function indentOf(head: LineSample): number | undefined {
  const all = head.lines
    .map(
      (line) =>
        line.toString('latin1', 0, 200) + line.toString('latin1', Math.max(200, line.length - 20)),
    )
    .map((line) => line.replace(/^\x1e/, ''))
    .filter((line) => /\S/.test(line));
  const lines = all.slice(
    Math.max(
      0,
      all.slice(0, MOST_LINES_ABOVE).findIndex((line) => /^\s*[[{]/.test(line)),
    ),
  );
  const [first = '', second = ''] = lines;
  const [own, ...later] = lines.map((line) => OPENS_OBJECT.exec(line)?.[1].length ?? Infinity);
  // Another object around an array may follow the first.
  const inner = later
    .filter(
      (indent, at) => indent > own || !OPENS_ARRAY.test(first) || !OPENS_ARRAY.test(lines[at + 1]),
    )
    .reduce((least, indent) => Math.min(least, indent), Infinity);
  if (/^\s*\[/.test(first)) {
    const opens = own < Infinity || (/^\s*\[\s*$/.test(first) && OPENS_OBJECT.test(second));
    return opens ? (inner < Infinity ? inner : 0) : undefined;
  }
  if (own === Infinity || !(/^\s*\{\s*$/.test(first) || OPENS_ARRAY.test(first))) return undefined;
  const blanks = /^\s*/.exec(second)?.[0] ?? '';
  const members = lines.filter((line) => line.startsWith(`${blanks}"`));
  const arrays = [first, ...members].filter((line) => OPENS_ARRAY.test(line));
  const isWrapper =
    inner > own &&
    inner < Infinity &&
    arrays.length > 0 &&
    !members.some((line) => ENTRY_KEY.test(line));
  if (isWrapper) return inner;
  return /^\s*\{\s*$/.test(first) && /^\s*"/.test(second) ? own : undefined;
}

/** How many entries a layout finds, and how many of them are whole objects. */
function countWhole(sample: LineSample, layout: JsonLayout): { whole: number; count: number } {
  let whole = 0;
  const count = sample.eachEntry(layout, (parser) => (whole += Number(parser.listFields())));
  return { whole, count };
}

export const json: Syntax<JsonLayout> = {
  name: 'json',
  detect(sample, isForced) {
    const indent = sample.head.lines.length > 0 ? indentOf(sample.head) : undefined;
    if (indent !== undefined) {
      const found = voteOnKeys(sample.head, { syntax: 'json', indent, isJson: true });
      const { whole, count } = countWhole(sample.head, found.layout);
      // JSON must fill the log, since any other kind of log may start with a block of settings.
      const fillsLog = isForced || sample.shareOf(/^[[\]{},"]/, true) >= LEAST_SHARE;
      const evidence = `The log starts as a JSON document, with ${counted(whole, 'whole object', 'whole objects')} in its first ${counted(sample.head.lines.length, 'line', 'lines')}.`;
      if (2 * whole >= Math.max(1, count) && fillsLog) return { ...found, evidence };
    }
    const [unindented, trimmed] = [false, true].map((isTrimmed) =>
      sample.shareOf(OBJECT_ON_LINE, isTrimmed),
    );
    const share = trimmed >= SHARE_OF_INDENTED ? trimmed : unindented;
    const isIndented = unindented < LEAST_SHARE && trimmed >= SHARE_OF_INDENTED;
    if (share < LEAST_SHARE && !isForced) return undefined;
    const evidence = shareOfLines(share, 'are JSON objects');
    const found = { ...voteOnKeys(sample, { syntax: 'json', isJson: true, isIndented }), evidence };
    if (isForced) return found;
    if (isDataInText(sample, found.layout, OBJECT_ON_LINE)) return undefined;
    if (found.layout.stamps.length > 0) return found;
    const { whole, count } = countWhole(sample, found.layout);
    return whole >= count / 2 || !isStampedText(sample, found.layout) ? found : undefined;
  },
  fallback: { syntax: 'json', ...USUAL_KEYS, stamps: [], otherStamps: USUAL_KEYS.stamps },
  parser: (layout, workspace) => new JsonParser(layout, workspace),
};
