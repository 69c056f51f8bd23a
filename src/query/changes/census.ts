// When each pattern of each source occurs, counted from the index of entries.
import { type TimeRange, SECOND } from '../../log/time/civil-time';
import { pacer } from '../../system/pacing';
import { hasBit } from '../../text/core/bits';
import { blockAt, blockCount } from '../../text/core/bytes';
import { sourceNameOf } from '../../text/core/origins';
import { type Clock, timeOnClock } from '../count/entry-time';
import type { EntryIndex } from '../entry-index/entry-index';
import type { PatternNames } from '../entry-index/skeletons';
import { type Cell, binned, inOrder } from './cells';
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

/** A series with more cells than this gets longer ones. A rare one keeps each entry, however long the log. */
const MOST_CELLS_OF_SERIES = 4096;
/** With more cells than this in all, the longest series must make do with half. */
const MOST_CELLS = 300_000;
const LEVELS = 8;

class Counter {
  readonly tallies: Map<number, Tally> = new Map();
  private limit: number = MOST_CELLS_OF_SERIES;
  private cellCount: number = 0;

  add(tally: Tally, time: number, line: number): void {
    const { cells, step } = tally;
    const open = cells[cells.length - 1] as Cell | undefined;
    if (step > 0 && open && time >= open.last && time - (open.first - (open.first % step)) < step) {
      if (time - open.last > open.pause) open.pause = time - open.last;
      open.count++;
      open.last = time;
      open.lastLine = line;
      return;
    }
    cells.push({ count: 1, first: time, last: time, firstLine: line, lastLine: line, pause: 0 });
    if (++this.cellCount > MOST_CELLS + this.tallies.size && this.limit > 2) {
      this.limit /= 2;
      for (const each of this.tallies.values()) this.shorten(each);
    } else if (cells.length > this.limit) this.shorten(tally);
  }

  private shorten(tally: Tally): void {
    if (tally.cells.length <= this.limit) return;
    let cells = inOrder(tally.cells);
    if (tally.step > 0) cells = binned(cells, tally.step);
    while (cells.length > 0.75 * this.limit)
      cells = binned(cells, (tally.step = 2 * tally.step || SECOND));
    this.cellCount -= tally.cells.length - cells.length;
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
    const [times, walls] = [index.column(block, 'times'), index.column(block, 'walls')];
    const [skeletons, levels] = [index.column(block, 'skeletons'), index.column(block, 'levels')];
    const [lines, files] = [index.column(block, 'lines'), index.column(block, 'files')];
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
        tally.undated = { count, first: NaN, last: NaN, firstLine: line, lastLine: line, pause: 0 };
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
