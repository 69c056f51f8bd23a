// Works out the layouts of what is inside an envelope.
import { skipBlanks } from '../../line/ascii';
import { headOfLine } from '../../line/trace-line';
import { withJsonInText } from '../keyed/json-in-text';
import { type Detection, type Layout, type LineSample, BARE_LAYOUT } from '../syntax';
import { voteOnText } from '../text/text-vote';
import { isFrame } from './continuation';
import type { EnvelopeLayout, EnvelopeParser } from './envelope-parser';

/** The deepest nesting of envelopes, which bounds the vote's time and an entry's scratch memory. */
const MOST_ENVELOPES = 3;
/**
 * The `reach` of a log that many programs share. It is set only if the log has traces, since it slows
 * `--records`.
 */
const PROGRAM_REACH = 100;

/** An envelope's layout in which any payload can start an entry. */
export function anyPayload<Own extends Layout>(own: Own): Own & EnvelopeLayout {
  return { ...own, payloads: [BARE_LAYOUT], bare: BARE_LAYOUT };
}

/** The payloads of the lines that have an envelope, joined where they came in parts. */
export function payloadsOf(sample: LineSample, own: Layout): Buffer[] {
  const payloads: Buffer[] = [];
  if (sample.depth < MOST_ENVELOPES)
    sample.eachLine(anyPayload(own), ({ bytes, span, ownsLine, isLaterPart }: EnvelopeParser) => {
      if (ownsLine && !isLaterPart)
        payloads.push(Buffer.from(bytes.subarray(span.start, span.end)));
    });
  return payloads;
}

/** Detects the payload's layouts for an envelope that holds one program's log. */
export function detectSinglePayload<Own extends Layout>(
  sample: LineSample,
  own: Own,
  evidence: string,
): Detection<Own & EnvelopeLayout> | undefined {
  const payloads = payloadsOf(sample, own);
  if (payloads.length === 0) return undefined;
  const { layouts, reasons } = sample.layoutsOf(payloads);
  return { layout: { ...own, payloads: layouts }, evidence, payloadReasons: reasons };
}

/**
 * Detects the payload's layouts for an envelope that many programs share. This is stricter than
 * `detectSinglePayload`: a date within a message is not a stamp, and a few pairs are not logfmt.
 */
export function detectMixedPayloads<Own extends Layout>(
  sample: LineSample,
  own: Own,
  payloads: readonly Buffer[],
): Detection<Own & EnvelopeLayout> {
  const { layouts, doubt, reasons } = sample.layoutsOf(payloads);
  const hasOwnTime = own.stamps.length > 0;
  const kept = layouts.flatMap((layout) => {
    const [{ token = NaN } = {}] = layout.stamps;
    if (layout.syntax === 'logfmt' && layout.stamps.length === 0)
      return { ...layout, isStrict: true };
    return layout.syntax !== 'plain' || (hasOwnTime ? token === 0 : token >= 0) ? layout : [];
  });
  const rest = sample
    .withLines(payloads)
    .unparsedBy(kept)
    .map((line) => line.subarray(skipBlanks(line, 0, line.length)));
  const others = sample.withLines(rest);
  const text = voteOnText(others, BARE_LAYOUT, false);
  const bare = withJsonInText(others, text)?.layout ?? text;
  const stamps = hasOwnTime
    ? own.stamps
    : kept.flatMap((layout) => (layout.isFallback ? [] : layout.stamps));
  const hasTraces = payloads.some((line) => isFrame(headOfLine(line)));
  const reach = own.reach ?? (hasTraces ? PROGRAM_REACH : undefined);
  return {
    layout: { ...own, stamps, payloads: kept, bare, reach },
    doubt: hasOwnTime ? undefined : doubt,
    payloadReasons: reasons,
  };
}
