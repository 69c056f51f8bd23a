// Matches a template against text in the kernel's memory.
import { kernel } from '../../text/kernel/kernel';
import { type Groups, groupsOf } from '../../text/match/groups';
import { budgetInForce } from '../../text/scan/tasks';
import { SPACE, isBlank, isDigit, isLetter, skipBlanks } from '../line/ascii';
import { likelyShapes } from '../time/stamp-starts';
import { ANY_DATE, StampFinder } from '../time/stamp-finder';
import { type Template, UNNAMED, namesOf, partsOf } from './template';

const FAILED = -1;
/** Stands for `<time>` among the bytes of a literal. A space there matches any run of blanks. */
const STAMP = 256;

export abstract class TemplateMatcher {
  readonly names: readonly string[];
  /** After a match, the two ends of each name's value. They are -1 for a group that took no part. */
  readonly spans: Int32Array;
  /** After a match, holds the stamp of `<time>`. */
  readonly finder: StampFinder = new StampFinder();

  protected readonly bytes: Buffer = kernel().bytes;
  protected readonly timeIndex: number;

  private readonly notations?: readonly string[];

  constructor(template: Template) {
    this.names = namesOf(template);
    this.spans = new Int32Array(2 * this.names.length);
    this.timeIndex = this.names.indexOf('time');
    this.notations = template.notations && [...template.notations, ANY_DATE];
  }

  abstract match(start: number, end: number): boolean;

  /** Takes a stamp for `<time>`, and returns where it ends, or -1. */
  protected takeStamp(at: number, end: number): number {
    const { finder, spans, timeIndex } = this;
    const notations = this.notations ?? this.longestNotationAt(at, end);
    if (!notations.some((notation) => finder.readAt(notation, at, end))) return FAILED;
    spans[2 * timeIndex] = at;
    return (spans[2 * timeIndex + 1] = finder.end);
  }

  private longestNotationAt(at: number, end: number): string[] {
    let longest: string[] = [];
    let furthest = at;
    for (const { notation } of likelyShapes(this.bytes, at)) {
      if (!this.finder.readAt(notation, at, end) || this.finder.end <= furthest) continue;
      furthest = this.finder.end;
      longest = [notation];
    }
    return longest;
  }
}

/** Matches each literal between two placeholders at its first occurrence, with no backtracking. */
class PlaceholderMatcher extends TemplateMatcher {
  private readonly literals: number[][] = [[]];
  /** For the placeholder after each literal, the index of its name, or -1. */
  private readonly captures: number[] = [];
  private literalStart = 0;

  constructor(template: Template) {
    super(template);
    partsOf(template.text).forEach((part, index) => {
      const literal = this.literals[this.literals.length - 1];
      if (index % 2 === 0)
        for (const byte of Buffer.from(part.replace(/[ \t]+/g, ' '))) literal.push(byte);
      else if (part === 'time') literal.push(STAMP);
      else {
        this.captures.push(part === UNNAMED ? -1 : this.names.indexOf(part));
        this.literals.push([]);
      }
    });
  }

  match(start: number, end: number): boolean {
    const { literals, captures, spans } = this;
    let at = this.findLiteral(literals[0], start, end);
    for (let capture = 0; capture < captures.length && at !== FAILED; capture++) {
      const literal = literals[capture + 1];
      const from = at;
      at = this.findLiteral(literal, literal.length === 0 ? end : at, end);
      if (captures[capture] < 0) continue;
      spans[2 * captures[capture]] = from;
      spans[2 * captures[capture] + 1] = this.literalStart;
    }
    return at !== FAILED;
  }

  /** Returns where the literal ends, or -1. */
  private findLiteral(literal: readonly number[], from: number, end: number): number {
    if (literal.length === 0) return (this.literalStart = from);
    const { bytes } = this;
    const first = literal[0];
    const isByte = first !== SPACE && first !== STAMP;
    for (let at = from; at < end; at++) {
      if (isByte ? bytes[at] !== first : at > from && this.isWithinRun(first, at)) continue;
      const literalEnd = this.readLiteral(literal, at, end);
      if (literalEnd === FAILED) continue;
      this.literalStart = at;
      return literalEnd;
    }
    return FAILED;
  }

  /** A run of blanks is tried once, and no stamp starts inside a number or a word. */
  private isWithinRun(first: number, at: number): boolean {
    const before = this.bytes[at - 1];
    if (first === SPACE) return isBlank(before);
    return isDigit(before) || (isLetter(before) && isLetter(this.bytes[at]));
  }

  private readLiteral(literal: readonly number[], at: number, end: number): number {
    const { bytes } = this;
    for (let index = 0; index < literal.length; index++) {
      const wanted = literal[index];
      if (at >= end) return FAILED;
      if (wanted === STAMP) {
        if ((at = this.takeStamp(at, end)) === FAILED) return FAILED;
      } else if (wanted === SPACE) {
        if (!isBlank(bytes[at])) return FAILED;
        at = skipBlanks(bytes, at, end);
      } else if (bytes[at++] !== wanted) return FAILED;
    }
    return at;
  }
}

class GroupMatcher extends TemplateMatcher {
  private readonly groups: Groups;

  constructor(template: Template) {
    super(template);
    this.groups = groupsOf(template.text);
  }

  match(start: number, end: number): boolean {
    const { bytes, spans, timeIndex } = this;
    if (!this.groups.match(start, end, spans, budgetInForce())) return false;
    if (timeIndex < 0 || spans[2 * timeIndex] < 0) return true;
    const limit = spans[2 * timeIndex + 1];
    return this.takeStamp(skipBlanks(bytes, spans[2 * timeIndex], limit), limit) !== FAILED;
  }
}

export function templateMatcherOf(template: Template): TemplateMatcher {
  return template.isRegexp ? new GroupMatcher(template) : new PlaceholderMatcher(template);
}
