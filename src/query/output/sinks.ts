// A sink turns rows into the bytes that are printed. It knows nothing of files or of following.
import { formatRows } from '../rows/row-format';
import type { Rows } from '../rows/rows';

/** Use each chunk before asking for the next. */
export type Output = Iterable<Uint8Array>;

export interface Sink {
  /** A sink that takes whole entries names the fields that it needs of them. */
  readonly entryFields?: readonly string[];
  /** Takes the rows of the lines from `from` to before `to`, which are final. Each comes once. */
  take?(rows: Rows, from: number, to: number): Output;
  /** Gives what the sink has held back. Called when a pipe or a followed file falls silent. */
  flush?(): Output;
  /** Called when the input has ended. */
  finish?(rows: Rows): Output;
}

export function rowSink(): Sink {
  return { take: (rows, from, to) => rows.chunksOfLines(from, to) };
}

/** Each row is its text alone, with no star, number or empty row. */
export function plainSink(): Sink {
  return {
    take: (rows, from, to) =>
      rows.extract ? formatRows(rows.extract, from, to, true) : rows.chunksOfLines(from, to),
  };
}
