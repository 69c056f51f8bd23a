// Counts when each pattern of each source occurs, from the index of entries.
import { type TimeRange, SECOND } from '../../log/time/civil-time';
import { Cache } from '../../system/cache';
import { pacer } from '../../system/pacing';
import { hasBit } from '../../text/core/bits';
import { sourceNameOf } from '../../text/core/origins';
import { type Clock, timeOnClock } from '../count/entry-time';
import type { EntryIndex } from '../entry-index/entry-index';
import type { PatternNames } from '../entry-index/skeletons';
import { type Bucket, binned, inOrder, isSameSecond } from './buckets';
import type { IndexedExtent, InputLog } from './input-log';

/** The entries of one source that have one pattern and one level. */
export interface PatternCount {
  readonly source: string;
  readonly pattern: string;
  readonly level: number;
  /** The length of a bucket in milliseconds. At 0, each entry has a bucket of its own. */
  step: number;
  /** In order of time. */
  buckets: Bucket[];
  /** The entries that have no time: their count, and the line of the last. */
  undated?: Bucket;
}

const LEVELS = 8;
/** More than `LEVELS` times the most patterns that an index can hold, so that keys never collide. */
const KEYS_PER_SOURCE = 2 ** 20;

function bucketAt(time: number, line: number): Bucket {
  return {
    count: 1,
    activeSeconds: 1,
    first: time,
    last: time,
    firstLine: line,
    lastLine: line,
    pause: 0,
  };
}

function withBuckets(
  { source, pattern, level, step, undated }: Omit<PatternCount, 'buckets'>,
  buckets: Bucket[],
): PatternCount {
  return { source, pattern, level, step, buckets, undated };
}

/** Limits the buckets of some series. Once `used` exceeds `total`, `perSeries` is halved. */
interface BucketBudget {
  perSeries: number;
  used: number;
  readonly leastPerSeries: number;
  readonly total: number;
}

/** A rare series keeps each entry, however long the log. A common one gets longer steps as it grows. */
class BucketStore {
  readonly patternCounts: Map<number, PatternCount> = new Map();
  private readonly rare: BucketBudget = {
    perSeries: 1024,
    used: 0,
    leastPerSeries: 2,
    total: 250_000,
  };
  private readonly common: BucketBudget = {
    perSeries: 4096,
    used: 0,
    leastPerSeries: 16,
    total: 30_000,
  };

  add(patternCount: PatternCount, time: number, line: number): void {
    const { buckets, step } = patternCount;
    if (step > 0) {
      const open = buckets[buckets.length - 1];
      if (time >= open.last && time < (Math.floor(open.first / step) + 1) * step) {
        if (time - open.last > open.pause) open.pause = time - open.last;
        open.count++;
        if (!isSameSecond(time, open.last)) open.activeSeconds++;
        open.last = time;
        open.lastLine = line;
        return;
      }
    }
    buckets.push(bucketAt(time, line));
    const budget = this.budgetOf(patternCount);
    if (++budget.used > budget.total && budget.perSeries > budget.leastPerSeries) {
      budget.perSeries /= 2;
      for (const each of this.patternCounts.values()) this.coarsen(each);
    } else if (buckets.length > budget.perSeries) this.coarsen(patternCount);
  }

  /** Returns a copy that can be added to without changing this store. */
  copy(): BucketStore {
    const copy = new BucketStore();
    Object.assign(copy.rare, this.rare);
    Object.assign(copy.common, this.common);
    for (const [key, patternCount] of this.patternCounts) {
      const buckets = [...patternCount.buckets];
      // Only the last bucket of a series with steps is ever changed.
      if (patternCount.step > 0) buckets.push(...binned(buckets.splice(-1), patternCount.step));
      copy.patternCounts.set(key, withBuckets(patternCount, buckets));
    }
    return copy;
  }

  private budgetOf({ step }: PatternCount): BucketBudget {
    return step > 0 ? this.common : this.rare;
  }

  private coarsen(patternCount: PatternCount): void {
    const budget = this.budgetOf(patternCount);
    if (patternCount.buckets.length <= budget.perSeries) return;
    budget.used -= patternCount.buckets.length;
    let buckets = binned(inOrder(patternCount.buckets), (patternCount.step ||= SECOND));
    while (buckets.length > 0.75 * this.common.perSeries)
      buckets = binned(buckets, (patternCount.step *= 2));
    this.common.used += buckets.length;
    patternCount.buckets = buckets;
  }
}

