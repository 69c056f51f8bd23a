// The result of a group-by: a row for each combination of values that occurs. Tables add up in any
// order, and adding one to a table with fewer or coarser dimensions regroups it.
import { DAY, HOUR, MINUTE, SECOND } from '../../log/time/civil-time';
import { type PackedValues, ValueTable, grown, viewOf } from '../../text/core/value-table';
import { type PackedFigures, RowFigures } from './row-figures';
import { RowKeys } from './row-keys';

/**
 * A step's value is its start time. With more than `mostSteps` in use, the step gets longer, up to an hour.
 * `taken` is 1 or 0. Entries that the filters left out are counted only if a grouping has that dimension.
 * With `onlyLiterals`, a field counts only where its value is JSON other than a string.
 */
export type Dimension =
  | {
      readonly kind: 'field';
      readonly key: string;
      readonly onlyLiterals?: boolean;
    }
  | { readonly kind: 'step'; readonly step: number; readonly mostSteps?: number }
  | { readonly kind: 'taken' };

export interface Grouping {
  readonly by: readonly Dimension[];
  /** Each row keeps its earliest and its latest time. */
  readonly keepsTimes?: boolean;
  /** Each row keeps the places of its first and its last entry, which `placeAt` reads. */
  readonly keepsPlaces?: boolean;
  /** Each row keeps the figures of this field's numbers, which `figures.of` gives. */
  readonly measures?: string;
}

/** A table as plain data, which can be sent to another thread. */
export interface PackedTable extends Pick<Table, 'grouping' | 'counts' | 'times' | 'places'> {
  readonly values: readonly PackedValues[];
  /** The value indices of each row, one for each dimension. With one dimension, the row is that index. */
  readonly keys: Int32Array;
  readonly figures?: PackedFigures;
}

export const MOST_VALUES = 1_000_000;
export const MOST_BYTES_OF_VALUES: number = 512 * 2 ** 20;
/** The step of the entries that have no time. */
export const NO_TIME = Infinity;
/** A loop over rows yields to the event loop after this many. */
export const ROWS_PER_TURN = 1024;
export const TAKEN: Dimension = { kind: 'taken' };
export const PATTERN: Dimension = { kind: 'field', key: 'pattern' };

const MOST_CHANGES_KEPT = 2 ** 16;
/** Each divides the next, so counts can always be made coarser. */
const STEPS: readonly number[] = [1, 5, 10, 50, 100, 500]
  .concat([SECOND, MINUTE].flatMap((unit) => [1, 5, 10, 30].map((count) => count * unit)))
  .concat([1, 3, 6, 12].map((count) => count * HOUR))
  .concat([1, 2, 4, 8, 16, 32].map((count) => count * DAY));

export function allRows(size: number): Uint32Array {
  return new Uint32Array(size).map((_, row) => row);
}

/** The index in a grouping of the same field, or of the step or `taken` dimension. It is -1 if there is none. */
export function indexOf({ by }: Grouping, wanted: Dimension): number {
  const keyOf = (each: Dimension): string | false => each.kind === 'field' && each.key;
  return by.findIndex((each) => each.kind === wanted.kind && keyOf(each) === keyOf(wanted));
}

export function stepIn({ by }: Grouping): Extract<Dimension, { kind: 'step' }> | undefined {
  return by.find((each) => each.kind === 'step');
}

/** The returned function tells whether the filters took the entries of a row. */
export function takenIn({ grouping, values, keys }: PackedTable): (row: number) => boolean {
  const at = indexOf(grouping, TAKEN);
  if (at < 0) return () => true;
  const flags = new Float64Array(values[at].bytes.buffer, 0, values[at].starts.length - 1);
  return (row) => flags[values.length > 1 ? keys[row * values.length + at] : row] === 1;
}

/** Grows an array of minimum and maximum pairs to hold `rows` of them. New pairs are NaN. */
function pairsFor(pairs: Float64Array, rows: number): Float64Array {
  return 2 * rows > pairs.length ? grown(pairs, 2 * rows).fill(NaN, pairs.length) : pairs;
}

export function widen(pairs: Float64Array, row: number, low: number, high: number): void {
  if (low < pairs[2 * row] || Number.isNaN(pairs[2 * row])) pairs[2 * row] = low;
  if (high > pairs[2 * row + 1] || Number.isNaN(pairs[2 * row + 1])) pairs[2 * row + 1] = high;
}

