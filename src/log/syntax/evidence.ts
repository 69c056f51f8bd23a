import { percent } from '../../system/numbers';

/** A sentence such as "98% of the sampled lines are JSON objects." */
export function shareOfLines(share: number, predicate: string): string {
  return `${percent(share)} of the sampled lines ${predicate}.`;
}
