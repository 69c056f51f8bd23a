// The counting that is shared out among the threads.
import { taskKind } from '../../text/scan/tasks';
import { nextBit } from '../../text/core/bits';
import { BLOCK_SIZE, Region, kernel } from '../../text/kernel/kernel';
import type { EntryRecord } from '../../log/record/record';
import { LEVEL_NAMES, Level } from '../../log/levels/levels';
import { COLON, QUOTE, SPACE } from '../../log/line/ascii';
import { Field } from '../../log/fields';
import { type EntryBlocks, type Visit, BlockWalker } from '../../log/record/walk';
import type { Budget } from '../../text/match/budget';
import { patternOfEntry, writeSkeleton } from '../../log/patterns/finder';
import { type Joins, learnJoins, patternOfSkeleton } from '../../log/patterns/joins';
import { type PackedValues, ValueTable, textsOf, viewOf } from '../../text/core/value-table';
import { type NotedTimes, TimeNoter } from './block-times';
import { type Clock, type TimeRange, clockOfSteps, timeGetter } from './entry-time';
import {
  type Dimension,
  type Grouping,
  type PackedTable,
  NO_TIME,
  TAKEN,
  Table,
  indexOf,
  stepIn,
  widen,
} from './table';

/** Lines are counted from the first of the task's first block. */
export interface CountedLines {
  /** The lines before this one have been counted already. */
  readonly from: number;
  /** Where each block's lines end, but for those that are not to be counted yet. */
  readonly ends: readonly number[];
  /** A bit for each line that the filters took. Without it, they all are taken. */
  readonly taken?: Uint32Array;
}

export interface CountTask extends EntryBlocks {
  readonly groupings: readonly Grouping[];
  /** Without them, it takes all the lines of its blocks. */
  readonly lines?: CountedLines;
  readonly clock: Clock;
  /** Outside it, an entry that the filters left out counts as having no time. */
  readonly range: TimeRange;
  /** Which of the documents that are counted together this is. */
  readonly part: number;
  readonly notesTimes: boolean;
  /**
   * Only the main thread knows each line's number in its file, and that file's index in the lists.
   * Without `files`, that is the index which the walker gives.
   */
  readonly origins: {
    lines?: Float64Array;
    files?: Uint32Array;
    names: string[];
    sources: string[];
  };
}

export interface Counted {
  readonly tables: readonly PackedTable[];
  /** The format had no rules of patterns, so the values of `pattern` are skeletons. */
  readonly hasSkeletons: boolean;
  readonly found: readonly string[];
  readonly typed: readonly string[];
  readonly hasFineTimes: boolean;
  readonly times?: NotedTimes;
}

/** Where a task has come to. */
interface Cursor {
  readonly walker: BlockWalker;
  /** The block's first line, counted from the task's, and that line's place. */
  firstLine: number;
  firstPlace: number;
  /** The time of the entry that is being counted. */
  time: number;
  hasFineTimes: boolean;
  /** The last line whose skeleton was written, where that ends, and its number in `skeletons`. */
  skeletonLine: number;
  skeletonEnd: number;
  skeleton: number;
  /** The measured fields that an entry has had. */
  readonly measured: Set<string>;
  readonly typed: Set<string>;
}

/** Gives the number of an entry's value, or -1 if it has none. `line` counts from the task's first. */
type ValueGetter = (record: EntryRecord, line: number) => number;

const PLACES_PER_BLOCK = 2 * BLOCK_SIZE;
const BLOCKS_PER_PART = 2 ** 22;

/** Each task of a thread uses these again, since growing a table costs more than filling it. */
const spareTables: Table[] = [];
const skeletons = new ValueTable();

/** Reads a place that a table keeps. `line` counts within the block. */
export function placeAt(place: number): { part: number; block: number; line: number } {
  const block = Math.floor(place / PLACES_PER_BLOCK);
  const part = Math.floor(block / BLOCKS_PER_PART);
  return { part, block: block % BLOCKS_PER_PART, line: place % PLACES_PER_BLOCK };
}

function isTaken(taken: Uint32Array | undefined, line: number): boolean {
  return !taken || ((taken[line >>> 5] >>> line) & 1) === 1;
}

/** Whether a value follows a quoted name and a colon, with no quote of its own. */
function isBareJson(bytes: Uint8Array, start: number): boolean {
  if (start === Region.value) return false;
  let at = start - 1;
  while (bytes[at] === SPACE) at--;
  if (bytes[at--] !== COLON) return false;
  while (bytes[at] === SPACE) at--;
  return bytes[at] === QUOTE;
}

