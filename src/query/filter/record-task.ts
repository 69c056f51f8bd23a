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

/** The lines of a task's blocks, counted from its first. One block at a time is in the kernel's memory. */
class TaskLines {
  /** The first line of each block that has been loaded, and then the line after them. */
  readonly firstLines: number[] = [0];

  private readonly walker: BlockWalker;
  private loadedFrom: number = 0;
  private loadedTo: number = 0;

  constructor(
    private readonly task: EntryBlocks,
    private readonly acceptsCrlf: boolean,
  ) {
    this.walker = new BlockWalker(task.text, task.format);
  }

  load(index: number): LoadedLines {
    const { firstBlock, text } = this.task;
    const block = this.walker.load(firstBlock + index, text, this.acceptsCrlf);
    this.loadedFrom = this.firstLines[index];
    this.loadedTo = this.loadedFrom + block.lineCount;
    return block;
  }

  /** Marks the block as unloaded, since reading a long line overwrites it. */
  forgetBlock(): void {
    this.loadedTo = this.loadedFrom;
  }

  /** How many lines back the line that this one continues is, or 0 if this one starts an entry. */
  linesBack(line: number): number {
    if (line < this.loadedFrom || line >= this.loadedTo) this.loadBlockOf(line);
    const back = this.walker.linesBack(line - this.loadedFrom);
    if (line === this.loadedTo) this.forgetBlock();
    return back;
  }

  private loadBlockOf(line: number): void {
    this.load(this.firstLines.findLastIndex((first) => first <= line));
  }
}

/** Finds the entry starts on each side of each match, and the first and the last of a task. */
class EntryStartFinder {
  readonly starts: BitWriter = new BitWriter();
  readonly lateParts: LatePart[] = [];
  /** The lines before this one have been dealt with. */
  private next = 0;
  /** Whether the entry before `next` may hold a match, so that its end must be found. */
  private isOpen = true;
  /** Up to this line, an entry that holds a match may get a late part. */
  private watchedUpTo: number;

  /** `reach` is how many lines back a late part's entry may be in this format. */
  constructor(
    private readonly lines: TaskLines,
    private readonly reach: number,
  ) {
    this.watchedUpTo = reach - 1;
  }

  /** Marks the starts around the hits before line `to`. Those hits must all be known. */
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

  /** Marks the lines back to the start of this line's entry, and of any entry that may continue past it. */
  markStartOf(line: number): void {
    for (let at = line, lowest = line - this.reach; at >= Math.max(this.next, lowest); at--)
      lowest = Math.min(lowest, at - this.mark(at));
    this.next = line + 1;
    this.watchedUpTo = line + this.reach;
  }

  private mark(line: number): number {
    const back = this.lines.linesBack(line);
    if (back === 0) this.starts.set(line);
    else if (back > 1) this.lateParts.push([line, line - back]);
    return back;
  }
}

/** Returns a result shaped like a `testTask`'s: entry starts in `hits`, and matching lines in `passed`. */
function markRecords(
  task: EntryBlocks & { readonly term: SearchTerm },
  budget: Budget,
): ScanResult {
  const { text, format, term, firstBlock, blockCount } = task;
  const matcher = matcherFor(term);
  const lines = new TaskLines(task, matcher.acceptsCrlf === true);
  const lineCounts: number[] = [];
  const hits = new BitWriter();
  const bounds = new EntryStartFinder(lines, reachOf(format));
  let total = 0;
  for (let index = 0; index < blockCount; index++) {
    budget.begin();
    const block = lines.load(index);
    if (block.lineCount > 0) hits.copy(matcher.markLines(block, budget), total, block.lineCount);
    if (longLineMatches(text, block, matcher, budget)) hits.set(total + block.lineCount);
    if (block.longLine !== undefined) lines.forgetBlock();
    lineCounts.push(linesIn(block));
    lines.firstLines.push((total += linesIn(block)));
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
