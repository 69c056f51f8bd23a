// Detects, from the first line of a text, JSON that has several entries on one line.

/** Entries that are in arrays named `key`, nested inside `depth` brackets and braces. */
interface WrapperFraming {
  readonly kind: 'wrapped';
  readonly key: string;
  readonly depth: number;
  /** Each document is one line, and the objects at this depth describe the entries inside them. */
  readonly groupDepth?: number;
}

/** How entries share a line: as consecutive objects, as one array, or in an array inside a wrapper object. */
export type JsonFraming = { readonly kind: 'objects' | 'array' } | WrapperFraming;

/** `more` means that the head is too short to tell. */
export type FramingGuess = JsonFraming | 'none' | 'more';

/**
 * What follows the sampled head: nothing (`final`), more at once (`arriving`), perhaps more later (`idle`),
 * or text beyond the sample's limit (`full`).
 */
export type AfterHead = 'final' | 'arriving' | 'idle' | 'full';

export const FRAMING_HEAD_BYTES = 512 * 1024;

/** The formats whose entries lie deeper than in one array, by how their lines start. */
const DEEP_WRAPPERS: readonly (readonly [RegExp, WrapperFraming])[] = [
  [
    /^\{ ?"resourceLogs" ?: ?\[ ?\{/,
    { kind: 'wrapped', key: 'logRecords', depth: 6, groupDepth: 2 },
  ],
  [
    /^\{ ?"resource_logs" ?: ?\[ ?\{/,
    { kind: 'wrapped', key: 'log_records', depth: 6, groupDepth: 2 },
  ],
];

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|[{}[\]:,]|[^\s"{}[\]:,]+/g;
/** An object with one of these keys is an entry, not a wrapper. */
const ENTRY_KEY = /^"[@_]?(msg|message|level|lvl|severity|log|ts|t|date|time|timestamp)"$/i;
const STAMP = /^"\d{4}-\d\d-\d\d[T ]\d\d:\d\d/;

/** A summary of the first JSON value on a line. */
interface Outline {
  members: number;
  isEntry: boolean;
  /** The keys of its arrays of objects. */
  readonly arrays: string[];
  holdsEntries: boolean;
  /** How many objects start in those arrays. */
  elements: number;
  /** The tokens after the value. Undefined if the value does not end. */
  rest?: string[];
}

function outlineOf(tokens: readonly string[]): Outline {
  const outline: Outline = {
    members: 0,
    isEntry: false,
    arrays: [],
    holdsEntries: false,
    elements: 0,
  };
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    const isKey = tokens[at + 1] === ':';
    if (depth === 1 && isKey) outline.members++;
    if (depth === 1 && token === '[' && tokens[at + 1] === '{') outline.arrays.push(tokens[at - 2]);
    if (depth === 2 && token === '{') outline.elements++;
    if (token === '{' || token === '[') depth++;
    else if (token === '}' || token === ']') depth--;
    else if ((isKey ? ENTRY_KEY : STAMP).test(token)) {
      outline.isEntry ||= depth === 1;
      outline.holdsEntries ||= depth === 3;
    }
    if (depth === 0) return { ...outline, rest: tokens.slice(at + 1) };
  }
  return outline;
}

/**
 * An object is a wrapper if it is not an entry itself and has exactly one array of objects. A line of an
 * ordinary log may look the same, so it must also be the whole text, or hold nothing but entries.
 */
function framingOfObject(
  tokens: readonly string[],
  after: string | undefined,
  end: AfterHead,
): FramingGuess {
  const { members, isEntry, arrays, holdsEntries, elements, rest } = outlineOf(tokens);
  const isCut = after === undefined && (end === 'arriving' || end === 'idle');
  const next = rest?.find((token) => token !== ',');
  if (!rest && isCut) return 'more';
  // An entry that does not end on the first line has lines of its own.
  if (!isEntry && arrays.length === 1 && (rest ?? (after === undefined || elements > 1))) {
    const wrapped: JsonFraming = { kind: 'wrapped', key: arrays[0].slice(1, -1), depth: 2 };
    if (members === 1 && (holdsEntries || next === '{')) return wrapped;
    if (next === undefined && !/\S/.test(after ?? '')) {
      if (end === 'arriving' || isCut) return 'more';
      return end === 'idle' ? 'none' : wrapped;
    }
  }
  if (next === '{') return { kind: 'objects' };
  return next === undefined && isCut ? 'more' : 'none';
}

function framingOfArray(
  tokens: readonly string[],
  after: string | undefined,
  end: AfterHead,
): FramingGuess {
  const { rest } = outlineOf(tokens.slice(1));
  const [first, second] = rest?.filter((token) => token !== ',') ?? [];
  if (first === '{' || (first === ']' && (second ?? '[') === '[')) return { kind: 'array' };
  if (first !== undefined || after !== undefined) return 'none';
  return end === 'full' ? { kind: 'array' } : end === 'final' ? 'none' : 'more';
}

/** `head` has a character for each byte. */
export function framingOf(head: string, end: AfterHead): FramingGuess {
  // Skip leading documents that have no entries.
  const text = head.replace(/^(\s*(\[\s*\]|\{\s*"\w+"\s*:\s*\[\s*\]\s*\}))*\s*/, '');
  if (/^(\[ *)?(\{ *)?$/.test(text)) return end === 'arriving' || end === 'idle' ? 'more' : 'none';
  if (!/^(\[[ \t]*)?\{[ \t]*"/.test(text)) return 'none';
  const deep = DEEP_WRAPPERS.find(([opening]) => opening.test(text));
  if (deep) return deep[1];
  const lineEnd = text.search(/[\r\n]/);
  const tokens = (lineEnd < 0 ? text : text.slice(0, lineEnd)).match(TOKEN) ?? [];
  const after = lineEnd < 0 ? undefined : text.slice(lineEnd);
  return (text.startsWith('[') ? framingOfArray : framingOfObject)(tokens, after, end);
}
