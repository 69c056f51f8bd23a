import { firstWhere } from '../bisect';
import { setBit } from '../bits';
import type { PlainBlock } from '../blocks';
import { lineEnds, startOfLine } from '../blocks';
import { Region, kernel, wordsAt } from '../kernel/kernel';
import { GRAM_LENGTH, GramSearch, strideFor } from './gram-table';
import type { Matcher, Span, Subject } from './matcher';
import type { Needle } from './needles';
import { addToChain, arena, createNeedle, oddVariantsOf } from './needles';
import { isAsciiText } from './pattern';
import { ProbeSearch } from './probes';

/** A pass that looks every byte up in a hash table takes as long as so many SIMD passes. */
const GRAM_PASS_COST = 18;

interface Program {
  readonly generation: number;
  readonly needles: readonly Needle[];
  readonly byFirstByte: number;
  readonly oddVariants: readonly Buffer[];
  /** Chosen when the first block is seen. */
  searches?: readonly (ProbeSearch | GramSearch)[];
}

export function clearedHits(block: PlainBlock): Uint32Array {
  return wordsAt(Region.hits, Math.ceil(block.lineCount / 32)).fill(0);
}

function probeFor(needle: Needle): ProbeSearch {
  return new ProbeSearch(needle);
}

function chooseSearches(
  needles: readonly Needle[],
  block: PlainBlock,
): (ProbeSearch | GramSearch)[] {
  if (needles.length * strideFor(needles) <= GRAM_PASS_COST) return needles.map(probeFor);
  // Short needles would shorten everyone's grams, so they go apart.
  const short = needles.filter((needle: Needle) => needle.length < GRAM_LENGTH);
  const long = needles.filter((needle: Needle) => needle.length >= GRAM_LENGTH);
  if (short.length === 0 || long.length === 0) return [new GramSearch(needles, block)];
  return [...chooseSearches(short, block), ...chooseSearches(long, block)];
}

export class LiteralMatcher implements Matcher {
  readonly onlyAsciiMatters: boolean;
  private program?: Program;
  private readonly longestMatch: number;

  constructor(
    private readonly literals: readonly string[],
    private readonly caseSensitive: boolean,
  ) {
    this.onlyAsciiMatters = literals.every(isAsciiText);
    this.longestMatch = 3 * Math.max(...literals.map((literal: string) => literal.length));
  }

  markLines(block: PlainBlock): Uint32Array {
    const hits = clearedHits(block);
    const program = this.load();
    program.searches ??= chooseSearches(program.needles, block);
    for (const search of program.searches) search.mark(block, Region.hits);
    if (!block.isAscii) this.markOddVariants(program, block, hits);
    return hits;
  }

  /** The subject must be in the kernel's memory. */
  find({ bytes, endsLine }: Subject, from: number): Span | number {
    const base = bytes.byteOffset;
    const found = kernel().findFirst(this.load().byFirstByte, base + from, base + bytes.length);
    // Near the end of a part of a line, an earlier or longer match may have been cut off.
    const undecided = bytes.length - this.longestMatch;
    if (found === 0 || (!endsLine && found - base > undecided)) return Math.max(from, undecided);
    return { start: found - base, end: kernel().foundEnd() - base };
  }

  close(): void {
    this.program = undefined;
  }

  private markOddVariants(program: Program, block: PlainBlock, hits: Uint32Array): void {
    const { bytes, findFirst } = kernel();
    const text = bytes.subarray(block.address, block.address + block.length);
    let listed: Uint32Array | undefined;
    for (const variant of program.oddVariants) {
      for (let at = text.indexOf(variant); at >= 0;) {
        const ends = (listed ??= lineEnds(block.lineCount));
        const line = firstWhere(0, ends.length, (index: number) => ends[index] > at);
        const start = block.address + startOfLine(ends, line);
        if (findFirst(program.byFirstByte, start, block.address + ends[line]) !== 0)
          setBit(hits, line);
        at = text.indexOf(variant, ends[line]);
      }
    }
  }

  private load(): Program {
    if (this.program?.generation === arena.generation) return this.program;
    arena.makeRoom();
    const needles = this.literals.map((text: string) => createNeedle(text, this.caseSensitive));
    const byFirstByte = arena.allocate(256 * 4);
    for (const needle of needles) {
      const firstBytes = new Set(needle.characters[0].map((bytes: Buffer) => bytes[0]));
      for (const byte of firstBytes) addToChain(byFirstByte, byte, needle, 0);
    }
    const oddVariants = oddVariantsOf(needles);
    return (this.program = { generation: arena.generation, needles, byFirstByte, oddVariants });
  }
}
