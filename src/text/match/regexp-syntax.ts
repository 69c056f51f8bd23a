// Reads a regular expression just well enough to search faster. Where it meets anything that it does
// not know, it claims nothing about the whole, and PCRE2 is given the lines one by one.
import { isAsciiText, shortestOf } from './term';
import { tokensOf } from './regexp-tokens';

export interface RegexpPlan {
  /** In PCRE2's syntax. What this matches in a line by itself is the right answer. */
  readonly source: string;
  /**
   * Matches the same lines, but may stop sooner in each, and cannot match a line end. So many lines
   * can be searched in one call.
   */
  readonly multiline?: string;
  /** On ASCII text, `multiline` means the same without Unicode. */
  readonly suitsAscii: boolean;
  readonly ignoresCase: boolean;
  /** Where a search began bears on what it finds, as with (*SKIP) and \G. It cannot go in steps. */
  readonly needsWholeLine: boolean;
  /** It may have a choice inside a group that never gives back, as `(?>a*b|c)` has. */
  readonly hasAtomicChoice: boolean;
  /** This is an upper bound on the number of look-behinds in the expression. */
  readonly lookBehinds: number;
  /** Sets of strings. Every match holds a member of each set. */
  readonly required: readonly (readonly string[])[];
}

interface Token {
  readonly kind:
    'literal' | 'atom' | 'group' | 'lookaround' | 'close' | 'bar' | 'repeat' | 'unknown';
  /** Narrowed, where it can be, to leave out the line end that no line holds. */
  readonly source: string;
  readonly crossesLines?: boolean;
  readonly needsUnicode?: boolean;
}

const NARROWED: Readonly<Record<string, string>> = {
  '\\s': '[^\\S\\n]',
  '\\W': '[^\\w\\n]',
  '\\D': '[^\\d\\n]',
};

