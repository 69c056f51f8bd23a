// The report of what changed in a log, which all the windows on it share.
import { type Episode, type Filter, type Report, requestOf } from '../../../query';
import { Signal } from '../../../system/signal';
import type { Source } from '../../../text';
import type { ViewState } from '../view-state';
import type { ViewedFile } from '../viewed-file';

/** A finding as it is shown: its label, its example lines from the log, and their time and place. */
export interface FindingText {
  readonly label: string;
  readonly lines: readonly string[];
  readonly place: string;
}

/** A report, with the text that describes it. */
export interface DescribedReport {
  readonly report: Report;
  /** The verdict, then any other episodes, then what was compared. */
  readonly sentences: readonly string[];
  readonly texts: readonly FindingText[];
  /** The whole report, as it is printed in a terminal. */
  readonly text: string;
  /** The time of the last entry that the report covers, or its line in a log with no times. */
  readonly until: string;
  /** The start time of the episode that has not ended, if there is one. */
  readonly since?: string;
}

export type ChangesState =
  | { readonly kind: 'unasked' | 'stopped' }
  | { readonly kind: 'working'; readonly progress: number }
  | { readonly kind: 'failed'; readonly error: unknown }
  | ({ readonly kind: 'done' } & DescribedReport);

/**
 * How up to date a report is. `whole`: the log has not grown. `watching`: the report is kept current.
 * `catching-up`: it soon will be. In the other states, the log may hold entries that the report lacks.
 */
export type Freshness =
  'whole' | 'watching' | 'catching-up' | 'stopped' | 'unfollowed' | 'outgrown';

/** The input and callbacks of one run. A run gives one report or, with `keepsWatch`, a series of them. */
export interface ReportRequest {
  readonly abort: AbortSignal;
  readonly scope: ChangesScope;
  readonly keepsWatch: boolean;
  /** Fires when the user's table of meanings has changed. */
  readonly meaningsChanged: Signal;
  onProgress(done: number): void;
  onReport(judgement: DescribedReport): void;
  onAnnounced(event: 'began' | 'ended', isInTrouble: boolean): void;
}

/** Makes the reports of one run, and resolves when the run has ended. */
export type ReportRunner = (run: ReportRequest) => Promise<void>;

/** The filters that the first window on the log was opened with, and the baseline files, if any. */
export interface ChangesScope {
  readonly filters: readonly Filter[];
  readonly baselines?: ViewState['baselines'];
}

/** Whether the log is followed, or is a pipe or a command that is still open. */
function isLive({ isFollowing, isLoading, document }: Source): boolean {
  return isFollowing || (!document.isFinal && !isLoading);
}

export class Changes {
  readonly changed: Signal = new Signal();
  readonly troubleBegan: Signal = new Signal();
  state: ChangesState = { kind: 'unasked' };
  scope: ChangesScope = { filters: [] };
  /** Whether the watch has announced trouble that has not ended. */
  isInTrouble = false;
  /** False from when the text is replaced until the next report, since the old offsets no longer apply. */
  offsetsAreValid = true;

  private readonly source: Source;
  private hasScope = false;
  private readonly meaningsChanged = new Signal();
  /** One function for each window that wants the report. Only the first is run. */
  private readonly runners = new Set<ReportRunner>();
  private running?: { readonly ending: AbortController; readonly keepsWatch: boolean };
  /** Whether the report is from the run that is under way, and describes the current text. */
  private isFresh = false;
  /** Why the report may have fallen behind the log. */
  private staleReason?: 'stopped' | 'unfollowed';

  constructor({ source, closed }: Pick<ViewedFile, 'source' | 'closed'>) {
    this.source = source;
    source.replaced.listenUntil(closed, () => {
      if (!this.isWatching) return this.startOver();
      this.isFresh = this.offsetsAreValid = false;
      this.changed.emit();
    });
    // New templates do not replace a single file's text, but they change how its entries are parsed.
    const templatesNow = (): string =>
      JSON.stringify(requestOf(source).templates?.map(({ text }) => text) ?? []);
    let templates = templatesNow();
    let { isFollowing, fileState } = source;
    source.changed.listenUntil(closed, () => {
      if (templates !== templatesNow()) {
        templates = templatesNow();
        this.startOver();
      }
      if (isFollowing !== source.isFollowing) {
        isFollowing = source.isFollowing;
        this.onFollowSwitched();
      }
      if (fileState !== source.fileState) {
        fileState = source.fileState;
        this.changed.emit();
      }
    });
    closed.addEventListener('abort', () => this.running?.ending.abort());
  }

