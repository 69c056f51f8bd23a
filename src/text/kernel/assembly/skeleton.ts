// A message's skeleton is its text with one mark in place of each token that is clearly a value. Tokens are
// separated by blanks, brackets, quotes, `,;:=|` and non-ASCII bytes.
import { bits64 } from './lines';

/** Keep equal to MARK in log/patterns/words.ts. */
const MARK: u8 = 0x01;
const LONGEST_SKELETON: usize = 640;

// A byte's classes are the AND of two table lookups, one by each of its nibbles.
const SEPARATOR_CLASSES: u8 = 0x8f;
const VALUE_CLASSES: u8 = 0x70;
// prettier-ignore
const BY_HIGH_NIBBLE: usize = memory.data<u8>([
  0x01, 0x01, 0x12, 0x24, 0x00, 0x48, 0x00, 0x88, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01, 0x01,
]);
// prettier-ignore
const BY_LOW_NIBBLE: usize = memory.data<u8>([
  0x23, 0x21, 0x23, 0x21, 0x21, 0x21, 0x21, 0x23, 0x23, 0x23, 0x05, 0x0d, 0xc7, 0x0d, 0x05, 0x11,
]);
const SPLATS: usize = memory.data<u8>([0x0f, SEPARATOR_CLASSES, VALUE_CLASSES, 0x3d, 0x2e]);

function classesOf(bytes: v128): v128 {
  const lowNibbles: v128 = v128.load8_splat(SPLATS);
  return v128.and(
    i8x16.swizzle(v128.load(BY_LOW_NIBBLE), v128.and(bytes, lowNibbles)),
    i8x16.swizzle(v128.load(BY_HIGH_NIBBLE), v128.and(i16x8.shr_u(bytes, 4), lowNibbles)),
  );
}

function lacking(a: v128, b: v128, c: v128, d: v128, classes: v128): u64 {
  const none: v128 = i8x16.splat(0);
  return bits64(
    i8x16.eq(v128.and(a, classes), none),
    i8x16.eq(v128.and(b, classes), none),
    i8x16.eq(v128.and(c, classes), none),
    i8x16.eq(v128.and(d, classes), none),
  );
}

function equalTo(at: usize, byte: v128): u64 {
  return bits64(
    i8x16.eq(v128.load(at), byte),
    i8x16.eq(v128.load(at, 16), byte),
    i8x16.eq(v128.load(at, 32), byte),
    i8x16.eq(v128.load(at, 48), byte),
  );
}

/** Whether a dotted token has no capital letter, which suggests a host name or a file name. */
function isLowerCaseName(at: usize, end: usize): bool {
  for (; at < end; at++) if (u8(load<u8>(at) - 0x41) < 26) return false;
  return true;
}

function copy(from: usize, count: usize, to: usize): usize {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
  return to + count;
}

/**
 * Writes the skeleton of the text from `at` to `end`, and returns its length. A token is a value if it has a
 * digit or a slash, follows `=`, is a dotted name with no capital, or is 64 bytes long.
 */
export function writeSkeleton(at: usize, end: usize, output: usize): usize {
  let out: usize = output;
  let isInLongToken = false;
  while (at < end && out - output < LONGEST_SKELETON) {
    const a: v128 = classesOf(v128.load(at));
    const b: v128 = classesOf(v128.load(at, 16));
    const c: v128 = classesOf(v128.load(at, 32));
    const d: v128 = classesOf(v128.load(at, 48));
    const within: u64 = end - at < 64 ? (u64(1) << u64(end - at)) - 1 : ~u64(0);
    const tokens: u64 = lacking(a, b, c, d, v128.load8_splat(SPLATS, 1)) & within;
    const separators: u64 = ~tokens;
    if (isInLongToken || separators === 0) {
      if (!isInLongToken) store<u8>(out++, MARK);
      isInLongToken = separators === 0;
      at += usize(ctz(separators));
      continue;
    }
    // A token that may go on past these 64 bytes is left for the next iteration.
    const length: usize = min<usize>(end - at, 64 - usize(clz(separators)));
    const taken: u64 = tokens & (~u64(0) >> u64(64 - length));
    let afterEquals: u64 = equalTo(at, v128.load8_splat(SPLATS, 3)) << 1;
    if (out > output && load<u8>(at - 1) === 0x3d) afterEquals |= 1;
    const values: u64 = (~lacking(a, b, c, d, v128.load8_splat(SPLATS, 2)) | afterEquals) & taken;
    const dots: u64 = equalTo(at, v128.load8_splat(SPLATS, 4));
    const letters: u64 = taken & ~dots;
    let candidates: u64 = values | (dots & (letters << 1) & (letters >> 1));
    let copied: usize = 0;
    while (candidates !== 0) {
      const before: u64 = (candidates - 1) & ~candidates;
      const start: usize = 64 - usize(clz(separators & before));
      const stop: usize = usize(ctz(separators & ~before));
      const token: u64 = (u64(1) << u64(stop)) - (u64(1) << u64(start));
      candidates &= ~token;
      if ((values & token) === 0 && !isLowerCaseName(at + start, at + stop)) continue;
      out = copy(at + copied, start - copied, out);
      store<u8>(out++, MARK);
      copied = stop;
    }
    out = copy(at + copied, length - copied, out);
    at += length;
  }
  if (at >= end && out - output < LONGEST_SKELETON) return out - output;
  // The rest of a long message is one value. The cut falls between words where there are any.
  let cut: usize = min(out, output + LONGEST_SKELETON) - 1;
  while (cut > output + LONGEST_SKELETON / 2 && load<u8>(cut - 1) !== 0x20) cut--;
  while ((load<u8>(cut) & 0xc0) === 0x80) cut--;
  store<u8>(cut, MARK);
  return cut + 1 - output;
}
