// A set of line numbers, as a bitmap in pages. Only a few pages stay in memory. Those that are all
// clear or all set need no storage, and the others go to an unnamed file.
import { closeSync, readSync, writeSync } from 'node:fs';
import { UserError, reasonOf } from '../../system/errors';
import { openUnnamedFile } from '../../system/files';
import { firstWhere } from './bisect';
import {
  bitArray,
  copyBits,
  countBits,
  fillBits,
  hasBit,
  nextBit,
  popCount,
  previousBit,
} from './bits';

interface Page {
  readonly number: number;
  readonly words: Uint32Array;
}

export class LineSet {
  private readonly resident = new Map<number, Page>();
  /** The number of lines in each page. Undefined after a change, until the page is counted again. */
  private readonly counts: (number | undefined)[] = [];
  /** Lines before each page, as far as that is known. */
  private readonly before: number[] = [0];
  private latest?: Page;
  private spillFd?: number;
  private releasedPages = 0;
  /** How many lines were in the pages that have been forgotten. */
  private forgotten = 0;

  constructor(
    private readonly pageLines: number = 65536,
    private readonly residentPages: number = 256,
  ) {}

  get size(): number {
    return this.forgotten + this.linesBeforePage(this.counts.length);
  }

  has(line: number): boolean {
    const page = this.pageOf(line);
    if (page >= this.counts.length || this.counts[page] === 0) return false;
    return hasBit(this.words(page), line - page * this.pageLines);
  }

  /** Returns the first line at or after `line`, if there is one. */
  next(line: number): number | undefined {
    for (let page = this.pageOf(line); page < this.counts.length; page++) {
      if (this.counts[page] === 0) continue;
      const base = page * this.pageLines;
      const bit = nextBit(this.words(page), Math.max(0, line - base));
      if (bit >= 0) return base + bit;
      this.countOf(page); // Counting the page lets the next search skip it if it is empty.
    }
    return undefined;
  }

  /** Returns the last line at or before `line`, if there is one. */
  previous(line: number): number | undefined {
    for (let page = Math.min(this.pageOf(line), this.counts.length - 1); page >= 0; page--) {
      if (this.counts[page] === 0) continue;
      const base = page * this.pageLines;
      const bit = previousBit(this.words(page), Math.min(this.pageLines - 1, line - base));
      if (bit >= 0) return base + bit;
      this.countOf(page); // Counting the page lets the next search skip it if it is empty.
    }
    return undefined;
  }

  /** Counts the lines before `line`. */
  rank(line: number): number {
    const page = this.pageOf(line);
    if (page >= this.counts.length) return this.size;
    return this.linesBeforePage(page) + countBits(this.words(page), line - page * this.pageLines);
  }

  /** Returns the line that has `rank` others before it, if there is one. */
  select(rank: number): number | undefined {
    if (rank < 0 || rank >= this.size) return undefined;
    const page = firstWhere(0, this.counts.length, (at: number) => this.before[at + 1] > rank);
    const words = this.words(page);
    let left = rank - this.before[page];
    let index = 0;
    while (popCount(words[index]) <= left) left -= popCount(words[index++]);
    let bit = nextBit(words, index * 32);
    while (left-- > 0) bit = nextBit(words, bit + 1);
    return page * this.pageLines + bit;
  }

  fill(from: number, to: number, value: boolean): void {
    this.eachPage(from, to, (page: number, bit: number, count: number) => {
      if (value || this.mayHoldAny(page))
        fillBits(this.wordsToChange(page), bit, bit + count, value);
    });
  }

  /** Returns a bit for each line of the range. Bit 0 stands for line `from`. */
  read(from: number, to: number): Uint32Array {
    const bits = bitArray(to - from);
    this.eachPage(from, to, (page: number, bit: number, count: number, done: number) => {
      if (this.mayHoldAny(page)) copyBits(this.words(page), bit, bits, done, count);
    });
    return bits;
  }

  write(from: number, to: number, bits: Uint32Array): void {
    if (nextBit(bits, 0) < 0) return this.fill(from, to, false);
    this.eachPage(from, to, (page: number, bit: number, count: number, done: number) => {
      copyBits(bits, done, this.wordsToChange(page), bit, count);
    });
  }

  /**
   * Allows the pages before `line` to be dropped, not spilled to the file, when memory runs short. Dropped
   * lines count only in `size`, so `rank` and `select` are no longer valid.
   */
  releaseBefore(line: number): void {
    this.releasedPages = this.pageOf(line);
  }

  close(): void {
    if (this.spillFd !== undefined) closeSync(this.spillFd);
    this.spillFd = this.latest = undefined;
    this.resident.clear();
    this.counts.length = this.forgotten = this.releasedPages = 0;
    this.before.length = 1;
  }

  private pageOf(line: number): number {
    return Math.floor(line / this.pageLines);
  }

  private mayHoldAny(page: number): boolean {
    return page < this.counts.length && this.counts[page] !== 0;
  }

  private eachPage(
    from: number,
    to: number,
    visit: (page: number, bit: number, count: number, done: number) => void,
  ): void {
    for (let line = from; line < to;) {
      const page = this.pageOf(line);
      const bit = line - page * this.pageLines;
      const count = Math.min(this.pageLines - bit, to - line);
      visit(page, bit, count, line - from);
      line += count;
    }
  }

  private countOf(page: number): number {
    return (this.counts[page] ??= countBits(this.words(page), this.pageLines));
  }

  private linesBeforePage(page: number): number {
    for (let known = this.before.length - 1; known < page; known++) {
      this.before.push(this.before[known] + this.countOf(known));
    }
    return this.before[page];
  }

  private wordsToChange(page: number): Uint32Array {
    while (this.counts.length <= page) this.counts.push(0);
    const words = this.words(page);
    this.counts[page] = undefined;
    if (this.before.length > page + 1) this.before.length = page + 1;
    return words;
  }

  private words(page: number): Uint32Array {
    if (this.latest?.number !== page) this.latest = this.resident.get(page) ?? this.load(page);
    return this.latest.words;
  }

  private load(number: number): Page {
    const words = this.resident.size < this.residentPages ? bitArray(this.pageLines) : this.evict();
    const count = this.counts[number];
    if (count === 0 || count === this.pageLines) words.fill(count === 0 ? 0 : -1);
    else readSync(this.spillFd as number, words, 0, words.byteLength, number * words.byteLength);
    const page = { number, words };
    this.resident.set(number, page);
    return page;
  }

  /** Evicts the oldest resident page, and returns its memory for reuse. */
  private evict(): Uint32Array {
    const [{ number, words }] = this.resident.values();
    const count = (this.counts[number] ??= countBits(words, this.pageLines));
    if (number < this.releasedPages) {
      this.forgotten += count;
      this.counts[number] = 0;
      this.before.length = Math.min(this.before.length, number + 1);
    } else if (count > 0 && count < this.pageLines) {
      try {
        this.spillFd ??= openUnnamedFile();
        const length = words.byteLength;
        if (writeSync(this.spillFd, words, 0, length, number * length) < length) {
          throw new Error('no space left on device');
        }
      } catch (error) {
        throw new UserError(`Cannot keep the matches in a temporary file: ${reasonOf(error)}.`);
      }
    }
    this.resident.delete(number);
    return words;
  }
}