  /** The episodes of trouble, the most important first. */
  get episodes(): readonly Episode[] {
    const report = this.state.kind === 'done' ? this.state.report : undefined;
    return (report?.verdict === 'trouble' && report.timeline?.episodes) || [];
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  get isWatching(): boolean {
    return !!this.running?.keepsWatch;
  }

  get freshness(): Freshness {
    const { source, staleReason } = this;
    if (this.isWatching) return this.isFresh ? 'watching' : 'catching-up';
    if (source.fileState !== 'same') return 'outgrown';
    if (staleReason === 'stopped' || source.wasStopped) return 'stopped';
    // A merge that is not followed does not notice that its files grow.
    return staleReason ?? (source.hasParts && source.canReopen ? 'unfollowed' : 'whole');
  }

  /** Sets the scope, unless an earlier window has set it. */
  offerScope(scope: ChangesScope): void {
    if (!this.hasScope) this.scope = scope;
    this.hasScope = true;
  }

  /** Makes a new report with these files as the baseline. An empty list removes the baseline. */
  compareWith(paths: readonly string[]): void {
    this.scope = { ...this.scope, baselines: paths.length > 0 ? paths : undefined };
    this.startOver();
  }

  /** Says whether a window wants the report. A watch lasts only while some window does. */
  setWanted(runner: ReportRunner, isWanted: boolean): void {
    if (isWanted) this.runners.add(runner);
    else this.runners.delete(runner);
    if (this.runners.size === 0 && this.isWatching) this.halt('unfollowed', 'unasked');
    else this.runIfDue();
  }

  /** Discards the report, cancels any run, and starts a new one if a window wants it. */
  startOver(): void {
    this.endRun();
    this.set({ kind: 'unasked' });
    this.runIfDue();
  }

  /** Updates the report after the user's table of meanings has changed. */
  refresh(): void {
    if (this.isWatching) this.meaningsChanged.emit();
    else this.startOver();
  }

  stop(): void {
    if (this.running) this.halt('stopped', 'stopped');
  }

  private onFollowSwitched(): void {
    const { isFollowing, canReopen } = this.source;
    if (!isFollowing) {
      // A watch ends by itself, once it has reported on the last of the text.
      if (this.isWatching && canReopen) this.staleReason = 'unfollowed';
    } else if (!this.isWatching || this.staleReason) {
      this.halt('unfollowed', 'unasked');
      this.runIfDue();
    }
  }

  private runIfDue(): void {
    const [runner] = this.runners;
    const { state, running, staleReason, source } = this;
    const isBehind = state.kind === 'done' && staleReason === 'unfollowed' && isLive(source);
    if (runner && !running && (state.kind === 'unasked' || isBehind)) void this.run(runner);
  }

  /** An existing report stays until the first new one comes. The promise never rejects. */
  private async run(runner: ReportRunner): Promise<void> {
    const ending = new AbortController();
    const { signal: abort } = ending;
    const keepsWatch = isLive(this.source);
    this.running = { ending, keepsWatch };
    this.isFresh = false;
    this.staleReason = undefined;
    this.set(this.state.kind === 'done' ? this.state : { kind: 'working', progress: 0 });
    const failure = await runner({
      abort,
      scope: this.scope,
      keepsWatch,
      meaningsChanged: this.meaningsChanged,
      onProgress: (progress) => {
        if (!abort.aborted && this.state.kind === 'working')
          this.set({ kind: 'working', progress });
      },
      onReport: (judgement) => {
        if (abort.aborted) return;
        this.isFresh = this.offsetsAreValid = true;
        this.set({ kind: 'done', ...judgement });
      },
      onAnnounced: (event, isInTrouble) => {
        if (abort.aborted) return;
        this.isInTrouble = isInTrouble;
        this.changed.emit();
        if (event === 'began') this.troubleBegan.emit();
      },
    }).then(
      () => undefined,
      (error: unknown): ChangesState => ({ kind: 'failed', error }),
    );
    if (abort.aborted) return;
    // A service that dies closes its pipe, so the end of the input does not clear the alarm.
    const staysInTrouble = this.isInTrouble && !failure && !this.staleReason;
    this.endRun();
    this.isInTrouble = staysInTrouble;
    this.set(failure ?? this.state);
    this.runIfDue();
  }

  /** Ends the run, and keeps its report if that report's offsets still apply. */
  private halt(staleReason: Changes['staleReason'], otherwise: 'stopped' | 'unasked'): void {
    this.endRun();
    this.staleReason = staleReason;
    this.set(this.state.kind === 'done' && this.offsetsAreValid ? this.state : { kind: otherwise });
  }

  private endRun(): void {
    this.running?.ending.abort();
    this.running = undefined;
    this.isInTrouble = false;
  }

  private set(state: ChangesState): void {
    this.state = state;
    this.changed.emit();
  }
}

/** The factory to pass to `file.shared`, which also uses it as the key. */
export function createChanges(file: ViewedFile): Changes {
  return new Changes(file);
}
