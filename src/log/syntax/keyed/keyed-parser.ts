// Reads an entry that is a list of keys and values, some of which are its time, level and message.
import { Level, LevelWord, levelOfNumber } from '../../levels/levels';
import { type LevelScale, levelOnScale } from '../../levels/scales';
import { ZERO, isDigit, skipBlanks } from '../../line/ascii';
import { type Key, ValueKind, keyOf } from '../../line/field-list';
import { endOfToken, startOfToken } from '../../line/tokens';
import type { Stamp } from '../../time/stamp';
import { type StampPlace, StampFinder } from '../../time/stamp-finder';
import { type Layout, NOT_YET, Parser } from '../syntax';
import { levelOfWords, replaceValue, textOfBytes } from './values';

export interface KeyedLayout extends Layout {
  /** Tried for an entry that has none of the voted stamps. */
  readonly otherStamps?: readonly StampPlace[];
  /** In order of preference: the first that holds a level wins. */
  readonly levelKeys: readonly string[];
  /** The scales of those keys whose numbers `levelOfNumber` would misread. */
  readonly levelScales?: Readonly<Record<string, LevelScale | undefined>>;
  /** The level of an entry that has no level key, for a log that omits its default level. */
  readonly usualLevel?: number;
  /** In order of preference: the first that an entry has is its message. */
  readonly messageKeys: readonly string[];
  /** The keys under which an array of bytes stands for a text. */
  readonly byteKeys?: readonly string[];
}

/** Applies a directive's changes to a layout, and to its `outer` layout if it has one. */
export function revised<Own extends KeyedLayout>(layout: Own, changes: Partial<Own>): Own {
  return { ...layout, ...changes, outer: layout.outer && { ...layout.outer, ...changes } };
}

/** With no key for the level, this many tokens of the message are searched for a marked one. */
const TOKENS_FOR_LEVEL = 6;

export abstract class KeyedParser<Own extends KeyedLayout = KeyedLayout> extends Parser<Own> {
  private readonly stamps: readonly StampPlace[] = [
    ...this.layout.stamps,
    ...(this.layout.otherStamps ?? []),
  ];
  private readonly stampKeys: readonly Key[] = this.stamps.map(({ key = '' }) => keyOf(key));
  private readonly levelKeys: readonly Key[] = this.layout.levelKeys.map(keyOf);
  private readonly scales: readonly (LevelScale | undefined)[] = this.layout.levelKeys.map(
    (key) => this.layout.levelScales?.[key],
  );
  private readonly messageKeys: readonly Key[] = this.layout.messageKeys.map(keyOf);
  private readonly byteKeys: readonly Key[] = (this.layout.byteKeys ?? []).map(keyOf);
  protected readonly finder = new StampFinder();
  protected readonly word = new LevelWord();
  private isListed = false;
  private isWhole = false;
  /** The index of the field that holds the stamp, or -1. */
  private stampField: number = NOT_YET;
  private knownLevel: number = NOT_YET;
  /** After `level`, this is the index of the field that gave it, or -1. */
  private levelField = -1;

  read(start: number, end: number): boolean {
    this.start = start;
    this.end = end;
    this.isListed = false;
    this.stampField = this.knownLevel = NOT_YET;
    return this.startsEntry() && (!this.layout.isStrict || this.looksLikeEntry());
  }

  listFields(): boolean {
    if (this.isListed) return this.isWhole;
    this.isWhole = this.list();
    this.isListed = true;
    const { fields, byteKeys } = this;
    for (let each = 0; each < byteKeys.length; each++)
      this.decodeBytes(fields.find(byteKeys[each], this.firstField));
    return this.isWhole;
  }

  stamp(): Stamp | undefined {
    if (this.stampField === NOT_YET) this.stampField = this.findStamp();
    return this.stampField < 0 ? undefined : this.finder.stamp;
  }

  level(): number {
    if (this.knownLevel === NOT_YET) this.knownLevel = this.findLevel();
    return this.knownLevel;
  }

