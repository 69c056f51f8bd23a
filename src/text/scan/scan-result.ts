import type { LatePart } from '../core/late-parts';

/** What a task that marks lines gives back. Each set has a bit for each line of all its blocks. */
export interface ScanResult {
  readonly firstBlock: number;
  readonly lineCounts: readonly number[];
  /** The lines that match or, for tests of entries, those that start one. */
  readonly hits: Uint32Array;
  /** For each test of entries, the first lines of those that pass. */
  readonly passed?: readonly Uint32Array[];
  /** The lines that go on with an entry before the last. Lines count from the task's first. */
  readonly lateParts?: readonly LatePart[];
}
