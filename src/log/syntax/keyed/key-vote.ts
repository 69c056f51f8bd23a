// Works out which keys hold the time, the level and the message.
import { Level } from '../../levels/levels';
import { ValueKind } from '../../line/field-list';
import { Tally } from '../../line/tally';
import { StampVote } from '../../time/stamp-vote';
import type { Detection, Layout, Poll } from '../syntax';
import type { KeyedLayout, KeyedParser } from './keyed-parser';

/** These cover pino, bunyan, zap, logrus, slog, Serilog, ECS, GELF, docker, journald and others. */
const LEVEL_KEYS =
  /^(level|lvl|severity|log\.level|level_?name|@l|log_?level|priority|s|severity_?text|l|sev|record\.level\.name)$/i;
const MESSAGE_KEYS =
  'msg message @m short_message messagetemplate renderedmessage @mt log event text body fields.message record.message m'.split(
    ' ',
  );
/** A log with this key for its time has that one for its level, and leaves it out for `info`. */
const TERSE_KEYS: Readonly<Record<string, string>> = { '@t': '@l' };
export const MOST_FIELDS_SAMPLED = 200;

/** The share of the lines that are not indented whose start fits an expression. */
export function shareOf({ lines }: Poll, expression: RegExp): number {
  const heads = lines
    .map((line) => line.toString('latin1', 0, 120))
    .filter((head) => /^\S/.test(head));
  return heads.filter((head) => expression.test(head)).length / Math.max(1, heads.length);
}

export function voteOnKeys(poll: Poll, syntax: string): Detection<KeyedLayout> {
  const bare: KeyedLayout = { syntax, stamps: [], levelKey: '', messageKeys: [] };
  const vote = new StampVote(poll.modifiedAt);
  const keys = new Tally<string>();
  poll.eachEntry(bare, (parser: KeyedParser, number) => {
    const { fields } = parser;
    const count = parser.listFields() ? Math.min(fields.count, MOST_FIELDS_SAMPLED) : 0;
    for (let index = 0; index < count; index++) {
      if (fields.kind(index) >= ValueKind.object) continue;
      const name = fields.name(index);
      keys.add(name);
      vote.addKeyed(number, name, parser.bytes, fields.valueStart(index), parser.stampLimit(index));
    }
  });
  const rank = (name: string): number => MESSAGE_KEYS.indexOf(name.toLowerCase());
  const named = keys
    .ranked()
    .filter((name) => rank(name) >= 0)
    .sort((a, b) => rank(a) - rank(b));
  const holdsLevels = (levelKey: string): boolean => {
    let count = 0;
    poll.eachEntry(
      { ...bare, levelKey },
      (parser: KeyedParser) => (count += Number(parser.level() !== Level.none)),
    );
    return count >= keys.of(levelKey) / 2;
  };
  const { stamps, doubt } = vote.choose();
  const terseKey = TERSE_KEYS[stamps[0]?.key ?? ''] as string | undefined;
  const levelKey =
    keys.ranked().find((name) => LEVEL_KEYS.test(name) && holdsLevels(name)) ?? terseKey ?? 'level';
  const messageKeys = named.length > 0 ? named : ['msg', 'message'];
  const usualLevel = terseKey ? Level.info : undefined;
  return { layout: { syntax, stamps, levelKey, usualLevel, messageKeys }, doubt };
}

/** Lines that only look keyed are better read as text, if nearly all of them then have a stamp. */
export function isStampedText(poll: Poll, layout: KeyedLayout): boolean {
  const { stamps } = poll.textStamps();
  const countBy = (each: Layout): number => poll.eachEntry(each, () => undefined);
  return stamps.length > 0 && countBy({ syntax: 'plain', stamps }) >= 0.9 * countBy(layout);
}
