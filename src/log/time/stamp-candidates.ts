// Collects every shape and place at which sampled lines have something that reads as a stamp.
import {
  COLON,
  DOT,
  OPEN_BRACKET,
  SLASH,
  byteSet,
  isBlank,
  isDigit,
  isLetter,
} from '../line/ascii';
import { endOfToken, startOfToken } from '../line/tokens';
import { headOfLine } from '../line/trace-line';
import { wallOfDate } from './civil-time';
import { endsInLoneAmPm } from './am-pm';
import { ABSENT, Stamp } from './stamp';
import { likelyShapes, mayStartAt } from './stamp-starts';
import type { StampPlace } from './stamp-finder';
import type { StampShape } from './stamp-shapes';

/** One shape of stamp at one place. */
export interface Candidate {
  readonly place: StampPlace;
  readonly shape: StampShape;
  /** The value that it reads on each line that has it, by the line's number among the samples. */
  readonly values: Map<number, number>;
  /** For each stamp that ends in a lone `am` or `pm`, the line from that stamp on. */
  readonly amPmLines: string[];
  /** The sum of the stamps' offsets within their lines. */
  offsetSum: number;
  /** The dot or the slash within its dates, or else 0. */
  readonly separator: number;
}

type Place = Omit<StampPlace, 'notation'>;

const MOST_TOKENS = 16;
const MOST_BYTES_BEFORE = 400;
const LINES_TO_BE_SURE = 32;
/** Within a token, a stamp may start after one of these. */
const BEFORE_STAMP = byteSet('[("\'=<>{#@*+ ');
/** As `byteBefore`, this letter stands for any letter, such as the level in `W0301 14:05:30`. */
const ANY_LETTER = 0x49;

/** A quick test: every shape has a digit in its first 26 bytes, and four in its first 40. */
function mayBeStamp(bytes: Buffer, start: number, end: number): boolean {
  let digits = 0;
  for (let at = start; at < Math.min(end, start + 40) && digits < 4; at++) {
    if (isDigit(bytes[at])) digits++;
    else if (digits === 0 && at - start > 24) return false;
  }
  return digits === 4;
}

/** Whether a colon comes after a number of one or two digits. */
function isInClock(line: Buffer, colon: number): boolean {
  return isDigit(line[colon - 1]) && !(isDigit(line[colon - 2]) && isDigit(line[colon - 3]));
}

/** The `byteBefore` of a stamp that would start at `at` in a token, or undefined if none can start there. */
function byteBeforeAt(line: Buffer, tokenStart: number, at: number): number | undefined {
  if (at === tokenStart) return 0;
  const byteBefore = line[at - 1];
  if (at === 1 && isLetter(byteBefore) && isDigit(line[at])) return ANY_LETTER;
  return BEFORE_STAMP[byteBefore] === 1 || (byteBefore === COLON && !isInClock(line, at - 1))
    ? byteBefore
    : undefined;
}

/** A number by which stamps of one shape can be compared. */
function valueOf({ year, month, day, clock, milliseconds }: Stamp): number {
  const date = month === ABSENT ? 0 : wallOfDate(year === ABSENT ? 2000 : year, month, day);
  return date + clock + milliseconds;
}

export class StampCandidates {
  private readonly byPlace = new Map<string, Candidate>();
  private readonly stamp = new Stamp();
  private sure?: Candidate;

  get all(): Candidate[] {
    return [...this.byPlace.values()];
  }

  /** Tries each of a line's first tokens. `number` tells the line from the other sampled ones. */
  searchLine(number: number, line: Buffer): void {
    const end = Math.min(line.length, MOST_BYTES_BEFORE);
    let at = startOfToken(line, 0, Math.min(1, end));
    // An indented line can have only a padded stamp.
    const tokens = isBlank(line[0]) ? 1 : MOST_TOKENS;
    let stampEnd = 0;
    for (let token = 0; token < tokens && at < end; token++) {
      const tokenEnd = endOfToken(line, at, end);
      for (
        let start = Math.max(at, stampEnd);
        start < tokenEnd;
        start = Math.max(start + 1, stampEnd)
      ) {
        const byteBefore = byteBeforeAt(line, at, start);
        if (byteBefore !== undefined)
          stampEnd = this.tryShapes(number, line, start, line.length, { token, byteBefore });
      }
      if (token === 0 && this.startsWithSureStamp(number)) return;
      at = startOfToken(line, tokenEnd, end);
    }
  }

  /** Records the shapes that reach furthest from `start`, and returns where they end. */
  tryShapes(number: number, bytes: Buffer, start: number, end: number, place: Place): number {
    const { stamp } = this;
    const first = bytes[start];
    if (end - start < 7 || !(isDigit(first) || isLetter(first) || first === OPEN_BRACKET))
      return start;
    const shapes = likelyShapes(bytes, start);
    if (shapes.length === 0 || !mayBeStamp(bytes, start, end)) return start;
    let furthest = start;
    let found: [StampShape, number][] = [];
    for (const shape of shapes) {
      if (!mayStartAt(shape.notation, bytes, start)) continue;
      const stampEnd = stamp.read(shape.notation, bytes, start, end);
      if (stampEnd < Math.max(furthest, start + 1)) continue;
      if (stampEnd > furthest) found = [];
      furthest = stampEnd;
      found.push([shape, valueOf(stamp)]);
    }
    for (const [shape, value] of found) {
      const candidate = this.candidateAt(place, shape, bytes.subarray(start, furthest));
      candidate.values.set(number, value);
      if (place.key !== undefined) continue;
      candidate.offsetSum += start;
      if (endsInLoneAmPm(bytes, furthest)) candidate.amPmLines.push(headOfLine(bytes, start, end));
    }
    return furthest;
  }

  private candidateAt(place: Place, shape: StampShape, text: Buffer): Candidate {
    const name = `${shape.notation} ${place.key ?? `${place.token} ${place.byteBefore}`}`;
    const candidate = this.byPlace.get(name) ?? {
      place: { notation: shape.notation, ...place },
      shape,
      values: new Map<number, number>(),
      amPmLines: [],
      offsetSum: 0,
      separator: text.find((byte) => byte === DOT || byte === SLASH) ?? 0,
    };
    this.byPlace.set(name, candidate);
    return candidate;
  }

  /** Whether the line starts with a full stamp that is known to vary. No later token could outrank that. */
  private startsWithSureStamp(number: number): boolean {
    this.sure ??= this.all.find(
      ({ place, shape, values }) =>
        place.token === 0 &&
        shape.weight === 1 &&
        values.size === LINES_TO_BE_SURE &&
        new Set(values.values()).size >= LINES_TO_BE_SURE / 2,
    );
    return this.sure?.values.has(number) ?? false;
  }
}
