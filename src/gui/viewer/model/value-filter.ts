// One filter for any set of a field's values. It is an ordinary --field test, so it can be saved.
import type { Filter } from '../../../query';
import { filterOf } from '../../../query';

export interface ValueChoice {
  readonly key: string;
  /** The empty value stands also for the entries that lack the field. */
  readonly values: readonly string[];
  readonly hide: boolean;
}

/** No command line holds a NUL, and bytes that are not UTF-8 equal no text. */
const NOT_LITERAL = /[\p{Cc}\uFFFD]/u;

function escaped(value: string): string {
  return value
    .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
    .replace(/\p{Cc}/gu, (control) => `\\x{${control.charCodeAt(0).toString(16)}}`);
}

function unescaped(text: string): string {
  return text.replace(/\\x\{([\da-f]{1,2})\}|\\(.)/gs, (_, code?: string, sign: string = '') =>
    code ? String.fromCharCode(parseInt(code, 16)) : sign,
  );
}

/** An entry without the key fails every test, so the empty value is chosen by testing for all others. */
function expressionOf(values: readonly string[]): string {
  const any = `(?:${values.map(escaped).join('|')})\\z`;
  return values.includes('') ? `\\A(?!${any})` : `\\A${any}`;
}

export function filterOfValues({ key, values, hide }: ValueChoice): Filter {
  const test = { kind: 'field', key } as const;
  const [value] = values;
  if (values.length === 1 && value !== '' && !NOT_LITERAL.test(value))
    return filterOf({ ...test, operator: '=', value, caseSensitive: false }, hide);
  return filterOf(
    { ...test, operator: '~~=', value: expressionOf(values), caseSensitive: true },
    hide !== values.includes(''),
  );
}

/** Reads back a regular expression that `filterOfValues` wrote. Any other filter gives undefined. */
export function valuesChosenBy({ test, not }: Filter): ValueChoice | undefined {
  if (test.kind !== 'field' || test.operator !== '~~=' || !test.caseSensitive) return undefined;
  const list = /^\\A(?:\(\?!)?\(\?:(.*)\)\\z\)?$/s.exec(test.value)?.[1];
  if (list === undefined) return undefined;
  const values = [...`${list}|`.matchAll(/((?:\\.|[^\\|])*)\|/gs)].map(([, each]) =>
    unescaped(each),
  );
  if (expressionOf(values) !== test.value) return undefined;
  return { key: test.key, values, hide: not !== values.includes('') };
}
