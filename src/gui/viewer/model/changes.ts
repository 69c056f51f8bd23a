// The report of what changed in a log, which all the windows on it share.
import type { Filter, Report } from '../../../query';
import { Signal } from '../../../system/signal';
import type { ViewState } from '../view-state';
import type { ViewedFile } from '../viewed-file';

export type ChangesState =
  | { readonly kind: 'unasked' | 'stopped' }
  | { readonly kind: 'working'; readonly progress: number }
  | { readonly kind: 'failed'; readonly error: unknown }
  | { readonly kind: 'done'; readonly report: Report };

export type Judge = (abort: AbortSignal, onProgress: (done: number) => void) => Promise<Report>;

/** What the first window on the log was opened with. */
export interface ChangesScope {
  readonly filters: readonly Filter[];
  readonly baselines?: ViewState['baselines'];
}

export class Changes {
  readonly changed: Signal = new Signal();
  state: ChangesState = { kind: 'unasked' };
  scope?: ChangesScope;

  private running?: AbortController;

  constructor({ source, closed }: Pick<ViewedFile, 'source' | 'closed'>) {
    // A report's places hold only for the text that it was made from.
    source.replaced.listenUntil(closed, () => this.end({ kind: 'unasked' }));
    closed.addEventListener('abort', () => this.running?.abort());
  }

  get report(): Report | undefined {
    return this.state.kind === 'done' ? this.state.report : undefined;
  }

  /** It takes the place of a run that is under way, and never rejects. */
  async run(judge: Judge): Promise<void> {
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    const onProgress = (progress: number): void => {
      if (!signal.aborted) this.set({ kind: 'working', progress });
    };
    onProgress(0);
    const outcome = await judge(signal, onProgress).then(
      (report): ChangesState => ({ kind: 'done', report }),
      (error: unknown): ChangesState => ({ kind: 'failed', error }),
    );
    if (!signal.aborted) this.end(outcome);
  }

  stop(): void {
    if (this.state.kind === 'working') this.end({ kind: 'stopped' });
  }

  private end(state: ChangesState): void {
    this.running?.abort();
    this.set(state);
  }

  private set(state: ChangesState): void {
    this.state = state;
    this.changed.emit();
  }
}

/** It is the key for `file.shared`. */
export function createChanges(file: ViewedFile): Changes {
  return new Changes(file);
}
