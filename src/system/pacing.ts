// Keeps long work on the main thread from holding up the window.
import { now } from './clock';

const SLICE_MS = 2;
/** Work that the user waits for, and that is soon over, gives way only after this long. */
export const LONG_SLICE_MS = 12;
const LONGEST_HEAD_START_MS = 300;
const HEAD_START_POLL_MS = 10;

let headStart: { readonly endsAt: number; isBusy(): boolean } | undefined;

export function nextTurn(): Promise<void> {
  return new Promise((resolve: () => void) => setImmediate(resolve));
}

/** Await the returned function inside a loop: it gives way whenever a time slice is used up. */
export function pacer(abort?: AbortSignal, sliceMs: number = SLICE_MS): () => Promise<void> {
  let sliceEnd = now() + sliceMs;
  return async (): Promise<void> => {
    if (now() >= sliceEnd) {
      await nextTurn();
      sliceEnd = now() + sliceMs;
    }
    abort?.throwIfAborted();
  };
}

/** Lets some work have this thread to itself for a moment, so that quick work is not shared out with slow. */
export function giveHeadStart(isBusy: () => boolean): void {
  headStart = { endsAt: now() + LONGEST_HEAD_START_MS, isBusy };
}

/** Work that can wait awaits this first. */
export async function afterHeadStart(): Promise<void> {
  while (headStart && now() < headStart.endsAt && headStart.isBusy())
    await new Promise((resolve) => setTimeout(resolve, HEAD_START_POLL_MS));
  headStart = undefined;
}

/** Runs `action` soon after a call, and no more than once in each interval. */
export function throttled(intervalMs: number, action: () => void): () => void {
  let scheduled = false;
  let lastRun = -Infinity;
  function run(): void {
    scheduled = false;
    lastRun = now();
    action();
  }
  return (): void => {
    if (scheduled) return;
    scheduled = true;
    const wait = lastRun + intervalMs - now();
    if (wait > 0) setTimeout(run, wait);
    else setImmediate(run);
  };
}

/**
 * Makes work that catches up with something. A call while it runs makes it run once more
 * afterwards, so runs never overlap and no change is missed.
 */
export class CatchUp {
  private running = false;
  private wanted = false;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly onIdle: (error?: unknown) => void,
  ) {}

  get busy(): boolean {
    return this.running;
  }

  /** Tells whether another run is to follow the one that is under way. */
  get isWanted(): boolean {
    return this.wanted;
  }

  request(): void {
    this.wanted = true;
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    let failure: unknown;
    try {
      while (this.wanted) {
        this.wanted = false;
        await this.work();
      }
    } catch (error) {
      failure = error;
    }
    this.running = false;
    this.onIdle(failure);
  }
}
