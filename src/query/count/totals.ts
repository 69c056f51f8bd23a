// What the counts of one log, or of several, add up to. Entries are counted by their skeletons until
// the end, or until there are enough to learn from. Then the patterns are learnt from all of them.
import { now } from '../../system/clock';
import { SKELETONS_LEARNT } from '../../log/patterns/joins';
import type { PatternRules } from '../../log/record/format';
import { ValueTable, viewOf } from '../../text/core/value-table';
import { performLong } from '../../text/scan/scanner';
import type { Counted } from './count-tasks';
import { learnTask, nameTask } from './pattern-tasks';
import {
  type Grouping,
  type Namer,
  type PackedTable,
  MOST_VALUES,
  PATTERN,
  TAKEN,
  indexOf,
  stepIn,
} from './table';

/** A Table, or anything else that takes in the tables of one grouping. */
export interface Sum {
  readonly grouping: Grouping;
  add(packed: PackedTable, patterns?: readonly string[]): unknown;
  /** Gives a new sum of the same kind, with patterns in place of its skeletons. */
  regroup(name: Namer): Promise<Sum>;
  /** Says how long a time the entries are likely to cover. */
  expect(length: number): void;
}

interface Learning {
  readonly skeletons: ValueTable;
  /** Beside each sum that goes by `pattern`, the same by skeleton. */
  readonly sums: readonly (Sum | undefined)[];
  /** How many skeletons there were when the rules were last learnt. */
  learntFrom: number;
  /** The count has caught up once, so new entries are added by pattern as well. */
  isFollowing?: boolean;
}

/** A watched count shows its patterns so far, but spends only a small part of its time on that. */
const PREVIEW_INTERVAL_MS = 250;
const COUNTING_PER_PREVIEW = 8;
/** While following, more skeletons than these are learnt from again only once they have grown so much. */
const FEW_SKELETONS = 1000;
const GROWTH_TO_RELEARN = 1.1;
const BLOCKS_BETWEEN_STOPS = 48;

let lastRulesId = 0;

/** The patterns that some rules have been seen to give. It stays on the main thread. */
export interface SeenPatterns {
  readonly names: Set<string>;
  /** They were taken from all the text that there was. */
  isWhole: boolean;
}

const seen = new WeakMap<PatternRules, SeenPatterns>();

export function patternsSeenBy(rules: PatternRules): SeenPatterns {
  let patterns = seen.get(rules);
  if (!patterns) seen.set(rules, (patterns = { names: new Set(), isWhole: false }));
  return patterns;
}

function namer(rules: PatternRules, abort: AbortSignal): Namer {
  return async (skeletons) => {
    const patterns = await performLong(nameTask({ skeletons, joins: rules.joins }), abort);
    const { names } = patternsSeenBy(rules);
    for (const pattern of patterns) if (names.size < MOST_VALUES) names.add(pattern);
    return patterns;
  };
}

export class Totals<Sums extends readonly Sum[] = readonly Sum[]> {
  /** Those that go by `pattern` are replaced each time that the rules are learnt. */
  sums!: Sums;
  rules?: PatternRules;
  /** The fields that some entry has had, of those that are counted or measured. A step stands for `time`. */
  readonly found: Set<string> = new Set();
  /** Whether any time had a fraction of a millisecond. */
  hasFineTimes = false;
  /** All the text that there was has been added, at least once. */
  hasSettled = false;
  /** Someone watches the patterns while they are counted. */
  wantsPreviews = false;
  /** It is called when there are more skeletons than are learnt from, and may throw to end the count. */
  onTooManySkeletons?: () => void;

  private learning?: Learning;
  private previewDue = now() + PREVIEW_INTERVAL_MS;

  /** `create` gives empty sums. With `givenRules` it learns no patterns of its own. */
  constructor(
    private readonly create: () => Sums,
    private readonly givenRules?: PatternRules,
  ) {
    this.clear();
  }

  /** The rules, once more text can no longer change them. */
  get finalRules(): PatternRules | undefined {
    return this.learning ? undefined : this.rules;
  }

