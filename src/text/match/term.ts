import { UserError } from '../../system/errors';

/** A term says what to look for. It is plain data, so that it can be sent to a worker. */
export interface SearchTerm {
  readonly text: string;
  /** `literal`: the text as it is. `alternatives`: any of its parts between bars. */
  readonly syntax: 'literal' | 'alternatives' | 'regexp';
  readonly caseSensitive: boolean;
}

const MAX_PATTERN_LENGTH = 100_000;
const MAX_ALTERNATIVES = 10_000;

export function termKey({ text, syntax, caseSensitive }: SearchTerm): string {
  return `${syntax} ${caseSensitive} ${text}`;
}

/** Splits a term into its literals. A line end in pasted text separates literals, as it does for grep. */
export function literalsOf({ text, syntax }: SearchTerm): string[] {
  const separator = syntax === 'alternatives' ? /[|\r\n]/ : /[\r\n]/;
  const parts = [...new Set(text.split(separator))].filter((part: string) => part !== '');
  return parts.length > 0 ? parts : [text.replace(/[\r\n]/g, '')];
}

export function isAsciiText(text: string): boolean {
  return /^[\0-\x7f]*$/.test(text);
}

export function shortestOf(literals: readonly { readonly length: number }[]): number {
  return Math.min(...literals.map(({ length }: { readonly length: number }) => length));
}

export function checkLimits(term: SearchTerm): void {
  if (term.text.length > MAX_PATTERN_LENGTH) {
    throw new UserError(
      `The search string has ${term.text.length} characters; the limit is ${MAX_PATTERN_LENGTH}.`,
    );
  }
  const literals = literalsOf(term);
  if (literals[0] === '') throw new UserError('The search string is empty.');
  if (literals.length > MAX_ALTERNATIVES) {
    throw new UserError(
      `The search string has ${literals.length} alternatives; the limit is ${MAX_ALTERNATIVES}.`,
    );
  }
}
