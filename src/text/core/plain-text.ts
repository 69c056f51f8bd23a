// Reads plain text from anywhere in a line, a piece at a time, so that long lines take no extra memory.
import { isUtf8 } from 'node:buffer';
import { type TextBytes, readInto } from './bytes';
import { Region, kernel, wordsAt } from '../kernel/kernel';

/** An escape sequence is hidden only if it is no longer than this. */
const LONGEST_TOKEN = 4096;

/**
 * Part of a line. The buffers are views of the kernel's memory, valid until the next piece or block is read.
 */
interface PlainPiece {
  readonly plain: Buffer;
  /** The bytes from which `plain` was made. */
  readonly raw: Buffer;
  /** For each byte of `plain`, its offset in `raw`. Empty unless it was asked for. */
  readonly map: Uint32Array;
  /** The next piece starts at this offset. */
  readonly next: number;
  readonly endsLine: boolean;
}

interface PieceOptions {
  readonly withMap?: boolean;
  /** If this is set, the piece goes on past line ends, which become LF. */
  readonly acrossLines?: boolean;
}

/**
 * Reads the characters that start in [from, to), at most one block of them. `from` must be a piece boundary:
 * see `pieceBoundary`.
 */
export function readPiece(
  text: TextBytes,
  from: number,
  to: number,
  { withMap = false, acrossLines = false }: PieceOptions = {},
): PlainPiece {
  const simd = kernel();
  const wanted = Math.min(to, from + text.blockSize, text.size) - from;
  const loaded = Math.min(text.size - from, wanted + LONGEST_TOKEN);
  readInto(text, from, from + loaded, simd.bytes, Region.raw);
  const end = acrossLines ? Region.raw + loaded : simd.findLineEnd(Region.raw, Region.raw + loaded);
  const limit = Math.min(end, Region.raw + wanted);
  const isValid = !withMap && isUtf8(simd.bytes.subarray(Region.raw, end));
  const map = withMap ? Region.map : 0;
  const length = simd.normalize(Region.raw, limit, end, Region.plain, map, isValid);
  const consumed = simd.normalizedUpTo();
  return {
    plain: simd.bytes.subarray(Region.plain, Region.plain + length),
    raw: simd.bytes.subarray(Region.raw, Region.raw + consumed),
    map: wordsAt(Region.map, withMap ? length : 0),
    next: from + consumed,
    endsLine: Region.raw + consumed === end && (consumed < loaded || from + loaded === text.size),
  };
}

/** The pieces of a line, from one of its piece boundaries on. Use each before asking for the next. */
export function* piecesOfLine(text: TextBytes, from: number): Generator<PlainPiece> {
  for (let at = from, hasEnded = false; !hasEnded;) {
    const piece = readPiece(text, at, text.size);
    at = piece.next;
    hasEnded = piece.endsLine;
    yield piece;
  }
}

/** The first offset from `offset` that is not inside a character or an escape sequence. */
export function pieceBoundary(text: TextBytes, lineStart: number, offset: number): number {
  let at = Math.max(lineStart, offset - LONGEST_TOKEN);
  while (at < offset) {
    const piece = readPiece(text, at, offset);
    at = piece.next;
    if (piece.endsLine) break;
  }
  return at;
}

/** The plain text between two piece boundaries. Use each chunk before asking for the next. */
export function* plainChunks(text: TextBytes, from: number, to: number): Generator<Uint8Array> {
  for (let at = from; at < to;) {
    const piece = readPiece(text, at, to, { acrossLines: true });
    at = piece.next;
    yield piece.plain;
  }
}
