// Converts between line numbers (from 0) and byte offsets, using one line count for each block. Stepping to
// the next or previous line needs no counts, so the first and last pages show at once.
import { Cache } from '../../system/cache';
import { firstWhere } from './bisect';
import { lineStarts } from './blocks';
import { type TextBytes, FileChangedError, blockAt, blockCount } from './bytes';

/** How many uncounted blocks to read for the other end of a line, before waiting for the count. */
const BLOCKS_SEARCHED = 16;

export class LineIndex {
  /** The number of lines that start before each block. */
  private readonly before: number[] = [0];
  private readonly starts = new Cache<string, Uint32Array>(8);
  private counted = 0;

  constructor(private readonly source: { readonly text: TextBytes }) {}

  /** Returns how many lines have been counted so far. */
  get lineCount(): number {
    return this.before[this.countedBlocks];
  }

  get countedBytes(): number {
    return this.counted;
  }

  get isComplete(): boolean {
    return this.counted === this.source.text.size;
  }

  /**
   * Records a block's line count. Any scan may call this, in block order. The last block's count is updated
   * as the file grows.
   */
  record(text: TextBytes, block: number, lineCount: number): void {
    const end = Math.min(text.size, (block + 1) * text.blockSize);
    if (end <= this.counted) return;
    this.before[block + 1] = this.before[block] + lineCount;
    this.counted = end;
  }

  /** The block must have been counted, or be the next one. */
  firstLineOf(block: number): number {
    return this.before[block];
  }

  /** Returns the block in which a line starts. The line must have been counted. */
  blockOf(line: number): number {
    return firstWhere(0, this.countedBlocks, (block: number) => this.before[block + 1] > line);
  }

  offsetOf(line: number): number | undefined {
    if (line >= this.lineCount) return undefined;
    const block = this.blockOf(line);
    return this.startInBlock(block, line - this.before[block]);
  }

  /** Returns the line that holds the byte at `offset`, or undefined if that byte is not counted yet. */
  lineAt(offset: number): number | undefined {
    if (offset >= this.counted) return undefined;
    const block = blockAt(this.source.text, offset);
    return this.before[block] + this.startsUpTo(block, offset) - 1;
  }

  /** Where the next line starts, or the file ends. Undefined while that is too far to look for. */
  startAfter(offset: number): number | undefined {
    const { text } = this.source;
    const line = this.lineAt(offset);
    if (line !== undefined && line + 1 < this.lineCount) return this.offsetOf(line + 1);
    const first = blockAt(text, Math.max(offset, this.counted));
    for (let block = first; block < blockCount(text); block++) {
      if (block === first + BLOCKS_SEARCHED) return undefined;
      const index = this.startsUpTo(block, offset);
      if (index < this.startsOf(block).length) return this.startInBlock(block, index);
    }
    return text.size;
  }

  /** Where the line that holds a byte starts. Undefined while that is too far to look for. */
  startOfLineAt(offset: number): number | undefined {
    const last = blockAt(this.source.text, offset);
    for (let block = last; block > last - BLOCKS_SEARCHED; block--) {
      const index = this.startsUpTo(block, offset);
      if (index > 0) return this.startInBlock(block, index - 1);
      if (block * this.source.text.blockSize <= this.counted) {
        return this.offsetOf(this.before[block] - 1);
      }
    }
    return undefined;
  }

  /** Returns the offset in the text of the block's line number `index`, counted from 0. */
  startInBlock(block: number, index: number): number {
    const starts = this.startsOf(block);
    if (index >= starts.length) throw new FileChangedError();
    return block * this.source.text.blockSize + starts[index];
  }

  /** Counts the block's lines that start at or before an offset. */
  startsUpTo(block: number, offset: number): number {
    const starts = this.startsOf(block);
    const within = offset - block * this.source.text.blockSize;
    return firstWhere(0, starts.length, (index: number) => starts[index] > within);
  }

  private get countedBlocks(): number {
    return this.before.length - 1;
  }

  private startsOf(block: number): Uint32Array {
    const { text } = this.source;
    const end = Math.min(text.size, (block + 1) * text.blockSize);
    return this.starts.get(`${block}-${end}`, () => lineStarts(text, block));
  }
}
