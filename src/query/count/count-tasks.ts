// The counting that is shared out among the threads. A block's entries are read into columns, and
// then each table counts them.
import { type EntryBlocks, BlockWalker } from '../../log/record/walk';
import { hasBit, nextBit } from '../../text/core/bits';
import { grown } from '../../text/core/value-table';
import { BLOCK_SIZE } from '../../text/kernel/kernel';
import type { Budget } from '../../text/match/budget';
import { taskKind } from '../../text/scan/tasks';
import type { EntryIndex } from '../entry-index/entry-index';
import type { PatternNames } from '../entry-index/skeletons';
import { type BlockEntries, type Column, type TaskOrigins, EntryColumns } from './entry-columns';
import { IndexColumns } from './index-columns';
import { type Clock, type TimeRange, clockOfSteps } from './entry-time';
import {
  type Grouping,
  type PackedTable,
  NO_TIME,
  TAKEN,
  Table,
  indexOf,
  stepIn,
  widen,
} from './table';

/** The lines that a task counts, numbered from the start of its first block. */
export interface CountedLines {
  /** The lines before this one have been counted already. */
  readonly from: number;
  /** Where counting stops in each block. Lines that must wait are left out. */
  readonly ends: readonly number[];
  /** A bit for each line that the filters took. Without it, they all are taken. */
  readonly taken?: Uint32Array;
}

export interface CountTask extends EntryBlocks {
  readonly groupings: readonly Grouping[];
  /** By default the task counts all the lines of its blocks. */
  readonly lines?: CountedLines;
  readonly clock: Clock;
  /** Outside this range, an entry that the filters left out counts as having no time. */
  readonly range: TimeRange;
  /** The index of this document among those that are counted together. */
  readonly part: number;
  readonly origins: TaskOrigins;
}

export interface Counted {
  readonly tables: readonly PackedTable[];
  /** Whether the values of `pattern` are skeletons, because the format had no pattern rules. */
  readonly hasSkeletons: boolean;
  readonly found: readonly string[];
  readonly hasFineTimes: boolean;
}

const PLACES_PER_BLOCK = 2 * BLOCK_SIZE;
const BLOCKS_PER_PART = 2 ** 22;

/** A thread's tasks reuse these tables, since growing a table costs more than filling it. */
const spareTables: Table[] = [];

/** Decodes an entry's position from `Table.places`. `line` counts within the block. */
export function placeAt(place: number): { part: number; block: number; line: number } {
  const block = Math.floor(place / PLACES_PER_BLOCK);
  const part = Math.floor(block / BLOCKS_PER_PART);
  return { part, block: block % BLOCKS_PER_PART, line: place % PLACES_PER_BLOCK };
}

/** Counts a block's entries into one table. */
class Counter {
  hasTimes = false;
  hasFineTimes = false;

  private readonly countsRest: boolean;
  /** For each dimension, the column of its field, if it is one. */
  private readonly fields: (Column | undefined)[];
  private readonly clockTimes?: Column;
  private readonly numbers?: Column;
  /** Scratch arrays, with an item for each entry of a block. */
  private times: Float64Array = new Float64Array(0);
  private steps: Float64Array = new Float64Array(0);
  private flags: Float64Array = new Float64Array(0);
  private rows: Float64Array = new Float64Array(0);

  constructor(
    readonly table: Table,
    private readonly entries: BlockEntries,
    private readonly task: CountTask,
  ) {
    const { grouping } = table;
    const { by, keepsTimes, measures } = grouping;
    const countsRest = (this.countsRest = indexOf(grouping, TAKEN) >= 0 && !!task.lines?.taken);
    this.fields = by.map((each) =>
      each.kind === 'field' ? entries.ofField(each, countsRest) : undefined,
    );
    this.fields.forEach((column, at) => column && (table.values[at] = column.values));
    const step = stepIn(grouping);
    const clock = step && !step.mostSteps ? clockOfSteps(task.clock, step.step) : task.clock;
    this.clockTimes = step || keepsTimes ? entries.ofTimes(clock, countsRest) : undefined;
    this.numbers = measures === undefined ? undefined : entries.ofNumbers?.(measures, countsRest);
  }

  /** `firstPlace` is the encoded position of the block's first line: see `placeAt`. */
  countBlock(firstPlace: number): void {
    const { table, fields } = this;
    if (this.clockTimes) this.findTimes(this.clockTimes.cells);
    const cells = table.grouping.by.map((dimension, at) => {
      if (dimension.kind === 'step') return this.findSteps(dimension.step, at);
      return fields[at]?.cells ?? this.findFlags(at);
    });
    table.reserve(table.size + this.entries.size);
    this.countRows(cells, firstPlace);
    table.fit();
  }

  private findTimes(cells: Float64Array): void {
    const { size, taken } = this.entries;
    const { from, to } = this.task.range;
    const times = (this.times = grown(this.times, size));
    for (let entry = 0; entry < size; entry++) {
      const time = cells[entry];
      const isInRange = this.countsRest && time >= from && time <= to;
      times[entry] = taken[entry] === 1 || isInRange ? time : NaN;
      if (times[entry] > Math.floor(time)) this.hasFineTimes = true;
    }
  }

