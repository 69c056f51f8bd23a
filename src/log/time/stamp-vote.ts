// Chooses the shape and the place of a log's stamps: those that most lines agree on, and whose
// values move. No single line decides.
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
import { DAY, wallOfDate } from './civil-time';
import { endsInLoneHalf, voteOnHalves } from './halves';
import { endOfToken, startOfToken } from '../line/tokens';
import { headOfLine, isTraceLine } from '../line/trace-line';
import type { StampPlace } from './stamp-finder';
import { ABSENT, Stamp, likelyShapes } from './stamp';
import type { StampShape } from './stamp-shapes';

export interface StampChoice {
  readonly stamps: StampPlace[];
  /** It is set when the order of a date's parts, or the meaning of `pm`, is a guess. */
  readonly doubt?: string;
}

interface Candidate {
  readonly place: StampPlace;
  readonly shape: StampShape;
  /** The value that it reads on each line that has it, by the line's number among the samples. */
  readonly values: Map<number, number>;
  /** The text from each of its stamps on that ends in a lone `am` or `pm`. */
  readonly halved: string[];
  /** How far into their lines its stamps start, added up. */
  depth: number;
  separator: number;
}

const MOST_TOKENS = 16;
const MOST_BYTES_BEFORE = 400;
const MOST_PLACES = 3;
const LINES_TO_BE_SURE = 32;
const LEADS = byteSet('[("\'=<>{#@*+ ');
/** A nested time is mostly that of what an entry is about. This outweighs any difference in movement. */
const WEIGHT_OF_NESTED = 0.35;
const TIME_KEYS =
  /^(@?timestamp|time|ts|@?t|t\.\$date|date|datetime|asctime|time_?(millis|local|iso8601|stamp)|__realtime_timestamp|logtime|eventtime)$/i;

/** No shape has a longer run of words before its first digit, or fewer digits near its start. */
function mayBeStamp(bytes: Buffer, start: number, end: number): boolean {
  let digits = 0;
  for (let at = start; at < Math.min(end, start + 40) && digits < 4; at++) {
    if (isDigit(bytes[at])) digits++;
    else if (digits === 0 && at - start > 24) return false;
  }
  return digits === 4;
}

export class StampVote {
  private readonly candidates = new Map<string, Candidate>();
  private readonly stamp = new Stamp();
  /** The lines that could start an entry. */
  private readonly voters = new Set<number>();
  private sure?: Candidate;

  /** `modifiedAt` helps where a year of two digits could be at either end of a date. */
  constructor(private readonly modifiedAt: number) {}

  addLine(number: number, line: Buffer): void {
    if (line.length > 0 && !isBlank(line[0]) && !isTraceLine(headOfLine(line)))
      this.voters.add(number);
    const end = Math.min(line.length, MOST_BYTES_BEFORE);
    let at = startOfToken(line, 0, Math.min(1, end));
    // An indented line can have only a padded stamp.
    const tokens = isBlank(line[0]) ? 1 : MOST_TOKENS;
    let next = 0;
    for (let token = 0; token < tokens && at < end; token++) {
      const tokenEnd = endOfToken(line, at, end);
      for (let start = Math.max(at, next); start < tokenEnd; start = Math.max(start + 1, next)) {
        const lead = start === at ? 0 : line[start - 1];
        const isGlued = start === at + 1 && token === 0 && isLetter(lead) && isDigit(line[start]);
        const isLed = LEADS[lead] === 1 || (lead === COLON && !isInClock(line, start - 1));
        if (lead === 0 || isGlued || isLed)
          next = this.tryShapes(number, line, start, line.length, {
            token,
            lead: isGlued ? 0x49 : lead,
          });
      }
      if (token === 0 && this.isLedBySureStamp(number)) return;
      at = startOfToken(line, tokenEnd, end);
    }
  }

  addKeyed(number: number, key: string, bytes: Buffer, start: number, end: number): void {
    this.voters.add(number);
    this.tryShapes(number, bytes, start, end, { key });
  }