/** Once a table is full, its rows stay exact, and entries with new values are counted in `unlisted`. */
export class Table {
  grouping!: Grouping;
  /** The values of each dimension. An empty table may be given a column's values to share. */
  values: ValueTable[] = [];
  /** The value indices of the row that `rowOfKey` is to find. */
  key!: Int32Array;
  counts: Float64Array = new Float64Array(0);
  /** The least and the greatest time and place of each row, if the grouping keeps them. */
  times: Float64Array = new Float64Array(0);
  places: Float64Array = new Float64Array(0);
  readonly figures: RowFigures = new RowFigures();
  total = 0;
  unlisted = 0;
  /** Rises each time that a row is counted. `changedSince` takes it. */
  version = 0;

  private readonly keys: RowKeys;
  private readonly changes = new Uint32Array(MOST_CHANGES_KEPT);

  constructor(
    grouping: Grouping,
    private readonly isLimited: boolean = true,
  ) {
    this.keys = new RowKeys(isLimited ? MOST_VALUES : Infinity);
    this.reset(grouping);
  }

  get size(): number {
    return (this.grouping.by.length === 1 ? this.values[0] : this.keys).size;
  }

  get isFull(): boolean {
    return this.unlisted > 0;
  }

  /** Forgets the rows and the values, and keeps the rows' memory for reuse. */
  reset(grouping: Grouping): void {
    const limits = this.isLimited ? [MOST_VALUES, MOST_BYTES_OF_VALUES] : [];
    this.values = grouping.by.map(
      ({ kind }) => new ValueTable(...(kind === 'field' ? limits : [])),
    );
    this.forgetRows(grouping);
  }

  /** The index of a row's value among `values[at]`. */
  valueAt(row: number, at: number): number {
    const width = this.key.length;
    return width === 1 ? row : this.keys.words[row * width + at];
  }

  /** A row's value of a field. It is empty for the entries that lack the field. */
  text(row: number, at: number = 0): string {
    return this.values[at].text(this.valueAt(row, at));
  }

  /** A row's value of a step or of `taken`. */
  number(row: number, at: number = 0): number {
    return this.values[at].number(this.valueAt(row, at));
  }

  countOf(row: number): number {
    return this.counts[row];
  }

  rowOfKey(): number {
    return this.key.length === 1 ? this.key[0] : this.keys.add(this.key);
  }

  reserve(rows: number): void {
    const { keepsTimes, keepsPlaces } = this.grouping;
    this.counts = grown(this.counts, rows);
    if (keepsTimes) this.times = pairsFor(this.times, this.counts.length);
    if (keepsPlaces) this.places = pairsFor(this.places, this.counts.length);
  }

  /** Row -1 stands for values that had no room. */
  count(row: number, count: number): void {
    this.total += count;
    if (row < 0) return void (this.unlisted += count);
    if (row >= this.counts.length) this.reserve(row + 1);
    this.counts[row] += count;
    this.changes[this.version++ & (MOST_CHANGES_KEPT - 1)] = row;
  }

  /** In order, each row that has changed since a version. After many changes it gives all rows. */
  changedSince(version: number): Uint32Array {
    const length = this.version - version;
    if (length > MOST_CHANGES_KEPT) return allRows(this.size);
    return new Uint32Array(length)
      .map((_, at) => this.changes[(version + at) % MOST_CHANGES_KEPT])
      .sort()
      .filter((row, at, rows) => row !== rows[at - 1]);
  }

  pack(): PackedTable {
    const { grouping, size } = this;
    return {
      grouping,
      values: this.values.map((each) => each.pack()),
      keys: this.keys.words.slice(0, this.keys.size * this.key.length),
      counts: this.counts.slice(0, size),
      times: this.times.slice(0, grouping.keepsTimes ? 2 * size : 0),
      places: this.places.slice(0, grouping.keepsPlaces ? 2 * size : 0),
      figures: grouping.measures === undefined ? undefined : this.figures.pack(),
    };
  }

