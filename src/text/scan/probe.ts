// A probe says what a scan looks for, by making the task for each run of blocks.
import type { TextBytes } from '../bytes';
import type { Pattern } from '../match/pattern';
import { patternKey } from '../match/pattern';
import type { ScanResult } from './scan-result';
import type { ScanRequest } from './scanner';
import { scan } from './scanner';
import type { MarkingTask } from './tasks';

export interface Probe {
  /** Probes with the same key find the same lines. */
  readonly key: string;
  taskFor(text: TextBytes, firstBlock: number, blockCount: number): MarkingTask;
}

/** With no pattern, it only counts lines. */
export function patternProbe(pattern?: Pattern): Probe {
  return {
    key: pattern ? patternKey(pattern) : '',
    taskFor: (text, firstBlock, blockCount) => ({
      kind: 'scan',
      text,
      pattern,
      firstBlock,
      blockCount,
    }),
  };
}

/** Scans some blocks of a text with a probe, and yields the results in the order of the scan. */
export function scanWith(
  probe: Probe,
  text: TextBytes,
  blocks: Omit<ScanRequest<MarkingTask>, 'taskFor'>,
  abort: AbortSignal,
): AsyncGenerator<ScanResult> {
  return scan({ ...blocks, taskFor: (first, count) => probe.taskFor(text, first, count) }, abort);
}
