// Counts and samples one log, and caches the results for the next report on it.
import { logOf } from '../../log/log';
import type { PatternRules } from '../../log/record/format';
import type { Source } from '../../text/input/source';
import { type Clock, type TimeRange, clockOf, withFixedOffset } from '../count/clock';
import { type EntryIndex, indexOfLog } from '../entry-index/entry-index';
import type { Extract } from '../filter/extract';
import { PatternCounter } from './pattern-counts';
import type { SourcedSample } from './details/sample-task';
import { Sampler } from './details/samples';
import { Period } from './evidence';
import type { UserRow } from './meanings/user-table';
import { type FactsByLine, readSeries } from './series';
import type { IndexedExtent, Progress, InputLog } from './input-log';

/** A log that is to be counted, and what the filters take of it. */
export interface FilteredSource {
  readonly source: Source;
  readonly lines?: Extract;
  readonly isBaseline: boolean;
}

interface CachedRange {
  readonly counter: PatternCounter;
  /** The cached period, valid while the text has `bytes` bytes and the user's table has the same `rows`. */
  last?: {
    readonly bytes: number;
    readonly rows: string;
    readonly period: Period;
    readonly factsByLine: FactsByLine;
  };
}

export function inputLogOf({ source: { document }, lines, isBaseline }: FilteredSource): InputLog {
  return { document, taken: lines?.takenEntries, format: logOf(document).format, isBaseline };
}

export class CountedLog {
  readonly input: InputLog;

  private readonly byRange: Map<string, CachedRange> = new Map();
  private readonly sampler: Sampler;

  private constructor(
    filtered: FilteredSource,
    private readonly index: EntryIndex,
    private readonly patterns: PatternRules,
    readonly clock: Clock,
  ) {
    this.input = { ...inputLogOf(filtered), format: { ...index.format, patterns } };
    this.sampler = new Sampler(this.input, clock);
  }

  /** The log must have been indexed. Returns `earlier` if that was counted in the same way. */
  static of(filtered: FilteredSource, patterns: PatternRules, earlier?: CountedLog): CountedLog {
    const { document } = filtered.source;
    const index = indexOfLog(document);
    const clock = withFixedOffset(clockOf(document), logOf(document));
    const isSame =
      earlier?.index === index &&
      earlier.patterns === patterns &&
      earlier.input.taken === filtered.lines?.takenEntries &&
      Object.values(earlier.clock).join() === Object.values(clock).join();
    return isSame ? earlier : new CountedLog(filtered, index, patterns, clock);
  }

  /** Counts and reads the entries of a range of time, whose end is exclusive. */
  async periodOf(
    range: TimeRange,
    extent: IndexedExtent,
    userRows: readonly UserRow[],
    abort: AbortSignal,
  ): Promise<Period> {
    const { input, index, clock } = this;
    const key = `${range.from} ${range.to}`;
    const cached = this.byRange.get(key) ?? {
      counter: new PatternCounter(input, { index, clock, range }),
    };
    this.byRange.set(key, cached);
    const rows = JSON.stringify(userRows);
    const { bytes, settledBlocks } = extent;
    if (cached.last?.rows === rows && cached.last.bytes === bytes) return cached.last.period;
    const none: FactsByLine = new Map();
    const known = cached.last?.rows === rows ? cached.last.factsByLine : none;
    cached.last = undefined;
    const patternCounts = await cached.counter.take(
      await index.skeletons.namesBy(this.patterns),
      extent,
      abort,
    );
    const { series, factsByLine } = await readSeries(
      patternCounts,
      input,
      { userRows, known },
      abort,
    );
    const settledLines = input.document.index.firstLineOf(settledBlocks);
    for (const line of factsByLine.keys()) if (line >= settledLines) factsByLine.delete(line);
    cached.last = { bytes, rows, factsByLine, period: new Period(series) };
    return cached.last.period;
  }

  samplesOf(
    extent: IndexedExtent,
    abort: AbortSignal,
    onProgress: Progress,
  ): Promise<readonly SourcedSample[]> {
    return this.sampler.take(extent, abort, onProgress);
  }
}
