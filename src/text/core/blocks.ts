// A block owns the lines that start in it, and is read on to the end of the last of them. So blocks
// are independent of each other, and no match is lost at an edge.
import { isUtf8 } from 'node:buffer';
import { type TextBytes, CR, LF, readInto } from './bytes';
import { Region, kernel, wordsAt } from '../kernel/kernel';

/** Whole lines of plain text in the kernel's memory, each ending in LF. `survey` has found their ends. */
export interface PlainBlock {
  readonly address: number;
  readonly length: number;
  readonly lineCount: number;
  readonly isAscii: boolean;
  /** Lines may end in CRLF. The CR is not part of the line: see `endOfLine`. */
  readonly keepsCr?: boolean;
  /** The offset of one more line, which the block owns but is too long to load. */
  readonly longLine?: number;
}

/**
 * Normalizing a block to plain text takes a second pass. The caller lists here what it can tolerate, so that
 * a block that needs no other repair skips that pass.
 */
export interface BlockTolerance {
  /** The caller looks only for ASCII, so bytes that are not UTF-8 need no repair. */
  readonly onlyAsciiMatters?: boolean;
  /** The caller copes with a CR before each LF, so it need not be taken out. */
  readonly acceptsCrlf?: boolean;
}

const USUAL_OVERHANG = 2048;
const HAS_CONTROLS = 1;
const HAS_NON_ASCII = 2;

/** Reads from the byte before the block, which says whether a line starts at the block's edge. */
function readBlock(text: TextBytes, block: number, overhang: number): number {
  const { bytes } = kernel();
  const from = block * text.blockSize;
  const to = Math.min(text.size, from + text.blockSize + overhang);
  if (from === 0) {
    bytes[Region.raw - 1] = LF;
    readInto(text, 0, to, bytes, Region.raw);
  } else {
    readInto(text, from - 1, to, bytes, Region.raw - 1);
  }
  return to - from;
}

/** Counts the lines that start in the block. */
export function countLines(text: TextBytes, block: number): number {
  return kernel().surveyRaw(Region.raw - 1, readBlock(text, block, 0), Region.cells);
}

/** Returns where the block's lines start, counted from the block's edge. */
export function lineStarts(text: TextBytes, block: number): Uint32Array {
  return lineEnds(countLines(text, block)).slice();
}

/** Returns the offsets of the first `count` line ends in the text that was surveyed last. */
export function lineEnds(count: number): Uint32Array {
  kernel().listLineEnds(Region.cells, count, Region.lineEnds);
  return wordsAt(Region.lineEnds, count);
}

/** Returns where a line starts, given the list that `lineEnds` made. */
export function startOfLine(ends: Uint32Array, line: number): number {
  return line === 0 ? 0 : ends[line - 1] + 1;
}

/** Returns the address at which a line's text ends, given the list that `lineEnds` made. */
export function endOfLine(
  { address, keepsCr }: PlainBlock,
  ends: Uint32Array,
  line: number,
): number {
  const end = address + ends[line];
  return keepsCr && ends[line] > 0 && kernel().bytes[end - 1] === CR ? end - 1 : end;
}

/** Returns a bit for each line of the block that was loaded last, set if the line has non-ASCII bytes. */
export function nonAsciiLines({ address, length, lineCount }: PlainBlock): Uint32Array {
  const lines = wordsAt(Region.nonAscii, Math.ceil(lineCount / 32)).fill(0);
  kernel().markNonAscii(address, length, Region.cells, Region.nonAscii);
  return lines;
}

/** Guesses from the first and last lines whether a block uses CRLF. A wrong guess costs only time. */
function endsInCrlf(start: number, end: number): boolean {
  const { bytes, findLineEnd } = kernel();
  return end > start && (bytes[end - 2] === CR || bytes[findLineEnd(start, end)] === CR);
}

function toPlain(
  start: number,
  end: number,
  { onlyAsciiMatters, acceptsCrlf }: BlockTolerance,
): PlainBlock {
  const simd = kernel();
  const keepsCr = acceptsCrlf === true && endsInCrlf(start, end);
  const lineCount = (keepsCr ? simd.surveyCrlf : simd.survey)(start, end - start, Region.cells);
  const hasControls = (simd.surveyFlags() & HAS_CONTROLS) !== 0;
  const isAscii = (simd.surveyFlags() & HAS_NON_ASCII) === 0;
  const hasSpecials = hasControls && simd.hasSpecials(start, end - start) !== 0;
  const isValid =
    isAscii || (onlyAsciiMatters && !hasSpecials) || isUtf8(simd.bytes.subarray(start, end));
  if (isValid && !hasSpecials) {
    return { address: start, length: end - start, lineCount, isAscii, keepsCr };
  }
  const length = simd.normalize(start, end, end, Region.plain, 0, isValid);
  const plainCount = simd.survey(Region.plain, length, Region.cells);
  return { address: Region.plain, length, lineCount: plainCount, isAscii };
}

/** A block whose lines occupy the offsets [from, to) of the text. */
export interface PlacedBlock extends PlainBlock {
  readonly from: number;
  readonly to: number;
}

export function loadBlock(
  text: TextBytes,
  block: number,
  tolerance: BlockTolerance = {},
): PlacedBlock {
  const { bytes, findLineEnd } = kernel();
  const from = block * text.blockSize;
  const edge = Region.raw + Math.min(text.blockSize, text.size - from);
  let loaded = Region.raw + readBlock(text, block, Math.min(USUAL_OVERHANG, text.blockSize));

  let start = findLineEnd(Region.raw - 1, edge) + 1;
  if (bytes[start - 1] === CR && bytes[start] === LF) start++;
  const placed = (end: number, longLine?: number): PlacedBlock => {
    const { address, length, lineCount, isAscii, keepsCr } = toPlain(start, end, tolerance);
    const base = from - Region.raw;
    return {
      address,
      length,
      lineCount,
      isAscii,
      keepsCr,
      longLine,
      from: base + start,
      to: base + end,
    };
  };
  if (start >= edge) return placed(start);

  let end = findLineEnd(edge - 1, loaded);
  if (end === loaded) {
    const to = Math.min(text.size, from + 2 * text.blockSize);
    readInto(text, from + loaded - Region.raw, to, bytes, loaded);
    loaded = Region.raw + to - from;
    end = findLineEnd(end, loaded);
  }
  if (end === loaded && from + loaded - Region.raw < text.size) {
    for (end = edge; bytes[end - 1] !== LF && bytes[end - 1] !== CR;) end--;
    return placed(end, from + end - Region.raw);
  }
  // The file's last line gets an LF if it has none.
  if (end === loaded) bytes[end] = LF;
  else if (bytes[end] === CR && end + 1 < loaded && bytes[end + 1] === LF) end++;
  return placed(end + 1);
}
