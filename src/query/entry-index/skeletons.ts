// Numbers the skeletons of one log, learns patterns from the first of them, and names each by its
// pattern. An index stores these numbers, since the patterns are learnt again as a log grows.
import { Level } from '../../log/levels/levels';
import { SKELETONS_LEARNT } from '../../log/patterns/families';
import type { PatternRules } from '../../log/record/format';
import { type PackedValues, ValueTable, grown, viewOf } from '../../text/core/value-table';
import { type ScanRequest, performLong, scan } from '../../text/scan/scanner';
import { IS_PATTERN, learnRules, nameTask } from './pattern-tasks';

/** The catch-all pattern for new messages once a log has reached `MOST_PATTERNS`. */
export const OTHER_PATTERNS = '(other patterns)';

/** Past this many skeletons, a new one is stored as its pattern, which many may share. */
const MOST_SKELETONS = 50_000;
/** How many patterns are stored after `MOST_SKELETONS`. Warnings and errors may use as many again. */
const MOST_PATTERNS = 10_000;
const NAMED_PER_TASK = 5000;
const NAMED_PER_BATCH = 128;
const NEVER = new AbortController().signal;

/** The pattern of each skeleton, under one set of rules. */
export class PatternNames {
  readonly patterns: ValueTable = new ValueTable();
  /** For each skeleton before `size`, the number of its pattern. */
  numbers: Uint32Array = new Uint32Array(0);
  size: number = 0;
  /** The naming that is under way. Callers take turns. */
  work: Promise<void> = Promise.resolve();
}

export class Skeletons {
  private readonly values: ValueTable = new ValueTable();
  private readonly names: WeakMap<PatternRules, PatternNames> = new WeakMap();
  private tail?: number;
  private readonly learnt: WeakMap<Skeletons, { from: number; rules: Promise<PatternRules> }> =
    new WeakMap();

  get size(): number {
    return this.values.size;
  }

  /** Whether any message has been put under `OTHER_PATTERNS`. */
  get hasTail(): boolean {
    return this.tail !== undefined;
  }

  /** Whether more text can no longer change the rules. */
  get areRulesFinal(): boolean {
    return this.size >= SKELETONS_LEARNT;
  }

  /** How many skeletons the next rules would be learnt from. */
  get learnable(): number {
    return Math.min(this.size, SKELETONS_LEARNT);
  }

  /** Returns the number of each of a task's skeletons. Calls must not overlap. */
  async add(packed: PackedValues, worstLevels: Uint8Array): Promise<Uint32Array> {
    const { values } = this;
    const { bytes, starts } = packed;
    const view = viewOf(bytes);
    const numbers = new Uint32Array(starts.length - 1);
    const surplus: number[] = [];
    for (let at = 0; at < numbers.length; at++) {
      const number =
        values.size < MOST_SKELETONS
          ? values.add(view, starts[at], starts[at + 1])
          : values.find(view, starts[at], starts[at + 1]);
      if (number >= 0) numbers[at] = number;
      else if (this.hasRoom(worstLevels[at])) surplus.push(at);
      else numbers[at] = this.addToTail();
    }
    if (surplus.length === 0) return numbers;
    const rules = await this.learn();
    for (let from = 0; from < surplus.length; from += NAMED_PER_TASK) {
      const chosen = surplus.slice(from, from + NAMED_PER_TASK);
      const wanted = chosen.filter((at) => this.hasRoom(worstLevels[at]));
      for (const at of chosen) if (!this.hasRoom(worstLevels[at])) numbers[at] = this.addToTail();
      if (wanted.length === 0) continue;
      const task = nameTask({ skeletons: packedOf(packed, wanted), rules });
      for (const [rank, pattern] of (await performLong(task, NEVER)).entries()) {
        const at = wanted[rank];
        const text = IS_PATTERN + pattern;
        const number = this.hasRoom(worstLevels[at]) ? values.addText(text) : values.findText(text);
        numbers[at] = number >= 0 ? number : this.addToTail();
      }
    }
    return numbers;
  }

  /**
   * Learns pattern rules, and returns the same object as before if they have not changed. With `other`,
   * that log's skeletons are learnt from too, so that the two logs share their patterns.
   */
  learn(other?: Skeletons): Promise<PatternRules> {
    const also = this.areRulesFinal ? undefined : other;
    const learnt = this.learnt.get(also ?? this);
    const from = this.learnable + (also?.learnable ?? 0);
    if (learnt?.from === from) return learnt.rules;
    const packed = also ? this.packedWith(also) : this.values.pack(0, from);
    const rules = Promise.all([learnRules(packed, NEVER), learnt?.rules]).then(([fresh, old]) =>
      old?.variableFamilies.size === fresh.variableFamilies.size &&
      [...old.variableFamilies].every((each) => fresh.variableFamilies.has(each))
        ? old
        : fresh,
    );
    this.learnt.set(also ?? this, { from, rules });
    return rules;
  }

  /** The patterns found so far under these rules. `namesBy` completes them. */
  knownNames(rules: PatternRules): PatternNames {
    let names = this.names.get(rules);
    if (!names) this.names.set(rules, (names = new PatternNames()));
    return names;
  }

  /** Finds the pattern of every skeleton so far. */
  async namesBy(rules: PatternRules): Promise<PatternNames> {
    const names = this.knownNames(rules);
    const { size } = this;
    if (names.size < size)
      await (names.work = names.work.then(() => this.name(names, rules, size)));
    return names;
  }

  private async name(names: PatternNames, rules: PatternRules, size: number): Promise<void> {
    const first = names.size;
    const startOf = (batch: number): number => Math.min(size, first + batch * NAMED_PER_BATCH);
    // A scan shares the work among the threads. Its blocks are batches of skeletons.
    const request: ScanRequest<string[]> = {
      fromBlock: 0,
      toBlock: Math.ceil((size - first) / NAMED_PER_BATCH),
      taskFor: (batch, count) =>
        nameTask({ skeletons: this.values.pack(startOf(batch), startOf(batch + count)), rules }),
    };
    for await (const patterns of scan(request, NEVER)) {
      names.numbers = grown(names.numbers, names.size + patterns.length);
      for (const pattern of patterns) names.numbers[names.size++] = names.patterns.addText(pattern);
    }
  }

  private packedWith(other: Skeletons): PackedValues {
    const both = new ValueTable(SKELETONS_LEARNT);
    for (const each of [this, other]) {
      const { bytes, starts } = each.values.pack(0, each.learnable);
      const view = viewOf(bytes);
      for (let at = 1; at < starts.length; at++) both.add(view, starts[at - 1], starts[at]);
    }
    return both.pack();
  }

  private hasRoom(level: number): boolean {
    return this.size < MOST_SKELETONS + MOST_PATTERNS * (level >= Level.warn ? 2 : 1);
  }

  private addToTail(): number {
    return (this.tail ??= this.values.addText(IS_PATTERN + OTHER_PATTERNS));
  }
}

/** Packs the values at the `chosen` indices. */
function packedOf({ bytes, starts }: PackedValues, chosen: readonly number[]): PackedValues {
  const view = viewOf(bytes);
  const table = new ValueTable();
  for (const at of chosen) table.add(view, starts[at], starts[at + 1]);
  return table.pack();
}
