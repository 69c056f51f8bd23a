// What a sample of the entries shows: durations that rose, and a value in which failures gather.
import type { Clock, TimeRange } from '../../count/clock';
import type { Rule } from '../evidence';
import type { Progress, Sides } from '../sides';
import { Durations } from './durations';
import { Gatherings } from './gathering';
import { readSamples } from './samples';

export interface Details {
  readonly slowdowns: Rule;
  /** A sentence on the value that most failures of a period share, if there is one. */
  concentration(period: TimeRange): string | undefined;
}

export async function readDetails(
  { judged, baseline }: Sides,
  clock: Clock,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<Details> {
  const sides = baseline ? [baseline, judged] : [judged];
  const durations = new Durations({ judged, baseline });
  const gatherings = new Gatherings();
  for (const [done, side] of sides.entries()) {
    const report: Progress = (fraction) => onProgress((done + fraction) / sides.length);
    await readSamples(side, clock, abort, report, (sample) => {
      durations.add(sample, side.isBaseline);
      if (!side.isBaseline) gatherings.add(sample);
    });
  }
  return {
    slowdowns: (evidence) => durations.slowdowns(evidence),
    concentration: (period) => gatherings.sentenceFor(period),
  };
}
