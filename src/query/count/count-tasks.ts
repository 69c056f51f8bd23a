// The counting that is shared out among the threads.
import { taskKind } from '../../text/scan/tasks';
import { nextBit } from '../../text/core/bits';
import { Region, kernel } from '../../text/kernel/kernel';
import type { EntryRecord } from '../../log/record/record';
import type { EntryBlocks } from '../../log/record/walk';
import { Field } from '../../log/fields';
import { BlockWalker } from '../../log/record/walk';
import type { Budget } from '../../text/match/budget';
import { writeSkeleton } from '../../log/patterns/finder';
import type { Joins } from '../../log/patterns/joins';
import { learnJoins, patternOfSkeleton } from '../../log/patterns/joins';
import type { PackedValues } from '../../text/core/value-table';
import { ValueTable, grown, textsOf, viewOf } from '../../text/core/value-table';
import type { Clock, TimeRange } from './entry-time';
import { clockOfSteps, timeGetter } from './entry-time';
import type { PackedHistogram } from './histogram';
import { Histogram, LEFT_OUT } from './histogram';
import { NO_VALUE, Occurrences } from './occurrences';

/** Lines are counted from the first of the task's first block. */
export interface CountedLines {
  /** The lines before this one have been counted already. */
  readonly from: number;
  /** Where each block's lines end, but for those that are not to be counted yet. */
  readonly ends: readonly number[];
  /** A bit for each line that the filters took. Without it, they all are taken. */
  readonly taken?: Uint32Array;
}

/** Without `lines`, it takes all the lines of its blocks. */
export interface CountedBlocks extends EntryBlocks {
  readonly lines?: CountedLines;
}

export interface TimeCountTask extends CountedBlocks {
  readonly clock: Clock;
  readonly range: TimeRange;
  readonly step: number;
  readonly mostSteps: number;
  /** Whether levels are told apart, and the entries that the filters left out are counted. */
  readonly isDetailed: boolean;
}

export interface TimeCounts {
  readonly histogram: PackedHistogram;
  /** How many of the entries that were taken have no time. */
  readonly untimed: number;
}

export interface ValueCountTask extends CountedBlocks {
  /** For `pattern` it counts skeletons, unless the format has the rules of patterns. */
  readonly key: string;
  readonly countsRest: boolean;
  /** With it, the result says when the entries that were taken occur, and the others in `range`. */
  readonly timing?: { readonly clock: Clock; readonly step: number; readonly range: TimeRange };
  /** For `file` and `line`, which only the main thread knows: each line's number, or its name's index. */
  readonly origins?: { readonly numbers: Float64Array; readonly names?: readonly string[] };
}

export interface ValueCounts {
  readonly values: PackedValues;
  readonly areSkeletons: boolean;
  /** For each value, how many of its entries were taken, and then how many were not. */
  readonly counts: Uint32Array;
  /** Whether any entry had the key. */
  readonly hasKey: boolean;
  /** The cells of an Occurrences. */
  readonly occurrences: Float64Array;
}

export interface LearnTask {
  readonly skeletons: PackedValues;
}

export interface NameTask {
  readonly skeletons: PackedValues;
  readonly joins: Joins;
}

function eachEntry(
  { text, format, firstBlock, blockCount, lines }: CountedBlocks,
  wantsRest: boolean,
  budget: Budget,
  visit: (record: EntryRecord, isTaken: boolean, line: number) => void,
): void {
  const walker = new BlockWalker(text, format);
  const taken = lines?.taken;
  let first = 0;
  const isTaken = (line: number): boolean =>
    !taken || ((taken[(first + line) >>> 5] >>> (first + line)) & 1) === 1;
  const visitLine = (record: EntryRecord, startsEntry: boolean, line: number): void => {
    if (startsEntry) visit(record, isTaken(line), first + line);
  };
  for (let index = 0; index < blockCount; index++) {
    budget.begin();
    budget.check();
    const end = lines?.ends[index] ?? Infinity;
    const skips = taken !== undefined && !wantsRest;
    const next = skips ? nextBit(taken, first) : first;
    if (next < 0 || next >= end) {
      first = end;
      continue;
    }
    const { ends, longLine } = walker.load(firstBlock + index);
    const count = Math.min(end - first, ends.length + Number(longLine !== undefined));
    walker.visitLines(
      Math.max(0, (lines?.from ?? 0) - first),
      count,
      visitLine,
      skips ? isTaken : undefined,
    );
    first += count;
  }
}

