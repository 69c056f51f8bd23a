// Keeps long work on the main thread from holding up the window.
import { now } from './clock';

const SLICE_MS = 2;

export function nextTurn(): Promise<void> {
  return new Promise((resolve: () => void) => setImmediate(resolve));
}

/** Await the returned function inside a loop: it gives way whenever a time slice is used up. */
export function pacer(abort?: AbortSignal): () => Promise<void> {
  let sliceEnd = now() + SLICE_MS;
  return async (): Promise<void> => {
    if (now() >= sliceEnd) {
      await nextTurn();
      sliceEnd = now() + SLICE_MS;
    }
    abort?.throwIfAborted();
  };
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
