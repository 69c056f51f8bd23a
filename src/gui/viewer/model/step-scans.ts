// Holds the scans of all the steps, those that are off too, so that a switch only combines bits.
import { Extract, filterOf } from '../../../query';
import { throttled } from '../../../system/pacing';
import type { Document } from '../../../text';
import type { Chain } from './chain';
import type { ShownRows } from './shown-rows';

const STOP_CHECK_MS = 100;

interface Held {
  readonly document: Document;
  readonly key: string;
  /** The count of lines serves when every step is off. */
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
    // An extract takes its scans a moment after it is made, and should find the old ones.
    setImmediate(release, old);
  }

  function letGo(): void {
    release(held);
    held = undefined;
  }

  /** A scan that the user has stopped must not go on here. */
  function noticeStop(): void {
    const { isComplete, extract } = shown.rows;
    if (extract ? extract.isStopped : !isComplete && !shown.isLoading) letGo();
  }

  hold();
  shown.replaced.listen(hold);
  // It waits, since text that has just grown looks stopped until its scan hears of it.
  shown.changed.listen(throttled(STOP_CHECK_MS, noticeStop));
  closed.addEventListener('abort', letGo);
}
