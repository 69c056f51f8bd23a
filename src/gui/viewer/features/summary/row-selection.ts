// The summary's cursor, and the values that are ticked. Both survive sorting and narrowing of the list.
import { Signal } from '../../../../system/signal';
import type { RankedValue } from '../../../../query';

export class RowSelection {
  /** The argument is true if the user moved the cursor. */
  readonly changed: Signal<[boolean]> = new Signal();
  readonly ticked: Set<string> = new Set();
  rows: readonly RankedValue[] = [];
  cursor = 0;

  /** Until the user moves the cursor, it stays on the first row, whichever value is ranked there. */
  private hasUserMoved = false;

  get current(): RankedValue | undefined {
    return this.rows.at(this.cursor);
  }

  /** The ticked values or, with none, the one under the cursor. */
  get values(): string[] {
    if (this.ticked.size > 0) return [...this.ticked];
    return this.current ? [this.current.value] : [];
  }

  setRows(rows: readonly RankedValue[]): void {
    const value = this.hasUserMoved ? this.current?.value : undefined;
    this.rows = rows;
    this.cursor = Math.max(
      0,
      rows.findIndex((row) => row.value === value),
    );
    this.changed.emit(false);
  }

  /** With `ticks`, also ticks every row from the cursor to `index`. */
  moveTo(index: number, ticks: boolean = false): void {
    const to = Math.max(0, Math.min(this.rows.length - 1, index));
    const passed = this.rows.slice(Math.min(to, this.cursor), Math.max(to, this.cursor) + 1);
    if (ticks) for (const { value } of passed) this.ticked.add(value);
    this.cursor = to;
    this.hasUserMoved = true;
    this.changed.emit(true);
  }

  rewind(): void {
    this.moveTo(0);
    this.hasUserMoved = false;
  }

  toggle(index: number): void {
    const row = this.rows.at(index);
    if (row && !this.ticked.delete(row.value)) this.ticked.add(row.value);
    this.moveTo(index);
  }

  /** Ticks every listed value or, if they all are ticked, none. */
  toggleAll(): void {
    if (this.rows.every(({ value }) => this.ticked.has(value))) this.ticked.clear();
    else for (const { value } of this.rows) this.ticked.add(value);
    this.changed.emit(false);
  }

  clear(): void {
    this.ticked.clear();
    this.rows = [];
    this.rewind();
  }
}
