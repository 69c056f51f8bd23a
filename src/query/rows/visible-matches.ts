import type { Budget } from '../../text/match/budget';
import { matchesInLine } from '../../text/match/line-search';
import type { Span } from '../../text/match/matcher';
import { matcherFor } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';
import type { Row } from './rows';

/** Bytes searched on each side of the visible part of a long line, to find a match that straddles its edge. */
const MARGIN = 1024;
/**
 * A part that starts within this many bytes is searched from the line's start, since each match decides
 * where the next may begin.
 */
const NEAR_START = 64 * 1024;

/** The matches in a part of a row, as `at`s. Throws OverBudgetError when the budget is spent. */
export function visibleMatches(row: Row, part: Span, term: SearchTerm, budget: Budget): Span[] {
  if (row.length === 0) return [];
  const range = {
    lineStart: row.start,
    from: row.start + (part.start <= NEAR_START ? 0 : part.start - MARGIN),
    to: row.start + Math.min(row.length, part.end + MARGIN),
  };
  const spans: Span[] = [];
  for (const { start, end } of matchesInLine(row.text, matcherFor(term), range, budget)) {
    if (end === start || end - row.start <= part.start - MARGIN) continue;
    spans.push({ start: start - row.start, end: end - row.start });
  }
  return spans;
}
