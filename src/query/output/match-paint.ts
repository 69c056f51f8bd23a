// Finds what the filters matched in a printed row, so that a terminal can mark it.
import { Overrun, hurriedBudget } from '../../text/match/budget';
import type { Span } from '../../text/match/matcher';
import type { SearchTerm } from '../../text/match/term';
import { type Filter, termOf } from '../filter/filter';
import type { Row } from '../rows/rows';
import { visibleMatches } from '../rows/visible-matches';

/** Reverse video shows on any level's colour, and ends without ending that. */
export const MATCH_START = '\x1b[7m';
export const MATCH_END = '\x1b[27m';

const MARKED_BYTES = 64 * 1024;
const LONGEST_SEARCH_MS = 500;

export function markedTerms(filters: readonly Filter[]): SearchTerm[] {
  return filters.flatMap(({ test, not }) => (test.kind === 'text' && !not ? termOf(test) : []));
}

/** The spans are in order and apart. A term that takes too long on a row is not marked there. */
export function markedSpans(row: Row, terms: readonly SearchTerm[]): Span[] {
  const found = terms.flatMap((term) => {
    try {
      const part = { start: 0, end: MARKED_BYTES };
      return visibleMatches(row, part, term, hurriedBudget(LONGEST_SEARCH_MS));
    } catch (error) {
      if (error instanceof Overrun) return [];
      throw error;
    }
  });
  const spans: Span[] = [];
  for (const { start, end } of found.sort((a, b) => a.start - b.start)) {
    const last = spans.at(-1);
    if (!last || start > last.end) spans.push({ start, end });
    else spans[spans.length - 1] = { start: last.start, end: Math.max(last.end, end) };
  }
  return spans;
}
