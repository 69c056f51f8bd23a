// Counts and samples one log, and caches the results for the next report on it.
import { logOf } from '../../log/log';
import type { PatternRules } from '../../log/record/format';
import { blockCount } from '../../text/core/bytes';
import type { Source } from '../../text/input/source';
import { type Clock, type TimeRange, clockOf, withFixedOffset } from '../count/clock';
import type { TakenLines } from '../count/count';
import { type EntryIndex, indexOfLog } from '../entry-index/entry-index';
import { Census } from './census';
import type { SourcedSample } from './details/sample-task';
import { Sampler } from './details/samples';
import { Period } from './evidence';
import type { UserRow } from './meanings/user-table';
import { type Readings, readSeries } from './series';
import type { IndexedExtent, Progress, Side } from './sides';

/** How an entry is parsed may depend on the block after it, and the last block may be read again. */
const UNSETTLED_BLOCKS = 3;

/** A log that is to be counted, and what the filters take of it. */
export interface CountInput {
  readonly source: Source;
  readonly lines?: TakenLines;
  readonly isBaseline: boolean;
}

interface Counted {
  readonly census: Census;
  /** The cached stretch, valid while the text has `bytes` bytes and the user's table has the same `rows`. */
  last?: {
    readonly bytes: number;
    readonly rows: string;
    readonly stretch: Period;
    readonly readings: Readings;
  };
}

export function sideOf({ source: { document }, lines, isBaseline }: CountInput): Side {
  return { document, taken: lines?.takenEntries, format: logOf(document).format, isBaseline };
}

export function extentOf({ document, pass: { scannedBytes: bytes } }: EntryIndex): IndexedExtent {
  const blocks = blockCount({ ...document.text, size: bytes });
  const isWhole = document.isFinal && bytes === document.text.size;
  return {
    bytes,
    blocks,
    settledBlocks: isWhole ? blocks : Math.max(0, blocks - UNSETTLED_BLOCKS),
  };
}

export class CountedSide {
  readonly side: Side;

  private readonly byRange: Map<string, Counted> = new Map();
  private readonly sampler: Sampler;

  private constructor(
    subject: CountInput,
    private readonly index: EntryIndex,
    private readonly patterns: PatternRules,
    readonly clock: Clock,
  ) {
    this.side = { ...sideOf(subject), format: { ...index.format, patterns } };
    this.sampler = new Sampler(this.side, clock);
  }

  /** The log must have been indexed. Returns `earlier` if that was counted in the same way. */
  static of(subject: CountInput, patterns: PatternRules, earlier?: CountedSide): CountedSide {
    const { document } = subject.source;
    const index = indexOfLog(document);
    const clock = withFixedOffset(clockOf(document), logOf(document));
    const isSame =
      earlier?.index === index &&
      earlier.patterns === patterns &&
      earlier.side.taken === subject.lines?.takenEntries &&
      Object.values(earlier.clock).join() === Object.values(clock).join();
    return isSame ? earlier : new CountedSide(subject, index, patterns, clock);
  }

  /** Counts and reads the entries of a range of time, whose end is exclusive. */
  async stretchOf(
    range: TimeRange,
    extent: IndexedExtent,
    userRows: readonly UserRow[],
    abort: AbortSignal,
  ): Promise<Period> {
    const { side, index, clock } = this;
    const key = `${range.from} ${range.to}`;
    const counted = this.byRange.get(key) ?? { census: new Census(side, { index, clock, range }) };
    this.byRange.set(key, counted);
    const rows = JSON.stringify(userRows);
    const { bytes, settledBlocks } = extent;
    if (counted.last?.rows === rows && counted.last.bytes === bytes) return counted.last.stretch;
    const none: Readings = new Map();
    const known = counted.last?.rows === rows ? counted.last.readings : none;
    counted.last = undefined;
    const tallies = await counted.census.take(
      await index.skeletons.namesBy(this.patterns),
      extent,
      abort,
    );
    const { series, readings } = await readSeries(tallies, side, { userRows, known }, abort);
    const settledLines = side.document.index.firstLineOf(settledBlocks);
    for (const line of readings.keys()) if (line >= settledLines) readings.delete(line);
    counted.last = { bytes, rows, readings, stretch: new Period(series) };
    return counted.last.stretch;
  }

  samplesOf(
    extent: IndexedExtent,
    abort: AbortSignal,
    onProgress: Progress,
  ): Promise<readonly SourcedSample[]> {
    return this.sampler.take(extent, abort, onProgress);
  }
}
