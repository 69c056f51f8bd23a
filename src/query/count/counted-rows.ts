// All that a ranking or a set of figures needs to know of a table of counts.

/** Rows are only ever added, a row keeps its text, and its count never falls. */
export interface CountedRows {
  readonly size: number;
  /** Some entries have values for which there was no room. */
  readonly isFull: boolean;
  /** It rises with each change. */
  readonly version: number;
  text(row: number): string;
  countOf(row: number): number;
  /** Orders two rows by their texts. */
  compare(a: number, b: number): number;
  /** In order, each row that is new or has changed since a version. It may give others too. */
  changedSince(version: number): Uint32Array;
}

/** Work that goes through rows gives way after so many. */
export const ROWS_PER_STEP = 1024;

const MOST_CHANGES_KEPT = 2 ** 16;

export function allRows(size: number): Uint32Array {
  return new Uint32Array(size).map((_, row) => row);
}

/** The latest changes to a table. A reader that has missed more than it keeps is given every row. */
export class ChangeLog {
  version = 0;

  private readonly rows = new Uint32Array(MOST_CHANGES_KEPT);

  note(row: number): void {
    this.rows[this.version++ % MOST_CHANGES_KEPT] = row;
  }

  since(version: number, size: number): Uint32Array {
    const length = this.version - version;
    if (length > MOST_CHANGES_KEPT) return allRows(size);
    return new Uint32Array(length)
      .map((_, at) => this.rows[(version + at) % MOST_CHANGES_KEPT])
      .sort()
      .filter((row, at, rows) => row !== rows[at - 1]);
  }
}
