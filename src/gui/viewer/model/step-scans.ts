// Keeps the scans of all the steps alive, even of those that are off, so that switching a step reads no text.
import { Extract, filterOf } from '../../../query';
import { throttled } from '../../../system/pacing';
import type { Document } from '../../../text';
import type { Chain } from './chain';
import type { ShownRows } from './shown-rows';

const STOP_CHECK_MS = 100;

interface RetainedScans {
  readonly document: Document;
  readonly key: string;
  /** Keeps the line count's pass alive, which is needed when every step is off. */
  readonly lines: ReturnType<Document['usePass']>;
  readonly extract?: Extract;
}

function release(retained: RetainedScans | undefined): void {
  retained?.lines.release();
  retained?.extract?.close();
}

export function retainScans(chain: Chain, shown: ShownRows, closed: AbortSignal): void {
  let retained: RetainedScans | undefined;

  function retain(): void {
    const { document } = shown.rows;
    const filters = chain.steps.flatMap((step) => step.filters.map(({ test }) => filterOf(test)));
    const key = JSON.stringify(filters);
    if (retained?.document === document && retained.key === key) return;
    const old = retained;
    const lines = document.usePass();
    const extract =
      filters.length > 0 ? new Extract(document, filters, undefined, true) : undefined;
    retained = { document, key, lines, extract };
    // A new extract acquires its scans asynchronously, so the old ones are kept until it can reuse them.
    setImmediate(release, old);
  }

  function releaseAll(): void {
    release(retained);
    retained = undefined;
  }

  /** Releases the scans once the user has stopped them, since holding them would keep them running. */
  function releaseIfStopped(): void {
    const { isComplete, extract } = shown.rows;
    if (extract ? extract.isStopped : !isComplete && !shown.isLoading) releaseAll();
  }

  retain();
  shown.replaced.listen(retain);
  // The check is delayed, since text that has just grown looks stopped until its scan resumes.
  shown.changed.listen(throttled(STOP_CHECK_MS, releaseIfStopped));
  closed.addEventListener('abort', releaseAll);
}
