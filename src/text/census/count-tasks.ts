// The counting that is shared out among the threads.
import { nextBit } from '../bits';
import { Region, kernel } from '../kernel/kernel';
import type { EntryReader } from '../log/entry-reader';
import type { EntryBlocks } from '../log/entry-tasks';
import { NO_ORIGIN, fieldGetter, ownKeyOf } from '../log/fields';
import { ValueKind } from '../log/members';
import { BlockWalker } from '../log/walk';
import type { Budget } from '../match/budget';
import { writeSkeleton } from '../pattern/finder';
import type { Joins } from '../pattern/joins';
import { learnJoins, patternOfSkeleton } from '../pattern/joins';
import type { PackedValues } from '../value-table';
import { ValueTable, grown, textsOf, viewOf } from '../value-table';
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
  readonly kind: 'times';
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
  readonly kind: 'values';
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
  readonly kind: 'learn';
  readonly skeletons: PackedValues;
}

export interface NameTask {
  readonly kind: 'name';
  readonly skeletons: PackedValues;
  readonly joins: Joins;
}

function eachEntry(
  { text, format, firstBlock, blockCount, lines }: CountedBlocks,
  wantsRest: boolean,
  budget: Budget,
  visit: (reader: EntryReader, isTaken: boolean, line: number) => void,
): void {
  const walker = new BlockWalker(text, format);
  const taken = lines?.taken;
  let first = 0;
  const isTaken = (line: number): boolean =>
    !taken || ((taken[(first + line) >>> 5] >>> (first + line)) & 1) === 1;
  const visitLine = (reader: EntryReader, startsEntry: boolean, line: number): void => {
    if (startsEntry) visit(reader, isTaken(line), first + line);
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

export function countTimes(task: TimeCountTask, budget: Budget): TimeCounts {
  const { isDetailed, range } = task;
  const histogram = new Histogram(task.step, task.mostSteps);
  const timeOf = timeGetter(isDetailed ? task.clock : clockOfSteps(task.clock, task.step));
  let untimed = 0;
  eachEntry(task, isDetailed, budget, (reader, isTaken) => {
    const time = timeOf(reader);
    if (Number.isNaN(time)) untimed += Number(isTaken);
    else if (isTaken) histogram.add(time, isDetailed ? reader.level() : 0, 1);
    else if (time >= range.from && time <= range.to) histogram.add(time, LEFT_OUT, 1);
  });
  return { histogram: histogram.pack(), untimed };
}

/** Gives the number of an entry's value in a table, or -1 if the entry lacks the key. */
type ValueGetter = (reader: EntryReader, line: number) => number;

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
  const ofMember = (reader: EntryReader, index: number): number => {
    const members = reader.members();
    return members.kind(index) === ValueKind.escaped
      ? ofText(members.text(index))
      : table.add(memory, members.valueStart(index), members.valueEnd(index));
  };
  const ownKey = ownKeyOf(key);
  if (ownKey)
    return (reader) => {
      const index = reader.members().find(ownKey);
      return index < 0 ? index : ofMember(reader, index);
    };
  if (origins) {
    const { numbers, names } = origins;
    return (_, line) =>
      names ? ofCommonText(names[numbers[line]]) : ofText(String(numbers[line]));
  }
  if (key === 'pattern' && !format.patterns)
    return (reader) => table.add(memory, Region.skeleton, writeSkeleton(reader));
  const get = fieldGetter(key);
  const ofField = key === 'level' || key === 'pattern' ? ofCommonText : ofText;
  return (reader) => ofField(get(reader, NO_ORIGIN));
}

/** Each task of a thread uses this table again, since growing one costs more than filling it. */
let taskValues: ValueTable | undefined;

export function countValues(task: ValueCountTask, budget: Budget): ValueCounts {
  const table = (taskValues ??= new ValueTable());
  table.clear();
  const valueOf = valueGetter(task, table);
  const { timing } = task;
  const timeOf = timing && timeGetter(timing.clock);
  const occurrences = new Occurrences(timing?.step ?? 1);
  let counts = new Uint32Array(64);
  let empty = -1;
  let hasKey = false;
  eachEntry(task, task.countsRest, budget, (reader, isTaken, line) => {
    let value = valueOf(reader, line);
    if (value >= 0) hasKey = true;
    else value = empty >= 0 ? empty : (empty = table.addText(''));
    if (2 * value + 2 > counts.length) counts = grown(counts, 2 * value + 2);
    counts[2 * value + Number(!isTaken)]++;
    if (!timeOf) return;
    const time = timeOf(reader);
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

export function learn({ skeletons }: LearnTask, budget: Budget): Joins {
  return learnJoins(textsOf(skeletons), budget);
}

/** Gives the pattern of each skeleton. */
export function name({ skeletons, joins }: NameTask, budget: Budget): string[] {
  return textsOf(skeletons).map((skeleton) => {
    budget.check();
    return patternOfSkeleton(skeleton, joins);
  });
}
