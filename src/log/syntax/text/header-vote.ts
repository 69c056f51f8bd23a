// Works out which tokens between a level and a message are a header. A doubtful token stays in the message,
// since a search of the message would miss it in the header.
import { Tally } from '../../line/tally';
import type { LineSample } from '../syntax';
import { type HeaderPart, HEADER_PARTS, skipPart } from './header';
import type { TextLayout, TextParser } from './text-parser';

const MOST_HEADER_PARTS = 5;
const ENCLOSED_PARTS: readonly HeaderPart[] = ['bracketed', 'barred'];
const LONGEST_REST = 80;

/** One sampled token that looks like a header part. */
interface SampledToken {
  /** The token, with the punctuation and the blanks that end it. */
  readonly token: string;
  readonly rest: string;
  readonly isAfterLevel: boolean;
}

const PLACE_IN_SOURCE = /[:#(]\d+[)\]]?\W*$/;
const CLASS_NAME = /\.[A-Z][\w$]*\W*$/;
const DOTTED_NAME = /^[\w$-]+(\.[\w$-]+)+([:#][\w$<>]+)?\W*$/;

/** A token is the start of the message if any of the rules for its kind says so. */
const MESSAGE_RULES: Partial<
  Record<HeaderPart, Record<string, (sampled: SampledToken) => boolean>>
> = {
  dotted: {
    /** A path such as `tests/cart.py::test_pay` is the entry's subject. `shop/cart.go:41` is a header. */
    isPath: ({ token }) => !DOTTED_NAME.test(token) && !PLACE_IN_SOURCE.test(token),
    /** In `report.pdf was sent`, the dotted word is the start of a sentence. */
    runsOn: ({ token, rest, isAfterLevel }) =>
      !isAfterLevel &&
      /\w $/.test(token) &&
      /^\w/.test(rest) &&
      !PLACE_IN_SOURCE.test(token) &&
      !CLASS_NAME.test(token),
  },
  labelled: {
    /** `TraceID: abc` and `rows: 12` are pairs. */
    isKey: ({ token, rest }) =>
      /([a-z]I[Dd]|(^|[-_.]|trace|request|req)id)\s*:\s*$/.test(token) ||
      (/^\w+: $/.test(token) && /^(\d[\d.]*|[\da-f-]{16,})(,? +\w+: |$)/.test(rest)),
    /** `exited: worker` says what happened. */
    isVerb: ({ token }) => /^[A-Za-z]{3,}ed:/.test(token),
  },
};
/** With this many samples or more, a token that differs on nearly every line is not a logger's name. */
const LINES_TO_RECUR = 20;
const NAMED_PARTS: readonly HeaderPart[] = ['dotted', 'labelled', 'padded'];

function isEvident(part: HeaderPart, sampled: readonly SampledToken[]): boolean {
  const rules = Object.values(MESSAGE_RULES[part] ?? {});
  const doubtful = sampled.filter((each) => rules.some((rule) => rule(each)));
  if (2 * doubtful.length >= sampled.length) return false;
  if (sampled.length < LINES_TO_RECUR) return true;
  const names = sampled
    .map(({ token }) => token)
    .filter((token) => !PLACE_IN_SOURCE.test(token) && !CLASS_NAME.test(token));
  return new Set(names).size < 0.9 * sampled.length;
}

/** The kind of token that starts nearly every message, once the header found so far is skipped. */
function nextPart(sample: LineSample, layout: TextLayout): HeaderPart | undefined {
  const parts = new Tally<HeaderPart>();
  const count = sample.eachEntry(layout, (parser: TextParser) => {
    parser.findMessage();
    // After `LOG: `, a word such as `duration:` belongs to the message.
    for (const part of parser.isLevelLabel ? ENCLOSED_PARTS : HEADER_PARTS)
      if (skipPart(part, parser.bytes, parser.messageStart, parser.messageEnd) >= 0)
        parts.add(part);
  });
  const part = HEADER_PARTS.find((each) => parts.of(each) >= Math.max(2, count * 0.9));
  return part &&
    (!NAMED_PARTS.includes(part) || isEvident(part, sampledTokensOf(sample, layout, part)))
    ? part
    : undefined;
}

function sampledTokensOf(sample: LineSample, layout: TextLayout, part: HeaderPart): SampledToken[] {
  const sampled: SampledToken[] = [];
  const isAfterLevel = layout.levelToken !== undefined;
  sample.eachEntry(layout, (parser: TextParser) => {
    parser.findMessage();
    const { bytes, messageStart, messageEnd } = parser;
    const next = skipPart(part, bytes, messageStart, messageEnd);
    if (next < 0) return;
    const rest = bytes.toString('latin1', next, Math.min(messageEnd, next + LONGEST_REST));
    sampled.push({ token: bytes.toString('latin1', messageStart, next), rest, isAfterLevel });
  });
  return sampled;
}

/**
 * Extends the header one part at a time, while nearly every remaining message starts with the same kind of
 * token.
 */
export function voteOnHeader(sample: LineSample, layout: TextLayout): HeaderPart[] {
  const header: HeaderPart[] = [];
  while (header.length < MOST_HEADER_PARTS) {
    const part = nextPart(sample, { ...layout, header });
    // After a dash that follows other tokens, only brackets can be more of the header.
    const isPastDash = header.length > 1 && header.at(-1) === 'dash';
    if (!part || (isPastDash && part !== 'bracketed')) break;
    header.push(part);
    // A logger's name is the last thing before a message.
    if (part === 'labelled') break;
  }
  return header;
}
