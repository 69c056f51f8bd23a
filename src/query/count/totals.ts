// The totals of a count of one log, or of several. A count of the text groups by skeleton until the end, or
// until there are enough skeletons to learn from. Then the patterns are learnt from all of them.
import { SKELETONS_LEARNT } from '../../log/patterns/families';
import type { PatternRules } from '../../log/record/format';
import { type PackedValues, ValueTable, viewOf } from '../../text/core/value-table';
import { performLong } from '../../text/scan/scanner';
import { learnRules, nameTask } from '../entry-index/pattern-tasks';
import type { Counted } from './count-tasks';
import { type Grouping, type PackedTable, PATTERN, TAKEN, Table, indexOf } from './table';

/** A Table, or anything else that takes in the tables of one grouping. */
export interface Sum {
  readonly grouping: Grouping;
  add(packed: PackedTable, patterns?: readonly string[]): unknown;
  /** Says how long a time the entries are likely to cover. */
  expect(length: number): void;
}

/** What has been counted by skeleton, before the patterns are known. */
interface SkeletonCounts {
  readonly skeletons: ValueTable;
  /** For each sum that groups by `pattern`, a stand-in that groups by skeleton. */
  readonly tables: readonly (Table | undefined)[];
}

function patternsOfSkeletons(
  skeletons: PackedValues,
  rules: PatternRules,
  abort: AbortSignal,
): Promise<string[]> {
  return performLong(nameTask({ skeletons, rules }), abort);
}

export class Totals<Sums extends readonly Sum[] = readonly Sum[]> {
  /** A count of the index replaces these sums each time that the pattern rules change. */
  sums!: Sums;
  rules?: PatternRules;
  /** The fields that some entry has had, of those that are counted or measured. A step stands for `time`. */
  readonly found: Set<string> = new Set();
  /** Whether any time had a fraction of a millisecond. */
  hasFineTimes = false;
  /** Called when the skeletons reach `SKELETONS_LEARNT`. It may throw to end the count. */
  onTooManySkeletons?: () => void;

  private bySkeleton?: SkeletonCounts;

  /** `create` gives empty sums. With `givenRules` no patterns are learnt. */
  constructor(
    readonly create: () => Sums,
    readonly givenRules?: PatternRules,
  ) {
    this.clear();
  }

  get goesByPattern(): boolean {
    return this.sums.some(({ grouping }) => indexOf(grouping, PATTERN) >= 0);
  }

  /** What a task is to count. Patterns are learnt from the entries that filters leave out, too. */
  groupings(isFiltered: boolean): Grouping[] {
    return this.sums.map(({ grouping }) => {
      const needsRest =
        isFiltered &&
        !this.rules &&
        indexOf(grouping, PATTERN) >= 0 &&
        indexOf(grouping, TAKEN) < 0;
      return needsRest ? { ...grouping, by: [...grouping.by, TAKEN] } : grouping;
    });
  }

  clear(): void {
    this.sums = this.create();
    this.rules = this.givenRules;
    this.found.clear();
    this.bySkeleton = undefined;
  }

  expect(length: number): void {
    for (const sum of this.sums) sum.expect(length);
  }

  async add(counted: Counted, abort: AbortSignal): Promise<void> {
    const { rules } = this;
    for (const key of counted.found) this.found.add(key);
    this.hasFineTimes ||= counted.hasFineTimes;
    for (const [at, table] of counted.tables.entries()) {
      const skeletons = counted.hasSkeletons && table.values[indexOf(table.grouping, PATTERN)];
      if (!skeletons) await this.sums[at].add(table);
      else if (rules)
        await this.sums[at].add(table, await patternsOfSkeletons(skeletons, rules, abort));
      else this.addSkeletons(at, table);
    }
    if (!this.bySkeleton?.skeletons.isFull) return;
    this.onTooManySkeletons?.();
    await this.settle(abort);
  }

  /** Learns the patterns, and adds what was counted by skeleton to the sums. */
  async settle(abort: AbortSignal): Promise<void> {
    const { bySkeleton } = this;
    if (!bySkeleton) return;
    const rules = await learnRules(bySkeleton.skeletons.pack(), abort);
    for (const [at, table] of bySkeleton.tables.entries()) {
      if (!table) continue;
      const packed = table.pack();
      const skeletons = packed.values[indexOf(packed.grouping, PATTERN)];
      const patterns = await patternsOfSkeletons(skeletons, rules, abort);
      const sum = this.sums[at];
      await sum.add(packed, patterns);
      if (sum instanceof Table && table.isFull) sum.count(-1, table.unlisted);
    }
    this.rules = rules;
    this.bySkeleton = undefined;
  }

  private addSkeletons(at: number, table: PackedTable): void {
    this.bySkeleton ??= {
      skeletons: new ValueTable(SKELETONS_LEARNT),
      tables: this.sums.map(({ grouping }) =>
        indexOf(grouping, PATTERN) < 0 ? undefined : new Table(grouping),
      ),
    };
    this.bySkeleton.tables[at]?.add(table);
    const { bytes, starts } = table.values[indexOf(table.grouping, PATTERN)];
    const view = viewOf(bytes);
    for (let value = 1; value < starts.length; value++)
      this.bySkeleton.skeletons.add(view, starts[value - 1], starts[value]);
  }
}
