import { rowChunks } from './range-text';
import { type Rows, ROW_START } from './rows';

/** Wraps `inner` so that the methods and getters of `layer`'s class override its own. */
export function overlay(inner: Rows, layer: Partial<Rows>): Rows {
  const own = Object.getPrototypeOf(layer) as object;
  return new Proxy(inner, {
    get(_, name): unknown {
      const owner = Object.hasOwn(own, name) ? layer : inner;
      const member: unknown = Reflect.get(owner, name);
      return typeof member === 'function' ? member.bind(owner) : member;
    },
  });
}

/** Yields text row by row, for a layer whose rows differ from the document's lines. */
export function* chunksByRow(
  rows: Pick<Rows, 'row' | 'next'>,
  from: number,
  to: number,
): Generator<Uint8Array> {
  for (let key: number | undefined = from; key !== undefined && key < to; key = rows.next(key))
    yield Buffer.concat(
      Array.from(rowChunks(rows.row(key), ROW_START, Infinity), (chunk) => Buffer.from(chunk)),
    );
}
