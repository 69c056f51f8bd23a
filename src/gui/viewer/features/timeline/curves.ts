// A number's median and 99th percentile in each bar, and the scale that they are drawn on.
import type { NumberFigures } from '../../../../query';
import { roundedUp } from './plot';

export const CURVES = [
  { figure: 'median', name: 'median' },
  { figure: 'percentile99', name: 'p99' },
] as const;

export interface Curves {
  readonly key: string;
  /** The figures of each bar, or undefined for a bar with no numbers. */
  readonly figures: readonly (NumberFigures | undefined)[];
}

/** A scale with round ends that includes 0, or undefined if there is nothing to draw. */
export function scaleOf({ figures }: Curves): { low: number; high: number } | undefined {
  const numbers = figures
    .flatMap((each) => (each ? CURVES.map(({ figure }) => each[figure]) : []))
    .filter(Number.isFinite);
  if (numbers.length === 0) return undefined;
  const low = 0 - roundedUp(-Math.min(...numbers));
  return { low, high: roundedUp(Math.max(...numbers)) || (low < 0 ? 0 : 1) };
}
