// The W3C extended format, as IIS and CloudFront write it: values in the order of a `#Fields:` line.
import { counted } from '../../system/numbers';
import { HOUR } from '../time/civil-time';
import { Stamp } from '../time/stamp';
import { ISO_NOTATION } from '../time/stamp-shapes';
import { levelOfStatus } from '../levels/levels';
import { QUOTE, closingQuote, endOfWord, find, isBlank, skipBlanks } from '../line/ascii';
import { ValueKind, keyOf } from '../line/field-list';
import type { RequestKeys, Syntax } from './syntax';
import { type TextLayout, TextParser } from './text/text-parser';

interface W3cLayout extends TextLayout {
  readonly names: readonly string[];
  /** The field lists that were sampled. A row that does not fit `names` uses the one of its own length. */
  readonly known: readonly (readonly string[])[];
}

const MARK = '#';
const FIELDS = /^#Fields:(.*)/;
const DATE = /^#(?:Start-)?Date: *(.*)/;
const LOCAL_TIME = /^#Time Format: *Local/i;
/** The anchor is this long after `#Date`, so a bare clock falls from 1 hour before that to 23 after. */
const AFTER_DATE = 11 * HOUR;
const STATUS = keyOf('sc-status');

/** Where the string that opens at `at` closes, or `end`. A quote inside it is doubled. */
function endOfString(bytes: Uint8Array, at: number, end: number): number {
  for (at = find(bytes, QUOTE, at + 1, end); at + 1 < end && !isBlank(bytes[at + 1]);)
    at = find(bytes, QUOTE, at + 2, end);
  return Math.min(at, end);
}

class W3cParser extends TextParser<W3cLayout> {
  override readonly requestKeys: RequestKeys = {
    method: keyOf('cs-method'),
    path: keyOf('cs-uri-stem'),
    status: STATUS,
  };

  override read(start: number, end: number): boolean {
    this.ownsLine = this.bytes[start] === MARK.charCodeAt(0);
    return super.read(start, end) && !this.ownsLine;
  }

  override level(): number {
    this.body();
    return levelOfStatus(this.fields, STATUS);
  }

  protected override listNamed(): number {
    const { fields, layout } = this;
    const first = fields.count;
    const count = this.listAs(layout.names, first);
    // Against the specification, some servers put a backslash before a quote.
    if (
      count !== layout.names.length &&
      this.listAs(layout.names, first, true) !== layout.names.length
    )
      this.listAs(layout.known.find(({ length }) => length === count) ?? layout.names, first);
    return skipBlanks(this.bytes, this.stampEnd, this.end);
  }

  /** Returns how many values the row has. */
  private listAs(names: readonly string[], first: number, hasBackslashes: boolean = false): number {
    const { bytes, end } = this;
    const closing = hasBackslashes ? closingQuote : endOfString;
    this.fields.cutAt(first);
    let index = 0;
    for (let at = this.start; at < end; index++) {
      const isQuoted = bytes[at] === QUOTE;
      const valueEnd = isQuoted ? closing(bytes, at, end) : endOfWord(bytes, at, end);
      const isDoubled =
        isQuoted && !hasBackslashes && find(bytes, QUOTE, at + 1, valueEnd) < valueEnd;
      if (index < names.length)
        this.fields.addNamed(
          names[index],
          isQuoted ? at + 1 : at,
          valueEnd,
          isDoubled ? ValueKind.doubled : ValueKind.plain,
        );
      at = skipBlanks(bytes, isQuoted ? valueEnd + 1 : valueEnd, end);
    }
    return index;
  }
}

function namesIn(list: string): string[] {
  return list.trim().split(/\s+/);
}

/** Applies a `#Fields:` list. `date` and `time` place the stamp; without them the voted place stays. */
function withNames(layout: Omit<W3cLayout, 'names'>, list: string): W3cLayout {
  const names = namesIn(list);
  const token = names.indexOf('time');
  const hasDate = names[token - 1] === 'date';
  const place = {
    notation: hasDate ? ISO_NOTATION : 'T',
    token: token - Number(hasDate),
    byteBefore: 0,
  };
  const isVoted =
    token < 0 ||
    layout.stamps.some((each) => each.token === place.token && (each.notation === 'T') !== hasDate);
  return { ...layout, names, stamps: isVoted ? layout.stamps : [place] };
}

function wallIn(text: string): number | undefined {
  const stamp = new Stamp();
  const bytes = Buffer.from(text);
  const isRead = [ISO_NOTATION, 'd-b-Y_T'].some(
    (notation) => stamp.read(notation, bytes, 0, bytes.length) >= 0,
  );
  return isRead ? stamp.midnight + stamp.clock + AFTER_DATE : undefined;
}

export const w3c: Syntax<W3cLayout> = {
  name: 'w3c',
  detect(sample, isForced) {
    const lines = [...sample.head.lines, ...sample.lines].filter(
      (line) => line[0] === MARK.charCodeAt(0),
    );
    const lists = [...new Set(lines.flatMap((line) => FIELDS.exec(line.toString())?.[1] || []))];
    if (lists.length === 0) return undefined;
    const { stamps, doubt } = sample
      .withLines(sample.lines.filter((line) => !lines.includes(line)))
      .textStamps();
    const usualZone = lines.some((line) => LOCAL_TIME.test(line.toString())) ? undefined : 'UTC';
    const layout = withNames(
      { syntax: 'w3c', stamps, usualZone, known: lists.map(namesIn) },
      lists[0],
    );
    const evidence = `A #Fields line names ${counted(layout.names.length, 'column', 'columns')}.`;
    return layout.stamps.length > 0 || isForced ? { layout, doubt, evidence } : undefined;
  },
  directives: {
    mark: MARK,
    read(line, layout) {
      const list = FIELDS.exec(line)?.[1];
      return list
        ? { layout: withNames(layout, list) }
        : { wall: wallIn(DATE.exec(line)?.[1] ?? '') };
    },
  },
  parser: (layout, workspace) => new W3cParser(layout, workspace),
};
