// The findings on what is inside entries: new words, numbers that shifted, and where failures gather.
import type { Clock } from '../../count/clock';
import type { Period } from '../report';
import type { Clue, Progress, Side, Sides } from '../sides';
import { firstFew } from './clues';
import { Gatherings } from './gathering';
import { NewWords } from './new-words';
import { Numbers } from './numbers';
import { readSamples } from './samples';

export type Slowdown = Clue & { readonly end?: number; readonly source: string };

export interface Details {
  /** The lasting, large rises of durations. The earliest comes first. */
  readonly slowdowns: readonly Slowdown[];
  /** A few of each rule, with the best of each first: words, then numbers, then gatherings. */
  cluesFor(period: Period): Clue[];
}

/** A cause is looked for so long before the period, but in no more than a third of the log's past. */
const LONGEST_LEAD_MS = 30 * 60_000;

export const NO_DETAILS: Details = { slowdowns: [], cluesFor: () => [] };

/** It reads only some blocks of the log, which is enough for this. */
export async function hasSlowdown(
  side: Side,
  clock: Clock,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<boolean> {
  const numbers = new Numbers({ judged: side });
  await readSamples(side, { clock, isQuick: true }, abort, onProgress, (sample) =>
    numbers.add(sample, false),
  );
  return numbers.shifts().some(({ isSlowdown }) => isSlowdown);
}

export async function readDetails(
  { judged, baseline }: Sides,
  clock: Clock,
  abort: AbortSignal,
  onProgress: Progress,
): Promise<Details> {
  const sides = baseline ? [baseline, judged] : [judged];
  const words = new NewWords();
  const numbers = new Numbers({ judged, baseline });
  const gatherings = new Gatherings(judged);
  let start = baseline ? -Infinity : Infinity;
  for (const [done, side] of sides.entries()) {
    const report: Progress = (fraction) => onProgress((done + fraction) / sides.length);
    await readSamples(side, { clock, isQuick: false }, abort, report, (sample) => {
      words.add(sample, side.isBaseline);
      numbers.add(sample, side.isBaseline);
      if (!side.isBaseline) gatherings.add(sample);
      if (sample.time < start) start = sample.time;
    });
  }
  const shifts = numbers.shifts().map((shift) => ({ ...shift, side: judged }));
  return {
    slowdowns: shifts.filter(({ isSlowdown }) => isSlowdown).sort((a, b) => a.time - b.time),
    cluesFor(period: Period): Clue[] {
      const { from, to } = period;
      const since = from > start ? from - Math.min(LONGEST_LEAD_MS, (from - start) / 3) : from;
      const touching = shifts.filter(
        ({ time, end = Infinity, isSlowdown }) =>
          time <= to && end >= from && (isSlowdown || time >= since),
      );
      return [
        ...words.leadsFor(period, since),
        ...firstFew(touching, ({ source, name }) => `${source}\n${name}`),
        ...gatherings.leadsFor(period),
      ].map((lead) => ({ ...lead, side: judged }));
    },
  };
}
