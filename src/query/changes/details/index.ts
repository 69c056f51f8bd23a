// What a sample of the entries shows: durations that rose, and a value that most failures share.
import type { TimeRange } from '../../count/clock';
import type { Rule } from '../evidence';
import type { Sides } from '../sides';
import { Durations } from './durations';
import { Gatherings } from './gathering';
import type { SourcedSample } from './sample-task';

export interface Details {
  readonly slowdowns: Rule;
  /** A sentence on the value that most failures of a period share, if there is one. */
  concentration(period: TimeRange): string | undefined;
}

export function detailsOf(
  sides: Sides,
  samples: readonly SourcedSample[],
  baselineSamples: readonly SourcedSample[] = [],
): Details {
  const durations = new Durations(sides);
  for (const sample of baselineSamples) durations.add(sample, true);
  for (const sample of samples) durations.add(sample, false);
  return {
    slowdowns: (evidence) => durations.slowdowns(evidence),
    concentration(period): string | undefined {
      const gatherings = new Gatherings();
      for (const sample of samples) gatherings.add(sample);
      return gatherings.sentenceFor(period);
    },
  };
}