  /**
   * Adds a table that has all of this one's dimensions, and perhaps others. If this table has no `taken`,
   * only the taken entries are added. `patterns` replace the other's skeletons.
   */
  add(packed: PackedTable, patterns?: readonly string[]): this {
    const step = stepIn(packed.grouping)?.step ?? 0;
    if (step > (stepIn(this.grouping)?.step ?? Infinity)) this.coarsen(step);
    const addRow = this.adder(packed, patterns);
    const isWanted = indexOf(this.grouping, TAKEN) < 0 ? takenIn(packed) : (): boolean => true;
    const rows = new Int32Array(packed.counts.length);
    // A count of the index may list values that occur only in entries that the filters left out.
    for (let row = 0; row < rows.length; row++)
      rows[row] = packed.counts[row] > 0 && isWanted(row) ? addRow(row) : -1;
    if (packed.figures && this.grouping.measures !== undefined)
      this.figures.add(packed.figures, rows);
    this.fit();
    return this;
  }

  /** The returned function adds one row of `packed`, without its figures, and gives its row here, or -1. */
  adder(packed: PackedTable, patterns?: readonly string[]): (row: number) => number {
    const { by, keepsTimes, keepsPlaces } = this.grouping;
    const { counts, times, places } = packed;
    const valuesOf = by.map((_, at) => this.valueAdder(at, packed, patterns));
    return (from) => {
      let hasRoom = true;
      for (let at = 0; at < by.length; at++)
        if ((this.key[at] = valuesOf[at](from)) < 0) hasRoom = false;
      const row = hasRoom ? this.rowOfKey() : -1;
      this.count(row, counts[from]);
      if (row >= 0 && keepsTimes) widen(this.times, row, times[2 * from], times[2 * from + 1]);
      if (row >= 0 && keepsPlaces) widen(this.places, row, places[2 * from], places[2 * from + 1]);
      return row;
    };
  }

  /** Switches at once to a step that suits a length of time, which saves coarsening the table repeatedly. */
  expect(length: number): void {
    const { step = HOUR, mostSteps = Infinity } = stepIn(this.grouping) ?? {};
    const fitting = Math.min(HOUR, STEPS.find((each) => length / each <= mostSteps) ?? HOUR);
    if (fitting > step) this.coarsen(fitting);
  }

  /** Lengthens the step, up to an hour, if more than `mostSteps` are in use. */
  fit(): void {
    const { step = HOUR, mostSteps } = stepIn(this.grouping) ?? {};
    if (mostSteps && step < HOUR) this.lengthenStep(mostSteps);
  }

  /** Switches to the next longer step if more than `mostSteps` are in use, and tells whether it did. */
  lengthenStep(mostSteps: number): boolean {
    const dimension = stepIn(this.grouping);
    const next = dimension && STEPS.find((each) => each > dimension.step);
    if (!next || this.values[indexOf(this.grouping, dimension)].size <= mostSteps) return false;
    this.coarsen(next);
    return true;
  }

  private forgetRows(grouping: Grouping): void {
    this.grouping = grouping;
    this.keys.reset(grouping.by.length);
    this.key = new Int32Array(grouping.by.length);
    this.counts.fill(0);
    this.figures.clear();
    this.times.fill(NaN);
    this.places.fill(NaN);
    this.total = this.unlisted = 0;
  }

  /** Regroups the table by a longer step. The values of the other dimensions keep their indices. */
  private coarsen(step: number): void {
    const { grouping, unlisted, values } = this;
    const at = grouping.by.findIndex(({ kind }) => kind === 'step');
    const packed = this.pack();
    this.forgetRows({
      ...grouping,
      by: grouping.by.with(at, { ...grouping.by[at], step } as Dimension),
    });
    values[at].clear();
    this.add(packed).count(-1, unlisted);
  }

  /** The returned function takes a row of the other table, and gives the index that its value has here. */
  private valueAdder(
    at: number,
    { grouping, values, keys }: PackedTable,
    patterns?: readonly string[],
  ): (row: number) => number {
    const dimension = this.grouping.by[at];
    const own = this.values[at];
    const source = indexOf(grouping, dimension);
    const { bytes, starts } = values[source];
    const view = viewOf(bytes);
    const names = source === indexOf(grouping, PATTERN) ? patterns : undefined;
    const step = dimension.kind === 'step' ? dimension.step : 0;
    const add = (value: number): number => {
      if (names) return own.addText(names[value]);
      if (step) return own.addNumber(Math.floor(view.getFloat64(8 * value, true) / step) * step);
      return own.add(view, starts[value], starts[value + 1]);
    };
    if (values.length === 1) return add;
    const known = new Int32Array(starts.length).fill(-1);
    return (row) => {
      const value = keys[row * values.length + source];
      return known[value] >= 0 ? known[value] : (known[value] = add(value));
    };
  }
}
