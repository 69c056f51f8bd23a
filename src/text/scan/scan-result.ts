import type { LatePart } from '../core/late-parts';

/** The result of a task that marks lines. Each bit set covers all the lines of the task's blocks. */
export interface ScanResult {
  readonly firstBlock: number;
  readonly lineCounts: readonly number[];
  /** The lines that match or, for tests of entries, those that start one. */
  readonly hits: Uint32Array;
  /** For each test of entries, the first lines of those that pass. */
  readonly passed?: readonly Uint32Array[];
  /** The lines that continue an earlier entry than the latest one. Lines count from the task's first. */
  readonly lateParts?: readonly LatePart[];
}
