// The plain text of any range of rows, for copying, saving and printing.
import { StringDecoder } from 'node:string_decoder';
import { UserError } from '../../system/errors';
import { plainChunks } from '../../text/core/plain-text';
import { visibleText } from './glyphs';
import { type Range, type Row, type Rows, rowEnd } from './rows';

const MAX_COPY_BYTES = 64 << 20;

/** Yields part of one row. A `to` past the row's end includes the line end. */
export function* rowChunks(row: Row, from: number, to: number): Generator<Uint8Array> {
  const { prefix, suffix, text, start, length } = row;
  const slice = (extra: string, base: number): Buffer =>
    Buffer.from(extra.slice(Math.max(0, from - base), Math.max(0, to - base)));
  yield slice(prefix, -prefix.length);
  yield* plainChunks(text, start + Math.max(0, from), start + Math.min(length, to));
  yield slice(suffix, length);
  if (to > rowEnd(row)) yield Buffer.from('\n');
}

/** Yields the text of a range. A chunk is valid only until the next is asked for. */
export function* rangeChunks(rows: Rows, { from, to }: Range): Generator<Uint8Array> {
  yield* rowChunks(rows.row(from.row), from.at, from.row === to.row ? to.at : Infinity);
  if (from.row === to.row) return;
  yield* rows.chunks(rows.next(from.row) ?? to.row, to.row);
  if (to.row !== Infinity) yield* rowChunks(rows.row(to.row), -Infinity, to.at);
}

export function allChunks(rows: Rows): Iterable<Uint8Array> {
  const first = rows.first();
  return first === undefined ? [] : rows.chunks(first, Infinity);
}

/** `shown` writes control characters as the window does. Throws a UserError past the limit. */
export function rangeText(rows: Rows, range: Range, form: 'plain' | 'shown' = 'plain'): string {
  const decoder = new StringDecoder();
  const parts: string[] = [];
  let size = 0;
  for (const chunk of rangeChunks(rows, range)) {
    size += chunk.length;
    if (size > MAX_COPY_BYTES) {
      throw new UserError(
        `The selection is too large to copy: the limit is ${MAX_COPY_BYTES >> 20} MiB.\nSave it to a file instead (Ctrl+S).`,
      );
    }
    parts.push(decoder.write(chunk));
  }
  parts.push(decoder.end());
  return (form === 'shown' ? parts.map(visibleText) : parts).join('');
}
