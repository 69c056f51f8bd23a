// Pairs of a key and a value: `time=2026-03-01T14:05:30Z level=warn msg="disk nearly full"`.
import { Level } from '../levels/levels';
import { EQUALS, QUOTE, closingQuote, endOfWord, find, isBlank, skipBlanks } from '../line/ascii';
import { shareOfLines } from './evidence';
import { USUAL_KEYS, isDataInText, isStampedText, voteOnKeys } from './keyed/key-vote';
import { type KeyedLayout, KeyedParser } from './keyed/keyed-parser';
import type { LineSample, Syntax } from './syntax';

interface LogfmtLayout extends KeyedLayout {
  /** Set if most entries have words outside their pairs. They are the message, after a level if 'level'. */
  readonly bareWords?: 'message' | 'level';
}

const TWO_PAIRS = /^[\w.@-]+=("[^"]*"|\S*( \d[\d:.,]+)?) +[\w.@-]+=/;

class LogfmtParser extends KeyedParser<LogfmtLayout> {
  override findMessage(): number {
    const { bytes, end } = this;
    const field = super.findMessage();
    if (field >= 0 || !this.layout.bareWords) return field;
    const start = this.findBareWord();
    const hasLevel = this.levelAt(start) !== Level.none;
    this.messageStart = hasLevel ? skipBlanks(bytes, endOfWord(bytes, start, end), end) : start;
    return -1;
  }

  /** The start of the first word that is not part of a pair, the stamp or a keyed message. */
  findBareWord(): number {
    const { bytes, end } = this;
    this.listFields();
    const stampEnd = this.stamp()?.to ?? 0;
    const message = this.messageField();
    const limit = message < 0 ? end : this.fields.valueStart(message);
    for (let at = this.start; at < limit;) {
      const wordEnd = endOfWord(bytes, at, end);
      const value = find(bytes, EQUALS, at, wordEnd) + 1;
      if (value > wordEnd && (at >= stampEnd || at < (this.stamp()?.from ?? 0))) return at;
      const isQuoted = value < wordEnd && bytes[value] === QUOTE;
      at = isQuoted ? endOfWord(bytes, closingQuote(bytes, value, end), end) : wordEnd;
      at = skipBlanks(bytes, at, end);
    }
    return end;
  }

  /** The level of a bare word. Only a marked one counts, unless most entries have a level there. */
  levelAt(start: number): number {
    const { bytes, word } = this;
    const level = word.read(bytes, start, endOfWord(bytes, start, this.end));
    return word.isMarked || (this.layout.bareWords === 'level' && !word.isLetter)
      ? level
      : Level.none;
  }

  /** A stamp may run past its value, as in `date=2026-03-01 time=14:05:30`. */
  override stampLimit(): number {
    return this.end;
  }

  protected startsEntry(): boolean {
    const { bytes, start, end, layout } = this;
    if (!layout.isStrict)
      return layout.stamps.length > 0 ? this.stamp() !== undefined : !isBlank(bytes[start]);
    const wordEnd = endOfWord(bytes, start, end);
    return find(bytes, EQUALS, start, wordEnd) < wordEnd;
  }

  protected override levelInMessage(): number {
    const level = this.layout.bareWords ? this.levelAt(this.findBareWord()) : Level.none;
    return level === Level.none ? super.levelInMessage() : level;
  }

  protected list(): boolean {
    this.fields.addLoose(this.start, this.start, this.end);
    return true;
  }
}

function voteOnBareWords(sample: LineSample, layout: LogfmtLayout): LogfmtLayout {
  let bare = 0;
  let levels = 0;
  const trial: LogfmtLayout = { ...layout, bareWords: 'level' };
  const entries = sample.eachEntry(trial, (parser: LogfmtParser) => {
    const start = parser.findBareWord();
    bare += Number(start < parser.end);
    levels += Number(parser.levelAt(start) !== Level.none);
  });
  if (2 * bare < entries) return layout;
  return 2 * levels > entries ? trial : { ...layout, bareWords: 'message' };
}

export const logfmt: Syntax<LogfmtLayout> = {
  name: 'logfmt',
  detect(sample, isForced) {
    const share = sample.shareOf(TWO_PAIRS);
    if (share < 0.5 && !isForced) return undefined;
    const evidence = shareOfLines(share, 'start with two key=value pairs');
    const { layout, doubt } = voteOnKeys(sample, { syntax: 'logfmt' });
    const found = { layout: voteOnBareWords(sample, layout), doubt, evidence };
    if (isForced) return found;
    if (isDataInText(sample, found.layout, TWO_PAIRS)) return undefined;
    return found.layout.stamps.length > 0 || !isStampedText(sample, found.layout)
      ? found
      : undefined;
  },
  fallback: { syntax: 'logfmt', ...USUAL_KEYS, stamps: [], otherStamps: USUAL_KEYS.stamps },
  parser: (layout, workspace) => new LogfmtParser(layout, workspace),
};
