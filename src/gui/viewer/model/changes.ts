// The report of what changed in a log, which all the windows on it share.
import { type Episode, type Filter, type Report, requestOf } from '../../../query';
import { Signal } from '../../../system/signal';
import type { ViewState } from '../view-state';
import type { ViewedFile } from '../viewed-file';

/** What heads a finding, the log's own words, and their time and place. */
export interface FindingText {
  readonly label: string;
  readonly lines: readonly string[];
  readonly place: string;
}

/** A report, with its words. */
export interface Judgement {
  readonly report: Report;
  /** The verdict, then any other episodes, then what was compared. */
  readonly sentences: readonly string[];
  readonly texts: readonly FindingText[];
  /** It is what a terminal would show. */
  readonly text: string;
}

export type ChangesState =
  | { readonly kind: 'unasked' | 'stopped' }
  | { readonly kind: 'working'; readonly progress: number }
  | { readonly kind: 'failed'; readonly error: unknown }
  | ({ readonly kind: 'done' } & Judgement);

export type Judge = (abort: AbortSignal, onProgress: (done: number) => void) => Promise<Judgement>;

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
    // One file keeps its text when its templates change, but its entries say something else.
    const templatesNow = (): string =>
      JSON.stringify(requestOf(source).templates?.map(({ text }) => text) ?? []);
    let templates = templatesNow();
    source.changed.listenUntil(closed, () => {
      if (templates === templatesNow()) return;
      templates = templatesNow();
      this.end({ kind: 'unasked' });
    });
    closed.addEventListener('abort', () => this.running?.abort());
  }

  /** The episodes of trouble, the leading one first. */
  get episodes(): readonly Episode[] {
    const report = this.state.kind === 'done' ? this.state.report : undefined;
    return (report?.verdict === 'trouble' && report.timeline?.episodes) || [];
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
      (judgement): ChangesState => ({ kind: 'done', ...judgement }),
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
