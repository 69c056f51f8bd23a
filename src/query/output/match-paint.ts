// Marks what the filters matched in a printed row, for a terminal.
import { OverBudgetError, timeLimitedBudget } from '../../text/match/budget';
import type { Span, Subject } from '../../text/match/matcher';
import { matcherFor } from '../../text/match/matchers';
import type { SearchTerm } from '../../text/match/term';
import { type Filter, alternativesOf, termOf } from '../filter/filter';

/** Reverse video shows on any level's colour, and can be turned off without resetting that colour. */
const MATCH_START = '\x1b[7m';
const MATCH_END = '\x1b[27m';

const MARKED_BYTES = 64 * 1024;
const LONGEST_SEARCH_MS = 500;

export function markedTerms(filters: readonly Filter[]): SearchTerm[] {
  return filters
    .flatMap(alternativesOf)
    .flatMap(({ test, not }) => (test.kind === 'text' && !not ? termOf(test) : []));
}

/** A term that takes too long on a row is not marked there. */
function spansOf(term: SearchTerm, subject: Subject): Span[] {
  const { bytes } = subject;
  const matcher = matcherFor(term);
  const budget = timeLimitedBudget(LONGEST_SEARCH_MS);
  const spans: Span[] = [];
  try {
    for (let at = 0; at < Math.min(bytes.length, MARKED_BYTES);) {
      budget.check();
      const found = matcher.find(subject, at, budget);
      if (typeof found === 'number') break;
      spans.push(found);
      at = Math.max(found.end, at + 1);
      while ((bytes[at] & 0xc0) === 0x80) at++;
    }
  } catch (error) {
    if (error instanceof OverBudgetError) return [];
    throw error;
  }
  return spans;
}

/** Takes a line of plain text, or its start, and gives it as Latin-1: a character for each byte. */
export function withMatchesMarked(
  bytes: Buffer,
  terms: readonly SearchTerm[],
  endsLine: boolean = true,
): string {
  const text = bytes.toString('latin1');
  const spans = terms.flatMap((term) => spansOf(term, { bytes, startsLine: true, endsLine }));
  let marked = '';
  let at = 0;
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    if (end <= Math.max(at, start)) continue;
    if (marked === '' || start > at)
      marked += (marked && MATCH_END) + text.slice(at, start) + MATCH_START;
    marked += text.slice(Math.max(at, start), end);
    at = end;
  }
  return marked + (marked && MATCH_END) + text.slice(at);
}
