// Joins the values of two fields into one, so that the code that ranks one field's values serves for pairs.
import { type PackedValues, ValueTable } from '../../text/core/value-table';
import { type Dimension, type PackedTable, PATTERN, ROWS_PER_TURN, indexOf } from './table';

/** The separator is a noncharacter, which Unicode reserves for a program's own use. */
const SEPARATOR = '\uFFFF';

/** Splits a pair into the values of its fields. */
export function splitPair(value: string): string[] {
  return value.split(SEPARATOR);
}

function textAt({ bytes, starts }: PackedValues, value: number): string {
  const { buffer, byteOffset } = bytes;
  const length = starts[value + 1] - starts[value];
  return Buffer.from(buffer, byteOffset + starts[value], length).toString();
}

/** Merges a table's first two dimensions into `pair`, and keeps its rows. `patterns` replace skeletons. */
export async function paired(
  packed: PackedTable,
  pair: Dimension,
  patterns: readonly string[] | undefined,
  pace: () => Promise<void>,
): Promise<PackedTable> {
  const { grouping, values, keys, counts } = packed;
  const width = values.length;
  const partOf = (row: number, at: number): string => {
    const value = keys[row * width + at];
    const isNamed = patterns && at === indexOf(grouping, PATTERN);
    return (isNamed ? patterns[value] : textAt(values[at], value)).replaceAll(SEPARATOR, '\uFFFD');
  };
  const pairs = new ValueTable();
  const newKeys = new Int32Array(counts.length * (width - 1));
  for (let row = 0; row < counts.length; row++) {
    if ((row + 1) % ROWS_PER_TURN === 0) await pace();
    newKeys[row * (width - 1)] = pairs.addText(partOf(row, 0) + SEPARATOR + partOf(row, 1));
    newKeys.set(keys.subarray(row * width + 2, (row + 1) * width), row * (width - 1) + 1);
  }
  return {
    ...packed,
    grouping: { ...grouping, by: [pair, ...grouping.by.slice(2)] },
    values: [pairs.pack(), ...values.slice(2)],
    keys: newKeys,
  };
}