  /**
   * Skeletons take more rows than patterns, which can lengthen a step. So that no step depends on the
   * threads, they give way only at multiples of so many blocks.
   */
  get stopsEvery(): number | undefined {
    const hasSteps = this.learning?.sums.some((sum) => sum && stepIn(sum.grouping)?.mostSteps);
    return hasSteps ? BLOCKS_BETWEEN_STOPS : undefined;
  }

  /** What a task is to count. Patterns are learnt from the entries that filters leave out, too. */
  groupings(isFiltered: boolean): Grouping[] {
    return this.sums.map((sum, at) => {
      const bySkeleton = this.learning?.sums[at];
      const { grouping } = bySkeleton ?? sum;
      const needsRest = isFiltered && bySkeleton && indexOf(grouping, TAKEN) < 0;
      return needsRest ? { ...grouping, by: [...grouping.by, TAKEN] } : grouping;
    });
  }

  clear(): void {
    this.sums = this.create();
    this.rules = this.givenRules;
    this.found.clear();
    const sums = this.create().map((sum) => (indexOf(sum.grouping, PATTERN) < 0 ? undefined : sum));
    if (!this.rules && sums.some(Boolean))
      this.learning = { skeletons: new ValueTable(SKELETONS_LEARNT), sums, learntFrom: -1 };
  }

  expect(length: number): void {
    for (const sum of [...this.sums, ...(this.learning?.sums ?? [])]) sum?.expect(length);
  }

  /** Skeletons give way to patterns only if it `mayLearn` at this place in the log. */
  async add(counted: Counted, mayLearn: boolean, abort: AbortSignal): Promise<void> {
    const { learning, rules } = this;
    for (const key of counted.found) this.found.add(key);
    this.hasFineTimes ||= counted.hasFineTimes;
    for (const [at, table] of counted.tables.entries()) {
      const skeletons = counted.hasSkeletons && table.values[indexOf(table.grouping, PATTERN)];
      if (!skeletons) await this.sums[at].add(table);
      else if (rules && (!learning || learning.isFollowing))
        await this.sums[at].add(table, await namer(rules, abort)(skeletons));
      if (!skeletons || !learning) continue;
      await learning.sums[at]?.add(table);
      const { bytes, starts } = skeletons;
      const view = viewOf(bytes);
      for (let value = 1; value < starts.length; value++)
        learning.skeletons.add(view, starts[value - 1], starts[value]);
    }
    if (learning?.skeletons.isFull && mayLearn) {
      this.onTooManySkeletons?.();
      await this.learn(learning, abort);
      this.learning = undefined;
    } else if (learning && this.wantsPreviews && !learning.isFollowing && now() >= this.previewDue)
      await this.learn(learning, abort);
  }

  /** Brings the patterns up to date, once all the text that there is has been added. */
  async settle(isLive: boolean, mayGrow: boolean, abort: AbortSignal): Promise<void> {
    const { learning } = this;
    this.hasSettled = true;
    if (!learning) return;
    const { skeletons, learntFrom, isFollowing } = learning;
    const isWorthIt =
      skeletons.size <= FEW_SKELETONS ||
      skeletons.size >= GROWTH_TO_RELEARN * learntFrom ||
      !mayGrow;
    if (!isFollowing || (skeletons.size > learntFrom && isWorthIt))
      await this.learn(learning, abort, true);
    learning.isFollowing = isLive;
  }

  /** The rules and the sums change at one moment, so a listed pattern always selects its entries. */
  private async learn(
    learning: Learning,
    abort: AbortSignal,
    isWhole: boolean = false,
  ): Promise<void> {
    const started = now();
    const { skeletons } = learning;
    let { rules } = this;
    if (!rules || learning.learntFrom !== skeletons.size) {
      const joins = await performLong(learnTask(skeletons.pack()), abort);
      rules = { id: ++lastRulesId, joins };
      learning.learntFrom = skeletons.size;
    }
    const name = namer(rules, abort);
    const sums = this.sums.map(async (sum, at) => (await learning.sums[at]?.regroup(name)) ?? sum);
    this.sums = (await Promise.all(sums)) as readonly Sum[] as Sums;
    this.rules = rules;
    patternsSeenBy(rules).isWhole ||= isWhole;
    this.previewDue =
      now() + Math.max(PREVIEW_INTERVAL_MS, COUNTING_PER_PREVIEW * (now() - started));
  }
}
