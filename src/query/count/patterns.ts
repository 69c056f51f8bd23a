// The patterns of one document. They are learnt when they are first needed, by a pass over the log.
import { Signal } from '../../system/signal';
import type { Document } from '../../text/document';
import type { LogFormat, PatternRules } from '../../log/record/format';
import { logOf } from '../../log/log';
import { patternOfEntry } from '../../log/patterns/finder';
import { Count } from './count';
import { PATTERN, Table } from './table';
import { Totals } from './totals';

export class Patterns {
  /** They have been learnt, or have failed to be. */
  readonly changed: Signal = new Signal();
  failure?: unknown;
  /** Only `adopt` sets them. */
  rules?: PatternRules;

  private count?: Count;
  private learners = 0;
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

  /** Learning goes on until the patterns are known, or all who asked for it have gone. */
  learn(gone: AbortSignal): void {
    if (this.areKnown || gone.aborted) return;
    this.learners++;
    gone.addEventListener('abort', () => --this.learners === 0 && this.stopLearning());
    if (this.count) return;
    const totals = new Totals(() => [new Table({ by: [PATTERN] })]);
    const count = (this.count = new Count(this.document, totals));
    this.failure = undefined;
    count.changed.listen(() => {
      if (count !== this.count) return;
      if (totals.rules) return this.adopt(totals.rules);
      this.failure = count.failure;
      if (count.isStopped) this.count = undefined;
      this.changed.emit();
    });
  }

  /** A filter that is made after this selects the entries that a count with these rules counted. */
  adopt(rules: PatternRules): void {
    this.rules = rules;
    this.stopLearning();
    this.changed.emit();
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
  return patternOfEntry(logOf(document).readLine(offset, patterns.format).record) as string;
}
