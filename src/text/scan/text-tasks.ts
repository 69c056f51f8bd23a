// The searches for text that are shared out among the threads.
import { BitWriter, countBits } from '../core/bits';
import { type PlainBlock, countLines, loadBlock } from '../core/blocks';
import type { TextBytes } from '../core/bytes';
import type { Budget } from '../match/budget';
import { matchesInLine } from '../match/line-search';
import type { Matcher } from '../match/matcher';
import { matcherFor } from '../match/matchers';
import type { SearchTerm } from '../match/term';
import type { ScanResult } from './scan-result';
import { taskKind } from './tasks';

export interface TextBlocks {
  readonly text: TextBytes;
  readonly firstBlock: number;
  readonly blockCount: number;
}

export function longLineMatches(
  text: TextBytes,
  { longLine }: PlainBlock,
  matcher: Matcher,
  budget: Budget,
): boolean {
  if (longLine === undefined) return false;
  const [first] = matchesInLine(text, matcher, { lineStart: longLine, from: longLine }, budget);
  return first !== undefined;
}

export function linesIn({ lineCount, longLine }: PlainBlock): number {
  return lineCount + Number(longLine !== undefined);
}

/** Counts the lines of some blocks and, given a term, marks those that match. */
export function markMatches(
  { text, term, firstBlock, blockCount }: TextBlocks & { readonly term?: SearchTerm },
  budget: Budget,
): ScanResult {
  const matcher = term && matcherFor(term);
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

/** Counts the lines that match, without recording which they are. */
function countMatches(
  { text, term, firstBlock, blockCount }: TextBlocks & { readonly term: SearchTerm },
  budget: Budget,
): number {
  const matcher = matcherFor(term);
  let count = 0;
  for (let number = firstBlock; number < firstBlock + blockCount; number++) {
    budget.begin();
    const block = loadBlock(text, number, matcher);
    if (block.lineCount > 0) count += countBits(matcher.markLines(block, budget), block.lineCount);
    count += Number(longLineMatches(text, block, matcher, budget));
  }
  return count;
}

export const markTask = taskKind('mark', markMatches, ({ hits }) => [hits]);
export const countTask = taskKind('count', countMatches);
