// Matches regular expressions with PCRE2's JIT. If every match must contain some literal, the SIMD kernel
// first finds the lines that contain it, and only those are tried.
import { UserError } from '../../system/errors';
import { countBits, fillBits, nextBit, setBit } from '../core/bits';
import { type PlainBlock, endOfLine, lineEnds, nonAsciiLines, startOfLine } from '../core/blocks';
import { kernel } from '../kernel/kernel';
import type { Budget } from './budget';
import { LiteralMatcher, clearedHits } from './literal-matcher';
import type { Matcher, Span, Subject } from './matcher';
import { Compile, Match, NO_MATCH, PARTIAL_MATCH, Pcre2, addressOf } from './pcre2';
import { type RegexpPlan, planRegexp, withCalloutAtStart } from './regexp-syntax';

/** PCRE2's match limit applies to each starting position, so one call gets at most this many of them. */
export const STARTS_PER_CALL = 8 * 1024;
const STARTS_PER_CALL_IN_LONG_LINE = 512;
const MOST_PREFILTERS_TRIED = 4;
const BLOCKS_BETWEEN_CHOICES = 256;
const LINES_BETWEEN_CHECKS = 16;
const STARTS_BETWEEN_CHECKS = 64;
/**
 * In a line that must be searched in one call, the time budget is renewed after this many starting
 * positions.
 */
const STARTS_PER_BLOCK = 256 * 1024;
const LONGEST_CHARACTER = 4;

/**
 * Returns undefined if the multiline form does not compile: its rewritten classes may exceed PCRE2's size
 * limit.
 */
