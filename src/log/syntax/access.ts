// An access log, whose lines have a request and a status. The commonest form is
// `ip ident user [STAMP] "method path protocol" status bytes "referrer" "agent"`.
import { OPEN_BRACKET } from '../line/ascii';
import { type AccessLayout, AccessParser } from './access/access-parser';
import { type SampledRow, COMBINED, USUAL_COLUMNS, voteOnColumns } from './access/columns';
import { shareOfLines } from './evidence';
import type { Syntax } from './syntax';
import { stampsOfText, voteOnText } from './text/text-vote';

/** The share of the entries that must be requests. A smaller share is enough if they name their protocol. */
const LEAST_SHARE = { ofAny: 0.6, withProtocol: 0.1 } as const;
const MOST_ROWS = 100;

export const access: Syntax<AccessLayout> = {
  name: 'access',
  detect(sample, isForced) {
    const { stamps, doubt } = stampsOfText(sample);
    const bare = { syntax: 'access', stamps, columns: [] };
    const rows: SampledRow[] = [];
    sample.eachEntry(bare, (parser: AccessParser) => {
      const row = rows.length < MOST_ROWS && parser.row();
      if (row) rows.push(row);
    });
    if (rows.length === 0 && !isForced) return undefined;
    const voted = voteOnColumns(rows);
    const own = { ...bare, columns: voted ? [voted, COMBINED] : USUAL_COLUMNS };
    const others: Buffer[] = [];
    let withProtocol = 0;
    const count = sample.eachEntry(own, (parser: AccessParser) => {
      if (parser.isRequest) withProtocol += Number(parser.hasProtocol);
      else others.push(Buffer.from(parser.bytes.subarray(parser.start, parser.end)));
    });
    const share = 1 - others.length / Math.max(1, count);
    const isAccess =
      share >= LEAST_SHARE.ofAny ||
      (stamps.length > 0 && withProtocol >= Math.max(2, LEAST_SHARE.withProtocol * count));
    if (!isAccess && !isForced) return undefined;
    const text = voteOnText(
      sample.withLines(others),
      { syntax: 'plain', stamps },
      stamps.length > 0,
    );
    const evidence = shareOfLines(count > 0 ? share : 0, 'have a request and a status');
    return { layout: { ...text, ...own, takesBadRequests: true }, doubt, evidence };
  },
  fallback: {
    syntax: 'access',
    stamps: [{ notation: 'd-b-Y_T', token: 1, byteBefore: OPEN_BRACKET }],
    columns: USUAL_COLUMNS,
  },
  parser: (layout, workspace) => new AccessParser(layout, workspace),
};
