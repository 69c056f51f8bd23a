// Keeps the scans of all the steps alive, even of those that are off, so that switching a step reads no text.
import { Extract, filterOf } from '../../../query';
import { throttled } from '../../../system/pacing';
import type { Document } from '../../../text';
import type { Chain } from './chain';
import type { ShownRows } from './shown-rows';

const STOP_CHECK_MS = 100;

interface Held {
  readonly document: Document;
  readonly key: string;
  /** Keeps the line count's pass alive, which is needed when every step is off. */
  readonly lines: ReturnType<Document['usePass']>;
  readonly extract?: Extract;
}

function release(held: Held | undefined): void {
  held?.lines.release();
  held?.extract?.close();
}

export function holdScans(chain: Chain, shown: ShownRows, closed: AbortSignal): void {
  let held: Held | undefined;

  function hold(): void {
    const { document } = shown.rows;
    const filters = chain.steps.flatMap((step) => step.filters.map(({ test }) => filterOf(test)));
    const key = JSON.stringify(filters);
    if (held?.document === document && held.key === key) return;
    const old = held;
    const lines = document.usePass();
    const extract =
      filters.length > 0 ? new Extract(document, filters, undefined, true) : undefined;
    held = { document, key, lines, extract };
    // A new extract acquires its scans asynchronously, so the old ones are kept until it can reuse them.
    setImmediate(release, old);
  }

  function letGo(): void {
    release(held);
    held = undefined;
  }

  /** Releases the scans once the user has stopped them, since holding them would keep them running. */
  function noticeStop(): void {
    const { isComplete, extract } = shown.rows;
    if (extract ? extract.isStopped : !isComplete && !shown.isLoading) letGo();
  }

  hold();
  shown.replaced.listen(hold);
  // The check is delayed, since text that has just grown looks stopped until its scan resumes.
  shown.changed.listen(throttled(STOP_CHECK_MS, noticeStop));
  closed.addEventListener('abort', letGo);
}
