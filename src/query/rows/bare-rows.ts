// An extract's rows as the file has them, with no star and no line number before each.
import { chunksByRow, overlay } from './overlay';
import type { Row, Rows } from './rows';

export function bare(inner: Rows): Rows {
  return overlay(inner, new BareRows(inner));
}

class BareRows implements Partial<Rows> {
  constructor(private readonly inner: Rows) {}

  get isBare(): boolean {
    return true;
  }

  row(key: number): Row {
    return { ...this.inner.row(key), prefix: '', suffix: '' };
  }

  next(key: number): number | undefined {
    return this.inner.next(key);
  }

  chunks(from: number, to: number): Iterable<Uint8Array> {
    return chunksByRow(this, from, to);
  }
}
