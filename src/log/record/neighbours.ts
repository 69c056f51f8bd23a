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

/** How many bytes are loaded beside the block: a few at first, and a whole block if those are too few. */
const LOAD_SIZES = [4096, BLOCK_SIZE];

/** The whole lines just before, or just after, the loaded block. */
class AdjacentLines {
  /** The address at which each line starts, and then the end of the last. */
  starts: number[] = [];
  /** From this line on, counted from 1, the text may yet grow. */
  firstOpen = Infinity;

  private loaded?: LoadedLines;
  private loadCount = 0;

  constructor(private readonly isBefore: boolean) {}

  /** Loads up to `count` lines, and returns whether there are that many. */
  has(count: number, loaded: LoadedLines): boolean {
    if (loaded !== this.loaded) this.starts.length = this.loadCount = 0;
    this.loaded = loaded;
    while (this.starts.length <= count && this.loadCount < LOAD_SIZES.length)
      this.load(loaded, LOAD_SIZES[this.loadCount++]);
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
    const isOpen = to === text.size && end > address && bytes[end - 1] !== LF;
    if (isOpen) bytes[end++] = LF;
    const plain = bytes.subarray(address, end);
    this.starts = this.isBefore && from > 0 ? [] : [address];
    for (let at = plain.indexOf(LF); at >= 0; at = plain.indexOf(LF, at + 1))
      this.starts.push(address + at + 1);
    this.firstOpen = to === text.size ? this.starts.length - Number(isOpen) : Infinity;
  }
}

export class LoadedNeighbours implements Neighbours {
  start = 0;
  end = 0;
  loaded!: LoadedLines;
  /** The index of the line that is being read, among those that are loaded. */
  line = 0;
  /** In a merged text, only the lines between these offsets are of the same log. */
  lowest = 0;
  highest = Infinity;
  /** Where senders interleave, this tells whether a line beyond those offsets is of the same file too. */
  isOfSameFile?: (offset: number) => boolean;
  isAtOtherFile = false;
  /** A parser has asked for a line that the text does not have yet, or has only a part of. */
  reachedEnd = false;

  private firstSerial = 0;
  private readonly before = new AdjacentLines(true);
  private readonly after = new AdjacentLines(false);

  get serial(): number {
    return this.firstSerial + this.line;
  }

  load(loaded: LoadedLines): void {
    this.loaded = loaded;
    this.firstSerial += 4 * BLOCK_SIZE;
  }

  moveTo(step: number): boolean {
    const { loaded } = this;
    const { address, ends, longLine, from, to } = loaded;
    const line = this.line + step;
    this.isAtOtherFile = false;
    if (line >= 0 && line < ends.length) {
      this.start = address + startOfLine(ends, line);
      this.end = endOfLine(loaded, ends, line);
      if (to > loaded.text.size && line === ends.length - 1 && step > 0) this.reachedEnd = true;
      return this.isWithin(from + this.start - address);
    }
    const side = line < 0 ? this.before : this.after;
    const count = line < 0 ? -line : line - ends.length + 1;
    if (line >= 0 && longLine !== undefined) return false;
    const isThere = side.has(count, loaded);
    const { starts } = side;
    if (line >= 0 && this.highest === Infinity && count >= side.firstOpen) this.reachedEnd = true;
    if (!isThere) return false;
    const index = line < 0 ? starts.length - 1 - count : count - 1;
    this.start = starts[index];
    this.end = starts[index + 1] - 1;
    return this.isWithin(
      line < 0 ? from + this.start - starts[starts.length - 1] : to + this.start - starts[0],
    );
  }

  private isWithin(offset: number): boolean {
    if ((this.lowest === 0 || offset >= this.lowest) && offset < this.highest) return true;
    return !!this.isOfSameFile && !(this.isAtOtherFile = !this.isOfSameFile(offset));
  }
}

/** The neighbours of a line that lies some way after the one that is being read. */
export class ShiftedNeighbours implements Neighbours {
  start = 0;
  end = 0;
  shift = 0;

  constructor(private readonly lines: Neighbours) {}

  get serial(): number {
    return this.lines.serial + this.shift;
  }

  get isAtOtherFile(): boolean | undefined {
    return this.lines.isAtOtherFile;
  }

  moveTo(step: number): boolean {
    const isThere = this.lines.moveTo(this.shift + step);
    this.start = this.lines.start;
    this.end = this.lines.end;
    return isThere;
  }
}
