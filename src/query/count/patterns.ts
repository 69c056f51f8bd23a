// The patterns of one document. They are learnt from its index when they are first needed.
import { CoalescingRunner } from '../../system/pacing';
import { Signal } from '../../system/signal';
import type { Document } from '../../text/document';
import type { LogFormat, PatternRules } from '../../log/record/format';
import { logOf } from '../../log/log';
import { patternOfEntry } from '../../log/patterns/finder';
import { IndexHolder, existingIndex, indexOfLog } from '../entry-index/entry-index';
import { OTHER_PATTERNS } from '../entry-index/skeletons';

export class Patterns {
  /** Fires when the patterns have been learnt, or learning has failed. */
  readonly changed: Signal = new Signal();
  failure?: unknown;
  rules?: PatternRules;

  private readonly catchUp: CoalescingRunner = new CoalescingRunner(
    () => this.learnOn(),
    (error: unknown) => this.finish(error),
  );
  private readonly holder: IndexHolder = new IndexHolder(this.document, () =>
    this.catchUp.request(),
  );
  /** The callers that are waiting, each with the patterns that it asks about. */
  private readonly waiters = new Set<{ readonly named: readonly string[] }>();
  /** The rules under which every skeleton was named, at a time when the index had caught up. */
  private completeUnder?: PatternRules;
  private cachedFormat?: { readonly base: LogFormat; readonly format: LogFormat };

  constructor(private readonly document: Document) {
    logOf(document).changed.listen(() => this.isAwaited && this.catchUp.request());
  }

  get areKnown(): boolean {
    return this.rules !== undefined;
  }

  get isBusy(): boolean {
    return this.catchUp.busy || !!this.holder.current?.pass.isBusy;
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.holder.current?.progress ?? Number(this.areKnown);
  }

  /** The log's format with the pattern rules added, once those are known. */
  get format(): LogFormat {
    const base = logOf(this.document).format;
    if (!this.rules) return base;
    if (this.cachedFormat?.base !== base || this.cachedFormat.format.patterns !== this.rules)
      this.cachedFormat = { base, format: { ...base, patterns: this.rules } };
    return this.cachedFormat.format;
  }

  /** Whether some entry has a pattern. Ask `canTell` first. */
  has(pattern: string): boolean {
    const index = this.rules && existingIndex(logOf(this.document).format);
    return (
      !!index &&
      index.skeletons.knownNames(this.rules as PatternRules).patterns.findText(pattern) >= 0
    );
  }

  /** Whether `has` can be trusted for these patterns. An absent one, or the long tail, needs the whole index. */
  canTell(named: readonly string[]): boolean {
    if (!this.rules) return false;
    return (
      this.completeUnder === this.rules ||
      named.every((pattern) => pattern !== OTHER_PATTERNS && this.has(pattern))
    );
  }

  /** Learns until `canTell(named)` holds, or until every caller has aborted its `abort` signal. */
  learn(abort: AbortSignal, named: readonly string[] = []): void {
    if (abort.aborted || (this.areKnown && named.length === 0)) return;
    const waiter = { named };
    this.waiters.add(waiter);
    abort.addEventListener('abort', () => {
      this.waiters.delete(waiter);
      if (!this.isAwaited) this.holder.release();
    });
    this.failure = undefined;
    this.catchUp.request();
  }

  /** Takes over a count's rules, so that later filters select the same entries as it counted. */
  adopt(rules: PatternRules): void {
    this.rules = rules;
    this.catchUp.request();
    this.changed.emit();
  }

  private get isAwaited(): boolean {
    return [...this.waiters].some(({ named }) => !this.canTell(named));
  }

  /** Rules may be learnt from the start of a log, but only its end shows that it lacks a pattern. */
  private async learnOn(): Promise<void> {
    if (!this.isAwaited || !logOf(this.document).isReady) return;
    const { skeletons, pass, isCaughtUp } = this.holder.take();
    if (pass.failure !== undefined) throw pass.failure as Error;
    if (!this.rules && (isCaughtUp || skeletons.areRulesFinal)) {
      const learnt = await skeletons.learn();
      this.rules ??= learnt;
    }
    const { rules } = this;
    if (!rules || !this.isAwaited) return;
    await skeletons.namesBy(rules);
    if (isCaughtUp) this.completeUnder = rules;
  }

  private finish(error: unknown): void {
    if (error !== undefined) this.failure = error;
    if (error !== undefined || !this.isAwaited) this.holder.release();
    this.changed.emit();
  }
}

const all = new WeakMap<Document, Patterns>();

export function patternsOf(document: Document): Patterns {
  let patterns = all.get(document);
  if (!patterns) all.set(document, (patterns = new Patterns(document)));
  return patterns;
}

/** The pattern of the entry that starts at an offset. It learns the log's patterns if need be. */
export async function patternAt(
  document: Document,
  offset: number,
  abort: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<string> {
  const patterns = patternsOf(document);
  patterns.learn(abort);
  while (!patterns.areKnown) {
    await patterns.changed.next(abort);
    if (patterns.failure !== undefined) throw patterns.failure as Error;
    onProgress(patterns.progress);
  }
  const pattern = patternOfEntry(
    logOf(document).readLine(offset, patterns.format).record,
  ) as string;
  // The entry may have been written since the log's patterns were listed.
  indexOfLog(document)
    .skeletons.knownNames(patterns.rules as PatternRules)
    .patterns.addText(pattern);
  return pattern;
}
