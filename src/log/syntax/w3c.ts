// The W3C extended format, as IIS and CloudFront write it: values in the order of a `#Fields:` line.
import { levelOfStatus } from '../levels/levels';
import { QUOTE, closingQuote, endOfWord, skipBlanks } from '../line/ascii';
import { keyOf } from '../line/field-list';
import type { Syntax } from './syntax';
import { type TextLayout, TextParser } from './text/text-parser';

interface W3cLayout extends TextLayout {
  readonly names: readonly string[];
}

const STATUS = keyOf('sc-status');

class W3cParser extends TextParser<W3cLayout> {
  override level(): number {
    this.body();
    return levelOfStatus(this.fields, STATUS);
  }

  protected override listNamed(): number {
    const { bytes, start, end, stampEnd } = this;
    const { names } = this.layout;
    let at = start;
    for (let index = 0; index < names.length && at < end; index++) {
      const isQuoted = bytes[at] === QUOTE;
      const valueEnd = isQuoted ? closingQuote(bytes, at, end) : endOfWord(bytes, at, end);
      this.fields.addNamed(names[index], isQuoted ? at + 1 : at, valueEnd);
      at = skipBlanks(bytes, isQuoted ? valueEnd + 1 : valueEnd, end);
    }
    return skipBlanks(bytes, stampEnd, end);
  }
}

export const w3c: Syntax<W3cLayout> = {
  name: 'w3c',
  detect(poll) {
    const { stamps, doubt } = poll.textStamps();
    const directive = poll.lines.find((line) => line.toString('latin1', 0, 8) === '#Fields:');
    if (!directive || stamps.length === 0) return undefined;
    const names = directive.toString('utf8', 8).trim().split(/\s+/);
    return { layout: { syntax: 'w3c', stamps, names }, doubt };
  },
  parser: (layout, workspace) => new W3cParser(layout, workspace),
};
