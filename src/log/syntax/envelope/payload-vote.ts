// Works out the layouts of what is inside an envelope.
import { skipBlanks } from '../../line/ascii';
import { type Detection, type Layout, type Poll, BARE_LAYOUT } from '../syntax';
import { voteOnText } from '../text/text-vote';
import type { EnvelopeLayout, EnvelopeParser } from './envelope-parser';

const MOST_ENVELOPES = 2;

/** An envelope that takes any payload for the start of an entry. */
export function anyPayload<Own extends Layout>(own: Own): Own & EnvelopeLayout {
  return { ...own, payloads: [BARE_LAYOUT], bare: BARE_LAYOUT };
}

/** The payloads of the lines that have an envelope, joined where they came in parts. */
export function payloadsOf(poll: Poll, own: Layout): Buffer[] {
  const payloads: Buffer[] = [];
  if (poll.depth < MOST_ENVELOPES)
    poll.eachLine(anyPayload(own), ({ bytes, wrapped, ownsLine, isLaterPart }: EnvelopeParser) => {
      if (ownsLine && !isLaterPart)
        payloads.push(Buffer.from(bytes.subarray(wrapped.start, wrapped.end)));
    });
  return payloads;
}

/** For an envelope around one program's log. */
export function aroundOne<Own extends Layout>(
  poll: Poll,
  own: Own,
): Detection<Own & EnvelopeLayout> | undefined {
  const payloads = payloadsOf(poll, own);
  if (payloads.length === 0) return undefined;
  return { layout: { ...own, payloads: poll.layoutsOf(payloads).layouts } };
}

/** Among many programs' lines, a date within a message is no stamp, and a few pairs are no logfmt. */
export function aroundMany<Own extends Layout>(
  poll: Poll,
  own: Own,
  payloads: readonly Buffer[],
): Detection<Own & EnvelopeLayout> {
  const { layouts, doubt } = poll.layoutsOf(payloads);
  const hasOwnTime = own.stamps.length > 0;
  const kept = layouts.flatMap((layout) => {
    const [{ token = NaN } = {}] = layout.stamps;
    if (layout.syntax === 'logfmt' && layout.stamps.length === 0)
      return { ...layout, isStrict: true };
    return layout.syntax !== 'plain' || (hasOwnTime ? token === 0 : token >= 0) ? layout : [];
  });
  const rest = poll
    .pollOf(payloads)
    .misfitsOf(kept)
    .map((line) => line.subarray(skipBlanks(line, 0, line.length)));
  const bare = voteOnText(poll.pollOf(rest), BARE_LAYOUT, false);
  const stamps = hasOwnTime
    ? own.stamps
    : kept.flatMap((layout) => (layout.isFallback ? [] : layout.stamps));
  return {
    layout: { ...own, stamps, payloads: kept, bare },
    doubt: hasOwnTime ? undefined : doubt,
  };
}
