// Tokenizes a regular expression as PCRE2 would, so that quoted text, classes and comments are never taken
// for syntax. Tcl's own escapes are translated to PCRE2's on the way.

interface Modes {
  readonly caseless: boolean;
  /** 1 for (?x), and 2 for (?xx), which ignores blanks in classes too. */
  readonly extended: number;
}

const QUOTED = String.raw`\\Q.*?(?:\\E|$)`;
const ESCAPE = String.raw`\\u[\da-fA-F]{4}|\\[pP]\{[^}]*\}|\\c?.?`;
const CLASS_MEMBER = String.raw`\[:\^?[a-z<>]+:\]|${QUOTED}|${ESCAPE}`;
/** Comments, verbs and callouts, whose text is free. */
const FREE_TEXT = String.raw`\(\?#[^)]*\)|\(\*[A-Z:][^)]*\)|\(\?C(?:\{.*?(?<!\})(?:\}\})*\}|(?<quote>[\x60'"^%#$])(?:(?!\k<quote>).|\k<quote>{2})*\k<quote>)\)`;
const OPENING = String.raw`\((?:\?(?:[\^a-zA-Z-]*[:)]|[>=!]|<[=!]|P?<\w+>)|[?*])?`;
const REPEAT = String.raw`(?:[*+?]|\{[\d, ]+\})[?+]?`;

function tokenExpression(extended: number): RegExp {
  // A `]` that comes first in a class is a member, even after ignored items such as `\Q\E`.
  const nothing = String.raw`(?:\\E|\\Q\\E${extended === 2 ? '|[ \\t]' : ''})*`;
  const set = String.raw`\[${nothing}\^?${nothing}\]?(?:${CLASS_MEMBER}|[^\]])*\]?`;
  const comment = extended > 0 ? ['#[^\\n]*'] : [];
  return new RegExp(
    [QUOTED, ESCAPE, set, FREE_TEXT, OPENING, REPEAT, ...comment, '.'].join('|'),
    'suy',
  );
}

const TOKEN_BY_EXTENDED: readonly RegExp[] = [0, 1, 2].map(tokenExpression);
const CLASS_MEMBERS = new RegExp(CLASS_MEMBER, 'gsu');

const TCL_BOUNDARIES: ReadonlyMap<string, string> = new Map([
  ['\\m', '\\b(?=\\w)'],
  ['\\M', '\\b(?<=\\w)'],
  ['\\y', '\\b'],
  ['\\Y', '\\B'],
]);

function translateCodePoint(text: string): string {
  return /^\\u.{4}$/.test(text) ? `\\x{${text.slice(2)}}` : text;
}

/** Where case is ignored, [:lower:] and [:upper:] take both cases. PCRE2 does that only in ASCII mode. */
function translateMember(member: string, { caseless }: Modes): string {
  if (!caseless || !/^\[:\^?(lower|upper):\]$/.test(member)) return translateCodePoint(member);
  return member[2] === '^' ? '\\P{L&}' : '\\p{L&}';
}

function translate(token: string, modes: Modes): string {
  if (token[0] !== '[') return TCL_BOUNDARIES.get(token) ?? translateCodePoint(token);
  const members = token.slice(1);
  return `[${members.replace(CLASS_MEMBERS, (member: string) => translateMember(member, modes))}`;
}

function modesAfter(token: string, before: Modes): Modes {
  const setting = /^\(\?(\^?)([a-zA-Z]*)-?([a-zA-Z]*)[:)]$/.exec(token);
  if (!setting) return before;
  const [, reset, on, off] = setting;
  const kept = reset ? { caseless: false, extended: 0 } : before;
  const extended = on.includes('xx') ? 2 : on.includes('x') ? 1 : kept.extended;
  return {
    caseless: !off.includes('i') && (on.includes('i') || kept.caseless),
    extended: off.includes('x') ? 0 : extended,
  };
}

/** Returns the tokens, which join to give the expression in PCRE2's syntax. */
export function tokensOf(expression: string, caseless: boolean): string[] {
  const tokens: string[] = [];
  const outer: Modes[] = [];
  let modes: Modes = { caseless, extended: 0 };
  for (let at = 0; at < expression.length;) {
    const next = TOKEN_BY_EXTENDED[modes.extended];
    next.lastIndex = at;
    const [token] = next.exec(expression) as RegExpExecArray;
    at += token.length;
    tokens.push(translate(token, modes));
    if (token === ')') modes = outer.pop() ?? modes;
    if (token[0] !== '(') continue;
    if (!token.endsWith(')')) outer.push(modes);
    modes = modesAfter(token, modes);
  }
  return tokens;
}
