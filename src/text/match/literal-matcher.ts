import { firstWhere } from '../core/bisect';
import { setBit } from '../core/bits';
import { type PlainBlock, lineEnds, startOfLine } from '../core/blocks';
import { Region, kernel, wordsAt } from '../kernel/kernel';
import { GRAM_LENGTH, GramSearch, strideFor } from './gram-table';
import type { Matcher, Span, Subject } from './matcher';
import { type Needle, addToChain, arena, createNeedles, markersOfUnusualForms } from './needles';
import { isAsciiText } from './term';
import { RareByteSearch } from './rare-bytes';
import type { Folding } from './equivalent-forms';

/** One pass with the hash table of grams costs as much as this many single-needle SIMD passes. */
const GRAM_PASS_COST = 18;
const WINDOW_BYTES = Region.output - Region.window - 128;

interface Program {
  readonly generation: number;
  readonly needles: readonly Needle[];
  readonly byFirstByte: number;
  readonly unusualFormMarkers: readonly Buffer[];
  readonly longestMatch: number;
  /** The searches are chosen when the first block is seen. */
  searches?: readonly (RareByteSearch | GramSearch)[];
}

export function clearedHits(block: PlainBlock): Uint32Array {
  return wordsAt(Region.hits, Math.ceil(block.lineCount / 32)).fill(0);
}

function chooseSearches(
  needles: readonly Needle[],
  block: PlainBlock,
): (RareByteSearch | GramSearch)[] {
  if (needles.length * strideFor(needles) <= GRAM_PASS_COST)
    return needles.map((needle) => new RareByteSearch(needle));
  // Short needles would shorten the grams of all the others, so they are searched for separately.
  const short = needles.filter((needle: Needle) => needle.length < GRAM_LENGTH);
  const long = needles.filter((needle: Needle) => needle.length >= GRAM_LENGTH);
  if (short.length === 0 || long.length === 0) return [new GramSearch(needles, block)];
  return [...chooseSearches(short, block), ...chooseSearches(long, block)];
}

export class LiteralMatcher implements Matcher {
  readonly onlyAsciiMatters: boolean;
  readonly acceptsCrlf: boolean;
  readonly reachBack: number = 0;
  private program?: Program;

  constructor(
    private readonly literals: readonly string[],
    private readonly folding: Folding,
  ) {
    this.acceptsCrlf = !literals.some((literal: string) => literal.includes('\r'));
    // A space also matches a no-break space, so the text's Windows-1252 bytes must be decoded first.
    this.onlyAsciiMatters = literals.every(
      (literal: string) =>
        isAsciiText(literal) && !(folding === 'unicode' && literal.includes(' ')),
    );
  }

  markLines(block: PlainBlock): Uint32Array {
    const hits = clearedHits(block);
    const program = this.load();
    program.searches ??= chooseSearches(program.needles, block);
    for (const search of program.searches) search.mark(block, Region.hits);
    if (!block.isAscii) this.markUnusualForms(program, block, hits);
    return hits;
  }

  find(subject: Subject, from: number): Span | number {
    const { bytes, endsLine } = subject;
    if (bytes.buffer !== kernel().bytes.buffer) return this.findInCopies(subject, from);
    const { byFirstByte, longestMatch } = this.load();
    const base = bytes.byteOffset;
    const found = kernel().findFirst(byFirstByte, base + from, base + bytes.length);
    // Near the end of a part of a line, an earlier or longer match may have been cut off.
    const undecided = bytes.length - longestMatch;
    if (found === 0 || (!endsLine && found - base > undecided)) return Math.max(from, undecided);
    return { start: found - base, end: kernel().foundEnd() - base };
  }

  close(): void {
    this.program = undefined;
  }

  /** Searches a window that has outgrown the kernel's memory, by copying it there a part at a time. */
  private findInCopies(subject: Subject, from: number): Span | number {
    for (let at = from; ;) {
      const part = subject.bytes.subarray(at, at + WINDOW_BYTES);
      const isLast = at + part.length >= subject.bytes.length;
      const bytes = kernel().bytes.subarray(Region.window, Region.window + part.length);
      bytes.set(part);
      const found = this.find({ ...subject, bytes, endsLine: isLast && subject.endsLine }, 0);
      if (typeof found !== 'number') return { start: at + found.start, end: at + found.end };
      at += found;
      if (isLast) return at;
    }
  }

  private markUnusualForms(program: Program, block: PlainBlock, hits: Uint32Array): void {
    const { bytes, findFirst } = kernel();
    const text = bytes.subarray(block.address, block.address + block.length);
    let listed: Uint32Array | undefined;
    for (const marker of program.unusualFormMarkers) {
      for (let at = text.indexOf(marker); at >= 0;) {
        const ends = (listed ??= lineEnds(block.lineCount));
        const line = firstWhere(0, ends.length, (index: number) => ends[index] > at);
        const start = block.address + startOfLine(ends, line);
        if (findFirst(program.byFirstByte, start, block.address + ends[line]) !== 0)
          setBit(hits, line);
        at = text.indexOf(marker, ends[line]);
      }
    }
  }

  private load(): Program {
    if (this.program?.generation === arena.generation) return this.program;
    arena.makeRoom();
    const needles = createNeedles(this.literals, this.folding);
    const byFirstByte = arena.allocate(256 * 4);
    for (const needle of needles) {
      for (const byte of needle.firstBytes) addToChain(byFirstByte, byte, needle, 0);
    }
    return (this.program = {
      generation: arena.generation,
      needles,
      byFirstByte,
      unusualFormMarkers: markersOfUnusualForms(needles),
      longestMatch: Math.max(...needles.map((needle: Needle) => needle.longest)),
    });
  }
}
