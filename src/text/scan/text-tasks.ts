// The searches for text that are shared out among the threads.
import { BitWriter, countBits, nextBit } from '../bits';
import type { PlainBlock } from '../blocks';
import { countLines, loadBlock } from '../blocks';
import type { TextBytes } from '../bytes';
import type { EntryBlocks } from '../log/entry-tasks';
import { BlockWalker } from '../log/walk';
import type { Budget } from '../match/budget';
import { matchesInLine } from '../match/line-search';
import type { Matcher } from '../match/matcher';
import { matcherFor } from '../match/matchers';
import type { Pattern } from '../match/pattern';
import type { ScanResult } from './scan-result';

interface TextBlocks {
  readonly text: TextBytes;
  readonly firstBlock: number;
  readonly blockCount: number;
}

/** Counts the lines of some blocks and, given a pattern, marks those that match. */
export interface ScanTask extends TextBlocks {
  readonly kind: 'scan';
  readonly pattern?: Pattern;
}

/** Counts the lines that match, and keeps no account of which they are. */
export interface CountTask extends TextBlocks {
  readonly kind: 'count';
  readonly pattern: Pattern;
}

/**
 * Answers as a test of entries does, with the lines that match as those that pass. Of the lines that
 * start entries it marks only enough to bound each entry that holds a match, so most stamps are never
 * read. The format must not be a mix.
 */
export interface RecordTask extends EntryBlocks {
  readonly kind: 'records';
  readonly pattern: Pattern;
}

function longLineMatches(
  text: TextBytes,
  { longLine }: PlainBlock,
  matcher: Matcher,
  budget: Budget,
): boolean {
  if (longLine === undefined) return false;
  const [first] = matchesInLine(text, matcher, { lineStart: longLine, from: longLine }, budget);
  return first !== undefined;
}

function linesIn({ lineCount, longLine }: PlainBlock): number {
  return lineCount + Number(longLine !== undefined);
}

export function markMatches(
  { text, pattern, firstBlock, blockCount }: ScanTask,
  budget: Budget,
): ScanResult {
  const matcher = pattern && matcherFor(pattern);
  const lineCounts: number[] = [];
  const hits = new BitWriter();
  let total = 0;
  for (let number = firstBlock; number < firstBlock + blockCount; number++) {
    if (!matcher) {
      lineCounts.push(countLines(text, number));
      continue;
    }
    budget.begin();
    const block = loadBlock(text, number, matcher);
    if (block.lineCount > 0) hits.copy(matcher.markLines(block, budget), total, block.lineCount);
    if (longLineMatches(text, block, matcher, budget)) hits.set(total + block.lineCount);
    lineCounts.push(linesIn(block));
    total += linesIn(block);
  }
  return { firstBlock, lineCounts, hits: hits.take(total) };
}

export function countMatches(
  { text, pattern, firstBlock, blockCount }: CountTask,
  budget: Budget,
): number {
  const matcher = matcherFor(pattern);
  let count = 0;
  for (let number = firstBlock; number < firstBlock + blockCount; number++) {
    budget.begin();
    const block = loadBlock(text, number, matcher);
    if (block.lineCount > 0) count += countBits(matcher.markLines(block, budget), block.lineCount);
    count += Number(longLineMatches(text, block, matcher, budget));
  }
  return count;
}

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

export function markRecords(
  { text, format, pattern, firstBlock, blockCount }: RecordTask,
  budget: Budget,
): ScanResult {
  const matcher = matcherFor(pattern);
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
