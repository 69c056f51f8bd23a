// What a sample of the entries shows: durations that rose, and a value that most failures share.
import type { TimeRange } from '../../count/clock';
import type { Rule } from '../evidence';
import type { InputLogs } from '../input-log';
import { Durations } from './durations';
import { FieldCorrelation } from './correlation';
import type { SourcedSample } from './sample-task';

export interface Details {
  readonly slowdowns: Rule;
  /** A sentence on the value that most failures of a period share, if there is one. */
  correlatedField(period: TimeRange): string | undefined;
}

export function detailsOf(
  inputs: InputLogs,
  samples: readonly SourcedSample[],
  baselineSamples: readonly SourcedSample[] = [],
): Details {
  const durations = new Durations(inputs);
  for (const sample of baselineSamples) durations.add(sample, true);
  for (const sample of samples) durations.add(sample, false);
  return {
    slowdowns: (evidence) => durations.slowdowns(evidence),
    correlatedField(period): string | undefined {
      const correlation = new FieldCorrelation();
      for (const sample of samples) correlation.add(sample);
      return correlation.sentenceFor(period);
    },
  };
}
