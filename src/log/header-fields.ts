// Derives `thread`, `logger`, `pid` and `header` from the words of an entry's first line that are not its
// time, level, message or own keys. They are worked out only when one is asked for.
import { EQUALS } from './line/ascii';
import { keyOf } from './line/field-list';
import type { EntryRecord } from './record/record';
import { TextParser } from './syntax/text/text-parser';

/** `header` holds the words that the other three fields do not take. */
export const HEADER_FIELDS: readonly string[] = ['thread', 'logger', 'pid', 'header'];

/** Masks the bytes that belong to another field. A line feed cannot occur in a line. */
const TAKEN = '\n';
const TOKEN = /\[(?:[^[\]\n]|\[[^[\]\n]*\])*\]|(?:(?!::\d)[^\s|,;[\]])+/g;
const PUNCTUATION = /^[-:.#@*/<>"=+ ]+|[-:.#@*/<>"=+ ]+$/g;
const WORD = /[\p{L}\p{N}]/u;
const PRIORITY = /^<\d+>(1 )?/;
const DOTTED_NAME = /^[a-z_][\w$-]*((\.|::)[a-z_][\w$-]*)+$/i;

interface HeaderToken {
  readonly text: string;
  readonly isBracketed: boolean;
}

/** Rules are tried in order. A field takes the first token that fits, and then skips its later rules. */
const RULES: readonly (readonly [
  name: string,
  fits: (token: HeaderToken, isLast: boolean) => boolean,
])[] = [
  ['pid', ({ text }) => /^[1-9]\d{0,6}$/.test(text)],
  ['logger', ({ text, isBracketed }) => !isBracketed && DOTTED_NAME.test(text)],
  ['logger', ({ text }) => DOTTED_NAME.test(text)],
  ['thread', ({ text }) => /^main$|thread/i.test(text)],
  ['thread', ({ text, isBracketed }) => isBracketed && /^(?!pid |client )[a-z]/i.test(text)],
  [
    'logger',
    ({ text, isBracketed }, isLast) => isLast && !isBracketed && /^[a-z_][^@]+$/i.test(text),
  ],
];

/** Copies a part of the line, masking the stamp, the log's own fields and the `others` ranges. */
function unclaimedText(
  record: EntryRecord,
  start: number,
  end: number,
  others: readonly (readonly number[])[] = [],
): string {
  const { bytes } = record;
  const copy = Buffer.from(bytes.subarray(start, end));
  const take = (from: number, to: number): void => {
    if (from < to && from < end && to > start)
      copy.fill(TAKEN, Math.max(from, start) - start, Math.min(to, end) - start);
  };
  const stamp = record.parser.stamp();
  if (stamp) take(stamp.from, stamp.to);
  for (const [from, to] of others) take(from, to);
  const fields = record.fields();
  for (let index = 0; index < fields.count; index++) {
    const value = fields.valueStart(index);
    const equals = value - 1 - Number(fields.isEncoded(index));
    take(
      bytes[equals] === EQUALS ? equals - fields.name(index).length : value,
      fields.valueEnd(index),
    );
  }
  return copy.toString().replace(PRIORITY, '');
}

function tokensOf(text: string): HeaderToken[] {
  return (text.match(TOKEN) ?? [])
    .filter((token) => WORD.test(token))
    .map((token) => {
      const isBracketed = token.startsWith('[');
      return {
        text: isBracketed ? token.slice(1, -1).trim() : token.replace(PUNCTUATION, ''),
        isBracketed,
      };
    });
}

/** The fields that an entry's header gives. None has the name of one of the entry's own keys. */
export function headerFields(record: EntryRecord): Map<string, string> {
  const { parser } = record;
  const payload = parser.ownPayload;
  const isWrapped =
    !parser.layout.isJson && payload.start > parser.start && payload.start <= parser.end;
  const loose = isWrapped ? tokensOf(unclaimedText(record, parser.start, payload.start)) : [];
  const found = new Map<string, string>();
  const fields = record.fields();
  if (payload instanceof TextParser) {
    payload.findMessage();
    const spans = [[payload.messageStart, payload.messageEnd], payload.findLevelWord()];
    const tokens = tokensOf(unclaimedText(record, payload.start, payload.end, spans));
    const last = tokens.at(-1);
    // The other cells of an access log name no thread or logger.
    const isRequest = !!payload.requestKeys && fields.find(payload.requestKeys.status) >= 0;
    for (const [name, fits] of isRequest ? [] : RULES) {
      const index = found.has(name) ? -1 : tokens.findIndex((token) => fits(token, token === last));
      if (index >= 0 && fields.find(keyOf(name)) < 0)
        found.set(name, tokens.splice(index, 1)[0].text);
    }
    loose.push(...tokens);
  } else if (payload.layout.syntax === 'logfmt')
    loose.push(...tokensOf(unclaimedText(record, payload.start, payload.end)));
  if (loose.length > 0) found.set('header', loose.map(({ text }) => text).join(' '));
  return found;
}