  /** The message of a damaged entry is its whole line. */
  findMessage(): number {
    const isWhole = this.listFields();
    this.messageStart = isWhole ? this.end : this.start;
    this.messageEnd = this.end;
    return isWhole ? this.messageField() : -1;
  }

  override builtInFields(): [name: string, index: number][] {
    return [
      ['level', this.level() === Level.none ? -1 : this.levelField],
      ['time', this.stamp() ? this.stampField : -1],
      ['message', this.findMessage()],
    ];
  }

  /** How far a stamp that starts a field's value may reach. */
  stampLimit(field: number): number {
    return this.fields.valueEnd(field);
  }

  protected abstract startsEntry(): boolean;

  /** Adds the fields, and returns whether the entry is whole. */
  protected abstract list(): boolean;

  /** The index of the first field that has a key for the message and is not null, or -1. */
  protected messageField(): number {
    const { fields, messageKeys } = this;
    for (let each = 0; each < messageKeys.length; each++) {
      const index = fields.find(messageKeys[each], this.firstField);
      if (index < 0 || fields.isNull(index)) continue;
      this.decodeBytes(index);
      return index;
    }
    return -1;
  }

  private decodeBytes(index: number): void {
    const { fields } = this;
    if (index < 0 || fields.kind(index) !== ValueKind.array) return;
    const text = textOfBytes(fields, index);
    if (text !== undefined) replaceValue(fields, index, text, this.workspace.scratch);
  }

  private findLevel(): number {
    const { fields, levelKeys } = this;
    let hasKey = false;
    this.listFields();
    for (let each = 0; each < levelKeys.length; each++) {
      this.levelField = fields.find(levelKeys[each], this.firstField);
      if (this.levelField < 0) continue;
      const level = this.levelOfField(this.levelField, this.scales[each]);
      if (level !== Level.none) return level;
      hasKey = true;
    }
    this.levelField = -1;
    return hasKey ? Level.none : (this.layout.usualLevel ?? this.levelInMessage());
  }

  private levelOfField(index: number, scale: LevelScale | undefined): number {
    const { bytes, fields } = this;
    const start = fields.valueStart(index);
    if (!isDigit(bytes[start])) return levelOfWords(this.word, fields, index);
    let number = 0;
    for (let at = start; isDigit(bytes[at]); at++) number = number * 10 + bytes[at] - ZERO;
    return scale ? levelOnScale(scale, number) : levelOfNumber(number);
  }

  private findStamp(): number {
    const { fields, stampKeys } = this;
    for (let place = 0; place < stampKeys.length; place++) {
      this.listFields();
      const index = fields.find(stampKeys[place], this.firstField);
      const { notation } = this.stamps[place];
      if (index < 0) continue;
      const start = skipBlanks(this.bytes, fields.valueStart(index), fields.valueEnd(index));
      if (this.finder.readAt(notation, start, this.stampLimit(index))) return index;
    }
    return -1;
  }

  /** Data that a program has dumped into its log seldom has two of a time, a level and a message. */
  protected looksLikeEntry(): boolean {
    if (!this.listFields()) return false;
    const has = (keys: readonly Key[]): number => Number(this.firstOf(keys) >= 0);
    return has(this.levelKeys) + has(this.messageKeys) + Number(!!this.stamp()) >= 2;
  }

  private firstOf(keys: readonly Key[]): number {
    let index = -1;
    for (let each = 0; each < keys.length && index < 0; each++)
      index = this.fields.find(keys[each], this.firstField);
    return index;
  }

  /** The level of an entry that has no key for one. */
  protected levelInMessage(): number {
    const { bytes, fields, word } = this;
    const message = this.messageField();
    if (message < 0) return Level.none;
    const end = fields.valueEnd(message);
    for (
      let at = fields.valueStart(message), left = TOKENS_FOR_LEVEL;
      left > 0 && at < end;
      left--
    ) {
      const tokenEnd = endOfToken(bytes, at, end);
      const level = word.read(bytes, at, tokenEnd);
      if (level !== Level.none && word.isMarked) return level;
      at = startOfToken(bytes, tokenEnd, end);
    }
    return Level.none;
  }
}