  choose(): StampChoice {
    const stamps: StampPlace[] = [];
    const claimed = new Set<number>();
    let main: Candidate | undefined;
    let doubt: string | undefined;
    while (stamps.length < MOST_PLACES) {
      const ranked = this.rank(claimed, main);
      if (ranked.length === 0) break;
      const rivals = ranked.filter((other) => isSameText(other, ranked[0]));
      const best = this.likeliestOrder(rivals);
      if (!main && rivals.some((other) => !readsAlike(other, best)))
        doubt = describeOrder(best.shape.notation);
      const halves = voteOnHalves(best.halved, best.values.size);
      if (halves === 'unsure')
        doubt ??= 'The am or pm after its times is taken for the name of a host.';
      main ??= best;
      stamps.push(halves === 'halves' ? { ...best.place, hasHalves: true } : best.place);
      for (const line of best.values.keys()) claimed.add(line);
    }
    return { stamps, doubt };
  }

  /** No stamp further on can beat one of the fullest kind that leads the line, and has been seen to move. */
  private isLedBySureStamp(number: number): boolean {
    this.sure ??= [...this.candidates.values()].find(
      ({ place, shape, values }) =>
        place.token === 0 &&
        shape.weight === 1 &&
        values.size === LINES_TO_BE_SURE &&
        new Set(values.values()).size >= LINES_TO_BE_SURE / 2,
    );
    return this.sure?.values.has(number) ?? false;
  }

  /** Records the shapes that reach furthest from `start`, and returns where they end. */
  private tryShapes(
    number: number,
    bytes: Buffer,
    start: number,
    end: number,
    where: Omit<StampPlace, 'notation'>,
  ): number {
    const { stamp } = this;
    const first = bytes[start];
    if (end - start < 7 || !(isDigit(first) || isLetter(first) || first === OPEN_BRACKET))
      return start;
    const shapes = likelyShapes(bytes, start);
    if (shapes.length === 0 || !mayBeStamp(bytes, start, end)) return start;
    let furthest = start;
    let found: [StampShape, number][] = [];
    for (const shape of shapes) {
      const stampEnd = stamp.read(shape.notation, bytes, start, end);
      if (stampEnd < Math.max(furthest, start + 1)) continue;
      if (stampEnd > furthest) found = [];
      furthest = stampEnd;
      const date =
        stamp.month === ABSENT
          ? 0
          : wallOfDate(stamp.year === ABSENT ? 2000 : stamp.year, stamp.month, stamp.day);
      found.push([shape, date + stamp.clock + stamp.milliseconds]);
    }
    for (const [shape, value] of found) {
      const place = { notation: shape.notation, ...where };
      const key = `${shape.notation} ${where.key ?? `${where.token} ${where.lead}`}`;
      const candidate = this.candidates.get(key) ?? {
        place,
        shape,
        values: new Map<number, number>(),
        halved: [],
        depth: 0,
        separator:
          bytes.subarray(start, furthest).find((byte) => byte === DOT || byte === SLASH) ?? 0,
      };
      this.candidates.set(key, candidate);
      candidate.values.set(number, value);
      if (where.key !== undefined) continue;
      candidate.depth += start;
      if (endsInLoneHalf(bytes, furthest)) candidate.halved.push(headOfLine(bytes, start, end));
    }
    return furthest;
  }