const CLASS_WITHOUT_LINE_END =
  /^\[(?!\^)(?:\[:(?:alnum|alpha|digit|xdigit|lower|upper|punct|blank|<|>):\]|\\[dwSh]|\\p\{L&\}|\\[^\w\0-\x1f]|[^\\[\0-\x1f])*\]$/;
/** This matches a character class whose escapes name no character beyond ASCII. */
const CLASS_FOR_ASCII = /^(?:[^\\]|\\[dDwWsShtnrf\W]|\\[pP]\{L&\})*$/;
const MOST_ALTERNATIVES = 1000;

function classToken(source: string): Token {
  if (/\\[QE]/.test(source)) return { kind: 'unknown', source };
  const needsUnicode = !CLASS_FOR_ASCII.test(source);
  if (/^\[\^[^\]-]/.test(source)) {
    return { kind: 'atom', source: `[^\\n${source.slice(2)}`, needsUnicode };
  }
  return { kind: 'atom', source, needsUnicode, crossesLines: !CLASS_WITHOUT_LINE_END.test(source) };
}

function escapeToken(source: string): Token {
  if (source in NARROWED) return { kind: 'atom', source: NARROWED[source] };
  if (/^\\(?:[dwShbBt]$|b\()/.test(source)) return { kind: 'atom', source };
  if (/^\\[ -/:-@[-`{-~]$/.test(source)) return { kind: 'literal', source };
  return { kind: /^\\[pPx]\{/.test(source) ? 'atom' : 'unknown', source, crossesLines: true };
}

function isRepeat(source: string): boolean {
  return /^([*+?]|\{.)/.test(source);
}

function toToken(source: string, index: number, all: readonly string[]): Token {
  if (source[0] === '\\') return escapeToken(source);
  if (source[0] === '[') return classToken(source);
  if (/^\((\?(:|>|P?<\w+>))?$/.test(source)) return { kind: 'group', source };
  if (/^\(\?<?[=!]$/.test(source)) return { kind: 'lookaround', source };
  if (/^[(\r\n]/.test(source)) return { kind: 'unknown', source };
  if (source === ')') return { kind: 'close', source };
  if (source === '|') return { kind: 'bar', source };
  if (isRepeat(source)) {
    return { kind: isRepeat(all[index - 1] ?? '') ? 'unknown' : 'repeat', source };
  }
  return { kind: '.^$'.includes(source) ? 'atom' : 'literal', source };
}

function isOptional(repeat: Token | undefined): boolean {
  return repeat?.kind === 'repeat' && !/^(\+|\{[1-9])/.test(repeat.source);
}

function longestFirst(sets: string[][]): string[][] {
  return sets
    .filter((set: string[]) => shortestOf(set) > 0)
    .sort((a: string[], b: string[]) => shortestOf(b) - shortestOf(a));
}

/** Takes the tokens of one branch off the end of `rest`. */
function requiredByBranch(rest: Token[]): string[][] {
  const sets: string[][] = [];
  let run = '';
  while (rest.length > 0 && rest.at(-1)?.kind !== 'bar' && rest.at(-1)?.kind !== 'close') {
    const { kind, source } = rest.pop() as Token;
    const inner = kind === 'group' || kind === 'lookaround' ? requiredByGroup(rest) : [];
    const needed = !isOptional(rest.at(-1));
    if (kind === 'literal' && needed) {
      run += source.replace(/^\\/, '');
      continue;
    }
    sets.push([run], ...(kind === 'group' && needed ? inner : []));
    run = '';
  }
  return longestFirst([...sets, [run]]);
}

function requiredByGroup(rest: Token[]): string[][] {
  const branches = [requiredByBranch(rest)];
  while (rest.pop()?.kind === 'bar') branches.push(requiredByBranch(rest));
  if (branches.length === 1) return branches[0];
  if (branches.some((sets: string[][]) => sets.length === 0)) return [];
  // The longest literal of a branch may be a common one, so its second longest is offered too.
  const ranks = branches.some((sets: string[][]) => sets.length > 1) ? [0, 1] : [0];
  return ranks
    .map((rank: number) => branches.flatMap((sets: string[][]) => sets[rank] ?? sets[0]))
    .filter((union: string[]) => union.length <= MOST_ALTERNATIVES);
}

/** With `.*` and `.+` lazy, unless a part that never gives back could then keep another match. */
function multilineSource(tokens: readonly Token[]): string {
  const keepsFirstMatch = ({ kind, source }: Token): boolean =>
    source === '(?>' || (kind === 'repeat' && /.\+$/.test(source));
  const mayBeLazy = !tokens.some(keepsFirstMatch);
  return tokens
    .map(({ source }: Token, index: number) =>
      mayBeLazy && /^[*+]$/.test(source) && tokens[index - 1]?.source === '.'
        ? `${source}?`
        : source,
    )
    .join('');
}

/** The expression must be one that PCRE2 accepts before `required` is read. */
export function planRegexp(expression: string, caseSensitive: boolean): RegexpPlan {
  const parts = tokensOf(expression, !caseSensitive);
  const source = parts.join('');
  const setsCaseless = parts[0] === '(?i)';
  const tokens = parts.slice(setsCaseless ? 1 : 0).map(toToken);
  const understood = tokens.every((token: Token) => token.kind !== 'unknown');
  const staysInLine = understood && !tokens.some((token: Token) => token.crossesLines);
  const lookBehinds = source.match(/\(\?<[=!*]/g)?.length ?? 0;
  // A look-behind that is called again from within itself may reach back any distance.
  const mayRecurse = /\(\?(?:R|[+-]?\d|&|P>)|\\g[<']/.test(source);
  return {
    source,
    multiline: staysInLine ? multilineSource(tokens) : undefined,
    suitsAscii: isAsciiText(source) && !tokens.some((token: Token) => token.needsUnicode),
    ignoresCase: setsCaseless || !caseSensitive,
    needsWholeLine:
      parts.some((part: string) => part === '\\G' || part.startsWith('(*')) ||
      (lookBehinds > 0 && mayRecurse),
    hasAtomicChoice:
      /\)(?:[*+?]|\{[\d,]+\})\+/.test(source) || (parts.includes('(?>') && parts.includes('|')),
    lookBehinds,
    get required(): string[][] {
      return understood ? requiredByGroup([...tokens].reverse()) : [];
    },
  };
}

/** The same expression, with a callout at each place where a match is tried. */
export function withCalloutAtStart(source: string): string {
  // Settings such as (*UCP) must stay first.
  return source.replace(
    /^(?:\(\*(?!(?:ACCEPT|COMMIT|F|FAIL|PRUNE|SKIP|THEN)\))[A-Z][A-Z_\d=]*\))*/,
    '$&(?C)',
  );
}