  private findSteps(step: number, at: number): Float64Array {
    const { times, countsRest } = this;
    const { size, taken } = this.entries;
    const values = this.table.values[at];
    const steps = (this.steps = grown(this.steps, size));
    let start = NaN;
    let value = -1;
    let ofNoTime = -1;
    for (let entry = 0; entry < size; entry++) {
      const time = times[entry];
      if (!Number.isNaN(time)) {
        if (!(time >= start && time < start + step))
          value = values.addNumber((start = Math.floor(time / step) * step));
        steps[entry] = value;
      } else if (countsRest || taken[entry] === 1)
        steps[entry] = ofNoTime < 0 ? (ofNoTime = values.addNumber(NO_TIME)) : ofNoTime;
    }
    this.hasTimes ||= value >= 0;
    return steps;
  }

  private findFlags(at: number): Float64Array {
    const { size, taken } = this.entries;
    const flags = (this.flags = grown(this.flags, size));
    const known = [-1, -1];
    for (let entry = 0; entry < size; entry++) {
      const flag = taken[entry];
      if (known[flag] < 0) known[flag] = this.table.values[at].addNumber(flag);
      flags[entry] = known[flag];
    }
    return flags;
  }

  private findRows(cells: readonly Float64Array[]): Float64Array {
    if (cells.length === 1) return cells[0];
    const { table, countsRest } = this;
    const { size, taken } = this.entries;
    const { key } = table;
    const rows = (this.rows = grown(this.rows, size));
    for (let entry = 0; entry < size; entry++) {
      if (taken[entry] === 0 && !countsRest) continue;
      for (let at = 0; at < key.length; at++) key[at] = cells[at][entry];
      rows[entry] = table.rowOfKey();
    }
    return rows;
  }

  /** A task's table is only ever packed, so it needs no total and no list of changes. */
  private countRows(cells: readonly Float64Array[], firstPlace: number): void {
    const { table, times, countsRest } = this;
    const { size, taken, lines } = this.entries;
    const { counts, figures } = table;
    const { keepsTimes = false, keepsPlaces = false } = table.grouping;
    const numbers = this.numbers?.cells;
    const rows = this.findRows(cells);
    for (let entry = 0; entry < size; entry++) {
      if (taken[entry] === 0 && !countsRest) continue;
      const row = rows[entry];
      const place = firstPlace + lines[entry];
      counts[row]++;
      if (numbers && Number.isFinite(numbers[entry])) figures.note(row, numbers[entry]);
      if (keepsTimes) widen(table.times, row, times[entry], times[entry]);
      if (keepsPlaces) widen(table.places, row, place, place);
    }
  }
}

/**
 * `load` fills `entries` from a block that starts at line `first` of the task. It returns the line of that
 * block at which it stopped.
 */
function countBlocks(
  task: CountTask,
  entries: BlockEntries,
  load: (block: number, first: number, from: number, end: number) => number,
): Omit<Counted, 'hasSkeletons'> {
  const { firstBlock, lines, groupings } = task;
  const counters = groupings.map((grouping, at) => {
    const table = (spareTables[at] ??= new Table(grouping, false));
    table.reset(grouping);
    return new Counter(table, entries, task);
  });
  const needed = linesNeededBy(task);
  for (let index = 0, first = 0; index < task.blockCount; index++) {
    const end = lines?.ends[index] ?? Infinity;
    const next = needed ? nextBit(needed, first) : first;
    if (next >= 0 && next < end) {
      first += load(
        firstBlock + index,
        first,
        Math.max(0, (lines?.from ?? 0) - first),
        end - first,
      );
      const firstPlace = (task.part * BLOCKS_PER_PART + firstBlock + index) * PLACES_PER_BLOCK;
      for (const counter of counters) counter.countBlock(firstPlace);
    } else first = end;
  }
  return {
    tables: counters.map(({ table }) => table.pack()),
    found: [...entries.found, ...(counters.some(({ hasTimes }) => hasTimes) ? ['time'] : [])],
    hasFineTimes: counters.some(({ hasFineTimes }) => hasFineTimes),
  };
}

/** The bits of the lines that the filters took, if no table counts the others. */
function linesNeededBy({ lines, groupings }: CountTask): Uint32Array | undefined {
  return groupings.every((each) => indexOf(each, TAKEN) < 0) ? lines?.taken : undefined;
}

function countText(task: CountTask, budget: Budget): Counted {
  const walker = new BlockWalker(task.text, task.format);
  const entries = new EntryColumns(walker, task.origins, task.lines?.taken);
  const needed = linesNeededBy(task);
  const counted = countBlocks(task, entries, (block, first, from, end) => {
    budget.begin();
    budget.check();
    const { ends, longLine } = walker.load(block);
    const to = Math.min(end, ends.length + Number(longLine !== undefined));
    entries.beginBlock(first, to);
    walker.visitLines(from, to, entries.visit, needed && ((line) => hasBit(needed, first + line)));
    return to;
  });
  return { ...counted, hasSkeletons: !task.format.patterns };
}

/** Does a task's work on this thread, from the index. The task must have `lines`. */
export function countIndexed(task: CountTask, index: EntryIndex, names?: PatternNames): Counted {
  const entries = new IndexColumns(index, task.origins, task.lines?.taken, names);
  const counted = countBlocks(task, entries, (block, first, from, end) => {
    entries.load(block, first, from, end);
    return end;
  });
  return { ...counted, hasSkeletons: false };
}

export const groupTask = taskKind('group-by', countText);
