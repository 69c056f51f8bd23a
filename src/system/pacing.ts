// Keeps long work on the main thread from holding up the window.
import { now } from './clock';

const SLICE_MS = 2;
/** A longer time slice, for short work that the user is waiting for. */
export const LONG_SLICE_MS = 12;
const LONGEST_HEAD_START_MS = 300;
const HEAD_START_POLL_MS = 10;

let headStart: { readonly endsAt: number; isBusy(): boolean } | undefined;

export function nextTurn(): Promise<void> {
  return new Promise((resolve: () => void) => setImmediate(resolve));
}

/**
 * Returns a function to await inside a loop. It yields to the event loop whenever a time slice is used up.
 */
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

/**
 * Holds back callers of `afterHeadStart` while `isBusy` is true, for LONGEST_HEAD_START_MS at most, so that
 * quick work does not share the thread with slow work.
 */
export function giveHeadStart(isBusy: () => boolean): void {
  headStart = { endsAt: now() + LONGEST_HEAD_START_MS, isBusy };
}

/** Low-priority work awaits this before it starts. See `giveHeadStart`. */
export async function afterHeadStart(): Promise<void> {
  while (headStart && now() < headStart.endsAt && headStart.isBusy())
    await new Promise((resolve) => setTimeout(resolve, HEAD_START_POLL_MS));
  headStart = undefined;
}

/** Returns a function that schedules `action`, to run at most once in each interval. */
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
 * Runs async work on request. A request during a run causes one more run afterwards, so runs never overlap
 * and no change is missed.
 */
export class CoalescingRunner {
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
