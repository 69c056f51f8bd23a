// Reads a regular expression just well enough to translate Tcl's escapes and to search faster.
// Whatever it does not know, it passes on untouched, and then claims nothing about the whole.
import { shortestOf } from './pattern';

export interface RegexpPlan {
  /** In PCRE2's syntax. */
  readonly source: string;
  /** Matches the same lines, but may stop sooner in each. */
  readonly hasty: string;
  readonly ignoresCase: boolean;
  /** No part of `source` can match a line end, so many lines can be searched in one call. */
  readonly staysInLine: boolean;
  /** Sets of strings. Every match holds a member of each set. */
  readonly required: readonly (readonly string[])[];
}

interface Token {
  readonly kind:
    'literal' | 'atom' | 'group' | 'lookaround' | 'close' | 'bar' | 'repeat' | 'unknown';
  readonly source: string;
  readonly crossesLines?: boolean;
}

const TOKEN =
  /\\Q.*?(?:\\E|$)|\\u[\da-fA-F]{4}|\\[pP]\{[^}]*\}|\\c?.|\[\^?\]?(?:\[:[^\]]*:\]|\\.|[^\]])*\]|\((?:\?(?:[:>=!]|<[=!]|P?<\w+>)|[?*])?|(?:[*+?]|\{[\d, ]+\})[?+]?|./gsu;

/** Tcl's word boundaries, and classes narrowed to leave out the line end that no line holds. */
const REWRITTEN: Readonly<Record<string, string>> = {
  '\\m': '\\b(?=\\w)',
  '\\M': '\\b(?<=\\w)',
  '\\y': '\\b',
  '\\Y': '\\B',
  '\\s': '[^\\S\\n]',
  '\\W': '[^\\w\\n]',
  '\\D': '[^\\d\\n]',
};

const CLASS_WITHOUT_LINE_END =
  /^\[(?!\^)(?:\[:(?:alnum|alpha|digit|xdigit|lower|upper|punct|blank|<|>):\]|\\[dwSh]|\\[^\w\0-\x1f]|[^\\[\0-\x1f])*\]$/;
const MOST_ALTERNATIVES = 1000;

function classToken(source: string): Token {
  if (source.includes('\\Q')) return { kind: 'unknown', source };
  if (/^\[\^[^\]-]/.test(source)) return { kind: 'atom', source: `[^\\n${source.slice(2)}` };
  return { kind: 'atom', source, crossesLines: !CLASS_WITHOUT_LINE_END.test(source) };
}

function escapeToken(source: string): Token {
  if (source in REWRITTEN) return { kind: 'atom', source: REWRITTEN[source] };
  if (/^\\[dwShbBt]$/.test(source)) return { kind: 'atom', source };
  if (/^\\[ -/:-@[-`{-~]$/.test(source)) return { kind: 'literal', source };
  if (/^\\u.{4}$/.test(source)) {
    return { kind: 'atom', source: `\\x{${source.slice(2)}}`, crossesLines: true };
  }
  return { kind: /^\\[pP]\{/.test(source) ? 'atom' : 'unknown', source, crossesLines: true };
}

function toToken(source: string): Token {
  if (source[0] === '\\') return escapeToken(source);
  if (source[0] === '[') return classToken(source);
  if (source === '(?' || source === '(*' || /[\r\n]/.test(source))
    return { kind: 'unknown', source };
  if (source[0] === '(') return { kind: /[=!]$/.test(source) ? 'lookaround' : 'group', source };
  if (source === ')') return { kind: 'close', source };
  if (source === '|') return { kind: 'bar', source };
  if (/^([*+?]|\{.)/.test(source)) return { kind: 'repeat', source };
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
function hastySource(tokens: readonly Token[]): string {
  const keepsFirstMatch = ({ kind, source }: Token): boolean =>
    kind === 'unknown' || source === '(?>' || (kind === 'repeat' && /.\+$/.test(source));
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
export function planRegexp(expression: string): RegexpPlan {
  const ignoresCase = expression.startsWith('(?i)');
  const tokens = (expression.slice(ignoresCase ? 4 : 0).match(TOKEN) ?? []).map(toToken);
  const understood = tokens.every((token: Token) => token.kind !== 'unknown');
  return {
    source: tokens.map((token: Token) => token.source).join(''),
    hasty: hastySource(tokens),
    ignoresCase,
    staysInLine: understood && !tokens.some((token: Token) => token.crossesLines),
    get required(): string[][] {
      return understood ? requiredByGroup([...tokens].reverse()) : [];
    },
  };
}
