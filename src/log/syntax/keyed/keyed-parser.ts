// Reads an entry that is a list of keys and values, some of which are its time, level and message.
import { Level, LevelWord, levelOfNumber } from '../../levels/levels';
import { ZERO, isDigit } from '../../line/ascii';
import { type Key, keyOf } from '../../line/field-list';
import { endOfToken, startOfToken } from '../../line/tokens';
import type { Stamp } from '../../time/stamp';
import { StampFinder } from '../../time/stamp-finder';
import { type Layout, NOT_YET, Parser } from '../syntax';

export interface KeyedLayout extends Layout {
  readonly levelKey: string;
  /** The level of an entry that lacks the key, where a log leaves its usual one out. */
  readonly usualLevel?: number;
  /** The first that an entry has is its message. */
  readonly messageKeys: readonly string[];
}

/** With no key for the level, one that is plainly marked counts in so many tokens of the message. */
const TOKENS_FOR_LEVEL = 6;

export abstract class KeyedParser<Own extends KeyedLayout = KeyedLayout> extends Parser<Own> {
  private readonly stampKeys: readonly Key[] = this.layout.stamps.map(({ key = '' }) => keyOf(key));
  private readonly levelKey: Key = keyOf(this.layout.levelKey);
  private readonly messageKeys: readonly Key[] = this.layout.messageKeys.map(keyOf);
  private readonly finder = new StampFinder();
  private readonly word = new LevelWord();
  private isListed = false;
  private isWhole = false;
  /** The index of the field that holds the stamp, or -1. */
  private stampField: number = NOT_YET;

  read(start: number, end: number): boolean {
    this.start = start;
    this.end = end;
    this.isListed = false;
    this.stampField = NOT_YET;
    return this.startsEntry();
  }

  listFields(): boolean {
    if (!this.isListed) this.isWhole = this.list();
    this.isListed = true;
    return this.isWhole;
  }

  stamp(): Stamp | undefined {
    if (this.stampField === NOT_YET) this.stampField = this.findStamp();
    return this.stampField < 0 ? undefined : this.finder.stamp;
  }

  level(): number {
    const { bytes, fields } = this;
    this.listFields();
    const index = fields.find(this.levelKey);
    if (index < 0) return this.layout.usualLevel ?? this.levelInMessage();
    const start = fields.valueStart(index);
    let number = 0;
    for (let at = start; isDigit(bytes[at]); at++) number = number * 10 + bytes[at] - ZERO;
    return isDigit(bytes[start])
      ? levelOfNumber(number)
      : this.word.read(bytes, start, fields.valueEnd(index));
  }

  /** A damaged entry is its own message. */
  findMessage(): number {
    const isWhole = this.listFields();
    this.messageStart = isWhole ? this.end : this.start;
    this.messageEnd = this.end;
    return isWhole ? this.messageField() : -1;
  }

  override builtInFields(): number[] {
    const level = this.level() === Level.none ? -1 : this.fields.find(this.levelKey);
    return [this.stamp() ? this.stampField : -1, level, this.findMessage()];
  }

  /** How far a stamp that starts a field's value may reach. */
  stampLimit(field: number): number {
    return this.fields.valueEnd(field);
  }

  protected abstract startsEntry(): boolean;

  /** Adds the fields, and returns whether the entry is whole. */
  protected abstract list(): boolean;

  private findStamp(): number {
    const { fields, stampKeys } = this;
    for (let place = 0; place < stampKeys.length; place++) {
      this.listFields();
      const index = fields.find(stampKeys[place]);
      const { notation } = this.layout.stamps[place];
      if (
        index >= 0 &&
        this.finder.readAt(notation, fields.valueStart(index), this.stampLimit(index))
      )
        return index;
    }
    return -1;
  }

  private messageField(): number {
    let index = -1;
    for (let each = 0; each < this.messageKeys.length && index < 0; each++)
      index = this.fields.find(this.messageKeys[each]);
    return index;
  }

  private levelInMessage(): number {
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
