import { rowChunks } from './range-text';
import { type Rows, ROW_START } from './rows';

/** Rows that answer with `layer` where its class has a member, and as `inner` does otherwise. */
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

/** The text of rows one by one, for a layer whose rows are not the document's lines as they lie. */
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
