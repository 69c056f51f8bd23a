// Finds the lines that match a term, and only enough starts of entries to bound each that holds one.
import { reachOf } from '../../log/record/format';
import type { LoadedLines } from '../../log/record/neighbours';
import { type EntryBlocks, BlockWalker } from '../../log/record/walk';
import { BitWriter } from '../../text/core/bits';
import type { LatePart } from '../../text/core/late-parts';
import type { Budget } from '../../text/match/budget';
import { matcherFor } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';
import type { ScanResult } from '../../text/scan/scan-result';
import { taskKind } from '../../text/scan/tasks';
import { linesIn, longLineMatches } from '../../text/scan/text-tasks';

/** Finds the entry starts on each side of each match, and the first and the last of a task. */
class Bounds {
  readonly starts: BitWriter = new BitWriter();
  readonly lateParts: LatePart[] = [];
  /** The lines before this one have been dealt with. */
  private next = 0;
  /** The entry before `next` may hold a match, so its end is wanted. */
  private isOpen = true;
  /** Up to this line, an entry that holds a match may get a late part. */
  private watchedUpTo: number;

  /** `linesBack` is 0 for a line that starts an entry. `reach` is that of the log's format. */
  constructor(
    private readonly linesBack: (line: number) => number,
    private readonly reach: number,
  ) {
    this.watchedUpTo = reach - 1;
  }

  /** Goes on to before a line, up to which the hits are known. */
  markUpTo(to: number, hits: BitWriter): void {
    const { reach } = this;
    for (;;) {
      while (this.isOpen || this.next <= this.watchedUpTo) {
        if (this.next === to) return;
        this.isOpen = this.mark(this.next) > 0;
        if (reach > 0 && (this.isOpen || hits.has(this.next))) this.watchedUpTo = this.next + reach;
        this.next++;
      }
      const hit = hits.next(this.next - 1);
      this.isOpen = hit >= 0;
      if (!this.isOpen) return;
      this.markStartOf(hit);
    }
  }

  /** Marks all back to the start of the line's entry, and of any entry that may go on past the line. */
  markStartOf(line: number): void {
    for (let at = line, lowest = line - this.reach; at >= Math.max(this.next, lowest); at--)
      lowest = Math.min(lowest, at - this.mark(at));
    this.next = line + 1;
    this.watchedUpTo = line + this.reach;
  }

  private mark(line: number): number {
    const back = this.linesBack(line);
    if (back === 0) this.starts.set(line);
    else if (back > 1) this.lateParts.push([line, line - back]);
    return back;
  }
}

/** It answers as a test of entries does, with the lines that match as those that pass. */
function markRecords(
  { text, format, term, firstBlock, blockCount }: EntryBlocks & { readonly term: SearchTerm },
  budget: Budget,
): ScanResult {
  const matcher = matcherFor(term);
  const walker = new BlockWalker(text, format);
  const lineCounts: number[] = [];
  const firstLines = [0];
  const hits = new BitWriter();
  /** The lines that are in the kernel's memory. */
  const loaded = { from: 0, to: 0 };

  function load(index: number): LoadedLines {
    const block = walker.load(firstBlock + index, text, matcher.acceptsCrlf === true);
    loaded.from = firstLines[index];
    loaded.to = loaded.from + block.lineCount;
    return block;
  }

  const bounds = new Bounds((line) => {
    if (line < loaded.from || line >= loaded.to)
      load(firstLines.findLastIndex((first) => first <= line));
    const back = walker.linesBack(line - loaded.from);
    // Reading a long line overwrites its block.
    if (line === loaded.to) loaded.to = loaded.from;
    return back;
  }, reachOf(format));
  let total = 0;
  for (let index = 0; index < blockCount; index++) {
    budget.begin();
    const block = load(index);
    if (block.lineCount > 0) hits.copy(matcher.markLines(block, budget), total, block.lineCount);
    if (longLineMatches(text, block, matcher, budget)) hits.set(total + block.lineCount);
    if (block.longLine !== undefined) loaded.to = loaded.from;
    lineCounts.push(linesIn(block));
    firstLines.push((total += linesIn(block)));
    bounds.markUpTo(total, hits);
  }
  bounds.markStartOf(total - 1);
  return {
    firstBlock,
    lineCounts,
    hits: bounds.starts.take(total),
    passed: [hits.take(total)],
    lateParts: bounds.lateParts.sort(([a], [b]) => a - b),
  };
}

export const recordTask = taskKind('records', markRecords);
