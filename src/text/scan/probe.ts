// A probe says what a scan looks for, by making the task for each run of blocks.
import type { TextBytes } from '../core/bytes';
import { type SearchTerm, termKey } from '../match/term';
import type { ScanResult } from './scan-result';
import { type ScanRequest, scan } from './scanner';
import type { Task } from './tasks';
import { markTask } from './text-tasks';

export interface Probe {
  /** Probes with the same key find the same lines. */
  readonly key: string;
  /** The result for a marked line may depend on up to a block of the text after it. */
  readonly looksAhead?: boolean;
  /** The result for any line may depend on this many lines after it. */
  readonly reach?: number;
  taskFor(text: TextBytes, firstBlock: number, blockCount: number): Task<ScanResult>;
  /** Receives each result in order, for a probe that keeps more than bits. The pass awaits it. */
  take?(result: ScanResult): Promise<void>;
}

/** Returns a probe for a search term. With no term, the probe only counts lines. */
export function termProbe(term?: SearchTerm): Probe {
  return {
    key: term ? termKey(term) : '',
    taskFor: (text, firstBlock, blockCount) => markTask({ text, term, firstBlock, blockCount }),
  };
}

/** Scans some blocks of a text with a probe, and yields the results in the order of the scan. */
export function scanWith(
  probe: Probe,
  text: TextBytes,
  blocks: Omit<ScanRequest<ScanResult>, 'taskFor'>,
  abort: AbortSignal,
): AsyncGenerator<ScanResult> {
  return scan({ ...blocks, taskFor: (first, count) => probe.taskFor(text, first, count) }, abort);
}
