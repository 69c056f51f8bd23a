// What the rules on the insides of entries have in common.
import type { Clue } from '../sides';

/** A rule need not know the side, since every example is from the log that is judged. */
export type Lead = Omit<Clue, 'side'>;

const MOST_OF_A_RULE = 3;

/** The first few, with only one of those that say the same. */
export function firstFew<Item>(items: readonly Item[], gist: (item: Item) => unknown): Item[] {
  const gists = items.map(gist);
  return items.filter((_, at) => gists.indexOf(gists[at]) === at).slice(0, MOST_OF_A_RULE);
}

export function figure(number: number): string {
  return (number < 100 ? Number(number.toPrecision(3)) : Math.round(number)).toLocaleString('en', {
    maximumFractionDigits: 9,
  });
}
