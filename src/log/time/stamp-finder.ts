// Finds a line's stamp at one of the places where its log has them.
import { kernel } from '../../text/kernel/kernel';
import { OPEN_BRACKET, SLASH, find, isBlank, isLetter } from '../line/ascii';
import { endOfToken, startOfToken } from '../line/tokens';
import { AM_PM_LENGTH, endsInLoneAmPm } from './am-pm';
import { Stamp } from './stamp';
import { likelyShapes } from './stamp-starts';

/** Where a stamp of one shape stands: in a token of the line, or under a key. */
export interface StampPlace {
  /** See stamp-shapes.ts. */
  readonly notation: string;
  readonly key?: string;
  readonly token?: number;
  /** The byte just before the stamp, within its token. It is 0 if the stamp starts the token. */
  readonly byteBefore?: number;
  /** Whether a lone `am` or `pm` after the clock is part of the stamp, and not a name. */
  readonly hasAmPm?: boolean;
}

/** A stamp in brackets is looked for in this many tokens, since a list of addresses may precede it. */
const MOST_TOKENS_BEFORE_BRACKET = 12;

/** A wildcard notation for any shape with a date and a clock that is unlikely to be other text. */
export const ANY_DATE = '*';
const SURE_WEIGHT = 0.97;

const sureNotations = [0, 1].map(() => new WeakMap<object, string[]>());

/** Without other stamps to compare with, a date with slashes has its month first. */
function notationsAt(bytes: Uint8Array, at: number): string[] {
  const shapes = likelyShapes(bytes, at);
  const isMonthFirst = bytes[at + 1] === SLASH || bytes[at + 2] === SLASH;
  const known = sureNotations[Number(isMonthFirst)];
  const rank = (notation: string): number => Number(!(isMonthFirst && /^m-d-[Yy]/.test(notation)));
  if (!known.has(shapes)) {
    const sure = shapes.filter(
      ({ weight, notation }) => weight >= SURE_WEIGHT && /[Yyb]/.test(notation),
    );
    known.set(
      shapes,
      sure.map(({ notation }) => notation).sort((a, b) => rank(a) - rank(b)),
    );
  }
  return known.get(shapes) as string[];
}

export class StampFinder {
  readonly stamp: Stamp = new Stamp();

  private readonly bytes: Buffer = kernel().bytes;
  private readonly memory = new DataView(this.bytes.buffer);

  /** The two ends of the last stamp that was found. */
  get start(): number {
    return this.stamp.from;
  }

  get end(): number {
    return this.stamp.to;
  }

  readAt(notation: string, at: number, limit: number): boolean {
    if (notation === ANY_DATE) return this.readAny(at, limit);
    const end = this.stamp.readAgain(notation, this.bytes, this.memory, at, limit);
    if (end < 0) return false;
    this.stamp.from = at;
    this.stamp.to = end;
    return true;
  }

  findInLine(place: StampPlace, start: number, end: number): boolean {
    if (!this.findAtPlace(place, start, end)) return false;
    if (endsInLoneAmPm(this.bytes, this.stamp.to) && !place.hasAmPm) this.dropAmPm(place.notation);
    return true;
  }

  /** Reads the last stamp again without its `am` or `pm`. ANY_DATE was not voted on, so it keeps the word. */
  private dropAmPm(notation: string): void {
    if (notation === ANY_DATE) return;
    const { stamp, bytes } = this;
    stamp.to -= AM_PM_LENGTH;
    stamp.read(notation, bytes.subarray(0, stamp.to), stamp.from, stamp.to);
  }

  private findAtPlace(
    { notation, token = 0, byteBefore = 0 }: StampPlace,
    start: number,
    end: number,
  ): boolean {
    const { bytes } = this;
    if (token === 0 && byteBefore === 0 && !isBlank(bytes[start]))
      return this.readAt(notation, start, end);
    // An indented line goes on with an entry, unless its indent only pads the stamp.
    if (token > 0 && isBlank(bytes[start])) return false;
    const last = byteBefore === OPEN_BRACKET && token > 0 ? MOST_TOKENS_BEFORE_BRACKET : token;
    let at = startOfToken(bytes, start, token === 0 ? Math.min(end, start + 1) : end);
    for (let index = 0; index <= last && at < end; index++) {
      const tokenEnd = index === token && byteBefore === 0 ? at : endOfToken(bytes, at, end);
      if (index >= token && this.findInToken(notation, byteBefore, at, tokenEnd, end)) return true;
      at = startOfToken(bytes, tokenEnd, end);
    }
    return false;
  }

  private readAny(at: number, limit: number): boolean {
    for (const notation of notationsAt(this.bytes, at))
      if (this.readAt(notation, at, limit)) return true;
    return false;
  }

  private findInToken(
    notation: string,
    byteBefore: number,
    at: number,
    tokenEnd: number,
    end: number,
  ): boolean {
    if (byteBefore === 0) return this.readAt(notation, at, end);
    // A letter as `byteBefore` matches any letter, such as the level in `W0301 14:05:30`.
    if (isLetter(byteBefore)) return isLetter(this.bytes[at]) && this.readAt(notation, at + 1, end);
    while ((at = find(this.bytes, byteBefore, at, tokenEnd) + 1) <= tokenEnd)
      if (this.readAt(notation, at, end)) return true;
    return false;
  }
}
