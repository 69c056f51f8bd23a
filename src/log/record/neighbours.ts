// The lines around the one that is being read. Those beyond its block are loaded only if asked for.
import { type PlacedBlock, endOfLine, startOfLine } from '../../text/core/blocks';
import { type TextBytes, LF, readInto } from '../../text/core/bytes';
import { BLOCK_SIZE, Region, kernel } from '../../text/kernel/kernel';
import type { Neighbours } from '../syntax/syntax';

export interface LoadedLines extends PlacedBlock {
  readonly text: TextBytes;
  /** The offsets of its line ends, from `address`. */
  readonly ends: Uint32Array;
}

/** Most entries need only the first of these many bytes on one side. */
const REACHES = [4096, BLOCK_SIZE];

/** The whole lines that lie on one side of those that are loaded. */
class Side {
  /** The address at which each starts, and then where the last has ended. */
  starts: number[] = [];
  private loaded?: LoadedLines;
  private reaches = 0;

  constructor(private readonly isBefore: boolean) {}

  /** Loads enough to have so many lines, and returns whether it has. */
  has(count: number, loaded: LoadedLines): boolean {
    if (loaded !== this.loaded) this.starts.length = this.reaches = 0;
    this.loaded = loaded;
    while (this.starts.length <= count && this.reaches < REACHES.length)
      this.load(loaded, REACHES[this.reaches++]);
    return this.starts.length > count;
  }

  private load({ text, from: first, to: last }: LoadedLines, reach: number): void {
    const { bytes, normalize } = kernel();
    const from = this.isBefore ? Math.max(0, first - reach) : Math.min(last, text.size);
    const to = this.isBefore ? first : Math.min(text.size, last + reach);
    const address = this.isBefore ? Region.before : Region.after;
    const rawEnd = Region.rawBeside + to - from;
    readInto(text, from, to, bytes, Region.rawBeside);
    let end = address + normalize(Region.rawBeside, rawEnd, rawEnd, address, 0, false);
    if (to === text.size && end > address && bytes[end - 1] !== LF) bytes[end++] = LF;
    const plain = bytes.subarray(address, end);
    this.starts = this.isBefore && from > 0 ? [] : [address];
    for (let at = plain.indexOf(LF); at >= 0; at = plain.indexOf(LF, at + 1))
      this.starts.push(address + at + 1);
  }
}

export class LoadedNeighbours implements Neighbours {
  start = 0;
  end = 0;
  loaded!: LoadedLines;
  /** The index of the line that is being read, among those that are loaded. */
  line = 0;

  private readonly before = new Side(true);
  private readonly after = new Side(false);

  moveTo(step: number): boolean {
    const { loaded } = this;
    const { address, ends, longLine } = loaded;
    const line = this.line + step;
    if (line >= 0 && line < ends.length) {
      this.start = address + startOfLine(ends, line);
      this.end = endOfLine(loaded, ends, line);
      return true;
    }
    const side = line < 0 ? this.before : this.after;
    const count = line < 0 ? -line : line - ends.length + 1;
    if ((line >= 0 && longLine !== undefined) || !side.has(count, loaded)) return false;
    const index = line < 0 ? side.starts.length - 1 - count : count - 1;
    this.start = side.starts[index];
    this.end = side.starts[index + 1] - 1;
    return true;
  }
}
