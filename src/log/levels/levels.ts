// Severity levels, and the words, letters, marks and numbers that logs use for them.
import { UserError } from '../../system/errors';
import {
  CLOSE_BRACKET,
  COLON,
  DOT,
  EQUALS,
  HASH,
  LESS,
  LOWER_CASE,
  OPEN_BRACKET,
  QUOTE,
  SLASH,
  SPACE,
  GREATER,
  ZERO,
  byteSet,
  isDigit,
  isLetter,
} from '../line/ascii';
import type { FieldList, Key } from '../line/field-list';

/** A level is an index into this list, so a more severe level is greater. 0 means no level. */
export const LEVEL_NAMES = ['', 'trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;

export const Level = { none: 0, trace: 1, debug: 2, info: 3, warn: 4, error: 5, fatal: 6 } as const;

/** Words in capitals here are everyday words, and count only in capitals or in brackets. */
const WORDS: readonly string[] = [
  '',
  'trace trc trce verbose vrb silly FINER FINEST',
  'debug dbg dbug debu FINE CONFIG',
  'info inf information informational notice ntc LOG NOTE SYSTEM SUCCESS',
  'warn warning wrn',
  'error err erro eror severe FAIL',
  'fatal ftl fata crit crt critical alert emerg emergency panic pani dpanic',
];
const LETTERS: readonly string[] = ['', 'VT', 'D', 'IN', 'W', 'E', 'FCA'];
/** Where the level usually stands, these everyday words count in any case if a colon follows. */
const LABELS: readonly string[] = ['fail'];
/** Punctuation that stands for a level, in a log that has such a mark after each stamp. */
const MARKS: readonly string[] = ['', '', '.-', '*', '#'];
const SYSLOG_SEVERITIES: readonly number[] = [6, 6, 6, 5, 4, 3, 3, 2];

const LONGEST_WORD = 13;
const OPENERS = byteSet('[(<{"\' *');
const CLOSERS = byteSet('])>}"\':/+-! *');
const AFTER_LETTER = byteSet(' /]"!');

function isCapital(byte: number): boolean {
  return byte >= 0x41 && byte <= 0x5a;
}

function hashOfWord(bytes: Uint8Array, at: number, end: number): number {
  let hash = 0x811c9dc5;
  while (at < end) hash = Math.imul(hash ^ (bytes[at++] | LOWER_CASE), 0x01000193);
  return hash >>> 2;
}

/** The level is negated for an everyday word (see WORDS). */
const LEVEL_BY_HASH = new Map(
  WORDS.flatMap((words, level) =>
    words
      .split(' ')
      .map((word): [number, number] => [
        hashOfWord(Buffer.from(word), 0, word.length),
        word === word.toUpperCase() ? -level : level,
      ]),
  ),
);

function levelsByByte(rows: readonly string[]): Uint8Array {
  const levels = new Uint8Array(256);
  rows.forEach((row, level) => {
    for (const byte of Buffer.from(row)) levels[byte] = level;
  });
  return levels;
}

function hashesOf(words: readonly string[]): Set<number> {
  return new Set(words.map((word) => hashOfWord(Buffer.from(word), 0, word.length)));
}

const LEVEL_BY_LETTER = levelsByByte(LETTERS);
const LEVEL_BY_MARK = levelsByByte(MARKS);
const KEY_HASHES = hashesOf(['level', 'lvl', 'severity', 'loglevel']);
const LABEL_HASHES = hashesOf(LABELS);

/** The level of a one-character mark at an address, such as `#`. */
export function levelOfMark(bytes: Uint8Array, at: number, end: number): number {
  return at < end && (at + 1 === end || bytes[at + 1] === SPACE)
    ? LEVEL_BY_MARK[bytes[at]]
    : Level.none;
}

/**
 * Guesses the level of a number whose scale is unknown: syslog counts down from 7, pino up by tens, and
 * Monolog by hundreds.
 */
export function levelOfNumber(value: number): number {
  if (value <= 7) return SYSLOG_SEVERITIES[value] ?? Level.none;
  const level = value < 100 ? Math.floor(value / 10) : Math.floor(value / 100) + 1;
  return Math.max(Level.trace, Math.min(Level.fatal, level));
}

/** The level of syslog's `<34>`, if that stands at an address. */
export function priorityAt(bytes: Uint8Array, start: number): number {
  if (bytes[start] !== LESS) return Level.none;
  let value = 0;
  let at = start + 1;
  for (; isDigit(bytes[at]); at++) value = value * 10 + bytes[at] - ZERO;
  return bytes[at] === GREATER && at > start + 1 && value < 192
    ? SYSLOG_SEVERITIES[value % 8]
    : Level.none;
}

/** An HTTP status of 5xx is an error, and one of 4xx a warning. */
export function levelOfStatus(fields: FieldList, key: Key): number {
  const index = fields.find(key);
  const first = index < 0 ? 0 : fields.bytes[fields.valueStart(index)] - ZERO;
  if (first === 5) return Level.error;
  return first === 4 ? Level.warn : first > 0 ? Level.info : Level.none;
}

/** Reads the level that a token of a line states. Its fields hold until the next `read`. */
export class LevelWord {
  /** The word is in capitals or in brackets, or has a key before it or a colon after it. */
  isMarked = false;
  isLetter = false;
  /** The word is also ordinary English, such as `fine` or `note`. */
  isEveryday = false;
  /** The two ends of the word. */
  start = 0;
  end = 0;

  read(bytes: Uint8Array, start: number, end: number): number {
    // A build's log has `##[error]`.
    if (bytes[start] === HASH && bytes[start + 1] === HASH && bytes[start + 2] === OPEN_BRACKET)
      start += 2;
    return this.readLeading(bytes, start, end) || this.readInner(bytes, start, end);
  }

  /**
   * A level in capitals may be any part of a token, as in `[main INFO a.B]`, `a-b.INFO:` and `db:[7]:LOG:`.
   */
  private readInner(bytes: Uint8Array, start: number, end: number): number {
    const isBracketed = bytes[start] === OPEN_BRACKET;
    for (let at = start + 1; at + 2 < end; at++) {
      if (!isCapital(bytes[at]) || !isCapital(bytes[at + 1])) continue;
      const before = bytes[at - 1];
      const from = at;
      while (at < end && isCapital(bytes[at])) at++;
      const isApart =
        bytes[at] === COLON
          ? before === COLON || before === DOT || (isBracketed && before === SPACE)
          : isBracketed && before === SPACE && (bytes[at] === SPACE || bytes[at] === CLOSE_BRACKET);
      const level = isApart ? this.readWord(bytes, from, Math.min(end, at + 1), false) : Level.none;
      if (level !== Level.none && (!this.isEveryday || bytes[at] === COLON)) return level;
    }
    return Level.none;
  }

  private readLeading(bytes: Uint8Array, start: number, end: number): number {
    let at = start;
    while (at < end && OPENERS[bytes[at]] === 1) at++;
    const isBracketed = bytes[start] === OPEN_BRACKET || bytes[start] === LESS;
    const level = this.readWord(bytes, at, end, isBracketed);
    if (level !== Level.none) return level;
    // The level may follow a name, as in `[core:error]`, `<local0.err>`, `daemon.err` and `level=error`.
    let next = this.end;
    while (next < end && isDigit(bytes[next])) next++;
    const isKey = bytes[next] === EQUALS && KEY_HASHES.has(hashOfWord(bytes, at, this.end));
    if (isBracketed && bytes[next] !== DOT)
      while (next < end && bytes[next] !== COLON && bytes[next] !== SPACE) next++;
    if (
      next >= end ||
      !(isKey || bytes[next] === DOT || (bytes[next] === COLON && (isBracketed || next === start)))
    )
      return Level.none;
    const from = bytes[next + 1] === QUOTE ? next + 2 : next + 1;
    const inner = this.readWord(bytes, from, end, isBracketed || isKey);
    // In a dotted name, only a level at the very end counts.
    return this.isLetter || (bytes[next] === DOT && this.end < end - 1) ? Level.none : inner;
  }

  private readWord(bytes: Uint8Array, at: number, limit: number, isBracketed: boolean): number {
    let end = at;
    let lowerCase = 0;
    while (end < limit && isLetter(bytes[end])) lowerCase |= bytes[end++] & LOWER_CASE;
    this.start = at;
    this.end = end;
    this.isLetter = end - at === 1;
    if (end === at || end - at > LONGEST_WORD) return Level.none;
    // PostgreSQL and Apache number their levels of debugging.
    const after = end + 1 <= limit && isDigit(bytes[end]) && !this.isLetter ? end + 1 : end;
    const next = after < limit ? bytes[after] : SPACE;
    if (CLOSERS[next] === 0 && !(lowerCase === 0 && next === OPEN_BRACKET)) return Level.none;
    this.isMarked = false;
    if (this.isLetter) return AFTER_LETTER[next] === 1 ? LEVEL_BY_LETTER[bytes[at]] : Level.none;
    const hash = hashOfWord(bytes, at, end);
    const level = LEVEL_BY_HASH.get(hash) ?? Level.none;
    this.isEveryday = level < 0;
    // A name may follow at once, as in `INFO:root`, `INFO[main]`, `INFO/Worker` and `info/Worker:`.
    const mayTouch =
      next === COLON ||
      next === OPEN_BRACKET ||
      (next === CLOSE_BRACKET && isBracketed) ||
      (next === SLASH && (lowerCase === 0 || bytes[limit - 1] === COLON));
    if (!mayTouch && after + 1 < limit && isLetter(bytes[after + 1])) return Level.none;
    if (level < 0 && lowerCase !== 0 && !isBracketed)
      return next === COLON && LABEL_HASHES.has(hash) ? -level : Level.none;
    this.isMarked =
      level < 0 ? isBracketed || next === COLON : isBracketed || lowerCase === 0 || next === COLON;
    return Math.abs(level);
  }
}

/** Accepts any word that a log might use for a level, and throws a UserError for others. */
export function levelNamed(name: string): number {
  const bytes = Buffer.from(name.toUpperCase());
  const level = /^[0-7]$/.test(name)
    ? levelOfNumber(Number(name))
    : new LevelWord().read(bytes, 0, bytes.length);
  if (level !== Level.none) return level;
  throw new UserError(
    `"${name}" is not a level. The levels are ${LEVEL_NAMES.slice(1).join(', ')}.`,
  );
}
