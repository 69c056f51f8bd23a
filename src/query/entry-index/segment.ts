// The index's record of the entries that start in one block.
import type { TimeRange } from '../../log/time/civil-time';

/** What is kept in memory of each block. Most filters on time need no more. */
export interface SegmentSummary {
  /** How many entries start in the block. */
  readonly size: number;
  /** The earliest and the latest time, in UTC and on the log's own clock. */
  readonly utc: TimeRange;
  readonly wall: TimeRange;
  readonly hasUntimed: boolean;
  /** How far the log's clock is ahead of UTC. It is NaN if the entries' offsets differ. */
  readonly offset: number;
  /**
   * Whether the block holds the word `source`, so that an entry's own field may override its file's `source`.
   */
  readonly mentionsSource: boolean;
  /** Whether the entries are of several files, as a merged log's are. */
  readonly hasFiles: boolean;
  readonly hasLongLineNumbers: boolean;
}

/** Each column has an item for each entry. */
export interface SegmentColumns {
  /** In UTC. An entry with no stamp has NaN. */
  readonly times: Float64Array;
  /** The times on the log's own clock. The column is empty unless the summary's `offset` is NaN. */
  readonly walls: Float64Array;
  /** The number of the message's skeleton. */
  readonly skeletons: Uint32Array;
  /** The entry's first line, within the block. */
  readonly lines: Uint16Array | Uint32Array;
  /** The index of the entry's file. The column is empty unless the summary `hasFiles`. */
  readonly files: Uint16Array;
  readonly levels: Uint8Array;
}

export type ColumnName = keyof SegmentColumns;

/** The columns lie one after another in `bytes`, the widest first, so that each is aligned. */
export interface Segment {
  readonly summary: SegmentSummary;
  readonly bytes: Uint8Array;
}

const NAMES: readonly ColumnName[] = ['times', 'walls', 'skeletons', 'lines', 'files', 'levels'];
const ARRAYS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: Float64Array } as const;

function widthOf(summary: SegmentSummary, name: ColumnName): keyof typeof ARRAYS {
  if (name === 'lines') return summary.hasLongLineNumbers ? 4 : 2;
  return ({ times: 8, walls: 8, skeletons: 4, files: 2, levels: 1 } as const)[name];
}

function lengthOf({ size, offset, hasFiles }: SegmentSummary, name: ColumnName): number {
  if (name === 'walls') return Number.isNaN(offset) ? size : 0;
  return name === 'files' && !hasFiles ? 0 : size;
}

/** Where a column starts and ends among a segment's bytes. */
export function spanOf(summary: SegmentSummary, name: ColumnName): [from: number, to: number] {
  let from = 0;
  for (let at = 0; NAMES[at] !== name; at++)
    from += widthOf(summary, NAMES[at]) * lengthOf(summary, NAMES[at]);
  return [from, from + widthOf(summary, name) * lengthOf(summary, name)];
}

/** A view of a column whose bytes start at an offset of a buffer. */
export function columnIn<Name extends ColumnName>(
  summary: SegmentSummary,
  name: Name,
  buffer: ArrayBufferLike,
  offset: number,
): SegmentColumns[Name] {
  const Items = ARRAYS[widthOf(summary, name)];
  return new Items(buffer as ArrayBuffer, offset, lengthOf(summary, name)) as SegmentColumns[Name];
}

export function columnOf<Name extends ColumnName>(
  segment: Segment,
  name: Name,
): SegmentColumns[Name] {
  const { summary, bytes } = segment;
  return columnIn(summary, name, bytes.buffer, spanOf(summary, name)[0]);
}

/** Copies the first `summary.size` items of each column into a new segment. */
export function packSegment(summary: SegmentSummary, columns: SegmentColumns): Segment {
  const segment = { summary, bytes: new Uint8Array(spanOf(summary, 'levels')[1]) };
  for (const name of NAMES)
    columnOf(segment, name).set(columns[name].subarray(0, lengthOf(summary, name)));
  return segment;
}
