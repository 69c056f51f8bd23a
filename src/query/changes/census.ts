// When each pattern of each source occurs, counted from the index of entries.
import { type TimeRange, SECOND } from '../../log/time/civil-time';
import { pacer } from '../../system/pacing';
import { hasBit } from '../../text/core/bits';
import { sourceNameOf } from '../../text/core/origins';
import { type Clock, timeOnClock } from '../count/entry-time';
import type { EntryIndex } from '../entry-index/entry-index';
import type { PatternNames } from '../entry-index/skeletons';
import { type Bucket, binned, inOrder, isSameSecond } from './cells';
import type { IndexedExtent, Side } from './sides';

/** The entries of one source that have one pattern and one level. */
export interface PatternCount {
  readonly source: string;
  readonly pattern: string;
  readonly level: number;
  /** The length of a cell in milliseconds. At 0, each entry has a cell of its own. */
  step: number;
  /** In order of time. */
  cells: Bucket[];
  /** The entries that have no time: their count, and the line of the last. */
  undated?: Bucket;
}

const LEVELS = 8;
/** More than `LEVELS` times the most patterns that an index can hold, so that keys never collide. */
const KEYS_PER_SOURCE = 2 ** 20;

function cellAt(time: number, line: number): Bucket {
  return {
    count: 1,
    moments: 1,
    first: time,
    last: time,
    firstLine: line,
    lastLine: line,
    pause: 0,
  };
}

function withCells(
  { source, pattern, level, step, undated }: Omit<PatternCount, 'cells'>,
  cells: Bucket[],
): PatternCount {
  return { source, pattern, level, step, cells, undated };
}

/** A budget of cells shared by some series. Past `inAll`, the limit `ofSeries` is halved, down to `least`. */
interface Allowance {
  ofSeries: number;
  used: number;
  readonly least: number;
  readonly inAll: number;
}

/** A rare series keeps each entry, however long the log. A common one gets longer steps as it grows. */
class Counter {
  readonly tallies: Map<number, PatternCount> = new Map();
  private readonly rare: Allowance = { ofSeries: 1024, used: 0, least: 2, inAll: 250_000 };
  private readonly common: Allowance = { ofSeries: 4096, used: 0, least: 16, inAll: 30_000 };

  add(tally: PatternCount, time: number, line: number): void {
    const { cells, step } = tally;
    if (step > 0) {
      const open = cells[cells.length - 1];
      if (time >= open.last && time < (Math.floor(open.first / step) + 1) * step) {
        if (time - open.last > open.pause) open.pause = time - open.last;
        open.count++;
        if (!isSameSecond(time, open.last)) open.moments++;
        open.last = time;
        open.lastLine = line;
        return;
      }
    }
    cells.push(cellAt(time, line));
    const room = this.roomOf(tally);
    if (++room.used > room.inAll && room.ofSeries > room.least) {
      room.ofSeries /= 2;
      for (const each of this.tallies.values()) this.shorten(each);
    } else if (cells.length > room.ofSeries) this.shorten(tally);
  }

  /** Adding to the copy leaves this one as it is. */
  copy(): Counter {
    const copy = new Counter();
    Object.assign(copy.rare, this.rare);
    Object.assign(copy.common, this.common);
    for (const [key, tally] of this.tallies) {
      const cells = [...tally.cells];
      // Only the last cell of a series with steps is ever changed.
      if (tally.step > 0) cells.push(...binned(cells.splice(-1), tally.step));
      copy.tallies.set(key, withCells(tally, cells));
    }
    return copy;
  }

  private roomOf({ step }: PatternCount): Allowance {
    return step > 0 ? this.common : this.rare;
  }

  private shorten(tally: PatternCount): void {
    const room = this.roomOf(tally);
    if (tally.cells.length <= room.ofSeries) return;
    room.used -= tally.cells.length;
    let cells = binned(inOrder(tally.cells), (tally.step ||= SECOND));
    while (cells.length > 0.75 * this.common.ofSeries) cells = binned(cells, (tally.step *= 2));
    this.common.used += cells.length;
    tally.cells = cells;
  }
}

export interface CensusScope {
  readonly index: EntryIndex;
  readonly clock: Clock;
  /** The end of the range is exclusive. */
  readonly range: TimeRange;
}

/** Counts the entries that a side takes. Each settled block is counted once, however the log grows. */
export class Census {
  private readonly counter: Counter = new Counter();
  private readonly sources: string[] = [];
  private countedBlocks: number = 0;

  constructor(
    private readonly side: Side,
    private readonly scope: CensusScope,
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
      countBlock(this.countedBlocks, this.counter);
    }
    const counter = this.countedBlocks < blocks ? this.counter.copy() : this.counter;
    for (let block = this.countedBlocks; block < blocks; block++) countBlock(block, counter);
    return [...counter.tallies.values()].map((tally) => {
      const cells = inOrder(tally.cells);
      return withCells(tally, tally.step > 0 ? binned(cells, tally.step) : cells);
    });
  }

  private blockCounter({
    numbers,
    size,
    patterns,
  }: PatternNames): (block: number, counter: Counter) => void {
    const { sources } = this;
    const { document, taken } = this.side;
    const { index, clock, range } = this.scope;
    const { origins } = document;
    const numberOf = (name: string): number =>
      sources.includes(name) ? sources.indexOf(name) : sources.push(name) - 1;
    const ofFile: number[] = [];
    const runs = index.format.mix ? [] : origins.countedRuns();
    const ofRun = runs.map(({ file }) => numberOf(sourceNameOf(file)));
    let run = 0;
    return (block, counter) => {
      // A followed folder may gain files at any time.
      while (ofFile.length < origins.files.length)
        ofFile.push(numberOf(sourceNameOf(origins.files[ofFile.length])));
      const { tallies } = counter;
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
        let tally = tallies.get(key);
        if (!tally) {
          const named = { source: sources[source], pattern: patterns.text(pattern) };
          tallies.set(key, (tally = withCells({ ...named, level, step: 0 }, [])));
        }
        if (!Number.isNaN(time)) counter.add(tally, time, line);
        else
          tally.undated = {
            ...cellAt(NaN, line),
            count: (tally.undated?.count ?? 0) + 1,
            moments: 0,
          };
      }
    };
  }
}
