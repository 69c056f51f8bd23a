// Keeps the segments of one index. The newest stay in memory, and the others go to an unnamed file.
import { closeSync, readSync, writeSync } from 'node:fs';
import { UserError, reasonOf } from '../../system/errors';
import { openUnnamedFile } from '../../system/files';
import {
  type ColumnName,
  type SegmentColumns,
  type Segment,
  type SegmentSummary,
  columnIn,
  columnOf,
  spanOf,
} from './segment';

const RESIDENT_BYTES = 16 << 20;

/** Closes a store's file when the store is garbage-collected, since an index has no explicit end. */
const descriptors = new FinalizationRegistry<number>((fd) => closeSync(fd));
/** A reused buffer for each column name, which holds the column last read from a file. */
const buffers = new Map<ColumnName, Uint8Array>();

export class SegmentStore {
  /** The summary of each block. */
  readonly summaries: SegmentSummary[] = [];

  private readonly resident: Map<number, Segment> = new Map();
  private readonly offsets: number[] = [];
  private bytesInMemory: number = 0;
  private fileSize: number = 0;
  private fd?: number;

  constructor(private readonly residentBytes: number = RESIDENT_BYTES) {}

  /** A block that has grown gets a new segment. It throws a UserError if the disk is full. */
  set(block: number, segment: Segment): void {
    this.bytesInMemory += segment.bytes.length - (this.resident.get(block)?.bytes.length ?? 0);
    this.summaries[block] = segment.summary;
    this.resident.set(block, segment);
    for (const [oldest, { bytes }] of this.resident) {
      if (this.bytesInMemory <= this.residentBytes) break;
      this.offsets[oldest] = this.append(bytes);
      this.resident.delete(oldest);
      this.bytesInMemory -= bytes.length;
    }
  }

  /** The array is valid only until the same column of any other block is asked for. */
  column<Name extends ColumnName>(block: number, name: Name): SegmentColumns[Name] {
    const segment = this.resident.get(block);
    if (segment) return columnOf(segment, name);
    const summary = this.summaries[block];
    const [from, to] = spanOf(summary, name);
    let buffer = buffers.get(name);
    if (!buffer || buffer.length < to - from)
      buffers.set(name, (buffer = new Uint8Array(2 * (to - from))));
    if (to > from) readSync(this.fd as number, buffer, 0, to - from, this.offsets[block] + from);
    return columnIn(summary, name, buffer.buffer, 0);
  }

  private append(bytes: Uint8Array): number {
    const offset = this.fileSize;
    try {
      if (this.fd === undefined) descriptors.register(this, (this.fd = openUnnamedFile()));
      if (writeSync(this.fd, bytes, 0, bytes.length, offset) < bytes.length)
        throw new Error('no space left on device');
    } catch (error) {
      throw new UserError(`Cannot keep the index in a temporary file: ${reasonOf(error)}.`);
    }
    this.fileSize += bytes.length;
    return offset;
  }
}
