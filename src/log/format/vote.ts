// Detects a log's format. Only the start of the log is voted on, so that a file and a pipe get the same
// result. Lines of another format further on are read by the fallback layouts.
import type { Bytes } from '../../text/core/bytes';
import type { FormatOverrides } from '../../text/core/origins';
import { exceptionOfTrace } from '../exception';
import { headerFields } from '../header-fields';
import { ValueKind } from '../line/field-list';
import { Tally } from '../line/tally';
import { type LogFormat, formatOf } from '../record/format';
import { requestIdOf } from '../request-id';
import { MOST_FIELDS_SAMPLED } from '../syntax/keyed/key-vote';
import type { Reason, LayoutDetection } from '../syntax/syntax';
import { voteOnLayouts } from './layout-vote';
import { Observations } from './observations';
import { SampledLines } from './sampled-lines';
import { headOf, samplesOf } from './samples';
import type { Template } from '../templates/template';
import { withTemplates } from './template-vote';

/** A vote on this many bytes is final. With fewer, it is taken again as the text grows. */
export const BYTES_VOTED_ON: number = 1 << 20;
/** Header fields are slow to extract, so only some of the sampled entries are examined for them. */
const HEADERS = { first: 100, thenEvery: 17 } as const;

export interface FormatDetection {
  /** The format, still without anchors. */
  readonly format: LogFormat;
  readonly reasons: readonly Reason[];
  readonly doubt?: string;
  /** The message for a syntax that the user named and that does not fit. */
  readonly refusal?: string;
  /** The log's own fields that the samples hold, the commonest first. */
  readonly fieldNames: readonly string[];
  readonly observed: Observations;
  /** The wall time of the first sampled stamp that has a year. */
  readonly firstWall?: number;
}

/** Takes the order of day and month from a later sample, since the first days of a log may be ambiguous. */
function withLaterDates(first: LayoutDetection, later: LayoutDetection): LayoutDetection {
  const bare = ({ layouts }: LayoutDetection): string =>
    JSON.stringify(layouts[0].stamps.map((place) => ({ ...place, notation: '' })));
  if (bare(first) !== bare(later)) return first;
  const [own] = first.layouts;
  const layout =
    'payloads' in own || own.outer ? later.layouts[0] : { ...own, stamps: later.layouts[0].stamps };
  return { ...first, layouts: first.layouts.with(0, layout), doubt: later.doubt };
}

export function voteOnFormat(
  text: Bytes,
  { zone, syntax }: FormatOverrides,
  modifiedAt: number,
  mostLines: number | undefined,
  templates: readonly Template[],
): FormatDetection {
  const isLonger = text.size > BYTES_VOTED_ON;
  const start = { ...text, size: Math.min(text.size, BYTES_VOTED_ON) };
  const sample = new SampledLines(samplesOf(start, mostLines), modifiedAt, () => headOf(text));
  const whole = isLonger ? sample.withLines(samplesOf(text, mostLines)) : sample;
  let detected = voteOnLayouts(sample, text.size >= BYTES_VOTED_ON, syntax);
  if (detected.doubt && isLonger)
    detected = withLaterDates(detected, voteOnLayouts(whole, true, syntax));
  const own = { format: formatOf(detected.layouts, zone), doubt: detected.doubt };
  const { format, doubt } = withTemplates(own, templates, sample, whole);
  const names = new Tally<string>();
  const observed = new Observations();
  let entries = 0;
  let hasTraces = false;
  let firstWall: number | undefined;
  // A multi-line entry is whole only in consecutive lines, so the log's head is examined too.
  const samples = 'indent' in format.layouts[0] ? [sample.head, whole] : [whole];
  for (const [index, each] of samples.entries())
    each.walk(format, (record, startsEntry) => {
      if (index === 0) observed.add(record, startsEntry);
      if (!startsEntry) return;
      if ((record.parser.stamp()?.year ?? 0) > 0) firstWall ??= record.wall();
      hasTraces ||= !!exceptionOfTrace(record, record.parser.findMessage());
      const fields = record.fields();
      for (let index = 0; index < Math.min(fields.count, MOST_FIELDS_SAMPLED); index++)
        if (fields.kind(index) !== ValueKind.object) names.add(fields.name(index));
      if (++entries <= HEADERS.first || entries % HEADERS.thenEvery === 0) {
        for (const name of headerFields(record).keys()) names.add(name);
        if (requestIdOf(record)) names.add('request');
      }
    });
  if (hasTraces) names.add('exception');
  return {
    format,
    reasons: detected.reasons,
    refusal: detected.refusal,
    doubt,
    fieldNames: names.ranked(),
    observed,
    firstWall,
  };
}
