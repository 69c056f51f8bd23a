import type { Document } from '../text/document';
import { COMMON_FIELDS, nameOfOwnKey, numberOf, otherFields } from './fields';
import { logOf } from './log';

const BLOCKS_SAMPLED = 4;
const ENTRIES_PER_BLOCK = 2000;

/** The fields that are mostly numbers in a sample of the entries with a time, the commonest first. */
export function numericFields(document: Document): string[] {
  const margins = new Map<string, number>();
  const taken = new Map<number, number>();
  logOf(document).sampleEntries(BLOCKS_SAMPLED, (record, block) => {
    const count = taken.get(block) ?? 0;
    if (count === ENTRIES_PER_BLOCK) return;
    taken.set(block, count + 1);
    for (const [key, value] of otherFields(record, COMMON_FIELDS))
      if (value !== '' && value !== '-')
        margins.set(key, (margins.get(key) ?? 0) + (Number.isNaN(numberOf(value)) ? -1 : 1));
  });
  return [...margins]
    .filter(([, margin]) => margin > 0)
    .sort(([, a], [, b]) => b - a)
    .map(([key]) => nameOfOwnKey(key));
}