function countTimes(task: TimeCountTask, budget: Budget): TimeCounts {
  const { isDetailed, range } = task;
  const histogram = new Histogram(task.step, task.mostSteps);
  const timeOf = timeGetter(isDetailed ? task.clock : clockOfSteps(task.clock, task.step));
  let untimed = 0;
  eachEntry(task, isDetailed, budget, (record, isTaken) => {
    const time = timeOf(record);
    if (Number.isNaN(time)) untimed += Number(isTaken);
    else if (isTaken) histogram.add(time, isDetailed ? record.level() : 0, 1);
    else if (time >= range.from && time <= range.to) histogram.add(time, LEFT_OUT, 1);
  });
  return { histogram: histogram.pack(), untimed };
}

/** Gives the number of an entry's value in a table, or -1 if the entry lacks the key. */
type ValueGetter = (record: EntryRecord, line: number) => number;

function valueGetter({ key, format, origins }: ValueCountTask, table: ValueTable): ValueGetter {
  const { bytes } = kernel();
  const memory = viewOf(bytes);
  const ofText = (text: string | undefined): number =>
    text === undefined
      ? -1
      : table.add(memory, Region.window, Region.window + bytes.write(text, Region.window));
  const known = new Map<string | undefined, number>();
  const ofCommonText = (text: string | undefined): number => {
    let index = known.get(text);
    if (index === undefined) known.set(text, (index = ofText(text)));
    return index;
  };
  if (origins) {
    const { numbers, names } = origins;
    return (_, line) =>
      names ? ofCommonText(names[numbers[line]]) : ofText(String(numbers[line]));
  }
  if (key === 'pattern' && !format.patterns)
    return (record) => table.add(memory, Region.skeleton, writeSkeleton(record));
  const field = new Field(key);
  if (key === 'level' || key === 'pattern') return (record) => ofCommonText(field.text(record));
  return (record) => (field.find(record) ? table.add(memory, field.start, field.end) : -1);
}

/** Each task of a thread uses this table again, since growing one costs more than filling it. */
let taskValues: ValueTable | undefined;

function countValues(task: ValueCountTask, budget: Budget): ValueCounts {
  const table = (taskValues ??= new ValueTable());
  table.clear();
  const valueOf = valueGetter(task, table);
  const { timing } = task;
  const timeOf = timing && timeGetter(timing.clock);
  const occurrences = new Occurrences(timing?.step ?? 1);
  let counts = new Uint32Array(64);
  let empty = -1;
  let hasKey = false;
  eachEntry(task, task.countsRest, budget, (record, isTaken, line) => {
    let value = valueOf(record, line);
    if (value >= 0) hasKey = true;
    else value = empty >= 0 ? empty : (empty = table.addText(''));
    if (2 * value + 2 > counts.length) counts = grown(counts, 2 * value + 2);
    counts[2 * value + Number(!isTaken)]++;
    if (!timeOf) return;
    const time = timeOf(record);
    if (isTaken) occurrences.add(value, time);
    else if (time >= timing.range.from && time <= timing.range.to) occurrences.add(NO_VALUE, time);
  });
  return {
    values: table.pack(),
    areSkeletons: task.key === 'pattern' && !task.format.patterns,
    counts,
    hasKey,
    occurrences: occurrences.pack(),
  };
}

function learn({ skeletons }: LearnTask, budget: Budget): Joins {
  return learnJoins(textsOf(skeletons), budget);
}

/** Gives the pattern of each skeleton. */
function name({ skeletons, joins }: NameTask, budget: Budget): string[] {
  return textsOf(skeletons).map((skeleton) => {
    budget.check();
    return patternOfSkeleton(skeleton, joins);
  });
}

export const timesTask = taskKind('times', countTimes);
export const valuesTask = taskKind('values', countValues);
export const learnTask = taskKind('learn', learn);
export const nameTask = taskKind('name', name);
