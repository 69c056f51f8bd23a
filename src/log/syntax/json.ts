// An object of JSON on each line.
import { OPEN_BRACE } from '../line/ascii';
import { isStampedText, shareOf, voteOnKeys } from './keyed/key-vote';
import { type KeyedLayout, KeyedParser } from './keyed/keyed-parser';
import type { Syntax } from './syntax';

class JsonParser extends KeyedParser {
  protected startsEntry(): boolean {
    return this.bytes[this.start] === OPEN_BRACE;
  }

  protected list(): boolean {
    return this.fields.addJson(this.start, this.end);
  }
}

export const json: Syntax<KeyedLayout> = {
  name: 'json',
  detect(poll) {
    if (shareOf(poll, /^\{\s*"/) < 0.34) return undefined;
    const found = voteOnKeys(poll, 'json');
    if (found.layout.stamps.length > 0) return found;
    let whole = 0;
    const count = poll.eachEntry(found.layout, (parser) => (whole += Number(parser.listFields())));
    return whole >= count / 2 || !isStampedText(poll, found.layout) ? found : undefined;
  },
  parser: (layout, workspace) => new JsonParser(layout, workspace),
};