function compileMultiline(multiline: string | undefined, options: number): Pcre2 | undefined {
  if (multiline === undefined) return undefined;
  try {
    return new Pcre2(multiline, options | Compile.multiline | Compile.altCircumflex);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

export class RegexpMatcher implements Matcher {
  readonly reachBack: number;
  private readonly plan: RegexpPlan;
  /** The expression as it was written, for one line at a time. */
  private readonly exact: Pcre2;
  /** Matches the same lines as `exact`, but can search many lines in one call. */
  private readonly multiline?: Pcre2;
  /** `multiline` without Unicode, which is quicker and, on ASCII, marks the same lines. */
  private readonly ascii?: Pcre2;
  private readonly prefilters: readonly LiteralMatcher[];
  private prefilter?: LiteralMatcher;
  private blocksSeen = 0;

  constructor(expression: string, caseSensitive: boolean) {
    this.plan = planRegexp(expression, caseSensitive);
    const { source, multiline, ignoresCase, needsWholeLine, lookBehinds } = this.plan;
    let options = Compile.neverBackslashC | (ignoresCase ? Compile.caseless : 0);
    // Works around PCRE2 10.42's JIT, where a failure at one start can change an atomic group's choice at
    // the next. An expression with verbs is exempt, since the option would change its meaning.
    if (this.plan.hasAtomicChoice && !needsWholeLine) options |= Compile.noStartOptimize;
    const unicode = options | Compile.unicode;
    if (needsWholeLine) {
      this.exact = new Pcre2(withCalloutAtStart(source), unicode);
      this.reachBack = Infinity;
    } else {
      this.exact = new Pcre2(source, unicode | Compile.useOffsetLimit, true);
      this.reachBack = LONGEST_CHARACTER * (lookBehinds * this.exact.longestLookBehind + 1);
    }
    this.multiline = compileMultiline(multiline, unicode);
    if (this.multiline && this.plan.suitsAscii) this.ascii = compileMultiline(multiline, options);
    this.prefilters = this.plan.required
      .slice(0, MOST_PREFILTERS_TRIED)
      .map(
        (literals: readonly string[]) =>
          new LiteralMatcher(literals, ignoresCase ? 'case' : 'none'),
      );
  }

  /** PCRE2 sees line ends only when it searches many lines in one call. */
  get acceptsCrlf(): boolean {
    return this.prefilter !== undefined || !this.multiline;
  }

  markLines(block: PlainBlock, budget: Budget): Uint32Array {
    if (this.blocksSeen++ % BLOCKS_BETWEEN_CHOICES === 0) this.choosePrefilter(block);
    const hits = this.prefilter?.markLines(block) ?? clearedHits(block);
    const unicodeLines = this.sparseUnicodeLines(block, hits);
    const code = ((block.isAscii || unicodeLines) && this.ascii) || this.multiline || this.exact;
    if (this.prefilter) {
      this.keepMatchingLines(code, block, hits, budget);
    } else if (this.multiline && !block.keepsCr) {
      this.markManyLines(code, block, hits, budget);
    } else {
      fillBits(hits, 0, block.lineCount, true);
      this.keepMatchingLines(code, block, hits, budget);
    }
    if (!unicodeLines) return hits;
    for (let index = 0; index < hits.length; index++) hits[index] &= ~unicodeLines[index];
    this.keepMatchingLines(this.exact, block, unicodeLines, budget);
    for (let index = 0; index < hits.length; index++) hits[index] |= unicodeLines[index];
    return hits;
  }

  find({ bytes, startsLine, endsLine }: Subject, from: number, budget: Budget): Span | number {
    if (this.plan.needsWholeLine) return this.findInOneCall(bytes, from, budget);
    const code = this.exact;
    const options = (startsLine ? 0 : Match.notLineStart) | (endsLine ? 0 : Match.partialHard);
    const step =
      bytes.length <= STARTS_PER_CALL || code.triesOneStart
        ? Infinity
        : STARTS_PER_CALL_IN_LONG_LINE;
    for (let at = from; at <= bytes.length;) {
      budget.check();
      let next = at + step;
      while (next < bytes.length && (bytes[next] & 0xc0) === 0x80) next++;
      // The limit grows with the line, since a single pass over a long line is not runaway backtracking.
      code.limit(budget.matchLimit + 4 * bytes.length, next <= bytes.length ? next - 1 : undefined);
      const result = code.match(addressOf(bytes), bytes.length, at, options);
      if (result === PARTIAL_MATCH) return code.attemptStart;
      if (this.isMatch(result, budget)) {
        // What follows may yet undo an empty match at the end of a part.
        return !endsLine && code.matchStart === bytes.length ? code.attemptStart : this.lastMatch();
      }
      at = next;
    }
    return bytes.length;
  }

  close(): void {
    this.exact.close();
    this.multiline?.close();
    this.ascii?.close();
  }

  private lastMatch(): Span {
    const { matchStart, matchEnd } = this.exact;
    return { start: matchStart, end: Math.max(matchStart, matchEnd) };
  }

  /** Searches a whole line in one call. In a long line, callouts check the budget during that call. */
  private findInOneCall(line: Uint8Array, from: number, budget: Budget): Span | number {
    let starts = 0;
    const check = (): void => {
      if (++starts % STARTS_BETWEEN_CHECKS === 0) budget.check();
      if (starts % STARTS_PER_BLOCK === 0) budget.begin();
    };
    budget.check();
    this.exact.limit(budget.matchLimit + 4 * line.length);
    const result =
      line.length <= STARTS_PER_CALL
        ? this.exact.match(addressOf(line), line.length, from)
        : this.exact.matchWatched(addressOf(line), line.length, from, check);
    return this.isMatch(result, budget) ? this.lastMatch() : line.length;
  }

  private isMatch(result: number, budget: Budget): boolean {
    if (result < NO_MATCH) throw budget.tooComplex();
    return result >= 0;
  }

  /**
   * Returns the non-ASCII lines, if they are few enough that the faster `ascii` form is worth using on the
   * rest.
   */
  private sparseUnicodeLines(block: PlainBlock, candidates: Uint32Array): Uint32Array | undefined {
    if (!this.ascii || block.isAscii) return undefined;
    const tried = this.prefilter ? countBits(candidates, block.lineCount) : block.lineCount;
    if (tried < block.lineCount / 8) return undefined;
    const lines = nonAsciiLines(block);
    return countBits(lines, block.lineCount) < tried / 2 ? lines : undefined;
  }

  /** Picks the prefilter that lets fewest lines through, unless it lets most through anyway. */
  private choosePrefilter(block: PlainBlock): void {
    let fewest = this.multiline ? block.lineCount / 2 : Infinity;
    this.prefilter = undefined;
    for (const prefilter of this.prefilters) {
      const passed = countBits(prefilter.markLines(block), block.lineCount);
      if (passed >= fewest) continue;
      this.prefilter = prefilter;
      fewest = passed;
    }
  }

  private lineMatches(code: Pcre2, start: number, end: number, budget: Budget): boolean {
    const { bytes } = kernel();
    if (end - start <= STARTS_PER_CALL) {
      return this.isMatch(code.match(addressOf(bytes) + start, end - start, 0), budget);
    }
    const subject = { bytes: bytes.subarray(start, end), startsLine: true, endsLine: true };
    const found = this.find(subject, 0, budget);
    code.limit(budget.matchLimit);
    return typeof found !== 'number';
  }

  private keepMatchingLines(
    code: Pcre2,
    block: PlainBlock,
    hits: Uint32Array,
    budget: Budget,
  ): void {
    let ends: Uint32Array | undefined;
    let tried = 0;
    code.limit(budget.matchLimit);
    for (let line = nextBit(hits, 0); line >= 0; line = nextBit(hits, line + 1)) {
      if (tried++ % LINES_BETWEEN_CHECKS === 0) budget.check();
      ends ??= lineEnds(block.lineCount);
      const start = block.address + startOfLine(ends, line);
      if (!this.lineMatches(code, start, endOfLine(block, ends, line), budget)) {
        fillBits(hits, line, line + 1, false);
      }
    }
  }

  private markManyLines(code: Pcre2, block: PlainBlock, hits: Uint32Array, budget: Budget): void {
    const ends = lineEnds(block.lineCount);
    const subject = addressOf(kernel().bytes) + block.address;
    code.limit(budget.matchLimit);
    for (let first = 0, last = 0; first < block.lineCount; first = ++last) {
      budget.check();
      const from = startOfLine(ends, first);
      while (last + 1 < block.lineCount && ends[last + 1] - from <= STARTS_PER_CALL) last++;
      if (last === first) {
        const start = block.address + from;
        const end = block.address + ends[first];
        if (this.lineMatches(code, start, end, budget)) setBit(hits, first);
        continue;
      }
      for (let line = first; line <= last; line++) {
        if (!this.isMatch(code.match(subject, ends[last], startOfLine(ends, line)), budget)) break;
        for (const at = code.matchStart; ends[line] < at;) line++;
        setBit(hits, line);
      }
    }
  }
}
