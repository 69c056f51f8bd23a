// The entries of a window's rows as JSON, CSV or TSV.
import {
  type Range,
  type Rows,
  THE_REST,
  fieldTable,
  formatSink,
  openRows,
  requestOf,
} from '../../../../query';
import type { ShownRows } from '../../model/shown-rows';
import type { SavedFormat } from '../../saving';

/**
 * A range's document lines, with the end excluded. A heading or a gap has no line, so the nearest row inside
 * the range is used.
 */
function linesOf(rows: Rows, range: Range | undefined): [from: number, to: number] {
  if (!range) return [0, Infinity];
  const nearest = (key: number | undefined, step: 'next' | 'previous'): number | undefined =>
    key === undefined ? key : (rows.lineOf(key) ?? nearest(rows[step](key), step));
  const { from, to } = range;
  const first = from.row === -Infinity ? rows.first() : from.row;
  const last =
    to.row === Infinity
      ? rows.last()
      : to.at <= 0 && to.row > from.row
        ? rows.previous(to.row)
        : to.row;
  const end = last === undefined ? last : (rows.folding?.lastUnder(last) ?? last);
  return [nearest(first, 'next') ?? 0, (nearest(end, 'previous') ?? -1) + 1];
}

/** Turns chunks of JSON Lines into one JSON array. */
function* asArray(chunks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  let before = '[\n';
  for (const chunk of chunks) {
    if (chunk.length === 0) continue;
    yield Buffer.from(before + Buffer.from(chunk).toString().slice(0, -1).replaceAll('\n', ',\n'));
    before = ',\n';
  }
  yield Buffer.from(before === ',\n' ? '\n]\n' : '[]\n');
}

export interface EntryRequest {
  readonly format: SavedFormat;
  readonly range?: Range;
  readonly spreadsFields?: boolean;
}

/**
 * Gives `write` the matching entries, without context lines, as `--output` prints them. With `spreadsFields`,
 * CSV and TSV have a column for each field.
 */
export async function withEntryChunks(
  shown: ShownRows,
  { format, range, spreadsFields }: EntryRequest,
  abort: AbortSignal,
  write: (chunks: Iterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  const { source, filters, columns } = shown;
  const isMerged = requestOf(source).merge;
  const request = { format: format === 'jsonl' ? 'json' : format, columns, isMerged };
  const isSpread =
    spreadsFields && request.format !== 'json' && (columns?.includes(THE_REST) ?? true);
  const rows = openRows(source.document, filters, { entryFields: [] });
  function* chunks(): Iterable<Uint8Array> {
    const [from, to] = linesOf(shown.rows, range);
    const end = Math.min(to, rows.extract?.knownLines ?? 0);
    if (isSpread) {
      yield* fieldTable(request, rows, from, end);
      return;
    }
    const sink = formatSink(request);
    yield* sink.take?.(rows, from, end) ?? [];
    yield* sink.finish?.(rows) ?? [];
  }
  try {
    do await rows.changed.next(abort);
    while (rows.isBusy && rows.failure === undefined);
    if (rows.failure !== undefined) throw rows.failure as Error;
    await write(format === 'json' ? asArray(chunks()) : chunks());
  } finally {
    rows.close();
  }
}
