// Counts a log's entries by the value of one field.
import { now } from '../../system/clock';
import { pacer } from '../../system/pacing';
import type { Document } from '../../text/document';
import type { Filter } from '../filter/filter';
import { isOriginField } from '../../log/fields';
import type { PatternRules } from '../../log/record/format';
import type { OriginFile } from '../../text/core/origins';
import { nameOf } from '../../text/core/origins';
import { SKELETONS_LEARNT } from '../../log/patterns/joins';
import { performLong } from '../../text/scan/scanner';
import type { PackedValues } from '../../text/core/value-table';
import { ValueTable, viewOf } from '../../text/core/value-table';
import type { Selection } from './census';
import { Census } from './census';
import type { Clock, TimeRange } from './clock';
import { ALL_TIME, clockOf, rangeOfFilters, sampleClock } from './clock';
import type { CountedBlocks, ValueCountTask, ValueCounts } from './count-tasks';
import { learnTask, nameTask, valuesTask } from './count-tasks';
import { usualExtent } from '../../log/time/extent';
import { Cell, NO_VALUE, NUMBERS_PER_CELL } from './occurrences';
import { Pictures } from './pictures';
import { ValueTally } from './value-tally';

export interface Tallies {
  /** The entries that the filters took, or all of them. */
  readonly taken: ValueTally;
  /** The other entries of the log. They are counted only for a detailed census, and for patterns. */
  readonly rest: ValueTally;
}

interface Learning {
  /** The skeletons to learn from. */
  readonly seen: ValueTable;
  /** These count skeletons. */
  readonly tallies: Tallies;
  /** How many skeletons there were when the rules were last learnt. */
  learntFrom: number;
  /** A detailed census has caught up once, and has since counted by its rules as well. */
  isFollowing?: boolean;
}

/** A detailed census shows its patterns so far, but spends only a small part of its time on that. */
const PREVIEW_INTERVAL_MS = 250;
const COUNTING_PER_PREVIEW = 8;
const VALUES_PER_STEP = 4096;
/** While following, more skeletons than these are learnt from again only once they have grown so much. */
const FEW_SKELETONS = 1000;
const GROWTH_TO_RELEARN = 1.1;

let lastRulesId = 0;

function newTallies(pictures?: Pictures): Tallies {
  return { taken: new ValueTally(pictures), rest: new ValueTally() };
}

/** `indexIn` adds one of the result's values to a table. */
async function addCounts(
  { taken, rest }: Tallies,
  result: ValueCounts,
  indexIn: (table: ValueTable, value: number) => number,
): Promise<void> {
  const pace = pacer();
  const { counts, occurrences } = result;
  const indices = new Int32Array(result.values.starts.length - 1);
  for (let value = 0; value < indices.length; value++) {
    if ((value + 1) % VALUES_PER_STEP === 0) await pace();
    if (counts[2 * value] > 0)
      taken.count((indices[value] = indexIn(taken.table, value)), counts[2 * value]);
    if (counts[2 * value + 1] > 0) rest.count(indexIn(rest.table, value), counts[2 * value + 1]);
  }
  for (let at = 0; at < occurrences.length; at += NUMBERS_PER_CELL) {
    if ((at / NUMBERS_PER_CELL + 1) % VALUES_PER_STEP === 0) await pace();
    const value = occurrences[at + Cell.value];
    taken.addCell(value === NO_VALUE ? value : indices[value], occurrences, at);
  }
}

/** A pattern is learnt from the whole log, so its skeletons are counted until enough have been seen. */
export class ValueCensus extends Census<ValueCounts> {
  /** For `pattern`, these lag behind the count until it has caught up. */
  tallies: Tallies = newTallies();
  clock?: Clock;
  /** Whether any entry so far has had the key. */
  hasKey = false;
  /** For `pattern`, the rules by which the tallies were made. */
  rules?: PatternRules;

  private learning?: Learning;
  /** The time to which the filters keep. */
  private range: TimeRange = ALL_TIME;
  private previewDue = now() + PREVIEW_INTERVAL_MS;

  /**
   * A census that `isDetailed` counts the rest of the log too, and notes times. With `givenRules` it
   * learns no patterns of its own.
   */
  constructor(
    document: Document,
    private readonly extract: (Selection & { readonly filters: readonly Filter[] }) | undefined,
    readonly key: string,
    private readonly isDetailed: boolean,
    private readonly givenRules?: PatternRules,
  ) {
    // A detailed census goes by lines, so that it can carry on if the file is followed later.
    super(document, extract, isDetailed || isOriginField(key));
  }

  /** Whether more text can no longer change the rules. */
  get hasLearntAll(): boolean {
    return this.rules !== undefined && !this.learning;
  }

  protected override get mayStart(): boolean {
    // The pictures of when values occur need the log's span.
    return !this.isDetailed || this.document.arrival !== 'unpacking';
  }

