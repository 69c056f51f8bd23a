// Worker tasks that test entries, and that seek a time.
import { BitWriter } from '../../text/core/bits';
import type { LatePart } from '../../text/core/late-parts';
import { taskKind } from '../../text/scan/tasks';
import type { Budget } from '../../text/match/budget';
import type { ScanResult } from '../../text/scan/scan-result';
import { predicateOf } from './entry-predicates';
import type { EntryTest } from './entry-tests';
import type { Bound } from '../../log/time/user-time';
import { type EntryBlocks, BlockWalker } from '../../log/record/walk';

/** Marks the lines that start entries, and for each test those whose entries pass it. */
interface TestTask extends EntryBlocks {
  readonly tests: readonly EntryTest[];
}

/** Finds the entry with the earliest time that is not before a bound, and the latest entry of all. */
interface SeekTask extends EntryBlocks {
  readonly bound: Bound;
}

export interface TimedLine {
  readonly value: number;
  readonly block: number;
  readonly line: number;
}

export interface SeekResult {
  readonly nearest?: TimedLine;
  readonly latest?: TimedLine;
}

function testEntries(
  { text, format, firstBlock, blockCount, tests }: TestTask,
  budget: Budget,
): ScanResult {
  const walker = new BlockWalker(text, format);
  const predicates = tests.map((test) => predicateOf(test, budget));
  const starts = new BitWriter();
  const passed = tests.map(() => new BitWriter());
  const lineCounts: number[] = [];
  const lateParts: LatePart[] = [];
  let total = 0;
  for (let block = firstBlock; block < firstBlock + blockCount; block++) {
    budget.begin();
    budget.check();
    const count = walker.walk(block, (record, startsEntry, line) => {
      if (!startsEntry) {
        const back = record.linesBack;
        if (back > 1) lateParts.push([total + line, total + line - back]);
        return;
      }
      starts.set(total + line);
      for (let index = 0; index < predicates.length; index++)
        if (predicates[index](record)) passed[index].set(total + line);
    });
    lineCounts.push(count);
    total += count;
  }
  return {
    firstBlock,
    lineCounts,
    hits: starts.take(total),
    passed: passed.map((bits) => bits.take(total)),
    lateParts,
  };
}

function seekEntry(
  { text, format, firstBlock, blockCount, bound }: SeekTask,
  budget: Budget,
): SeekResult {
  const walker = new BlockWalker(text, format);
  const nearest = { value: Infinity, block: 0, line: 0 };
  const latest = { value: -Infinity, block: 0, line: 0 };
  for (let block = firstBlock; block < firstBlock + blockCount; block++) {
    budget.begin();
    budget.check();
    const note = (best: typeof nearest, value: number, line: number): void => {
      best.value = value;
      best.block = block;
      best.line = line;
    };
    walker.walk(block, (record, startsEntry, line) => {
      const value = !startsEntry ? NaN : bound.isWall ? record.wall() : record.time();
      if (value >= bound.value && value < nearest.value) note(nearest, value, line);
      if (value >= latest.value) note(latest, value, line);
    });
  }
  const ifFound = (best: TimedLine): TimedLine | undefined =>
    Number.isFinite(best.value) ? best : undefined;
  return { nearest: ifFound(nearest), latest: ifFound(latest) };
}

export const testTask = taskKind('test', testEntries);
export const seekTask = taskKind('seek', seekEntry);
