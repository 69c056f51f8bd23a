// Parses a regular expression just enough to plan a faster search. If any syntax is not recognized, no
// shortcut is taken, and PCRE2 is given the lines one by one.
import { isAsciiText, shortestOf } from './term';
import { tokensOf } from './regexp-tokens';

export interface RegexpPlan {
  /**
   * The expression in PCRE2's syntax. The other forms must agree with what this one matches in a single
   * line.
   */
  readonly source: string;
  /**
   * A form that matches the same lines but never a line end, so that one call can search many lines. Its
   * matches may be shorter.
   */
  readonly multiline?: string;
  /** On ASCII text, `multiline` means the same without Unicode. */
  readonly suitsAscii: boolean;
  readonly ignoresCase: boolean;
  /**
   * The result depends on where the search starts, as with (*SKIP) and \G, so a line cannot be searched in
   * parts.
   */
  readonly needsWholeLine: boolean;
  /** The expression may have alternatives inside an atomic or possessive group, as `(?>a*b|c)` has. */
  readonly hasAtomicChoice: boolean;
  /** An upper bound on the number of look-behinds in the expression. */
  readonly lookBehinds: number;
  /** Sets of strings. Every match holds a member of each set. */
  readonly required: readonly (readonly string[])[];
}

interface Token {
  readonly kind:
    'literal' | 'atom' | 'group' | 'lookaround' | 'close' | 'bar' | 'repeat' | 'unknown';
  /** The token's text. A class is rewritten, where possible, so that it cannot match a line end. */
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
/** Matches a character class whose escapes name no character beyond ASCII. */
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

/** Consumes one branch from `rest`, a reversed list of tokens, and returns the literals that it requires. */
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

/**
 * Joins the tokens, making `.*` and `.+` lazy. With an atomic group or a possessive repeat they stay greedy,
 * since laziness could then change which lines match.
 */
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

/** Read the plan's `required` only after PCRE2 has accepted the expression. */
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
