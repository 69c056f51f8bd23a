// The grammar of the filter field: texts and comparisons, joined by `and`, `or`, `not` and brackets.
// Terms that stand side by side must all hold, and plain words side by side are one phrase.
import { UserError } from '../../../../system/errors';

export interface FieldComparison {
  readonly key: string;
  readonly operator: string;
  readonly value: string;
}

export type Term = { readonly start: number; readonly isQuoted: boolean } & (
  | { readonly kind: 'text'; readonly text: string }
  | ({ readonly kind: 'comparison' } & FieldComparison)
);

export type Expression =
  | Term
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Expression[] }
  | { readonly kind: 'not'; readonly part: Expression };

export type FilterToken =
  Term | { readonly kind: 'and' | 'or' | 'not' | '(' | ')'; readonly start: number };

export interface FieldKeys {
  has(key: string): boolean;
  /** Whether the key's values may have blanks, so that words after a value belong to it. */
  takesWords(key: string): boolean;
}

/** A quote counts only around a whole term, so that pasted JSON is taken literally. */
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)')(?=[\s)]|$)/s;
const COMPARISON = /^([^\s=~!<>()"][^=~!<>]*?)\s*(~~=|[~!<>]?=|[<>]) */;
const JOINER = /^(and|or)(?=[\s(]|$)/i;
const NOT = /^not(?=[\s("']|$)/i;

export function quoted(text: string): string {
  return `"${text.replace(/\\(?=[\\"]|$)|"/g, '\\$&')}"`;
}

/** Quotes a value if it would not otherwise be read as one term. */
export function quotedIfNeeded(value: string): string {
  return /[\s|()]|^["']/.test(value) ? quoted(value) : value;
}

class Scanner {
  readonly tokens: FilterToken[] = [];
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly keys: FieldKeys,
  ) {
    while (this.skipBlanks()) this.tokens.push(this.next());
  }

  private get rest(): string {
    return this.text.slice(this.at);
  }

  /** Returns whether anything is left. */
  private skipBlanks(): boolean {
    this.at = this.text.length - this.rest.trimStart().length;
    return this.at < this.text.length;
  }

  private next(): FilterToken {
    const { rest, at: start } = this;
    const word = (JOINER.exec(rest) ?? NOT.exec(rest))?.[0].toLowerCase() as
      'and' | 'or' | 'not' | undefined;
    const bracket = rest[0] === '(' || (rest[0] === ')' && this.depth > 0) ? rest[0] : undefined;
    const comparison = this.comparisonAt(start);
    const kind = comparison ? undefined : (word ?? bracket);
    if (kind) {
      this.at += kind.length;
      if (bracket) this.depth += bracket === '(' ? 1 : -1;
      return { kind, start };
    }
    if (!comparison) {
      const { value: text, isQuoted } = this.value(true);
      return { kind: 'text', text, start, isQuoted };
    }
    const [whole, key, operator] = comparison;
    this.at += whole.length;
    const takesWords = operator.startsWith('~') || this.keys.takesWords(key);
    return { kind: 'comparison', key, operator, start, ...this.value(takesWords) };
  }

  private comparisonAt(at: number): RegExpExecArray | undefined {
    const found = COMPARISON.exec(this.text.slice(at));
    return found && this.keys.has(found[1]) ? found : undefined;
  }

  private value(takesWords: boolean): { value: string; isQuoted: boolean } {
    const { at: start } = this;
    const found = QUOTED.exec(this.rest);
    if (found) {
      this.at += found[0].length;
      return { value: found[2] ?? found[1].replace(/\\([\\"])/g, '$1'), isQuoted: true };
    }
    for (let open = 0; this.at < this.text.length; this.at++) {
      const character = this.text[this.at];
      if (character === ')' && open === 0 && this.depth > 0) break;
      open += Number(character === '(') - Number(character === ')' && open > 0);
      if (/\s/.test(character) && !(takesWords && this.continuesPhrase())) break;
    }
    return { value: this.text.slice(start, this.at), isQuoted: false };
  }

  /** Whether the next word continues the phrase. So does `not`, unless a comparison or a quote follows it. */
  private continuesPhrase(): boolean {
    const next = this.rest.trimStart();
    const term = next.replace(NOT, '').trimStart();
    const startsTerm =
      !!this.comparisonAt(this.text.length - term.length) || (term !== next && QUOTED.test(term));
    return next !== '' && !JOINER.test(next) && !startsTerm && !(next[0] === ')' && this.depth > 0);
  }
}

export function tokensOf(text: string, keys: FieldKeys): FilterToken[] {
  return new Scanner(text, keys).tokens;
}

/** `not` binds tightest, and `or` loosest. Throws a UserError that says what is missing. */
export function expressionOf(tokens: readonly FilterToken[]): Expression {
  let at = 0;
  const take = (kind: FilterToken['kind']): boolean => tokens.at(at)?.kind === kind && ++at > 0;
  const joined = (kind: 'and' | 'or', parts: Expression[]): Expression =>
    parts.length === 1 ? parts[0] : { kind, parts };

  function operand(): Expression {
    if (take('not')) return { kind: 'not', part: operand() };
    if (take('(')) {
      const inner = alternatives();
      if (!take(')')) throw new UserError('A bracket is opened and not closed.');
      return inner;
    }
    const token = tokens.at(at);
    if (token?.kind !== 'text' && token?.kind !== 'comparison') {
      const where = at > 0 ? `after "${tokens[at - 1].kind}"` : `before "${token?.kind}"`;
      throw new UserError(`A text or field=value is missing ${where}.`);
    }
    at++;
    return token;
  }

  function conditions(): Expression {
    const parts = [operand()];
    while (take('and') || !['or', ')', undefined].includes(tokens.at(at)?.kind))
      parts.push(operand());
    return joined('and', parts);
  }

  function alternatives(): Expression {
    const parts = [conditions()];
    while (take('or')) parts.push(conditions());
    return joined('or', parts);
  }

  return alternatives();
}
