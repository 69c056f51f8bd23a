// Pairs of a key and a value: `time=2026-03-01T14:05:30Z level=warn msg="disk nearly full"`.
import { EQUALS, endOfWord, find, isBlank } from '../line/ascii';
import { shareOfLines } from './keyed/evidence';
import { USUAL_KEYS, isDataInText, isStampedText, voteOnKeys } from './keyed/key-vote';
import { type KeyedLayout, KeyedParser } from './keyed/keyed-parser';
import type { Syntax } from './syntax';

const TWO_PAIRS = /^[\w.@-]+=("[^"]*"|\S*( \d[\d:.,]+)?) +[\w.@-]+=/;

class LogfmtParser extends KeyedParser {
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

  protected list(): boolean {
    this.fields.addLoose(this.start, this.start, this.end);
    return true;
  }
}

export const logfmt: Syntax<KeyedLayout> = {
  name: 'logfmt',
  detect(poll, isForced) {
    const share = poll.shareOf(TWO_PAIRS);
    if (share < 0.5 && !isForced) return undefined;
    const evidence = shareOfLines(share, 'start with two key=value pairs');
    const found = { ...voteOnKeys(poll, { syntax: 'logfmt' }), evidence };
    if (isForced) return found;
    if (isDataInText(poll, found.layout, TWO_PAIRS)) return undefined;
    return found.layout.stamps.length > 0 || !isStampedText(poll, found.layout) ? found : undefined;
  },
  fallback: { syntax: 'logfmt', ...USUAL_KEYS, stamps: [], otherStamps: USUAL_KEYS.stamps },
  parser: (layout, workspace) => new LogfmtParser(layout, workspace),
};
