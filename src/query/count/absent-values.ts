// Finds the values that are missing from the taken entries, though the rest of the log predicts them.
import type { Breakdown } from './breakdown';
import { type Table, ROWS_PER_TURN, allRows } from './table';

/** When this many entries are expected, chance gives none less than once in a hundred times. */
const LEAST_EXPECTED = 5;
const VALUES_SAMPLED = 1000;

export interface AbsentValue {
  /** The value's row in `Breakdown.rest`. */
  readonly row: number;
  readonly expected: number;
}

/** The ratio of taken entries to the rest. It uses the median over values, which a burst of one cannot skew. */
function usualRatio({ taken, rest }: Breakdown): number {
  const ratios = [...allRows(Math.min(taken.size, VALUES_SAMPLED))].flatMap((row) => {
    const other = taken.values[0].indexIn(rest.values[0], row);
    return other < 0 ? [] : taken.countOf(row) / rest.countOf(other);
  });
  const middle = ratios.sort((a, b) => a - b).at((ratios.length - 1) >> 1) ?? Infinity;
  return Math.min(middle, taken.total / rest.total);
}

function placesOf({ places, size }: Table): [first: number, last: number] {
  const all = places.subarray(0, 2 * size);
  return [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
}

/**
 * Returns the missing values, the most expected first. A value that lies farther from the taken entries than
 * it lasted, such as a start-up message, is not expected. `lineAt` turns a table's place into a line.
 */
export async function absentValues(
  breakdown: Breakdown,
  lineAt: (place: number) => number,
  pace: () => Promise<void>,
): Promise<AbsentValue[]> {
  const { taken, rest } = breakdown;
  if (taken.total === 0 || taken.isFull) return [];
  const ratio = usualRatio(breakdown);
  const [from, to] = placesOf(taken).map(lineAt);
  const absent: AbsentValue[] = [];
  for (let row = 0; row < rest.size; row++) {
    if (row % ROWS_PER_TURN === 0) await pace();
    const expected = ratio * rest.countOf(row);
    if (expected < LEAST_EXPECTED || rest.values[0].indexIn(taken.values[0], row) >= 0) continue;
    const [first, last] = [rest.places[2 * row], rest.places[2 * row + 1]].map(lineAt);
    if (Math.max(from - last, first - to) <= last - first) absent.push({ row, expected });
  }
  return absent.sort((a, b) => b.expected - a.expected || rest.values[0].compare(a.row, b.row));
}
