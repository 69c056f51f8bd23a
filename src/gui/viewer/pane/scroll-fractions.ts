// Converts between positions and scrollbar fractions. A wrapped row may be many pages tall, so the offset
// within a row counts too.
import { type Position, type Rows, ROW_START } from '../../../query';

function shareOf(rows: Rows, key: number): { before: number; own: number } {
  const next = rows.next(key);
  const before = rows.fractionBefore(key);
  return { before, own: (next === undefined ? 1 : rows.fractionBefore(next)) - before };
}

export function fractionAt(rows: Rows, { row, at }: Position): number {
  if (at <= 0) return rows.fractionBefore(row);
  const { before, own } = shareOf(rows, row);
  return before + own * Math.min(1, at / rows.row(row).length);
}

export function positionAt(rows: Rows, wanted: number): Position | undefined {
  const fraction = Math.max(0, Math.min(1, wanted));
  const row = rows.keyAtFraction(fraction);
  if (row === undefined) return undefined;
  const { before, own } = shareOf(rows, row);
  const at = Math.floor(((fraction - before) / own) * rows.row(row).length);
  return { row, at: at > 0 ? at : ROW_START };
}
