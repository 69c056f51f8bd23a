// Looks at the skeleton of every entry, and takes apart the rare ones, errors, and a sample of the rest.
import { Level } from '../../../log/levels/levels';
import { BySkeleton, patternOfEntry } from '../../../log/patterns/finder';
import { withoutException } from '../../../log/patterns/joins';
import type { EntryRecord } from '../../../log/record/record';
import { type EntryBlocks, type Visit, BlockWalker } from '../../../log/record/walk';
import { hasBit } from '../../../text/core/bits';
import type { Budget } from '../../../text/match/budget';
import { taskKind } from '../../../text/scan/tasks';
import { type Clock, timeGetter } from '../../count/entry-time';
import { type Part, Frame, partsOfEntry } from './parts';

export interface Sample {
  readonly line: number;
  readonly time: number;
  /** How many entries it stands for. */
  readonly weight: number;
  readonly isFailure: boolean;
  readonly pattern: string;
  readonly skeleton: string;
  readonly parts: readonly Part[];
}

export interface SourcedSample extends Sample {
  readonly source: string;
}

interface SampleTask extends EntryBlocks {
  readonly clock: Clock;
  /** The first line of each block. */
  readonly firstLines: readonly number[];
  /** A bit for each line from the first. Without it, they all are taken. */
  readonly taken?: Uint32Array;
  /** One common entry in so many is sampled. */
  readonly stride: number;
  /** Above 0, it takes only those, all from one block in so many, and so finds no rare word. */
  readonly skim: number;
}

/** A task reads so many entries of each sort before it begins to sample them. */
const QUOTA = { ofPattern: 12, skeletonsOfPattern: 20, failures: 50, inAll: 2000 } as const;

/** A pattern with less than this share of the lines so far is read in full. */
const RARE_SHARE = 0.005;

interface PatternTally {
  readonly text: string;
  frame?: Frame;
  entries: number;
  skeletons: number;
}

interface SkeletonTally {
  readonly text: string;
  readonly pattern: PatternTally;
  entries: number;
}

/** A number between 0 and 1 that looks random, but depends only on a line and a seed. */
export function lotOf(line: number, seed: number): number {
  let hash = Math.imul(line ^ seed, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (((hash ^ (hash >>> 16)) >>> 0) + 0.5) / 2 ** 32;
}

function frameOf({ text, pattern }: SkeletonTally): Frame {
  return (pattern.frame ??= new Frame(
    withoutException(text) === text ? pattern.text : pattern.text.replace(/ ?\[[^[]*\]$/, ''),
  ));
}

function sample(task: SampleTask, budget: Budget): Sample[] {
  const { taken, stride, firstLines, skim } = task;
  const [firstLine] = firstLines;
  const isSampled = (line: number): boolean => lotOf(line, 0) * stride <= (skim || 1);
  const samples: Sample[] = [];
  const timeOf = timeGetter(task.clock);
  const patterns = new Map<string, PatternTally>();
  let current: EntryRecord;
  const skeletons = new BySkeleton((text): SkeletonTally => {
    const name = patternOfEntry(current) ?? text;
    const pattern = patterns.get(name) ?? { text: name, entries: 0, skeletons: 0 };
    patterns.set(name, pattern);
    return { text, pattern, entries: 0 };
  });
  let first = 0;
  let failures = 0;
  let rareOnes = 0;
  const visit: Visit = (record, startsEntry, lineInBlock) => {
    if (!startsEntry) return;
    const isFailure = record.level() >= Level.error;
    const skeleton = skeletons.of((current = record));
    const { pattern } = skeleton;
    const isNew = skeleton.entries++ === 0 && pattern.skeletons++ < QUOTA.skeletonsOfPattern;
    const isEarly = pattern.entries++ < QUOTA.ofPattern + RARE_SHARE * (first + lineInBlock);
    const isRare =
      !skim &&
      ((isFailure && failures++ < QUOTA.failures) ||
        ((isNew || isEarly) && rareOnes++ < QUOTA.inAll));
    const line = firstLine + first + lineInBlock;
    if (!isRare && !isSampled(line)) return;
    samples.push({
      line,
      time: timeOf(record),
      weight: isRare ? 1 : stride,
      isFailure,
      pattern: pattern.text,
      skeleton: skeleton.text,
      parts: partsOfEntry(record, frameOf(skeleton)),
    });
  };
  const wants = (line: number): boolean =>
    (!taken || hasBit(taken, first + line)) && (!skim || isSampled(firstLine + first + line));
  const walker = new BlockWalker(task.text, task.format);
  for (let index = 0; index < task.blockCount; index++) {
    budget.begin();
    budget.check();
    first = firstLines[index] - firstLine;
    const block = task.firstBlock + index;
    if (block % (skim || 1) === 0) walker.walk(block, visit, wants);
  }
  return samples;
}

export const sampleTask = taskKind('details', sample);
