// Finds an entry's trace or request id, under any of the usual names.
import { ValueKind } from './line/field-list';
import type { EntryRecord } from './record/record';

/** Kinds of id, in order of preference: the first spans the most services. */
const KINDS: readonly string[] = [
  String.raw`trace[-_. ]?(?:id|parent)`,
  String.raw`(?:request|req)[-_. ]?id`,
  String.raw`correlation[-_. ]?id`,
];
const KEYS = KINDS.map(
  (kind, rank) => new RegExp(`${kind}$${rank === 0 ? '|(^|[./])trace$|^@tr$' : ''}`, 'i'),
);
const UUID = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`;

/** The first expression that matches a line's text gives the id. */
const IN_TEXT: readonly RegExp[] = [
  ...KINDS.map(
    (kind) =>
      new RegExp(
        String.raw`${kind}["']?\s*[:=] ?["'[]?(\w[\w.:=/+-]*[\w=]|\w)(?![\w:=])(?<![a-z]id)`,
        'i',
      ),
  ),
  // OpenStack writes `[req-UUID user project]`, and Spring `[service,trace,span]`.
  new RegExp(String.raw`[[ ](req-${UUID})[\] ]`),
  /\[(?:[\w.-]*,)?((?:[\da-f]{16}){1,2})[,-][\da-f]{16}[,\]]/,
];
/** A proxy writes its id as a cell with no name, after the request. */
const IN_ACCESS_LOG = new RegExp(
  String.raw` "?(?:Root=)?(${UUID}|[\da-f]{32}|1-[\da-f]{8}-[\da-f]{24})(?=[" ;]|$)`,
);
/** Extracts the id from W3C's `traceparent`, Google Cloud's `trace` and AWS's header. */
const ID_IN_HEADER = /^00-([\da-f]{32})-[\da-f]{16}-\w\w$|\/traces\/(\w+)$|\bRoot=([\w-]+)/;
/** Placeholders that loggers write outside any request. */
const NO_ID = /^([-0]*|null|nil|none|n\/a|undefined|true|false)$|\s/i;
const MOST_KEYS_REMEMBERED = 10_000;
const LONGEST_TEXT = 4096;

const ranksOfKeys = new Map<string, number>();

function rankOf(key: string): number {
  let rank = ranksOfKeys.get(key);
  if (rank !== undefined) return rank;
  if (ranksOfKeys.size === MOST_KEYS_REMEMBERED) ranksOfKeys.clear();
  ranksOfKeys.set(key, (rank = KEYS.findIndex((each) => each.test(key))));
  return rank;
}

function idIn(value: string | undefined): string | undefined {
  if (value === undefined || NO_ID.test(value)) return undefined;
  return ID_IN_HEADER.exec(value)?.slice(1).find(Boolean) ?? value;
}

function idInFields(record: EntryRecord): string | undefined {
  const fields = record.fields();
  let found: string | undefined;
  let best = KINDS.length;
  for (let index = 0; index < fields.count && best > 0; index++) {
    const kind = fields.kind(index);
    const rank = kind === ValueKind.object ? -1 : rankOf(fields.name(index));
    if (rank < 0 || rank >= best) continue;
    const value = fields.text(index);
    // Headers are often logged as arrays of one value.
    const id = idIn(kind === ValueKind.array ? /^\[\s*"([^"]*)"/.exec(value)?.[1] : value);
    if (id === undefined) continue;
    found = id;
    best = rank;
  }
  return found;
}

function idInText(record: EntryRecord): string | undefined {
  const { payload } = record.parser;
  const text = payload.layout.isJson
    ? record.messageText().slice(0, LONGEST_TEXT)
    : record.bytes.toString(
        'utf8',
        payload.start,
        Math.min(payload.end, payload.start + LONGEST_TEXT),
      );
  for (const expression of IN_TEXT) {
    const id = idIn(expression.exec(text)?.[1]);
    if (id !== undefined) return id;
  }
  return payload.requestKeys ? idIn(IN_ACCESS_LOG.exec(record.messageText())?.[1]) : undefined;
}

export function requestIdOf(record: EntryRecord): string | undefined {
  return idInFields(record) ?? idInText(record);
}