  /** The candidates that have enough of the unclaimed lines, best first. */
  private rank(claimed: ReadonlySet<number>, main: Candidate | undefined): Candidate[] {
    const all = [...this.candidates.values()];
    const distinct = new Map(all.map((each) => [each, new Set(each.values.values()).size]));
    const scored = all.map((candidate) => {
      const { place, shape, values } = candidate;
      const count = [...values.keys()].filter((line) => !claimed.has(line)).length;
      const share = count / Math.max(1, this.voters.size);
      const isNamed = TIME_KEYS.test(place.key ?? '');
      const isEnough = main
        ? count >= 2 &&
          share >= 0.02 &&
          (place.key === undefined ? !shape.isWeak && isBeside(candidate, main) : isNamed)
        : share >= 0.5 ||
          (count >= 2 && share >= 0.05 && (isNamed || (!shape.isWeak && (place.token ?? 0) <= 4)));
      // A few entries may well share a second, which says nothing against a stamp that leads them.
      const mayStand = place.token === 0 && !shape.isWeak && values.size < 8;
      const movement = mayStand
        ? 1
        : Math.min(1, (distinct.get(candidate) ?? 0) / Math.min(values.size, 8));
      const score =
        count *
        shape.weight *
        (0.5 + 0.5 * movement) *
        (isNamed ? 2 : place.key?.includes('.') ? WEIGHT_OF_NESTED : 1) *
        (1 - 0.01 * (place.token ?? 0));
      return { candidate, score: isEnough ? score : 0 };
    });
    return scored
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score || a.candidate.depth - b.candidate.depth)
      .map(({ candidate }) => candidate);
  }

  /** Of orders that all fit, the one in which time moves least, or else that is nearest the file's time. */
  private likeliestOrder(rivals: readonly Candidate[]): Candidate {
    const cost = ({ values, shape, separator }: Candidate): number => {
      const times = [...values.values()];
      const travelled = times.reduce(
        (sum, time, index) => sum + Math.abs(time - times[Math.max(0, index - 1)]),
        0,
      );
      const age = this.modifiedAt - Math.max(...times);
      const hasYear = /y/i.test(shape.notation);
      const isFresh = hasYear && Math.abs(age) < 2 * DAY;
      const isAhead = hasYear && age < -2 * DAY;
      const unusual = isUsualOrder(shape.notation, separator) ? 0 : 0.5;
      return (
        4 * Math.round(Math.log2(1 + travelled / DAY)) +
        3 * Number(isAhead) -
        3 * Number(isFresh) +
        unusual
      );
    };
    return rivals.toSorted((a, b) => cost(a) - cost(b))[0];
  }
}

/** Whether a colon comes after a number of one or two digits. */
function isInClock(line: Buffer, colon: number): boolean {
  return isDigit(line[colon - 1]) && !(isDigit(line[colon - 2]) && isDigit(line[colon - 3]));
}

/** A second format starts its lines as early as the first does, which a date in a message does not. */
function isBeside({ place }: Candidate, main: Candidate): boolean {
  return (
    place.token === 0 ||
    (place.notation === main.place.notation &&
      Math.abs((place.token ?? 0) - (main.place.token ?? 0)) === 1 &&
      main.place.token !== 0)
  );
}

function isSameText(a: Candidate, b: Candidate): boolean {
  const { key, token, lead } = a.place;
  return (
    key === b.place.key &&
    token === b.place.token &&
    lead === b.place.lead &&
    a.values.size === b.values.size &&
    a.shape.weight === b.shape.weight
  );
}

function readsAlike(a: Candidate, b: Candidate): boolean {
  return [...a.values].every(([line, value]) => b.values.get(line) === value);
}

function orderOf(notation: string): string {
  return notation.toLowerCase().replace(/[^ymd]/g, '');
}

/** With slashes the month leads in the United States, and with dots the day does everywhere. */
function isUsualOrder(notation: string, separator: number): boolean {
  if (notation.includes('y') && separator !== DOT) return orderOf(notation) === 'ymd';
  if (!/y/i.test(notation)) return orderOf(notation) === 'md';
  const locale = process.env.LC_ALL || process.env.LC_TIME || process.env.LANG || 'C';
  const isMonthFirst = separator === SLASH && /^(en_US|C\b|POSIX)/.test(locale);
  return orderOf(notation) === (isMonthFirst ? 'mdy' : 'dmy');
}

function describeOrder(notation: string): string {
  const words: Readonly<Record<string, string>> = { y: 'year', m: 'month', d: 'day' };
  const order = [...orderOf(notation)].map((letter) => words[letter]).join(', ');
  return `Its dates could be read in more than one order, and are taken as ${order}.`;
}
