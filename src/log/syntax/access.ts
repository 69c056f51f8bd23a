// A web server's access log: `ip ident user [STAMP] "method path protocol" status bytes "referrer" "agent"`.
import { levelOfStatus } from '../levels/levels';
import {
  CLOSE_BRACKET,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  closingQuote,
  endOfWord,
  isDigit,
} from '../line/ascii';
import { keyOf } from '../line/field-list';
import type { RequestKeys, Syntax } from './syntax';
import { type TextLayout, MISFIT, TextParser } from './text/text-parser';

const STATUS = keyOf('status');

class AccessParser extends TextParser {
  override readonly requestKeys: RequestKeys = {
    method: keyOf('method'),
    path: keyOf('path'),
    status: STATUS,
  };

  override read(start: number, end: number): boolean {
    if (!super.read(start, end)) return false;
    if (this.layout.isStrict) this.body();
    return !this.layout.isStrict || this.fields.count > this.firstField;
  }

  override level(): number {
    this.body();
    return levelOfStatus(this.fields, STATUS);
  }

  protected override listNamed(): number {
    const { bytes, start, end, stampStart, stampEnd } = this;
    const request = stampEnd + 2;
    if (bytes[stampEnd] !== CLOSE_BRACKET || bytes[request] !== QUOTE || stampStart - start < 7)
      return MISFIT;
    const requestEnd = closingQuote(bytes, request, end);
    const status = requestEnd + 2;
    if (status + 3 > end || !isDigit(bytes[status]) || !isDigit(bytes[status + 2])) return MISFIT;

    // The client is the third word back from the stamp, since a virtual host's name may come first.
    const wordBefore = (at: number): number => {
      while (at > start && bytes[at - 1] !== SPACE) at--;
      return at;
    };
    const user = wordBefore(stampStart - 2);
    const ipEnd = Math.max(start, wordBefore(Math.max(start, user - 1)) - 1);
    this.fields.addNamed('ip', wordBefore(ipEnd), ipEnd);
    this.fields.addNamed('user', user, stampStart - 2);
    const methodEnd = endOfWord(bytes, request + 1, requestEnd);
    if (methodEnd < requestEnd) {
      this.fields.addNamed('method', request + 1, methodEnd);
      this.fields.addNamed('path', methodEnd + 1, endOfWord(bytes, methodEnd + 1, requestEnd));
    }
    this.fields.addNamed('status', status, status + 3);
    let at = endOfWord(bytes, Math.min(end, status + 4), end);
    if (at > status + 4) this.fields.addNamed('bytes', status + 4, at);
    for (let quoted = 0; quoted < 2 && at + 1 < end && bytes[at + 1] === QUOTE; quoted++) {
      const closing = closingQuote(bytes, at + 1, end);
      this.fields.addNamed(quoted === 0 ? 'referrer' : 'agent', at + 2, closing);
      at = closing + 1;
    }
    return request;
  }
}

export const access: Syntax<TextLayout> = {
  name: 'access',
  detect(poll) {
    const { stamps, doubt } = poll.textStamps();
    const layout = { syntax: 'access', stamps: stamps.slice(0, 1) };
    let fitting = 0;
    const count = poll.eachEntry(layout, (parser) => {
      parser.listFields();
      const index = parser.fields.find(STATUS);
      fitting += Number(index >= 0 && index <= 6);
    });
    return stamps.length > 0 && fitting >= count * 0.6 ? { layout, doubt } : undefined;
  },
  fallback: { syntax: 'access', stamps: [{ notation: 'd-b-Y_T', token: 3, lead: OPEN_BRACKET }] },
  parser: (layout, workspace) => new AccessParser(layout, workspace),
};
