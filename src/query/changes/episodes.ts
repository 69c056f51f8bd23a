// Gathers signs of trouble into episodes, and weighs them.
import { Level } from '../../log/levels/levels';
import { HOUR, MINUTE } from '../../log/time/civil-time';
import { isRefusedVisitor } from './failure-words';
import { type Sign, isFailure } from './rules/evidence';

/** Anything that shows trouble from one time to another. */
export interface Symptom {
  readonly time: number;
  readonly end: number;
  readonly source: string;
  /** An error weighs 1. What weighs nothing is no trouble by itself. */
  readonly weight: number;
}

export interface Bunch<Each extends Symptom> extends Symptom {
  readonly symptoms: readonly Each[];
}

/** A symptom belongs to an episode if it starts so soon after the last, or within an hour while that goes on. */
const NEAR = 15 * MINUTE;
const NEAR_STEPS = 2;
/** Something that slows down or stops weighs as much as so many errors, at most. */
export const SILENT_WEIGHT = 20;
const WEIGHT_OF_LEVEL: Readonly<Record<number, number>> = { [Level.fatal]: 10, [Level.error]: 1 };
const WEIGHT_OF_WARNING = 0.3;

export function weightOf({ series, count, expected }: Sign): number {
  if (!isFailure(series)) return Math.min(SILENT_WEIGHT, expected - count);
  if (isRefusedVisitor(series.pattern)) return 0;
  return (count - expected) * (WEIGHT_OF_LEVEL[series.level] ?? WEIGHT_OF_WARNING);
}

function bunchesOf<Each extends Symptom>(symptoms: readonly Each[], step: number): Bunch<Each>[] {
  const bunches: (Symptom & { symptoms: Each[]; end: number; weight: number })[] = [];
  let latest = -Infinity;
  for (const symptom of symptoms) {
    const { time, end, source, weight } = symptom;
    const open = bunches.at(-1);
    const gap = time - latest;
    latest = time;
    if (open && (gap <= Math.max(NEAR, NEAR_STEPS * step) || (gap <= HOUR && time <= open.end))) {
      open.symptoms.push(symptom);
      open.end = Math.max(open.end, end);
      open.weight += weight;
    } else bunches.push({ time, end, source, weight, symptoms: [symptom] });
  }
  return bunches;
}

/** The worst comes first. Symptoms that weigh nothing make episodes of their own, so none is an onset. */
export function episodesOf<Each extends Symptom>(
  symptoms: readonly Each[],
  step: number,
): Bunch<Each>[] {
  const inOrder = symptoms.toSorted((a, b) => a.time - b.time);
  return [true, false]
    .flatMap((hurts) =>
      bunchesOf(
        inOrder.filter(({ weight }) => weight > 0 === hurts),
        step,
      ),
    )
    .sort((a, b) => b.weight - a.weight);
}
