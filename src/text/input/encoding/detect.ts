// Detects a text's encoding from its bytes.
import { isAscii, isUtf8 } from 'node:buffer';
import { type Bytes, readInto } from '../../core/bytes';
import { UTF_8 } from './encodings';
import { guessLegacyEncoding } from './legacy-guess';

export interface EncodingDetection {
  readonly encoding: string;
  /** The text is read as UTF-8, but some of its bytes are Windows-1252. */
  readonly hasStrayBytes?: boolean;
  /** A code page was guessed, if only Windows-1252 for stray bytes. Not set for a binary file. */
  readonly isGuess?: boolean;
}

const BYTE_ORDER_MARKS: readonly (readonly [string, string])[] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', UTF_8],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

const SAMPLE_BYTES = 64 * 1024;
/**
 * A file of up to MOST_SAMPLES samples is read whole. A larger one is sampled in SAMPLES_OF_LARGE_FILE
 * places.
 */
const MOST_SAMPLES = 128;
const SAMPLES_OF_LARGE_FILE = 32;
const ENOUGH_EVIDENCE = 32 * 1024;
/** One long line must not be all the evidence. */
const MOST_EVIDENCE_OF_A_LINE = 512;
const LONGEST_WORD = 40;
export const ODD_CONTROLS: RegExp = /[\0-\x06\x0e-\x1a\x1c-\x1f]/g;

export function byteOrderMark(head: Buffer): { encoding: string; length: number } | undefined {
  const hex = head.toString('hex', 0, 4);
  const found = BYTE_ORDER_MARKS.find(([mark]: readonly string[]) => hex.startsWith(mark));
  return found && { encoding: found[1], length: found[0].length / 2 };
}

/** Whether more bytes could yet make these a byte-order mark or a wide character. */
export function isTooShortToTell(head: Buffer): boolean {
  return head.length === 0 || (head.length < 4 && (head.includes(0) || head[0] >= 0xef));
}

function readUnits(head: Buffer, width: 2 | 4, littleEndian: boolean): number[] {
  return Array.from({ length: Math.floor(head.length / width) }, (_: unknown, index: number) =>
    littleEndian ? head.readUIntLE(index * width, width) : head.readUIntBE(index * width, width),
  );
}

/** How much the units look like text: the number that are ASCII, or 0 if many are not text at all. */
function wideScore(units: number[], head: Buffer): number {
  const count = (test: (unit: number) => boolean): number => units.filter(test).length;
  const isSpace = (unit: number): boolean => (unit >= 7 && unit <= 13) || unit === 0x1b;
  const bad = count((unit: number) => (unit < 0x20 && !isSpace(unit)) || unit > 0x10ffff);
  const ascii = count((unit: number) => isSpace(unit) || (unit >= 0x20 && unit < 0x7f));
  if (bad > units.length / 50) return 0;
  if (ascii > units.length * 0.6) return ascii;
  // Non-Latin text has little ASCII. Its line ends must be whole units, or its bytes must not read as UTF-8
  // text.
  const isLineEnd = (unit: number): boolean => unit === 0x0a || unit === 0x0d;
  const lineEnds = count(isLineEnd);
  const newlineBytes = head.filter(isLineEnd).length;
  const isNarrowText =
    isUtf8(head) && ascii >= (head.toString('latin1').match(ODD_CONTROLS)?.length ?? 0) / 2;
  if (lineEnds === 0) return !isNarrowText && ascii > units.length / 10 ? ascii : 0;
  return lineEnds * 3 >= newlineBytes ? ascii : 0;
}

/** UTF-16 or UTF-32 with no byte-order mark. */
export function detectWideEncoding(head: Buffer): string | undefined {
  if (!head.includes(0)) return undefined;
  for (const width of [4, 2] as const) {
    const [little, big] = [true, false].map((isLittle: boolean) =>
      wideScore(readUnits(head, width, isLittle), head),
    );
    if (little + big > 0) return `utf-${width * 8}${little >= big ? 'le' : 'be'}`;
  }
  return undefined;
}