  protected start(): void {
    this.clock = this.isDetailed ? clockOf(this.document) : undefined;
    const { clock, document } = this;
    if (clock) this.range = rangeOfFilters(document, this.extract?.filters ?? [], clock);
    const pictures = new Pictures(clock && this.lengthOn(clock));
    this.tallies = newTallies(pictures);
    this.rules = this.givenRules;
    if (this.key === 'pattern' && !this.rules)
      this.learning = {
        seen: new ValueTable(SKELETONS_LEARNT),
        tallies: newTallies(pictures.blankCopy()),
        learntFrom: -1,
      };
  }

  protected taskFor(blocks: CountedBlocks, firstLine: number): ReturnType<typeof valuesTask> {
    const { key, clock, learning, range } = this;
    const { step } = (learning ?? this).tallies.taken.pictures;
    return valuesTask({
      ...blocks,
      format: this.hasLearntAll ? { ...blocks.format, patterns: this.rules } : blocks.format,
      key,
      timing: clock && { clock, step, range },
      countsRest: this.isDetailed || learning !== undefined,
      origins: isOriginField(key)
        ? this.originsOf(firstLine, blocks.lines?.ends.at(-1) ?? 0)
        : undefined,
    });
  }

  protected async add(result: ValueCounts): Promise<void> {
    const { learning } = this;
    const { bytes, starts } = result.values;
    this.hasKey ||= result.hasKey;
    if (result.areSkeletons && (!learning || learning.isFollowing)) {
      const patterns = await this.patternsOf(result.values, this.rules as PatternRules);
      await addCounts(this.tallies, result, (table, value) => table.addText(patterns[value]));
      if (!learning) return;
    }
    const view = viewOf(bytes);
    const indexIn = (table: ValueTable, value: number): number =>
      table.add(view, starts[value], starts[value + 1]);
    await addCounts(learning?.tallies ?? this.tallies, result, indexIn);
    if (!learning) return;
    for (let value = 0; value < starts.length - 1; value++) indexIn(learning.seen, value);
    if (learning.seen.isFull) {
      await this.tallyPatterns(learning);
      this.learning = undefined;
    } else if (this.isDetailed && !learning.isFollowing && now() >= this.previewDue)
      await this.tallyPatterns(learning);
  }

  protected override async settle(): Promise<void> {
    const { learning } = this;
    // Text that is on its way would have it all done again.
    if (!learning || !this.isAtRest) return;
    if (!learning.isFollowing || this.isWorthRelearning(learning))
      await this.tallyPatterns(learning);
    learning.isFollowing = this.isDetailed;
  }

  private isWorthRelearning({ seen: { size }, learntFrom }: Learning): boolean {
    return (
      size > learntFrom &&
      (size <= FEW_SKELETONS || size >= GROWTH_TO_RELEARN * learntFrom || this.document.isFinal)
    );
  }

  /** Makes the tallies of patterns from those of skeletons. They and the rules change together. */
  private async tallyPatterns(learning: Learning): Promise<void> {
    const started = now();
    const { seen } = learning;
    let { rules } = this;
    if (!rules || learning.learntFrom !== seen.size) {
      const joins = await performLong(learnTask({ skeletons: seen.pack() }), this.abort.signal);
      rules = { id: ++lastRulesId, joins };
      learning.learntFrom = seen.size;
    }
    const tallies = newTallies(learning.tallies.taken.pictures.blankCopy());
    for (const side of ['taken', 'rest'] as const) {
      const skeletons = learning.tallies[side];
      const patterns = await this.patternsOf(skeletons.table.pack(), rules);
      patterns.forEach((pattern, index) =>
        tallies[side].absorb(tallies[side].table.addText(pattern), skeletons, index),
      );
    }
    this.rules = rules;
    this.tallies = tallies;
    this.previewDue =
      now() + Math.max(PREVIEW_INTERVAL_MS, COUNTING_PER_PREVIEW * (now() - started));
  }

  private patternsOf(skeletons: PackedValues, { joins }: PatternRules): Promise<string[]> {
    return performLong(nameTask({ skeletons, joins }), this.abort.signal);
  }

  private lengthOn(clock: Clock): number {
    const { from, to } = usualExtent(sampleClock(this.document, clock), () => 1);
    return Math.min(to, this.range.to) - Math.max(from, this.range.from);
  }

  private originsOf(firstLine: number, count: number): ValueCountTask['origins'] {
    const numbers = new Float64Array(count);
    const indices = new Map<OriginFile, number>();
    for (let line = 0; line < count;) {
      const { file, from, to, firstInFile } = this.document.origins.runAt(firstLine + line);
      const index = indices.get(file) ?? indices.set(file, indices.size).size - 1;
      for (const end = Math.min(count, to - firstLine); line < end; line++)
        numbers[line] = this.key === 'file' ? index : firstInFile + firstLine + line - from + 1;
    }
    return { numbers, names: this.key === 'file' ? [...indices.keys()].map(nameOf) : undefined };
  }
}
