// PCRE2's JIT behind the SIMD kernel: where every match must hold some literal, only the lines
// that hold it are tried.
import { countBits, fillBits, nextBit, setBit } from '../bits';
import type { PlainBlock } from '../blocks';
import { lineEnds, nonAsciiLines, startOfLine } from '../blocks';
import { kernel } from '../kernel/kernel';
import type { Budget } from './budget';
import { LiteralMatcher, clearedHits } from './literal-matcher';
import type { Matcher, Span, Subject } from './matcher';
import { isAsciiText } from './pattern';
import { Compile, Match, NO_MATCH, PARTIAL_MATCH, Pcre2, addressOf } from './pcre2';
import type { RegexpPlan } from './regexp-syntax';
import { planRegexp } from './regexp-syntax';

/** PCRE2's limit is for each starting place, so one call is given only so many of them. */
const STARTS_PER_CALL = 8 * 1024;
const STARTS_PER_CALL_IN_LONG_LINE = 512;
const MOST_PREFILTERS_TRIED = 4;
const BLOCKS_BETWEEN_CHOICES = 256;
const LINES_BETWEEN_CHECKS = 16;

export class RegexpMatcher implements Matcher {
  private readonly plan: RegexpPlan;
  private readonly options: number;
  private readonly unicode: Pcre2;
  private readonly prefilters: readonly LiteralMatcher[];
  /** The pattern without Unicode, which is quicker and, on ASCII, marks the same lines. */
  private readonly ascii?: Pcre2;
  private prefilter?: LiteralMatcher;
  private blocksSeen = 0;

  constructor(expression: string, caseSensitive: boolean) {
    this.plan = planRegexp(expression);
    const { source, ignoresCase } = this.plan;
    const caseless = ignoresCase || !caseSensitive;
    this.options = Compile.multiline | Compile.altCircumflex | Compile.neverBackslashC;
    if (caseless) this.options |= Compile.caseless;
    this.unicode = new Pcre2(source, this.options | Compile.unicode | Compile.useOffsetLimit, true);
    if (this.plan.staysInLine && isAsciiText(source)) {
      this.ascii = new Pcre2(this.plan.hasty, this.options);
    }
    this.prefilters = this.plan.required
      .slice(0, MOST_PREFILTERS_TRIED)
      .map((literals: readonly string[]) => new LiteralMatcher(literals, !caseless));
  }

  markLines(block: PlainBlock, budget: Budget): Uint32Array {
    if (this.blocksSeen++ % BLOCKS_BETWEEN_CHOICES === 0) this.choosePrefilter(block);
    const hits = this.prefilter?.markLines(block) ?? clearedHits(block);
    const unicodeLines = this.linesToTakeApart(block, hits);
    const code = ((block.isAscii || unicodeLines) && this.ascii) || this.unicode;
    if (this.prefilter) {
      this.keepMatchingLines(code, block, hits, budget);
    } else if (this.plan.staysInLine) {
      this.markManyLines(code, block, hits, budget);
    } else {
      fillBits(hits, 0, block.lineCount, true);
      this.keepMatchingLines(code, block, hits, budget);
    }
    if (!unicodeLines) return hits;
    for (let index = 0; index < hits.length; index++) hits[index] &= ~unicodeLines[index];
    this.keepMatchingLines(this.unicode, block, unicodeLines, budget);
    for (let index = 0; index < hits.length; index++) hits[index] |= unicodeLines[index];
    return hits;
  }

  find({ bytes, startsLine, endsLine }: Subject, from: number, budget: Budget): Span | number {
    const code = this.unicode;
    const options = (startsLine ? 0 : Match.notLineStart) | (endsLine ? 0 : Match.partialHard);
    const step =
      bytes.length <= STARTS_PER_CALL || code.triesOneStart
        ? Infinity
        : STARTS_PER_CALL_IN_LONG_LINE;
    for (let at = from; at <= bytes.length;) {
      budget.check();
      let next = at + step;
      while (next < bytes.length && (bytes[next] & 0xc0) === 0x80) next++;
      // One pass over a long line is no sign of a runaway.
      code.limit(budget.matchLimit + 4 * bytes.length, next <= bytes.length ? next - 1 : undefined);
      const result = code.match(addressOf(bytes), bytes.length, at, options);
      if (result === PARTIAL_MATCH) return code.matchStart;
      if (this.isMatch(result, budget)) {
        return { start: code.matchStart, end: Math.max(code.matchStart, code.matchEnd) };
      }
      at = next;
    }
    return bytes.length;
  }

  close(): void {
    this.unicode.close();
    this.ascii?.close();
  }

  private isMatch(result: number, budget: Budget): boolean {
    if (result < NO_MATCH) throw budget.tooComplex();
    return result >= 0;
  }

  /** The non-ASCII lines, if they are so few that the quicker pattern is worth running for the rest. */
  private linesToTakeApart(block: PlainBlock, candidates: Uint32Array): Uint32Array | undefined {
    if (!this.ascii || block.isAscii) return undefined;
    const tried = this.prefilter ? countBits(candidates, block.lineCount) : block.lineCount;
    if (tried < block.lineCount / 8) return undefined;
    const lines = nonAsciiLines(block);
    return countBits(lines, block.lineCount) < tried / 2 ? lines : undefined;
  }

  /** The one that lets fewest lines through, unless it lets most through anyway. */
  private choosePrefilter(block: PlainBlock): void {
    let fewest = this.plan.staysInLine ? block.lineCount / 2 : Infinity;
    this.prefilter = undefined;
    for (const prefilter of this.prefilters) {
      const passed = countBits(prefilter.markLines(block), block.lineCount);
      if (passed < fewest) [this.prefilter, fewest] = [prefilter, passed];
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
      if (!this.lineMatches(code, start, block.address + ends[line], budget)) {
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
        const [start, end] = [block.address + from, block.address + ends[first]];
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
