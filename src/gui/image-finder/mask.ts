// A file-name mask, as `find -name` reads it: * ? [set] [!set] [[:class:]] and backslash.

const TOKEN = /\[([!^]?)(\]?(?:\[:\w+:\]|\\.|[^\]])*)\]|\\?./gsu;
const SET_ITEM = /\[:(\w+):\]|(\\.|.)(?:-(\\.|.))?/gsu;

const CLASSES: Readonly<Record<string, string>> = {
  alnum: '\\p{L}0-9',
  alpha: '\\p{L}',
  blank: ' \\t',
  cntrl: '\\p{Cc}',
  digit: '0-9',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  lower: '\\p{Ll}',
  print: '\\P{Cc}',
  punct: '\\p{P}\\p{S}',
  space: '\\s',
  upper: '\\p{Lu}',
  xdigit: '0-9A-Fa-f',
};

function codePointOf(token: string): number {
  return token.replace(/^\\(?=.)/s, '').codePointAt(0) as number;
}

function literal(token: string): string {
  return `\\u{${codePointOf(token).toString(16)}}`;
}

function setItem(_all: string, name: string | undefined, low: string, high: string = low): string {
  if (name) return Object.hasOwn(CLASSES, name) ? CLASSES[name] : '';
  return codePointOf(low) <= codePointOf(high) ? `${literal(low)}-${literal(high)}` : '';
}

function oneCharacter(token: string, negation?: string, set?: string): string {
  if (set === undefined) return token === '?' ? '.' : literal(token);
  return set === ''
    ? [...token].map(literal).join('')
    : `[${negation ? '^' : ''}${set.replace(SET_ITEM, setItem)}]`;
}

export function maskMatcher(mask: string, caseSensitive: boolean): (name: string) => boolean {
  const parts = [''];
  for (const [token, negation, set] of mask.matchAll(TOKEN)) {
    if (token === '*') parts.push('');
    else parts[parts.length - 1] += oneCharacter(token, negation, set);
  }
  // Each part between stars matches atomically at its first occurrence, so extra stars cause no backtracking.
  const [first, ...rest] = parts;
  const middle = rest
    .slice(0, -1)
    .map((part: string, index: number) => `(?=(.*?${part}))\\${index + 1}`);
  const expression = new RegExp(
    `^${first}${middle.join('')}${rest.length > 0 ? `.*${rest.at(-1)}` : ''}$`,
    caseSensitive ? 'su' : 'isu',
  );
  return (name: string): boolean => expression.test(name);
}
