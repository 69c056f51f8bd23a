import { Cache } from '../../system/cache';
import { LiteralMatcher } from './literal-matcher';
import type { Matcher } from './matcher';
import { type SearchTerm, checkLimits, literalsOf, termKey } from './term';
import { RegexpMatcher } from './regexp-matcher';

const matchers = new Cache<string, Matcher>(32, (matcher: Matcher) => matcher.close());

/** Returns a cached matcher. Do not keep it, since eviction closes it. Throws a UserError for a bad term. */
export function matcherFor(term: SearchTerm): Matcher {
  return matchers.get(termKey(term), () => {
    checkLimits(term);
    return term.syntax === 'regexp'
      ? new RegexpMatcher(term.text, term.caseSensitive)
      : new LiteralMatcher(literalsOf(term), term.caseSensitive ? 'none' : 'unicode');
  });
}

export function checkTerm(term: SearchTerm): void {
  matcherFor(term);
}
