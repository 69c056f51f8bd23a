// Reads each entry of some blocks once, and gives their segments.
import { LOWER_CASE, isLetter } from '../../log/line/ascii';
import { writeSkeleton } from '../../log/patterns/finder';
import { type EntryBlocks, type Visit, BlockWalker } from '../../log/record/walk';
import { BitWriter } from '../../text/core/bits';
import type { LatePart } from '../../text/core/late-parts';
import { type PackedValues, ValueTable, grown, viewOf } from '../../text/core/value-table';
import { Region, kernel } from '../../text/kernel/kernel';
import type { Budget } from '../../text/match/budget';
import type { ScanResult } from '../../text/scan/scan-result';
import { taskKind } from '../../text/scan/tasks';
import { type Segment, type SegmentSummary, packSegment } from './segment';

interface IndexTask extends EntryBlocks {
  /** Whether the text is complete. If not, a last line with no newline is unfinished, and gets no skeleton. */
  readonly isFinal: boolean;
}

export interface Indexed extends ScanResult {
  /** The segments' skeleton numbers are indices into `skeletons`. */
  readonly segments: readonly Segment[];
  readonly skeletons: PackedValues;
  /** For each skeleton, the worst level that it came with. */
  readonly worstLevels: Uint8Array;
}

const SOURCE = Buffer.from('source');

/** A thread's tasks reuse these arrays, since growing them costs more than filling them. */
const columns = {
  times: new Float64Array(0),
  walls: new Float64Array(0),
  skeletons: new Uint32Array(0),
  lines: new Uint32Array(0),
  files: new Uint16Array(0),
  levels: new Uint8Array(0),
};
const skeletons = new ValueTable();

/** Whether a text has the word `source`, other than in `resource` or at the start of a longer word. */
function mayHaveSourceKey(text: Buffer): boolean {
  for (let at = text.indexOf(SOURCE); at >= 0; at = text.indexOf(SOURCE, at + 1)) {
    const isResource = text[at - 1] === 0x65 && (text[at - 2] | LOWER_CASE) === 0x72;
    if (!isResource && !isLetter(text[at + SOURCE.length])) return true;
  }
  return false;
}

function reserve(count: number): void {
  columns.times = grown(columns.times, count);
  columns.walls = grown(columns.walls, count);
  columns.skeletons = grown(columns.skeletons, count);
  columns.lines = grown(columns.lines, count);
  columns.files = grown(columns.files, count);
  columns.levels = grown(columns.levels, count);
}

function timesOf(size: number): Pick<SegmentSummary, 'utc' | 'wall' | 'hasUntimed' | 'offset'> {
  const { times, walls } = columns;
  const utc = { from: Infinity, to: -Infinity };
  const wall = { ...utc };
  let hasUntimed = false;
  let offset: number | undefined;
  for (let entry = 0; entry < size; entry++) {
    const time = times[entry];
    const shown = walls[entry];
    if (time < utc.from) utc.from = time;
    if (time > utc.to) utc.to = time;
    if (shown < wall.from) wall.from = shown;
    if (shown > wall.to) wall.to = shown;
    if (Number.isNaN(time)) hasUntimed = true;
    else if (time + (offset ??= shown - time) !== shown) offset = NaN;
  }
  return { utc, wall, hasUntimed, offset: offset ?? 0 };
}

function indexBlocks(task: IndexTask, budget: Budget): Indexed {
  const { text, format, firstBlock, blockCount, isFinal } = task;
  const { bytes } = kernel();
  const memory = viewOf(bytes);
  const walker = new BlockWalker(text, format);
  const starts = new BitWriter();
  const lateParts: LatePart[] = [];
  const lineCounts: number[] = [];
  const segments: Segment[] = [];
  let worstLevels = new Uint8Array(0);
  let firstLine = 0;
  let unfinishedLine = -1;
  let size = 0;
  const visit: Visit = (record, startsEntry, line) => {
    if (!startsEntry) {
      const back = record.linesBack;
      if (back > 1) lateParts.push([firstLine + line, firstLine + line - back]);
      return;
    }
    const entry = size++;
    const wall = record.wall();
    const end = line === unfinishedLine ? Region.skeleton : writeSkeleton(record);
    columns.skeletons[entry] = skeletons.add(memory, Region.skeleton, end);
    columns.walls[entry] = wall;
    columns.times[entry] = record.time(wall);
    columns.lines[entry] = line;
    columns.files[entry] = walker.fileIndex;
    columns.levels[entry] = record.level();
    starts.set(firstLine + line);
  };
  skeletons.clear();
  for (let block = firstBlock; block < firstBlock + blockCount; block++) {
    budget.begin();
    budget.check();
    const { address, length, ends, longLine, to } = walker.load(block);
    const lineCount = ends.length + Number(longLine !== undefined);
    const mentionsSource =
      longLine !== undefined || mayHaveSourceKey(bytes.subarray(address, address + length));
    unfinishedLine = !isFinal && to > text.size ? lineCount - 1 : -1;
    size = 0;
    reserve(lineCount);
    walker.visitLines(0, lineCount, visit);
    worstLevels = grown(worstLevels, skeletons.size);
    for (let entry = 0; entry < size; entry++)
      if (columns.levels[entry] > worstLevels[columns.skeletons[entry]])
        worstLevels[columns.skeletons[entry]] = columns.levels[entry];
    const shape = { hasFiles: !!format.mix, hasLongLineNumbers: lineCount > 2 ** 16 };
    segments.push(packSegment({ size, mentionsSource, ...shape, ...timesOf(size) }, columns));
    lineCounts.push(lineCount);
    firstLine += lineCount;
  }
  const hits = starts.take(firstLine);
  return {
    firstBlock,
    lineCounts,
    hits,
    lateParts,
    segments,
    skeletons: skeletons.pack(),
    worstLevels,
  };
}

export const indexTask = taskKind('index', indexBlocks, ({ segments, skeletons }) => [
  skeletons.bytes,
  ...segments.map(({ bytes }) => bytes),
]);
