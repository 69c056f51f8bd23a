// On a command line, a set of values is written as a regular expression. Saved sessions hold these.

export function escapedForRegexp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

function escaped(value: string): string {
  const codeOf = (control: string): string => `\\x{${control.charCodeAt(0).toString(16)}}`;
  return escapedForRegexp(value).replace(/\p{Cc}/gu, codeOf);
}

function unescaped(text: string): string {
  return text.replace(/\\x\{([\da-f]{1,2})\}|\\(.)/gs, (_, code?: string, sign: string = '') =>
    code ? String.fromCharCode(parseInt(code, 16)) : sign,
  );
}

/** If the values include the empty one, the expression matches every value that is not among them. */
export function expressionOf(values: readonly string[]): string {
  const any = `(?:${values.map(escaped).join('|')})\\z`;
  return values.includes('') ? `\\A(?!${any})` : `\\A${any}`;
}

/** Reads back what `expressionOf` wrote. Any other expression gives undefined. */
export function valuesOfRegexp(expression: string): string[] | undefined {
  const list = /^\\A(?:\(\?!)?\(\?:(.*)\)\\z\)?$/s.exec(expression)?.[1];
  if (list === undefined) return undefined;
  const values = [...`${list}|`.matchAll(/((?:\\.|[^\\|])*)\|/gs)].map(([, each]) =>
    unescaped(each),
  );
  return expressionOf(values) === expression ? values : undefined;
}
