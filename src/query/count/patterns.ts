// The patterns of one document. They are learnt when they are first needed, by a pass over the log.
import { Signal } from '../../system/signal';
import type { Document } from '../../text/document';
import type { LogFormat, PatternRules } from '../../log/record/format';
import { logOf } from '../../log/log';
import { patternOfEntry } from '../../log/patterns/finder';
import { Count } from './count';
import { PATTERN, Table, allRows } from './table';
import { Totals, patternsSeenBy } from './totals';

export class Patterns {
  /** They have been learnt, or have failed to be. */
  readonly changed: Signal = new Signal();
  failure?: unknown;
  /** Only `adopt` sets them. */
  rules?: PatternRules;

  private count?: Count;
  /** For each who waits, the patterns that it names. */
  private readonly learners = new Set<{ readonly named: readonly string[] }>();
  private made?: { readonly base: LogFormat; readonly format: LogFormat };

  constructor(private readonly document: Document) {}

  get areKnown(): boolean {
    return this.rules !== undefined;
  }

  get isBusy(): boolean {
    return this.count?.isBusy ?? false;
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.count?.progress ?? Number(this.areKnown);
  }

  /** The log's format, by which entries have a `pattern` once the patterns are known. */
  get format(): LogFormat {
    const base = logOf(this.document).format;
    if (!this.rules) return base;
    if (this.made?.base !== base || this.made.format.patterns !== this.rules)
      this.made = { base, format: { ...base, patterns: this.rules } };
    return this.made.format;
  }

  /** Whether some entry has a pattern. Ask `canTell` first. */
  has(pattern: string): boolean {
    return !!this.rules && patternsSeenBy(this.rules).names.has(pattern);
  }

  /** Whether the rules are known, and which of some patterns are the log's. */
  canTell(named: readonly string[]): boolean {
    if (!this.rules) return false;
    return patternsSeenBy(this.rules).isWhole || named.every((pattern) => this.has(pattern));
  }

  /** Learning goes on until `canTell` holds, or all who asked for it have gone. */
  learn(gone: AbortSignal, named: readonly string[] = []): void {
    if (gone.aborted || (this.areKnown && named.length === 0)) return;
    const learner = { named };
    this.learners.add(learner);
    gone.addEventListener('abort', () => {
      this.learners.delete(learner);
      if (!this.isAwaited) this.stopLearning();
    });
    this.startLearning();
  }

  /** A filter that is made after this selects the entries that a count with these rules counted. */
  adopt(rules: PatternRules): void {
    this.rules = rules;
    this.stopLearning();
    this.startLearning();
    this.changed.emit();
  }

  private get isAwaited(): boolean {
    return [...this.learners].some(({ named }) => !this.canTell(named));
  }

  /** Rules may be learnt from the start of a log. Then a second count lists the patterns of the rest. */
  private startLearning(): void {
    if (this.count || !this.isAwaited) return;
    const { rules } = this;
    const totals = new Totals((): [Table] => [new Table({ by: [PATTERN] })], rules);
    const count = (this.count = new Count(this.document, totals, { isHasty: true }));
    this.failure = undefined;
    count.changed.listen(() => {
      if (count !== this.count) return;
      if (!rules && totals.rules) return this.adopt(totals.rules);
      if (rules && totals.hasSettled) {
        const [table] = totals.sums;
        const seen = patternsSeenBy(rules);
        for (const row of allRows(table.size)) seen.names.add(table.text(row));
        seen.isWhole = true;
        return this.adopt(rules);
      }
      this.failure = count.failure;
      if (count.isStopped) this.count = undefined;
      this.changed.emit();
    });
  }

  private stopLearning(): void {
    const { count } = this;
    this.count = undefined;
    count?.stop();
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
  patternsSeenBy(patterns.rules as PatternRules).names.add(pattern);
  return pattern;
}
