// Reads a line of unstructured text: a stamp, perhaps a level and a header, and a message.
import { LevelCache } from '../../levels/level-cache';
import { Level, LevelWord, levelOfMark, priorityAt } from '../../levels/levels';
import { COLON, OPEN_BRACKET, QUOTE, TAB, find, isBlank, isDigit } from '../../line/ascii';
import { endOfToken, startOfToken } from '../../line/tokens';
import type { Stamp } from '../../time/stamp';
import { StampFinder } from '../../time/stamp-finder';
import { type Layout, NOT_YET, Parser } from '../syntax';
import { type HeaderPart, opensJson, skipClosing, skipPart } from './header';
import { MOST_LATER_LINES, addPairsOfLine } from './later-pairs';

export interface TextLayout extends Layout {
  /** The token that usually holds the level, not counting the stamp. A marked level nearby counts too. */
  readonly levelToken?: number;
  /** Whether a lone letter, such as `W`, can be a level. */
  readonly hasLevelLetters?: boolean;
  /** A mark after the stamp, such as `#`, is the level. */
  readonly hasLevelMarks?: boolean;
  /** The level is the whole of this cell, in a line that tabs divide. */
  readonly levelCell?: number;
  readonly hasLevelOnNextLine?: boolean;
  readonly header?: readonly HeaderPart[];
  /** Entries have lines of pairs below their first, which give fields. */
  readonly hasLaterPairs?: boolean;
}

/** How many tokens past the usual one a marked level may stand. */
const LEVEL_SLACK = 3;
export const NO_MATCH = -1;

/** Whether a token is a word in capitals and a colon. */
function isLabel(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[end - 1] !== COLON || end - start < 5) return false;
  while (bytes[start] >= 0x41 && bytes[start] <= 0x5a) start++;
  return start === end - 1;
}

export class TextParser<Own extends TextLayout = TextLayout> extends Parser<Own> {
  /** Both equal `start` in a line that has no stamp. */
  stampStart = 0;
  stampEnd = 0;

  protected isListed = false;

  private readonly finder = new StampFinder();
  private readonly levelCache = new LevelCache();
  private readonly word = new LevelWord();
  /** Finds the stamps of later lines, so that `finder` keeps this line's. */
  private laterFinder?: StampFinder;
  private bodyStart: number = NOT_YET;
  private levelEnd = 0;
  /** In a line with no level, this is where a label such as `DETAIL:` stands in a level's place. */
  private labelStart = 0;
  private wordStart = 0;
  private wordEnd = 0;

  /** In a layout with no stamps, each line that is not indented starts an entry. */
  read(start: number, end: number): boolean {
    const { finder } = this;
    const { stamps } = this.layout;
    this.start = this.stampStart = this.stampEnd = start;
    this.end = end;
    this.isListed = false;
    this.bodyStart = NOT_YET;
    for (let index = 0; index < stamps.length; index++) {
      if (!finder.findInLine(stamps[index], start, end)) continue;
      this.stampStart = finder.start;
      this.stampEnd = finder.end;
      return true;
    }
    return stamps.length === 0 && !isBlank(this.bytes[start]);
  }

  stamp(): Stamp | undefined {
    return this.stampEnd > this.stampStart ? this.finder.stamp : undefined;
  }

  level(): number {
    if (this.layout.hasLevelOnNextLine) return this.levelOnNextLine();
    const priority = priorityAt(this.bytes, this.start);
    return priority !== Level.none ? priority : this.levelOfTokens();
  }

  listFields(): boolean {
    if (this.isListed) return true;
    this.fields.addLoose(this.start, this.body(), this.end);
    if (this.layout.hasLaterPairs) this.listLaterPairs();
    return (this.isListed = true);
  }

  /** Lists the run of lines of pairs that follows the first, and returns whether there is one. */
  listLaterPairs(): boolean {
    const lines = this.workspace.neighbours;
    let step = 1;
    while (
      step <= MOST_LATER_LINES &&
      lines.moveTo(step) &&
      !this.wouldStartEntry(lines.start, lines.end) &&
      addPairsOfLine(this.workspace, lines.start, lines.end)
    )
      step++;
    return step > 1;
  }

  findMessage(): number {
    const { bytes, start, end } = this;
    this.messageStart = start;
    this.messageEnd = end;
    // `findLevelWord` may have found a word that is not where this layout has its level.
    this.levelEnd = this.labelStart = start;
    const isLabelled = this.level() === Level.none && this.labelStart > start;
    const body = this.body();
    let at = this.levelEnd > body ? skipClosing(bytes, this.levelEnd, end) : body;
    // If the level ends the line, as in `backup ERROR`, the message is the whole body.
    if (at >= end) at = body;
    if (isLabelled) at = this.labelStart;
    for (const part of (isLabelled ? undefined : this.layout.header) ?? []) {
      const next = skipPart(part, bytes, at, end);
      if (next < 0) break;
      at = next;
    }
    if (at < end || this.stampStart === start) this.messageStart = at;
    else this.messageEnd = this.stampStart;
    while (this.messageEnd > this.messageStart && isBlank(bytes[this.messageEnd - 1]))
      this.messageEnd--;
    // A message in the quoted last cell of a table does not include the closing quote.
    if (at > start && at < end && bytes[at - 1] === QUOTE && bytes[end - 1] === QUOTE)
      this.messageEnd = end - 1;
    return -1;
  }

