import { nextBit, setBit } from '../bits';
import type { PlainBlock } from '../blocks';
import { lineEnds } from '../blocks';
import { Region, kernel, wordsAt } from '../kernel/kernel';
import { GRAM_LENGTH, GramSearch } from './gram-table';
import type { Matcher, Span, Subject } from './matcher';
import type { Needle } from './needles';
import { addToChain, arena, createNeedle, createOddVariantNeedles } from './needles';
import { ProbeSearch } from './probes';

/** Beyond this many needles, one pass with a hash table beats a SIMD pass for each. */
const MOST_PROBE_PASSES = 6;

interface Program {
  readonly generation: number;
  readonly needles: readonly Needle[];
  readonly byFirstByte: number;
  readonly oddVariants: readonly ProbeSearch[];
  /** Chosen when the first block is seen. */
  searches?: readonly (ProbeSearch | GramSearch)[];
}

export function clearedHits(block: PlainBlock, address: number = Region.hits): Uint32Array {
  return wordsAt(address, Math.ceil(block.lineCount / 32)).fill(0);
}

function probeFor(needle: Needle): ProbeSearch {
  return new ProbeSearch(needle);
}

function chooseSearches(
  needles: readonly Needle[],
  block: PlainBlock,
): (ProbeSearch | GramSearch)[] {
  if (needles.length <= MOST_PROBE_PASSES) return needles.map(probeFor);
  // Short needles would shorten everyone's grams, so they go apart.
  const short = needles.filter((needle: Needle) => needle.length < GRAM_LENGTH);
  const long = needles.filter((needle: Needle) => needle.length >= GRAM_LENGTH);
  if (short.length === 0 || long.length === 0) return [new GramSearch(needles, block)];
  return [...chooseSearches(short, block), ...chooseSearches(long, block)];
}

export class LiteralMatcher implements Matcher {
  private program?: Program;
  private readonly longestMatch: number;

  constructor(
    private readonly literals: readonly string[],
    private readonly caseSensitive: boolean,
  ) {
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
    const suspects = clearedHits(block, Region.rowBits);
    for (const search of program.oddVariants) search.mark(block, Region.rowBits);
    let ends: Uint32Array | undefined;
    for (let line = nextBit(suspects, 0); line >= 0; line = nextBit(suspects, line + 1)) {
      ends ??= lineEnds(block.lineCount);
      const start = block.address + (line === 0 ? 0 : ends[line - 1] + 1);
      const end = block.address + ends[line];
      if (kernel().findFirst(program.byFirstByte, start, end) !== 0) setBit(hits, line);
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
    const oddVariants = createOddVariantNeedles(needles).map(probeFor);
    return (this.program = { generation: arena.generation, needles, byFirstByte, oddVariants });
  }
}
