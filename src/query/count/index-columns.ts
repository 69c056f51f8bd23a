// Gives a count the entries of one block from the log's index, as `EntryColumns` does from the text.
import { LEVEL_NAMES } from '../../log/levels/levels';
import { hasBit } from '../../text/core/bits';
import { ValueTable, grown } from '../../text/core/value-table';
import type { EntryIndex } from '../entry-index/entry-index';
import type { PatternNames } from '../entry-index/skeletons';
import type { BlockEntries, Column, FieldDimension, TaskOrigins } from './entry-columns';
import { type Clock, timeOnClock } from './entry-time';
import type { Grouping } from './table';

/** Whether the index has every column that a grouping needs. */
export function isIndexed({ by, measures }: Grouping): boolean {
  const isHeld = ({ key, onlyLiterals }: FieldDimension): boolean =>
    !onlyLiterals && ['level', 'pattern', 'file'].includes(key);
  return measures === undefined && by.every((each) => each.kind !== 'field' || isHeld(each));
}

/** Fills a column's cells from the items of a block that lie between two indices. */
type ColumnLoader = (cells: Float64Array, block: number, from: number, to: number) => void;

export class IndexColumns implements BlockEntries {
  size: number = 0;
  lines: Uint16Array | Uint32Array = new Uint32Array(0);
  taken: Uint8Array = new Uint8Array(0);
  readonly found: Set<string> = new Set();

  private readonly columns: { readonly column: Column; readonly fill: ColumnLoader }[] = [];
  private firstLine: number = 0;

  /** `takenLines` has a bit for each line of the task that the filters took. Without it, all are taken. */
  constructor(
    private readonly index: EntryIndex,
    private readonly origins: TaskOrigins,
    private readonly takenLines?: Uint32Array,
    private readonly names?: PatternNames,
  ) {}

  /** Loads the entries that start between two lines of a block. The block starts at the task's `firstLine`. */
  load(block: number, firstLine: number, fromLine: number, toLine: number): void {
    const { takenLines } = this;
    const all = this.index.column(block, 'lines');
    let from = 0;
    let to = all.length;
    while (from < to && all[from] < fromLine) from++;
    while (to > from && all[to - 1] >= toLine) to--;
    const lines = (this.lines = all.subarray(from, to));
    const size = (this.size = to - from);
    const taken = (this.taken = grown(this.taken, size));
    this.firstLine = firstLine;
    if (!takenLines) taken.fill(1, 0, size);
    else
      for (let entry = 0; entry < size; entry++)
        taken[entry] = Number(hasBit(takenLines, firstLine + lines[entry]));
    for (const { column, fill } of this.columns)
      fill((column.cells = grown(column.cells, size)), block, from, to);
  }

  ofField({ key }: FieldDimension): Column {
    const { index, origins, names } = this;
    if (key === 'pattern' && names)
      return this.add(names.patterns, (cells, block, from, to) => {
        const skeletons = index.column(block, 'skeletons');
        const { numbers } = names;
        for (let entry = from; entry < to; entry++) cells[entry - from] = numbers[skeletons[entry]];
        this.found.add(key);
      });
    const values = new ValueTable();
    const texts = key === 'level' ? LEVEL_NAMES : origins.names;
    const known = new Int32Array(Math.max(1, texts.length)).fill(-1);
    return this.add(values, (cells, block, from, to) => {
      const items = index.column(block, key === 'level' ? 'levels' : 'files');
      const files = key === 'level' ? undefined : origins.files;
      for (let entry = from; entry < to; entry++) {
        const item = files
          ? files[this.firstLine + this.lines[entry - from]]
          : items.length && items[entry];
        if (known[item] < 0) {
          const text = texts.at(item) ?? '';
          known[item] = values.addText(text);
          if (text !== '') this.found.add(key);
        }
        cells[entry - from] = known[item];
      }
    });
  }

  ofTimes(clock: Clock): Column {
    return this.add(new ValueTable(), (cells, block, from, to) => {
      const { offset } = this.index.summary(block);
      const times = this.index.column(block, 'times');
      const walls = Number.isNaN(offset) ? this.index.column(block, 'walls') : undefined;
      for (let entry = from; entry < to; entry++)
        cells[entry - from] = timeOnClock(
          clock,
          times[entry],
          walls ? walls[entry] : times[entry] + offset,
        );
    });
  }

  private add(values: ValueTable, fill: ColumnLoader): Column {
    const column = { cells: new Float64Array(0), values };
    this.columns.push({ column, fill });
    return column;
  }
}
