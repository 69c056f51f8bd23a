// A number's median and 99th percentile in each bar, and the scale that they are drawn on.
import type { NumberFigures } from '../../../../query';

export const CURVES = [
  { figure: 'median', name: 'median' },
  { figure: 'percentile99', name: 'p99' },
] as const;

export interface Curves {
  readonly key: string;
  /** The figures of each bar, or undefined for a bar with no numbers. */
  readonly figures: readonly (NumberFigures | undefined)[];
}

const ROUND_NUMBERS = [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10];

function roundedUp(size: number): number {
  if (size <= 0) return 0;
  const unit = 10 ** Math.floor(Math.log10(size));
  return unit * (ROUND_NUMBERS.find((each) => each * unit >= size) ?? 10);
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
