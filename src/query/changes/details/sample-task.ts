// Samples the entries of some blocks evenly, and splits each into its values.
import { Level } from '../../../log/levels/levels';
import { BySkeleton, patternOfEntry } from '../../../log/patterns/finder';
import { withoutException } from '../../../log/patterns/families';
import type { EntryRecord } from '../../../log/record/record';
import { type EntryBlocks, type Visit, BlockWalker } from '../../../log/record/walk';
import { hasBit } from '../../../text/core/bits';
import type { Budget } from '../../../text/match/budget';
import { taskKind } from '../../../text/scan/tasks';
import { type Clock, timeGetter } from '../../count/entry-time';
import { type Parameter, PatternTemplate, parametersOfEntry } from './parameters';

export interface SampledEntry {
  readonly line: number;
  readonly time: number;
  readonly isFailure: boolean;
  readonly pattern: string;
  readonly parameters: readonly Parameter[];
}

export interface SourcedSample extends SampledEntry {
  readonly source: string;
}

interface SampleTask extends EntryBlocks {
  readonly clock: Clock;
  /** The first line of each block. */
  readonly firstLines: readonly number[];
  /** A bit for each line of the task that the filters took. Without it, all are taken. */
  readonly taken?: Uint32Array;
  /** One entry in this many is sampled. */
  readonly stride: number;
  /** One block in this many is read. */
  readonly blockStride: number;
}

/** A number between 0 and 1 that looks random, but depends only on a line. */
function hashOf(line: number): number {
  let hash = Math.imul(line, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (((hash ^ (hash >>> 16)) >>> 0) + 0.5) / 2 ** 32;
}

/** A longer stride selects a subset of the same lines, so a sample can be thinned as the log grows. */
export function isSampled(line: number, stride: number, blockStride: number): boolean {
  return hashOf(line) * stride <= blockStride;
}

function sample(task: SampleTask, budget: Budget): SampledEntry[] {
  const { taken, stride, firstLines, blockStride } = task;
  const [firstLine] = firstLines;
  const samples: SampledEntry[] = [];
  const timeOf = timeGetter(task.clock);
  let current: EntryRecord;
  const skeletons = new BySkeleton((text) => {
    const pattern = patternOfEntry(current) ?? text;
    const hasException = withoutException(text) !== text;
    return {
      pattern,
      template: new PatternTemplate(hasException ? pattern.replace(/ ?\[[^[]*\]$/, '') : pattern),
    };
  });
  let first = 0;
  const visit: Visit = (record, startsEntry, line) => {
    if (!startsEntry) return;
    const { pattern, template } = skeletons.of((current = record));
    samples.push({
      line: firstLine + first + line,
      time: timeOf(record),
      isFailure: record.level() >= Level.error,
      pattern,
      parameters: parametersOfEntry(record, template),
    });
  };
  const wants = (line: number): boolean =>
    (!taken || hasBit(taken, first + line)) &&
    isSampled(firstLine + first + line, stride, blockStride);
  const walker = new BlockWalker(task.text, task.format);
  for (let index = 0; index < task.blockCount; index++) {
    budget.begin();
    budget.check();
    first = firstLines[index] - firstLine;
    const block = task.firstBlock + index;
    if (block % blockStride === 0) walker.walk(block, visit, wants);
  }
  return samples;
}

export const sampleTask = taskKind('details', sample);
