// The work on entries that is shared out among the threads.
import { BitWriter } from '../bits';
import type { TextBytes } from '../bytes';
import type { Budget } from '../match/budget';
import type { ScanResult } from '../scan/scan-result';
import type { EntryTest } from './entry-tests';
import { predicateOf } from './entry-tests';
import type { LogFormat } from './format';
import type { Bound } from './moment';
import { BlockWalker } from './walk';

export interface EntryBlocks {
  readonly text: TextBytes;
  readonly format: LogFormat;
  readonly firstBlock: number;
  readonly blockCount: number;
}

/** Marks the lines that start entries, and for each test those whose entries pass it. */
export interface TestTask extends EntryBlocks {
  readonly kind: 'test';
  readonly tests: readonly EntryTest[];
}

/** Finds the entry with the earliest time that is not before a bound, and the latest entry of all. */
export interface SeekTask extends EntryBlocks {
  readonly kind: 'seek';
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

export function testEntries(
  { text, format, firstBlock, blockCount, tests }: TestTask,
  budget: Budget,
): ScanResult {
  const walker = new BlockWalker(text, format);
  const predicates = tests.map((test) => predicateOf(test, budget));
  const starts = new BitWriter();
  const passed = tests.map(() => new BitWriter());
  const lineCounts: number[] = [];
  let total = 0;
  for (let block = firstBlock; block < firstBlock + blockCount; block++) {
    budget.begin();
    budget.check();
    const count = walker.walk(block, (reader, startsEntry, line) => {
      if (!startsEntry) return;
      starts.set(total + line);
      for (let index = 0; index < predicates.length; index++)
        if (predicates[index](reader)) passed[index].set(total + line);
    });
    lineCounts.push(count);
    total += count;
  }
  return {
    firstBlock,
    lineCounts,
    hits: starts.take(total),
    passed: passed.map((bits) => bits.take(total)),
  };
}

export function seekEntry(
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
    walker.walk(block, (reader, startsEntry, line) => {
      const value = !startsEntry ? NaN : bound.isWall ? reader.wall() : reader.time();
      if (value >= bound.value && value < nearest.value) note(nearest, value, line);
      if (value >= latest.value) note(latest, value, line);
    });
  }
  const ifFound = (best: TimedLine): TimedLine | undefined =>
    Number.isFinite(best.value) ? best : undefined;
  return { nearest: ifFound(nearest), latest: ifFound(latest) };
}