export interface CountScope {
  readonly index: EntryIndex;
  readonly clock: Clock;
  /** The end of the range is exclusive. */
  readonly range: TimeRange;
}

/** Counts the entries that the filters take from one log. Each settled block is counted once, however the log grows. */
export class PatternCounter {
  private readonly store: BucketStore = new BucketStore();
  private readonly sources: string[] = [];
  private countedBlocks: number = 0;

  constructor(
    private readonly input: InputLog,
    private readonly scope: CountScope,
  ) {}

  /** `names` must have the skeletons of the settled blocks. */
  async take(
    names: PatternNames,
    { blocks, settledBlocks }: IndexedExtent,
    abort: AbortSignal,
  ): Promise<PatternCount[]> {
    const pace = pacer(abort);
    const countBlock = this.blockCounter(names);
    for (; this.countedBlocks < settledBlocks; this.countedBlocks++) {
      if (this.countedBlocks % 16 === 0) await pace();
      countBlock(this.countedBlocks, this.store);
    }
    const store = this.countedBlocks < blocks ? this.store.copy() : this.store;
    for (let block = this.countedBlocks; block < blocks; block++) countBlock(block, store);
    return [...store.patternCounts.values()].map((patternCount) => {
      const buckets = inOrder(patternCount.buckets);
      // Nothing more is added to this store: it is a copy, or the log has ended.
      patternCount.buckets = patternCount.step > 0 ? binned(buckets, patternCount.step) : buckets;
      return patternCount;
    });
  }

  private blockCounter({
    numbers,
    size,
    patterns,
  }: PatternNames): (block: number, store: BucketStore) => void {
    const { sources } = this;
    const { document, taken } = this.input;
    const { index, clock, range } = this.scope;
    const { origins } = document;
    const numberOf = (name: string): number =>
      sources.includes(name) ? sources.indexOf(name) : sources.push(name) - 1;
    // The series of one pattern share its text, to save memory.
    const texts = new Cache<number, string>(Infinity);
    const textOf = (pattern: number): string => texts.get(pattern, () => patterns.text(pattern));
    const ofFile: number[] = [];
    const runs = index.format.mix ? [] : origins.countedRuns();
    const ofRun = runs.map(({ file }) => numberOf(sourceNameOf(file)));
    let run = 0;
    return (block, store) => {
      // A followed folder may gain files at any time.
      while (ofFile.length < origins.files.length)
        ofFile.push(numberOf(sourceNameOf(origins.files[ofFile.length])));
      const { patternCounts } = store;
      const { offset, hasFiles } = index.summary(block);
      const times = index.column(block, 'times');
      const walls = index.column(block, 'walls');
      const skeletons = index.column(block, 'skeletons');
      const levels = index.column(block, 'levels');
      const lines = index.column(block, 'lines');
      const files = index.column(block, 'files');
      const firstLine = document.index.firstLineOf(block);
      const bits = taken?.read(firstLine, document.index.firstLineOf(block + 1));
      for (let entry = 0; entry < lines.length; entry++) {
        if ((bits && !hasBit(bits, lines[entry])) || skeletons[entry] >= size) continue;
        const utc = times[entry];
        const time = timeOnClock(clock, utc, walls.length > 0 ? walls[entry] : utc + offset);
        if (time < range.from || time >= range.to) continue;
        const line = firstLine + lines[entry];
        while (run + 1 < runs.length && line >= runs[run].to) run++;
        const source = hasFiles ? ofFile[files[entry]] : ofRun[run];
        const pattern = numbers[skeletons[entry]];
        const level = levels[entry];
        const key = source * KEYS_PER_SOURCE + pattern * LEVELS + level;
        let patternCount = patternCounts.get(key);
        if (!patternCount) {
          const named = { source: sources[source], pattern: textOf(pattern) };
          patternCounts.set(key, (patternCount = withBuckets({ ...named, level, step: 0 }, [])));
        }
        if (!Number.isNaN(time)) store.add(patternCount, time, line);
        else
          patternCount.undated = {
            ...bucketAt(NaN, line),
            count: (patternCount.undated?.count ?? 0) + 1,
            activeSeconds: 0,
          };
      }
    };
  }
}
