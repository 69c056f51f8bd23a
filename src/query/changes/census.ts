// When each pattern of each source occurs, counted from the index of entries.
import { type TimeRange, SECOND } from '../../log/time/civil-time';
import { pacer } from '../../system/pacing';
import { hasBit } from '../../text/core/bits';
import { blockAt, blockCount } from '../../text/core/bytes';
import { sourceNameOf } from '../../text/core/origins';
import { type Clock, timeOnClock } from '../count/entry-time';
import type { EntryIndex } from '../entry-index/entry-index';
import type { PatternNames } from '../entry-index/skeletons';
import { type Cell, binned, inOrder, isSameSecond } from './cells';
import type { Side } from './sides';

/** The entries of one source that have one pattern and one level. */
export interface Tally {
  readonly source: string;
  readonly pattern: string;
  readonly level: number;
  /** The length of a cell. At 0, each entry has a cell of its own. */
  step: number;
  /** They are in order of time. */
  cells: Cell[];
  /** The last of the entries that have no time. */
  undated?: Cell;
}

const LEVELS = 8;

/** Room for cells that some series share. When it is full, each may keep half as many as before. */
interface Allowance {
  ofSeries: number;
  used: number;
  readonly least: number;
  readonly inAll: number;
}

/** A rare series keeps each entry, however long the log. A common one gets longer steps as it grows. */
class Counter {
  readonly tallies: Map<number, Tally> = new Map();
  private readonly rare: Allowance = { ofSeries: 1024, used: 0, least: 2, inAll: 250_000 };
  private readonly common: Allowance = { ofSeries: 4096, used: 0, least: 16, inAll: 30_000 };

  add(tally: Tally, time: number, line: number): void {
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
    cells.push({
      count: 1,
      moments: 1,
      first: time,
      last: time,
      firstLine: line,
      lastLine: line,
      pause: 0,
    });
    const room = this.roomOf(tally);
    if (++room.used > room.inAll && room.ofSeries > room.least) {
      room.ofSeries /= 2;
      for (const each of this.tallies.values()) this.shorten(each);
    } else if (cells.length > room.ofSeries) this.shorten(tally);
  }

  private roomOf({ step }: Tally): Allowance {
    return step > 0 ? this.common : this.rare;
  }

  private shorten(tally: Tally): void {
    const room = this.roomOf(tally);
    if (tally.cells.length <= room.ofSeries) return;
    room.used -= tally.cells.length;
    let cells = binned(inOrder(tally.cells), (tally.step ||= SECOND));
    while (cells.length > 0.75 * this.common.ofSeries) cells = binned(cells, (tally.step *= 2));
    this.common.used += cells.length;
    tally.cells = cells;
  }
}

/** Counts the entries that a side takes within a range of time, whose end is left out. */
export async function takeCensus(
  { document, taken }: Side,
  given: { index: EntryIndex; names: PatternNames; clock: Clock; range: TimeRange },
  abort: AbortSignal,
): Promise<Tally[]> {
  const { index, names, clock, range } = given;
  const { origins, text } = document;
  const sources: string[] = [];
  const numberOf = (name: string): number =>
    sources.includes(name) ? sources.indexOf(name) : sources.push(name) - 1;
  const ofFile = origins.files.map((file) => numberOf(sourceNameOf(file)));
  const runs = index.format.mix ? [] : origins.countedRuns();
  const ofRun = runs.map(({ file }) => numberOf(sourceNameOf(file)));
  const counter = new Counter();
  const { tallies } = counter;
  const pace = pacer(abort);
  const { scannedBytes } = index.pass;
  const blocks = scannedBytes < text.size ? blockAt(text, scannedBytes) : blockCount(text);
  let run = 0;

  function countBlock(block: number): void {
    const { offset, hasFiles } = index.summary(block);
    const times = index.column(block, 'times');
    const walls = index.column(block, 'walls');
    const skeletons = index.column(block, 'skeletons');
    const levels = index.column(block, 'levels');
    const lines = index.column(block, 'lines');
    const files = index.column(block, 'files');
    const firstLine = document.index.firstLineOf(block);
    const bits = taken?.read(firstLine, document.index.firstLineOf(block + 1));
    const { numbers, size } = names;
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
      const key = (pattern * LEVELS + level) * sources.length + source;
      let tally = tallies.get(key);
      if (!tally) {
        const named = { source: sources[source], pattern: names.patterns.text(pattern) };
        tallies.set(key, (tally = { ...named, level, step: 0, cells: [], undated: undefined }));
      }
      if (!Number.isNaN(time)) counter.add(tally, time, line);
      else {
        const count = (tally.undated?.count ?? 0) + 1;
        tally.undated = {
          count,
          moments: 0,
          first: NaN,
          last: NaN,
          firstLine: line,
          lastLine: line,
          pause: 0,
        };
      }
    }
  }

  for (let block = 0; block < blocks; block++) {
    if (block % 16 === 0) await pace();
    countBlock(block);
  }
  for (const tally of tallies.values()) {
    const cells = inOrder(tally.cells);
    tally.cells = tally.step > 0 ? binned(cells, tally.step) : cells;
  }
  return [...tallies.values()];
}
