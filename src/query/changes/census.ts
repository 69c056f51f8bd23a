// When each pattern of each source occurs: all that the rules on patterns know of a log.
import { LEVEL_NAMES } from '../../log/levels/levels';
import type { LineIndex } from '../../text/core/line-index';
import { placeAt } from '../count/count-tasks';
import { NO_TIME, type Table, stepIn } from '../count/table';
import { usualExtent } from '../../log/time/extent';

/** The entries of one series in one step of time. */
export interface Cell {
  readonly start: number;
  readonly count: number;
  readonly first: number;
  readonly last: number;
  readonly firstLine: number;
  readonly lastLine: number;
}

/** The entries of one source that have one pattern and one level. */
export interface Series {
  readonly source: string;
  readonly pattern: string;
  readonly level: number;
  /** They are in order of time, and none is empty. */
  readonly cells: readonly Cell[];
}

export interface Census {
  /** They are in the order of their first entries. */
  readonly series: readonly Series[];
  readonly step: number;
  readonly from: number;
  readonly to: number;
}

export function countOf(cells: readonly Cell[]): number {
  return cells.reduce((sum, { count }) => sum + count, 0);
}

export function totalOf({ series }: Census): number {
  return series.reduce((sum, { cells }) => sum + countOf(cells), 0);
}

export function lastOf<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}

export function groupedBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function censusOf(all: readonly Series[], step: number): Census {
  const series = all
    .filter(({ cells }) => cells.length > 0)
    .sort(({ cells: [a] }, { cells: [b] }) => a.first - b.first || a.firstLine - b.firstLine);
  const to = series.reduce((most, { cells }) => Math.max(most, lastOf(cells).last), -Infinity);
  return { series, step, from: series[0]?.cells[0].first ?? Infinity, to };
}

/** The part of a census whose cells pass a test. */
export function within({ series, step }: Census, keeps: (cell: Cell) => boolean): Census {
  return censusOf(
    series.map((each) => ({ ...each, cells: each.cells.filter(keeps) })),
    step,
  );
}

/** Reads a table by source, pattern, level and step. Entries with no time, or an absurd one, are left out. */
export function censusOfTable(table: Table, index: LineIndex): Census {
  const lineAt = (place: number): number => {
    const { block, line } = placeAt(place);
    return index.firstLineOf(block) + line;
  };
  const series = new Map<string, Series & { cells: Cell[] }>();
  const weights = new Map<number, number>();
  for (let row = 0; row < table.size; row++) {
    const start = table.number(row, 3);
    if (start === NO_TIME) continue;
    const key = [0, 1, 2].map((at) => table.valueAt(row, at)).join();
    let found = series.get(key);
    if (!found) {
      const level = Math.max(
        0,
        LEVEL_NAMES.findIndex((name) => name === table.text(row, 2)),
      );
      found = { source: table.text(row, 0), pattern: table.text(row, 1), level, cells: [] };
      series.set(key, found);
    }
    const { counts, times, places } = table;
    found.cells.push({
      start,
      count: counts[row],
      first: times[2 * row],
      last: times[2 * row + 1],
      firstLine: lineAt(places[2 * row]),
      lastLine: lineAt(places[2 * row + 1]),
    });
    weights.set(start, (weights.get(start) ?? 0) + counts[row]);
  }
  for (const { cells } of series.values()) cells.sort((a, b) => a.start - b.start);
  const starts = Float64Array.from(weights.keys()).sort();
  const { from, to } = usualExtent(starts, (at) => weights.get(starts[at]) as number);
  const whole = censusOf([...series.values()], stepIn(table.grouping)?.step ?? 1);
  return within(whole, ({ start }) => start >= from && start <= to);
}
