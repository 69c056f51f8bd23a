// Works out which keys hold the time, the level and the message.
import { Level } from '../../levels/levels';
import { ValueKind } from '../../line/field-list';
import { Tally } from '../../line/tally';
import { headOfLine } from '../../line/trace-line';
import { ANY_DATE } from '../../time/stamp-finder';
import { StampVote } from '../../time/stamp-vote';
import type { Detection, LineSample } from '../syntax';
import type { KeyedLayout, KeyedParser } from './keyed-parser';
import { LevelVote } from './level-vote';
import { textOfBytes } from './values';

/**
 * Keys for the message, best first, from pino, bunyan, zap, slog, Serilog, ECS, GELF, journald and others.
 */
const MESSAGE_KEYS =
  'msg message @message @m textpayload jsonpayload.message short_message messagetemplate renderedmessage @mt log event text body fields.message record.message m'.split(
    ' ',
  );
/** Matches the nested keys that may hold the message. */
const NESTED_MESSAGE = /\.(msg|message)$/i;
/** A log with one of these keys for its time omits the level when that is `info`. */
const TERSE_TIME_KEYS = ['@t'];
export const MOST_FIELDS_SAMPLED = 200;

/** The keys that mean the same in any log. They are tried for an entry that lacks the voted ones. */
export const USUAL_KEYS: Omit<KeyedLayout, 'syntax'> = {
  stamps: ['time', 'timestamp', 'ts', '@timestamp', '@t'].flatMap((key) =>
    [ANY_DATE, 'E'].map((notation) => ({ key, notation })),
  ),
  levelKeys: ['level', 'severity', 'lvl', 'log.level', 'levelname', '@l'],
  messageKeys: ['msg', 'message', '@m', '@mt'],
};

export function isMessageKey(name: string): boolean {
  return MESSAGE_KEYS.includes(name.toLowerCase());
}

/** The message keys, best first. A nested key is added if it could cover half of the remaining entries. */
function messageKeysIn(keys: Tally<string>, entries: number): string[] {
  const rank = (name: string): number => MESSAGE_KEYS.indexOf(name.toLowerCase());
  const all = keys.ranked();
  const known = all.filter(isMessageKey).sort((a, b) => rank(a) - rank(b));
  const left = known.reduce((count, name) => count - keys.of(name), entries);
  const nested = all.filter(
    (name) =>
      NESTED_MESSAGE.test(name) && !isMessageKey(name) && left > 0 && 2 * keys.of(name) >= left,
  );
  return [...known, ...nested];
}

/** `own` is a partial layout, with enough for its parser to list the fields. */
export function voteOnKeys<Own extends { readonly syntax: string }>(
  sample: LineSample,
  own: Own,
): Detection<Own & KeyedLayout> {
  const bare = { ...own, stamps: [], levelKeys: [], messageKeys: [] };
  const vote = new StampVote(sample.modifiedAt);
  const keys = new Tally<string>();
  const levelVote = new LevelVote();
  const byteKeys = new Set<string>();
  const entries = sample.eachEntry(bare, (parser: KeyedParser, number) => {
    const { fields } = parser;
    const count = parser.listFields() ? Math.min(fields.count, MOST_FIELDS_SAMPLED) : 0;
    for (let index = 0; index < count; index++) {
      if (fields.kind(index) === ValueKind.object) continue;
      const name = fields.name(index);
      if (fields.kind(index) === ValueKind.array) {
        if (!isMessageKey(name) || textOfBytes(fields, index) === undefined) continue;
        byteKeys.add(name);
      }
      keys.add(name);
      levelVote.add(name, fields, index);
      vote.addKeyed(number, name, parser.bytes, fields.valueStart(index), parser.stampLimit(index));
    }
  });
  const named = messageKeysIn(keys, entries);
  const { stamps, doubt } = vote.choose();
  const levels = levelVote.choose(keys, entries, named.slice(0, 1));
  // A usual key that the samples have, and that lost the vote, means something else in this log.
  const unseen = (names: readonly string[]): string[] =>
    names.filter((name) => keys.of(name) === 0);
  const layout = {
    ...own,
    stamps,
    otherStamps: USUAL_KEYS.stamps.filter(({ key = '' }) => keys.of(key) === 0),
    levelKeys: [...levels.keys, ...unseen(USUAL_KEYS.levelKeys)],
    levelScales: levels.scales,
    usualLevel: TERSE_TIME_KEYS.includes(stamps[0]?.key ?? '') ? Level.info : undefined,
    messageKeys: [
      ...named.filter(isMessageKey),
      ...unseen(USUAL_KEYS.messageKeys),
      ...named.filter((name) => !isMessageKey(name)),
    ],
    byteKeys: [...byteKeys],
  };
  return { layout, doubt };
}

/**
 * Whether the lines that match `opening` are data printed under the entries of a text log, and not entries.
 * Such data has no usual key for a time, and seldom two of a time, a level and a message.
 */
export function isDataInText(sample: LineSample, layout: KeyedLayout, opening: RegExp): boolean {
  const others = sample.lines.filter((line) => !opening.test(headOfLine(line)));
  const half = (sample.lines.length - others.length) / 2;
  if (others.length < half || USUAL_KEYS.stamps.some(({ key }) => key === layout.stamps[0]?.key))
    return false;
  const text = sample.withLines(others);
  const { stamps } = text.textStamps();
  return (
    stamps.length > 0 &&
    text.countEntries({ syntax: 'plain', stamps }) >= Math.max(2, half) &&
    sample.countEntries({ ...layout, isStrict: true }) < half
  );
}

/** Lines that only look keyed are better read as text, if nearly all of them then have a stamp. */
export function isStampedText(sample: LineSample, layout: KeyedLayout): boolean {
  const { stamps } = sample.textStamps();
  return (
    stamps.length > 0 &&
    sample.countEntries({ syntax: 'plain', stamps }) >= 0.9 * sample.countEntries(layout)
  );
}
