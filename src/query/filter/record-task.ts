// Finds the lines that match a term, and only enough starts of entries to bound each that holds one.
import { type EntryBlocks, BlockWalker } from '../../log/record/walk';
import { BitWriter, nextBit } from '../../text/core/bits';
import type { Budget } from '../../text/match/budget';
import { matcherFor } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';
import type { ScanResult } from '../../text/scan/scan-result';
import { taskKind } from '../../text/scan/tasks';
import { linesIn, longLineMatches } from '../../text/scan/text-tasks';

/** Finds the entry starts on each side of each match, and the first and the last of the block. */
function markBounds(
  walker: BlockWalker,
  lineCount: number,
  hits: Uint32Array,
  mark: (line: number) => void,
): void {
  // The lines before this one have been dealt with.
  let next = 0;
  const markStartBefore = (line: number): void => {
    while (line >= next && !walker.startsEntry(line)) line--;
    if (line >= next) mark(line);
  };
  const markStartFrom = (line: number): void => {
    while (line < lineCount && !walker.startsEntry(line)) line++;
    if (line < lineCount) mark(line);
    next = line + 1;
  };
  markStartFrom(0);
  for (
    let hit = nextBit(hits, next - 1);
    hit >= 0 && hit < lineCount;
    hit = nextBit(hits, next - 1)
  ) {
    markStartBefore(hit);
    markStartFrom(hit + 1);
  }
  markStartBefore(lineCount - 1);
}

/** It answers as a test of entries does, with the lines that match as those that pass. */
function markRecords(
  { text, format, term, firstBlock, blockCount }: EntryBlocks & { readonly term: SearchTerm },
  budget: Budget,
): ScanResult {
  const matcher = matcherFor(term);
  const walker = new BlockWalker(text, format);
  const lineCounts: number[] = [];
  const hits = new BitWriter();
  const starts = new BitWriter();
  let total = 0;
  for (let number = firstBlock; number < firstBlock + blockCount; number++) {
    budget.begin();
    const block = walker.load(number, text, matcher.acceptsCrlf === true);
    const found = block.lineCount > 0 ? matcher.markLines(block, budget) : new Uint32Array(0);
    hits.copy(found, total, block.lineCount);
    markBounds(walker, block.lineCount, found, (line) => starts.set(total + line));
    // Reading a long line overwrites the block, so it comes last.
    if (block.longLine !== undefined && walker.startsEntry(block.lineCount))
      starts.set(total + block.lineCount);
    if (longLineMatches(text, block, matcher, budget)) hits.set(total + block.lineCount);
    lineCounts.push(linesIn(block));
    total += linesIn(block);
  }
  return { firstBlock, lineCounts, hits: starts.take(total), passed: [hits.take(total)] };
}

export const recordTask = taskKind('records', markRecords);
