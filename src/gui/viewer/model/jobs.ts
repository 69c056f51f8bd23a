// Runs long tasks that the user waits for. A job shows its progress, and Escape cancels it.
import { Signal } from '../../../system/signal';
import type { ShownRows } from './shown-rows';

export type Work<Result> = (
  abort: AbortSignal,
  onProgress: (progress: string) => void,
) => Promise<Result>;

interface Job {
  /** The name that is shown with the progress, such as "Saving". */
  readonly name: string;
  readonly abort: AbortController;
  progress: string;
  /** Resolves when the job has ended, to whether it succeeded. */
  ended?: Promise<boolean>;
}

/** Progress is shown at this interval. Most jobs end sooner, and show nothing. */
const REPORT_INTERVAL_MS = 120;

export function percentDone(fraction: number): string {
  return `${Math.floor(100 * fraction)}%`;
}

export class Jobs {
  /** Gives a line for each running job, or undefined once there is none. */
  readonly reported: Signal<[string | undefined]> = new Signal();
  /** Gives the name of a job that was cancelled because the rows were replaced or the window closed. */
  readonly interrupted: Signal<[string]> = new Signal();

  private readonly running = new Set<Job>();
  private timer?: NodeJS.Timeout;

  constructor(shown: Pick<ShownRows, 'replaced'>, closed: AbortSignal) {
    const interrupt = (): void => this.cancel().forEach((name) => this.interrupted.emit(name));
    shown.replaced.listen(interrupt);
    closed.addEventListener('abort', interrupt);
  }

  get isBusy(): boolean {
    return this.running.size > 0;
  }

  /** Rejects with an AbortError if the job is cancelled. */
  async run<Result>(name: string, work: Work<Result>): Promise<Result> {
    const job: Job = { name, abort: new AbortController(), progress: '' };
    this.running.add(job);
    this.timer ??= setInterval(() => this.report(), REPORT_INTERVAL_MS);
    try {
      const result = work(job.abort.signal, (progress: string) => (job.progress = progress));
      job.ended = result.then(
        () => true,
        () => false,
      );
      return await result;
    } finally {
      this.running.delete(job);
      if (this.running.size === 0) this.report();
    }
  }

  /** Cancels the jobs of one name, or all jobs. Returns the names of those cancelled. */
  cancel(name?: string): string[] {
    const jobs = [...this.running].filter((job: Job) => job.name === (name ?? job.name));
    for (const job of jobs) job.abort.abort();
    return jobs.map((job: Job) => job.name);
  }

  /** Resolves to whether all the running jobs of these names succeed. Returns undefined if none is running. */
  endOf(names: readonly string[]): Promise<boolean> | undefined {
    const ends = [...this.running].flatMap(({ name, ended }) =>
      names.includes(name) && ended ? [ended] : [],
    );
    return ends.length > 0 ? Promise.all(ends).then((all) => all.every(Boolean)) : undefined;
  }

  private report(): void {
    const lines = [...this.running].map(({ name, progress }) => `${name}... ${progress}`);
    this.reported.emit(lines.length > 0 ? `${lines.join('\n')}  (Escape cancels)` : undefined);
    if (lines.length > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