/** The function notes an entry's number under a row, if it has one. */
function measurer(
  { figures }: Table,
  key: string,
  cursor: Cursor,
): (record: EntryRecord, row: number) => void {
  const field = new Field(key);
  let isFound = false;
  return (record, row) => {
    const number = field.number(record);
    if (Number.isFinite(number)) figures.note(row, number);
    if (!isFound && (isFound = field.find(record))) cursor.measured.add(key);
  };
}

function stepGetter(step: number, values: ValueTable, cursor: Cursor): ValueGetter {
  const last = { start: NaN, value: -1 };
  return () => {
    const { time } = cursor;
    if (time >= last.start && time < last.start + step) return last.value;
    if (Number.isNaN(time)) return -1;
    last.start = Math.floor(time / step) * step;
    return (last.value = values.addNumber(last.start));
  };
}

/** The tables of a task that go by pattern share one look at each entry. */
function patternGetter(values: ValueTable, cursor: Cursor): ValueGetter {
  const memory = viewOf(kernel().bytes);
  const known: number[] = [];
  function add(record: EntryRecord): number {
    const pattern = patternOfEntry(record);
    if (pattern !== undefined) return values.addText(pattern);
    return values.add(memory, Region.skeleton, cursor.skeletonEnd);
  }
  return (record, line) => {
    if (cursor.skeletonLine !== line) {
      cursor.skeletonLine = line;
      cursor.skeletonEnd = writeSkeleton(record);
      cursor.skeleton = skeletons.add(memory, Region.skeleton, cursor.skeletonEnd);
    }
    return (known[cursor.skeleton] ??= add(record));
  };
}

function valueGetter(
  dimension: Dimension,
  values: ValueTable,
  task: CountTask,
  cursor: Cursor,
): ValueGetter {
  if (dimension.kind === 'step') return stepGetter(dimension.step, values, cursor);
  const known: number[] = [];
  if (dimension.kind === 'taken')
    return (_, line) => {
      const flag = Number(isTaken(task.lines?.taken, line));
      return (known[flag] ??= values.addNumber(flag));
    };
  const { bytes } = kernel();
  const memory = viewOf(bytes);
  const ofText = (text: string): number =>
    values.add(memory, Region.window, Region.window + bytes.write(text, Region.window));
  const { key } = dimension;
  const { lines, files, names, sources } = task.origins;
  if (key === 'line') return (_, line) => ofText(String(lines?.[line]));
  const ofFile = (texts: readonly string[], line: number): number => {
    const file = files ? files[line] : cursor.walker.fileIndex;
    return (known[file] ??= ofText(texts[file]));
  };
  if (key === 'file') return (_, line) => ofFile(names, line);
  if (key === 'pattern') return patternGetter(values, cursor);
  if (key === 'level')
    return (record) => {
      const level = record.level();
      return level === Level.none ? -1 : (known[level] ??= ofText(LEVEL_NAMES[level]));
    };
  if (key === 'source' && dimension.ignoresOwnKey) return (_, line) => ofFile(sources, line);
  const field = new Field(key);
  if (key === 'source')
    return (record, line) =>
      field.find(record) ? values.add(memory, field.start, field.end) : ofFile(sources, line);
  return (record) => {
    if (!field.find(record)) return -1;
    const { size } = values;
    const value = values.add(memory, field.start, field.end);
    if (value === size && isBareJson(bytes, field.start)) cursor.typed.add(key);
    return value;
  };
}

