// Fits a template to some text in the kernel's memory.
import { kernel } from '../../text/kernel/kernel';
import { type Groups, groupsOf } from '../../text/match/groups';
import { budgetInForce } from '../../text/scan/tasks';
import { SPACE, isBlank, isDigit, isLetter, skipBlanks } from '../line/ascii';
import { likelyShapes } from '../time/stamp';
import { ANY_DATE, StampFinder } from '../time/stamp-finder';
import { type Template, UNNAMED, namesOf, partsOf } from './template';

const FAILED = -1;
/** Stands for `<time>` among the bytes of a piece. A space there matches any run of blanks. */
const STAMP = 256;

export abstract class Fitter {
  readonly names: readonly string[];
  /** After a fit, the two ends of each name's value. They are -1 for a group that took no part. */
  readonly spans: Int32Array;
  /** After a fit, holds the stamp of `<time>`. */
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

  abstract fit(start: number, end: number): boolean;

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

/** Matches each piece between two holes where it first fits, with no backtracking. */
class HoleFitter extends Fitter {
  private readonly pieces: number[][] = [[]];
  /** For the hole after each piece, the index of its name, or -1. */
  private readonly holes: number[] = [];
  private pieceStart = 0;

  constructor(template: Template) {
    super(template);
    partsOf(template.text).forEach((part, index) => {
      const piece = this.pieces[this.pieces.length - 1];
      if (index % 2 === 0)
        for (const byte of Buffer.from(part.replace(/[ \t]+/g, ' '))) piece.push(byte);
      else if (part === 'time') piece.push(STAMP);
      else {
        this.holes.push(part === UNNAMED ? -1 : this.names.indexOf(part));
        this.pieces.push([]);
      }
    });
  }

  fit(start: number, end: number): boolean {
    const { pieces, holes, spans } = this;
    let at = this.findPiece(pieces[0], start, end);
    for (let hole = 0; hole < holes.length && at !== FAILED; hole++) {
      const piece = pieces[hole + 1];
      const from = at;
      at = this.findPiece(piece, piece.length === 0 ? end : at, end);
      if (holes[hole] < 0) continue;
      spans[2 * holes[hole]] = from;
      spans[2 * holes[hole] + 1] = this.pieceStart;
    }
    return at !== FAILED;
  }

  /** Returns where the piece ends, or -1. */
  private findPiece(piece: readonly number[], from: number, end: number): number {
    if (piece.length === 0) return (this.pieceStart = from);
    const { bytes } = this;
    const first = piece[0];
    const isByte = first !== SPACE && first !== STAMP;
    for (let at = from; at < end; at++) {
      if (isByte ? bytes[at] !== first : at > from && this.isWithinRun(first, at)) continue;
      const pieceEnd = this.readPiece(piece, at, end);
      if (pieceEnd === FAILED) continue;
      this.pieceStart = at;
      return pieceEnd;
    }
    return FAILED;
  }

  /** A run of blanks is tried once, and no stamp starts inside a number or a word. */
  private isWithinRun(first: number, at: number): boolean {
    const before = this.bytes[at - 1];
    if (first === SPACE) return isBlank(before);
    return isDigit(before) || (isLetter(before) && isLetter(this.bytes[at]));
  }

  private readPiece(piece: readonly number[], at: number, end: number): number {
    const { bytes } = this;
    for (let index = 0; index < piece.length; index++) {
      const wanted = piece[index];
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

class GroupFitter extends Fitter {
  private readonly groups: Groups;

  constructor(template: Template) {
    super(template);
    this.groups = groupsOf(template.text);
  }

  fit(start: number, end: number): boolean {
    const { bytes, spans, timeIndex } = this;
    if (!this.groups.match(start, end, spans, budgetInForce())) return false;
    if (timeIndex < 0 || spans[2 * timeIndex] < 0) return true;
    const limit = spans[2 * timeIndex + 1];
    return this.takeStamp(skipBlanks(bytes, spans[2 * timeIndex], limit), limit) !== FAILED;
  }
}

export function fitterOf(template: Template): Fitter {
  return template.isRegexp ? new GroupFitter(template) : new HoleFitter(template);
}
