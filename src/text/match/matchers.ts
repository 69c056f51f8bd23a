import { Cache } from '../../system/cache';
import { LiteralMatcher } from './literal-matcher';
import type { Matcher } from './matcher';
import type { Pattern } from './pattern';
import { checkLimits, literalsOf, patternKey } from './pattern';
import { RegexpMatcher } from './regexp-matcher';

const matchers = new Cache<string, Matcher>(32, (matcher: Matcher) => matcher.close());

/** Throws a UserError for a pattern that cannot be used. Use the matcher at once: do not keep it. */
export function matcherFor(pattern: Pattern): Matcher {
  return matchers.get(patternKey(pattern), () => {
    checkLimits(pattern);
    return pattern.syntax === 'regexp'
      ? new RegexpMatcher(pattern.text, pattern.caseSensitive)
      : new LiteralMatcher(literalsOf(pattern), pattern.caseSensitive ? 'nothing' : 'spelling');
  });
}

export function checkPattern(pattern: Pattern): void {
  matcherFor(pattern);
}