/** The function counts an entry in a table, and sets `has` for each dimension in which it has a value. */
function counter(table: Table, has: Uint8Array, task: CountTask, cursor: Cursor): Visit {
  const { grouping, values, key } = table;
  const { by, keepsTimes, keepsPlaces, measures } = grouping;
  const measure = measures === undefined ? undefined : measurer(table, measures, cursor);
  const { clock, range } = task;
  const taken = task.lines?.taken;
  const step = stepIn(grouping);
  const timeOf = timeGetter(step && !step.mostSteps ? clockOfSteps(clock, step.step) : clock);
  const needsTime = !!step || !!keepsTimes;
  const countsRest = indexOf(grouping, TAKEN) >= 0;
  const getters = by.map((dimension, at) => valueGetter(dimension, values[at], task, cursor));
  const blanks: number[] = [];
  const blankOf = (at: number): number =>
    (blanks[at] ??= by[at] === step ? values[at].addNumber(NO_TIME) : values[at].addText(''));
  const orBlank = (at: number, value: number): number => {
    if (value < 0) return blankOf(at);
    has[at] = 1;
    return value;
  };
  const [firstGetter] = getters;
  const width = by.length;
  return (record, startsEntry, lineInBlock) => {
    const line = cursor.firstLine + lineInBlock;
    const isRest = !isTaken(taken, line);
    if (!startsEntry || (isRest && !countsRest)) return;
    if (needsTime) {
      const time = timeOf(record);
      cursor.time = !isRest || (time >= range.from && time <= range.to) ? time : NaN;
      if (cursor.time > Math.floor(time)) cursor.hasFineTimes = true;
    }
    let row = orBlank(0, firstGetter(record, line));
    if (width > 1) {
      key[0] = row;
      for (let at = 1; at < width; at++) key[at] = orBlank(at, getters[at](record, line));
      row = table.rowOfKey();
    }
    // A task's table is only ever packed, so it needs no total and no list of changes.
    table.counts[row]++;
    measure?.(record, row);
    if (keepsTimes) widen(table.times, row, cursor.time, cursor.time);
    if (!keepsPlaces) return;
    const place = cursor.firstPlace + lineInBlock;
    widen(table.places, row, place, place);
  };
}

function count(task: CountTask, budget: Budget): Counted {
  const { text, format, firstBlock, lines, groupings } = task;
  const tables = groupings.map((each, at) => (spareTables[at] ??= new Table(each, false)));
  tables.forEach((table, at) => table.reset(groupings[at]));
  const has = groupings.map(({ by }) => new Uint8Array(by.length));
  const walker = new BlockWalker(text, format);
  skeletons.clear();
  const cursor: Cursor = {
    walker,
    firstLine: 0,
    firstPlace: NaN,
    time: NaN,
    hasFineTimes: false,
    skeletonLine: -1,
    skeletonEnd: 0,
    skeleton: 0,
    measured: new Set(),
    typed: new Set(),
  };
  const counters = tables.map((table, at) => counter(table, has[at], task, cursor));
  const noter = task.notesTimes ? new TimeNoter() : undefined;
  if (noter) counters.push(noter.visit);
  const taken = lines?.taken;
  const skips = taken !== undefined && !noter && groupings.every((each) => indexOf(each, TAKEN) < 0);
  let first = 0;
  const wants = skips ? (line: number): boolean => isTaken(taken, first + line) : undefined;
  const visitAll: Visit = (record, startsEntry, line) => {
    for (let at = 0; at < counters.length; at++) counters[at](record, startsEntry, line);
  };
  for (let index = 0; index < task.blockCount; index++) {
    budget.begin();
    budget.check();
    const end = lines?.ends[index] ?? Infinity;
    const next = skips ? nextBit(taken, first) : first;
    if (next < 0 || next >= end) {
      first = end;
      noter?.endBlock();
      continue;
    }
    const { ends, longLine } = walker.load(firstBlock + index);
    const to = Math.min(end - first, ends.length + Number(longLine !== undefined));
    const from = Math.max(0, (lines?.from ?? 0) - first);
    cursor.firstLine = first;
    cursor.firstPlace = (task.part * BLOCKS_PER_PART + firstBlock + index) * PLACES_PER_BLOCK;
    // Growing here keeps a rare branch out of the loop, where it would cost a second compilation.
    for (const table of tables) table.reserve(table.size + to);
    walker.visitLines(from, to, counters.length === 1 ? counters[0] : visitAll, wants);
    first += to;
    noter?.endBlock();
    tables.forEach(
      (table, at) => table.fit() && (counters[at] = counter(table, has[at], task, cursor)),
    );
  }
  return {
    tables: tables.map((table) => table.pack()),
    hasSkeletons: !format.patterns,
    found: groupings
      .flatMap(({ by }, at) =>
        by
          .filter(({ kind }, index) => has[at][index] && kind !== 'taken')
          .map((each) => (each.kind === 'field' ? each.key : 'time')),
      )
      .concat([...cursor.measured]),
    typed: [...cursor.typed],
    hasFineTimes: cursor.hasFineTimes,
    times: noter?.take(),
  };
}

function learn(packed: PackedValues, budget: Budget): Joins {
  return learnJoins(textsOf(packed), budget);
}

/** Gives the pattern of each skeleton. */
function name({ packed, joins }: { packed: PackedValues; joins: Joins }, budget: Budget): string[] {
  return textsOf(packed).map((skeleton) => {
    budget.check();
    return patternOfSkeleton(skeleton, joins);
  });
}

export const countTask = taskKind('group-by', count);
export const learnTask = taskKind('learn', learn);
export const nameTask = taskKind('name', name);
