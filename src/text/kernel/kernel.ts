// Loads the SIMD kernel, once for each thread, and maps out its memory. The memory never grows, so
// views of it stay valid, and pages that are never touched cost nothing. Its regions are scratch
// space: nothing in them outlives the synchronous call that filled them.
import { readFileSync } from 'node:fs';
import { packageFile } from '../../system/package';

/** The functions are documented in ./assembly. Every number is an address, a length or a count. */
interface KernelExports {
  readonly memory: { readonly buffer: ArrayBuffer };
  survey(text: number, length: number, cells: number): number;
  surveyCrlf(text: number, length: number, cells: number): number;
  surveyRaw(text: number, length: number, cells: number): number;
  surveyFlags(): number;
  hasSpecials(text: number, length: number): number;
  listLineEnds(cells: number, count: number, list: number): void;
  findLineEnd(at: number, end: number): number;
  normalize(...args: [...Addresses<5>, isUtf8: boolean]): number;
  normalizedUpTo(): number;
  countCandidates(...args: Addresses<6>): number;
  markByRareBytes(...args: Addresses<8>): void;
  markByGrams(...args: Addresses<8>): void;
  markNonAscii(text: number, length: number, cells: number, hits: number): void;
  findFirst(heads: number, at: number, end: number): number;
  foundEnd(): number;
  formatRows(...args: Addresses<11>): number;
  formattedUpTo(): number;
  listJsonMembers(at: number, end: number, list: number, known: number, scratch: number): number;
  listCells(...args: Addresses<6>): number;
  unescapeJson(at: number, end: number, output: number): number;
  unescapedUpTo(): number;
  unescapedCodes(): number;
  writeSkeleton(at: number, end: number, output: number): number;
}

type Addresses<Count, Found extends number[] = []> = Found['length'] extends Count
  ? Found
  : Addresses<Count, [...Found, number]>;

export interface Kernel extends KernelExports {
  readonly bytes: Buffer;
  readonly words: Uint32Array;
}

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: KernelExports };
};

const KIB = 1024;

/**
 * `| 0` forces an integer. V8 keeps the product of a fraction as a float even if it is whole, and one such
 * address would switch every parser that sees it to floating-point arithmetic.
 */
export function mebibytes(count: number): number {
  return (count * KIB * KIB) | 0;
}

/** The most bytes in a block, and in a piece of a long line. */
export const BLOCK_SIZE = 256 * KIB;

export const LONGEST_VALUE: number = 3 * BLOCK_SIZE;

/**
 * The address of each region. A byte of a file becomes at most three of plain text. build.mjs sets the
 * total.
 */
export const Region = {
  /** A block of the file, and room for as much again to finish its last line. */
  raw: 64 * KIB,
  plain: mebibytes(1),
  cells: mebibytes(3),
  hits: mebibytes(3.5),
  nonAscii: mebibytes(3.5625),
  /** Three sets of line bits, for rows that are being formatted. */
  rowBits: mebibytes(3.625),
  skeleton: mebibytes(3.9375),
  lineEnds: mebibytes(4),
  /** For each byte of `plain`, its offset in `raw`. */
  map: mebibytes(6),
  /** The list of one line's fields. It shares memory with `map`, since the two are never used together. */
  fields: mebibytes(6),
  /** The part of a long line that is being searched. */
  window: mebibytes(10),
  /** A field's value, if it had to be decoded or built rather than read in place. */
  value: mebibytes(11),
  output: mebibytes(12),
  /** The text on each side of a block, for an entry that crosses its edge. */
  rawBeside: mebibytes(16),
  before: mebibytes(16.5),
  after: mebibytes(17.375),
  /** Text that a parser has put together, such as a payload or a row of several lines. */
  assembled: mebibytes(18.25),
  needles: mebibytes(20),
  /** Stays under 64 MiB, because that much external memory triggers a full garbage collection in V8. */
  end: mebibytes(60),
} as const;

let instance: Kernel | undefined;

export function kernel(): Kernel {
  if (instance) return instance;
  const code = readFileSync(packageFile('dist/kernel.wasm'));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  const { buffer } = exports.memory;
  return (instance = { ...exports, bytes: Buffer.from(buffer), words: new Uint32Array(buffer) });
}

export function wordsAt(address: number, count: number): Uint32Array {
  return kernel().words.subarray(address / 4, address / 4 + count);
}
