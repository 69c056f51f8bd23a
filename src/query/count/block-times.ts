// What a count has seen of each block: where its entries start, and what times they cover. A filter
// on time then reads only the blocks in which one of its ends falls, in whatever order the log is.
import type { LogFormat } from '../../log/record/format';
import type { Visit } from '../../log/record/walk';
import { BitWriter } from '../../text/core/bits';
import type { LineIndex } from '../../text/core/line-index';
import { LineSet } from '../../text/core/line-set';
import type { ScanResult } from '../../text/scan/scan-result';
import type { Clock, TimeRange } from './entry-time';

/** The times of some entries, in UTC and on the log's own clock. */
export interface EntryTimes {
  readonly utc: TimeRange;
  readonly wall: TimeRange;
  readonly hasUntimed: boolean;
}

/** What one task has seen. Bit 0 of `starts` stands for the first line that it counted. */
export interface NotedTimes {
  readonly starts: Uint32Array;
  readonly blocks: readonly EntryTimes[];
}

const NO_RANGE: TimeRange = { from: Infinity, to: -Infinity };
const NO_TIMES: EntryTimes = { utc: NO_RANGE, wall: NO_RANGE, hasUntimed: false };

function hullOf(a: TimeRange, b: TimeRange): TimeRange {
  return { from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) };
}

function joined(a: EntryTimes, b: EntryTimes): EntryTimes {
  const hasUntimed = a.hasUntimed || b.hasUntimed;
  return { utc: hullOf(a.utc, b.utc), wall: hullOf(a.wall, b.wall), hasUntimed };
}

/** A range on a clock that holds the times, and may be wider than they are. */
export function extentOnClock({ kind, offset }: Clock, { utc, wall }: EntryTimes): TimeRange {
  const steady = { from: utc.from + offset, to: utc.to + offset };
  return kind === 'own' ? hullOf(steady, wall) : steady;
}

/** Takes the notes in a task, which must show it every line that it counts. */
export class TimeNoter {
  private readonly starts = new BitWriter();
  private readonly blocks: EntryTimes[] = [];
  private readonly ends = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity);
  private hasUntimed = false;
  private lines = 0;

  readonly visit: Visit = (record, startsEntry) => {
    const line = this.lines++;
    if (!startsEntry) return;
    this.starts.set(line);
    const { ends } = this;
    const utc = record.time();
    const wall = record.wall();
    if (Number.isNaN(utc)) this.hasUntimed = true;
    if (utc < ends[0]) ends[0] = utc;
    if (utc > ends[1]) ends[1] = utc;
    if (wall < ends[2]) ends[2] = wall;
    if (wall > ends[3]) ends[3] = wall;
  };

  endBlock(): void {
    const { ends, hasUntimed } = this;
    const [utc, wall] = [0, 2].map((at) => ({ from: ends[at], to: ends[at + 1] }));
    this.blocks.push({ utc, wall, hasUntimed });
    ends.set([Infinity, -Infinity, Infinity, -Infinity]);
    this.hasUntimed = false;
  }

  take(): NotedTimes {
    return { starts: this.starts.take(this.lines), blocks: this.blocks };
  }
}

const known = new WeakMap<LogFormat, BlockTimes>();

/** A format belongs to one log, and the times hold only for it. */
export function blockTimesOf(format: LogFormat): BlockTimes | undefined {
  return known.get(format);
}

export class BlockTimes {
  private readonly starts = new LineSet();
  private readonly blocks: EntryTimes[] = [];
  private knownLines = 0;

  /** `blockTimesOf` gives it until it is closed. */
  constructor(
    private readonly format: LogFormat,
    private readonly index: LineIndex,
  ) {
    known.set(format, this);
  }

  /** Takes the notes of the tasks in order. Each goes on to before `toLine`, which may be within a block. */
  add({ starts, blocks }: NotedTimes, firstBlock: number, toLine: number): void {
    this.starts.write(this.knownLines, toLine, starts);
    this.knownLines = toLine;
    blocks.forEach((times, at) => {
      this.blocks[firstBlock + at] = joined(this.blocks[firstBlock + at] ?? NO_TIMES, times);
    });
  }

  /** The entries of some blocks, as a scan's `hits`, if the count has gone beyond those blocks. */
  recall(firstBlock: number, blockCount: number): (ScanResult & EntryTimes) | undefined {
    const { index } = this;
    const toBlock = firstBlock + blockCount;
    if (!(index.firstLineOf(toBlock) < this.knownLines)) return undefined;
    const lineCounts = Array.from(
      { length: blockCount },
      (_, at) => index.firstLineOf(firstBlock + at + 1) - index.firstLineOf(firstBlock + at),
    );
    const hits = this.starts.read(index.firstLineOf(firstBlock), index.firstLineOf(toBlock));
    const times = this.blocks.slice(firstBlock, toBlock).reduce(joined, NO_TIMES);
    return { firstBlock, lineCounts, hits, ...times };
  }

  close(): void {
    known.delete(this.format);
    this.starts.close();
  }
}