/** The samples that hold non-ASCII bytes. Use each before asking for the next. */
function* nonAsciiSamples(text: Bytes, from: number, to: number): Generator<Buffer> {
  const needed = Math.ceil((to - from) / SAMPLE_BYTES);
  const samples = needed <= MOST_SAMPLES ? needed : SAMPLES_OF_LARGE_FILE;
  const step = samples > 1 ? (to - from - SAMPLE_BYTES) / (samples - 1) : 0;
  const buffer = Buffer.allocUnsafe(Math.min(SAMPLE_BYTES, to - from));
  for (let sample = 0; sample < samples; sample++) {
    const start = from + Math.round(sample * step);
    readInto(text, start, start + buffer.length, buffer);
    // The edges of a sample may cut a character.
    const head = start > 0 ? /^[\x80-\xbf]*/.exec(buffer.toString('latin1', 0, 3)) : null;
    const tail = /[\xc2-\xf4][\x80-\xbf]*$/.exec(buffer.subarray(-3).toString('latin1'));
    const whole = buffer.subarray(head?.[0].length, buffer.length - (tail?.[0].length ?? 0));
    if (!isAscii(whole)) yield whole;
  }
}

/** The lines, as Latin-1 strings, that hold non-ASCII bytes. */
function nonAsciiLines(samples: Iterable<Buffer>): string[] {
  const lines: string[] = [];
  let gathered = 0;
  for (const sample of samples) {
    for (const line of sample.toString('latin1').split(/[\r\n]/)) {
      if (!/[\x80-\xff]/.test(line)) continue;
      lines.push(line);
      gathered += Math.min(line.length, MOST_EVIDENCE_OF_A_LINE);
    }
    if (gathered >= ENOUGH_EVIDENCE) break;
  }
  return lines;
}

/**
 * Rejoins UTF-8 characters that a container runtime cut in two when it split a long line, so that the halves
 * are not taken for a legacy code page.
 */
function withSplitCharactersJoined(lines: readonly string[]): string[] {
  const mended = [...lines];
  for (let at = 0; at + 1 < mended.length; at++) {
    const head = /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(mended[at].slice(-3))?.[0];
    const [, before, rest] = /^([\0-\x7f]* )([\x80-\xbf]{1,3})/.exec(mended[at + 1]) ?? [];
    if (!head || !rest || !isUtf8(Buffer.from(head + rest, 'latin1'))) continue;
    mended[at] += rest;
    mended[at + 1] = before + mended[at + 1].slice(before.length + rest.length);
  }
  return mended;
}

/** Returns the part of a line that counts as evidence, starting just before its first non-ASCII byte. */
function evidenceIn(line: string): string {
  const from = Math.max(0, line.search(/[\x80-\xff]/) - LONGEST_WORD);
  return line.slice(from, from + MOST_EVIDENCE_OF_A_LINE);
}

function looksLikeUtf8(line: string): boolean {
  const decoded = Buffer.from(line, 'latin1').toString();
  const badBytes = decoded.match(/\ufffd/g)?.length ?? 0;
  const goodCharacters = (decoded.match(/[^\0-\x7f]/g)?.length ?? 0) - badBytes;
  return goodCharacters > 2 * badBytes || isUtf8(Buffer.from(line, 'latin1'));
}

function looksBinary(bytes: string): boolean {
  return (bytes.match(ODD_CONTROLS)?.length ?? 0) > bytes.length / 50;
}

/** Detects an ASCII-compatible encoding. Returns undefined if every sample is ASCII. */
export function detectNarrowEncoding(
  text: Bytes,
  from: number,
  to: number,
): EncodingDetection | undefined {
  const validity = Array.from(nonAsciiSamples(text, from, to), (sample: Buffer) => isUtf8(sample));
  if (validity.length === 0) return undefined;
  if (!validity.includes(false)) return { encoding: UTF_8 };
  const lines = withSplitCharactersJoined(nonAsciiLines(nonAsciiSamples(text, from, to)));
  const invalid = lines.filter((line: string) => !isUtf8(Buffer.from(line, 'latin1')));
  if (invalid.length === 0) return { encoding: UTF_8 };
  const textual = invalid.filter((line: string) => !looksBinary(line));
  const isBinary = textual.length * 2 <= invalid.length && looksBinary(invalid.join('\n'));
  if (isBinary) return { encoding: UTF_8, hasStrayBytes: true };
  const isMostlyUtf8 = lines.filter(looksLikeUtf8).length * 2 >= lines.length;
  const guess = isMostlyUtf8 ? undefined : guessLegacyEncoding(textual.map(evidenceIn));
  return guess
    ? { encoding: guess, isGuess: true }
    : { encoding: UTF_8, hasStrayBytes: true, isGuess: true };
}