  /** After `findMessage`, whether a colon and a blank follow the level, which marks the end of the header. */
  get isLevelLabel(): boolean {
    const { bytes, levelEnd } = this;
    return levelEnd > this.body() && bytes[levelEnd] === COLON && isBlank(bytes[levelEnd + 1]);
  }

  /** Calls `visit` with the two ends of each token but the stamp, until it returns true. */
  eachToken(visit: (start: number, end: number, index: number) => boolean): void {
    const { bytes, stampStart } = this;
    let at = startOfToken(bytes, this.start, stampStart);
    for (let index = 0; ; index++) {
      if (at >= stampStart && at <= this.stampEnd) at = startOfToken(bytes, this.body(), this.end);
      const limit = at < stampStart ? stampStart : this.end;
      const end = endOfToken(bytes, at, limit);
      // A bracket with padding after it is not counted, so that `[ INFO]` and `[ERROR]` have the same index.
      if (end === at + 1 && end < limit && bytes[at] === OPEN_BRACKET) index--;
      else if (at >= this.end || visit(at, end, index)) return;
      at = startOfToken(bytes, end, limit);
    }
  }

  /** The two ends of the word that states the level. They are equal if no token does. */
  findLevelWord(): [start: number, end: number] {
    this.wordStart = this.wordEnd = this.start;
    this.searchTokens(this.layout.levelToken ?? -1);
    return [this.wordStart, this.wordEnd];
  }

  /** The level of a mark, such as `#`, after the stamp. */
  levelOfMark(): number {
    return levelOfMark(this.bytes, this.body(), this.end);
  }

  /** The level in a tab-separated cell, if the cell holds nothing else. */
  levelInCell(cell: number): number {
    const { bytes, word } = this;
    let start = this.start;
    for (; cell > 0 && start < this.end; cell--) start = find(bytes, TAB, start, this.end) + 1;
    const end = find(bytes, TAB, start, this.end);
    const level = word.read(bytes, start, end);
    return word.isLetter || word.start > start + 1 || word.end < end - 1 ? Level.none : level;
  }

  /** `isMarked` asks for a level in capitals with a colon after it. */
  levelOnNextLine(isMarked: boolean = false): number {
    const { bytes, word } = this;
    const next = this.workspace.neighbours;
    if (!next.moveTo(1)) return Level.none;
    const end = endOfToken(bytes, next.start, next.end);
    const isLevel = !isMarked || /^[A-Z]+:/.test(bytes.toString('latin1', next.start, end));
    return isLevel ? word.read(bytes, next.start, end) : Level.none;
  }

  /** Lists the fields that the syntax names, and returns where the text after them starts, or NO_MATCH. */
  protected listNamed(): number {
    return NO_MATCH;
  }

  protected body(): number {
    if (this.bodyStart !== NOT_YET) return this.bodyStart;
    const at = this.listNamed();
    if (at !== NO_MATCH) return (this.bodyStart = at);
    return (this.bodyStart = this.stamp()
      ? skipClosing(this.bytes, this.stampEnd, this.end)
      : this.start);
  }

  private wouldStartEntry(start: number, end: number): boolean {
    const { stamps } = this.layout;
    const finder = (this.laterFinder ??= new StampFinder());
    for (let index = 0; index < stamps.length; index++)
      if (finder.findInLine(stamps[index], start, end)) return true;
    return stamps.length === 0 && !isBlank(this.bytes[start]);
  }

  private levelOfTokens(): number {
    const { levelToken: token = -1 } = this.layout;
    // Most logs have a short level right after the stamp, and need no walk through their tokens.
    if (token === 0 && this.stampStart === this.start) {
      const start = this.body();
      const known = this.levelCache.levelAt(start);
      if (known !== Level.none) {
        this.levelEnd = start + this.levelCache.length;
        return known;
      }
    }
    if (this.layout.levelCell !== undefined) return this.levelInCell(this.layout.levelCell);
    const marked = this.layout.hasLevelMarks ? this.levelOfMark() : Level.none;
    if (marked === Level.none) return this.searchTokens(token);
    this.levelEnd = this.body() + 1;
    return marked;
  }

  private searchTokens(token: number): number {
    const { bytes, word } = this;
    let found: number = Level.none;
    let isInJson = false;
    this.eachToken((start, end, index) => {
      const level = word.read(bytes, start, end);
      isInJson ||= opensJson(bytes, start);
      if (
        token > 0 &&
        Math.abs(index - token) <= 1 &&
        !isInJson &&
        isLabel(bytes, start, end) &&
        this.labelStart <= this.start
      )
        this.labelStart = start;
      const isInPlace = index === token && (!word.isLetter || this.layout.hasLevelLetters === true);
      if (level !== Level.none && (isInPlace || (word.isMarked && found === Level.none))) {
        found = level;
        this.wordStart = word.start;
        this.wordEnd = word.end + Number(isDigit(bytes[word.end]) && word.end < end);
        // The message starts after the level, unless the level was found inside the message.
        if (!isInJson && (token >= 0 || start === this.bodyStart))
          this.levelEnd = word.end + Number(isDigit(bytes[word.end]));
        if (bytes[start] === OPEN_BRACKET && this.levelEnd > this.start) this.levelEnd = end;
        if (index === 0 && token === 0 && end < this.end)
          this.levelCache.learn(start, end + 1, level, this.levelEnd - start);
      }
      return (found !== Level.none && index >= token) || index >= token + LEVEL_SLACK;
    });
    return found;
  }
}
