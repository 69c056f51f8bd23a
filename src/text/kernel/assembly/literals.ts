// Finds literal strings ("needles") in plain text. needles.ts lays out the records read here.
//
// A needle is stored in two ways. Masked bytes, `text & mask === value`, compare quickly and cover the usual
// Unicode form in either case. The clusters (letters with their marks) compare exactly: each is a trie of all
// its equivalent forms.
import { bits64, least, lineAt, lineEndFrom } from './lines';

@unmanaged
class Needle {
  length: usize;
  values: usize;
  masks: usize;
  clusterCount: usize;
  /** The address of a list that holds the address of each cluster's first TrieNode. */
  clusters: usize;
  /** Nonzero if comparing the masked bytes alone decides a match. */
  exact: u32;
}

/** One character in a cluster's trie of equivalent forms. */
@unmanaged
class TrieNode {
  /** Four case variants of the character, each as its UTF-8 bytes. */
  variants: v128;
  /** The node to go to after a match. Null where the cluster is complete. */
  next: TrieNode | null;
  /** The alternative to try if this node does not match. */
  otherwise: TrieNode | null;
}

/** An entry in a chain of needles that share a hash or a first byte. */
@unmanaged
class Link {
  needle: Needle;
  offset: usize;
  next: Link | null;
}

let matchEnd: usize = 0;

/** Returns where the match of the last `findFirst` ends. */
export function foundEnd(): usize {
  return matchEnd;
}

/** Returns the end of the needle's match at an address, or 0 if it does not match there. */
function matchCharacters(needle: Needle, at: usize, end: usize): usize {
  for (let index: usize = 0; index < needle.clusterCount; index++) {
    let step: TrieNode | null = load<TrieNode | null>(needle.clusters + index * 4);
    while (step) {
      if (at >= end) return 0;
      const lead: u32 = load<u8>(at);
      const length: u32 = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      const packed: u32 = load<u32>(at) & (u32(-1) >> (32 - length * 8));
      if (v128.any_true(i32x4.eq(step.variants, i32x4.splat(packed)))) {
        at += length;
        step = step.next;
      } else {
        step = step.otherwise;
        if (!step) return 0;
      }
    }
  }
  return at;
}

function matches(needle: Needle, at: usize, end: usize): bool {
  if (at + needle.length > end) return false;
  for (let offset: usize = 0; offset < needle.length; offset += 16) {
    const masked: v128 = v128.and(v128.load(at + offset), v128.load(needle.masks + offset));
    if (v128.any_true(v128.xor(masked, v128.load(needle.values + offset)))) return false;
  }
  return needle.exact !== 0 || matchCharacters(needle, at, end) !== 0;
}

/** Sets the bit of the line that holds a byte, and returns where the next line starts. */
function markLine(cells: usize, hits: usize, offset: usize): usize {
  const line: u32 = lineAt(cells, offset);
  const word: usize = hits + (line >> 5) * 4;
  store<u32>(word, load<u32>(word) | (1 << line));
  return lineEndFrom(cells, offset, line) + 1;
}

export function markNonAscii(text: usize, length: usize, cells: usize, hits: usize): void {
  for (let offset: usize = 0; offset < length;) {
    const at: usize = text + offset;
    const high: u64 = bits64(
      v128.load(at),
      v128.load(at, 16),
      v128.load(at, 32),
      v128.load(at, 48),
    );
    offset = high === 0 ? offset + 64 : markLine(cells, hits, offset + usize(ctz(high)));
  }
}

function matchByteAt(needle: Needle, at: usize, index: usize): v128 {
  const masked: v128 = v128.and(v128.load(at + index), v128.load8_splat(needle.masks + index));
  return i8x16.eq(masked, v128.load8_splat(needle.values + index));
}

/** Counts the positions where three chosen bytes of a needle match, to tell which bytes filter best. */
export function countCandidates(
  needle: Needle,
  text: usize,
  length: usize,
  first: usize,
  second: usize,
  third: usize,
): u32 {
  let count: u32 = 0;
  for (const end: usize = text + length; text < end; text += 16) {
    const pair: v128 = v128.and(
      matchByteAt(needle, text, first),
      matchByteAt(needle, text, second),
    );
    count += popcnt(i8x16.bitmask(v128.and(pair, matchByteAt(needle, text, third))));
  }
  return count;
}

/** Zero in the lanes where a vector of text holds a byte of a needle. */
function miss(text: v128, value: v128, mask: v128): v128 {
  return v128.and(v128.xor(text, value), mask);
}

/** Zero in the lanes where two vectors of text hold two bytes of a needle. */
function misses(one: v128, two: v128, value1: v128, value2: v128, mask: v128): v128 {
  return v128.and(v128.or(v128.xor(one, value1), v128.xor(two, value2)), mask);
}

function hasZero(a: v128, b: v128, c: v128, d: v128): bool {
  return i8x16.bitmask(i8x16.eq(least(a, b, c, d), i8x16.splat(0))) !== 0;
}

/** Skips 64 bytes at a time, to the first group that contains the byte. */
function skipToByte(at: usize, end: usize, value: v128, mask: v128): usize {
  for (; at < end; at += 64) {
    const a: v128 = miss(v128.load(at), value, mask);
    const b: v128 = miss(v128.load(at, 16), value, mask);
    const c: v128 = miss(v128.load(at, 32), value, mask);
    if (hasZero(a, b, c, miss(v128.load(at, 48), value, mask))) break;
  }
  return at;
}

/** Like `skipToByte`, for two bytes. The second is looked for from `secondAt`. */
function skipToPair(
  at: usize,
  secondAt: usize,
  end: usize,
  value1: v128,
  value2: v128,
  mask: v128,
): usize {
  for (; at < end; at += 64) {
    const a: v128 = misses(v128.load(at), v128.load(secondAt), value1, value2, mask);
    const b: v128 = misses(v128.load(at, 16), v128.load(secondAt, 16), value1, value2, mask);
    const c: v128 = misses(v128.load(at, 32), v128.load(secondAt, 32), value1, value2, mask);
    if (hasZero(a, b, c, misses(v128.load(at, 48), v128.load(secondAt, 48), value1, value2, mask)))
      break;
    secondAt += 64;
  }
  return at;
}

/**
 * Marks the lines that hold a needle. `first`, `second` and `third` are the offsets of the needle's bytes
 * that are tested before a full comparison. To test fewer, repeat the previous offset.
 */
export function markByRareBytes(
  needle: Needle,
  text: usize,
  length: usize,
  cells: usize,
  hits: usize,
  first: usize,
  second: usize,
  third: usize,
): void {
  const value1: v128 = v128.load8_splat(needle.values + first);
  const value2: v128 = v128.load8_splat(needle.values + second);
  const value3: v128 = v128.load8_splat(needle.values + third);
  // One mask for both lets a little more through, and saves a fifth of the work.
  const mask: v128 = v128.and(
    v128.load8_splat(needle.masks + first),
    v128.load8_splat(needle.masks + second),
  );
  const mask3: v128 = v128.load8_splat(needle.masks + third);
  const zero: v128 = i8x16.splat(0);
  const end: usize = text + length;
  for (let at: usize = text; at < end;) {
    if (first === second) at = skipToByte(at + first, end, value1, mask) - first;
    else if (second === third)
      at = skipToPair(at + first, at + second, end, value1, value2, mask) - first;
    const one: usize = at + first;
    const two: usize = at + second;
    let a: v128 = misses(v128.load(one), v128.load(two), value1, value2, mask);
    let b: v128 = misses(v128.load(one, 16), v128.load(two, 16), value1, value2, mask);
    let c: v128 = misses(v128.load(one, 32), v128.load(two, 32), value1, value2, mask);
    let d: v128 = misses(v128.load(one, 48), v128.load(two, 48), value1, value2, mask);
    if (third !== second) {
      const three: usize = at + third;
      a = v128.or(a, miss(v128.load(three), value3, mask3));
      b = v128.or(b, miss(v128.load(three, 16), value3, mask3));
      c = v128.or(c, miss(v128.load(three, 32), value3, mask3));
      d = v128.or(d, miss(v128.load(three, 48), value3, mask3));
    }
    let next: usize = at + 64;
    if (hasZero(a, b, c, d)) {
      let candidates: u64 = bits64(
        i8x16.eq(a, zero),
        i8x16.eq(b, zero),
        i8x16.eq(c, zero),
        i8x16.eq(d, zero),
      );
      for (; candidates !== 0 && next === at + 64; candidates &= candidates - 1) {
        const candidate: usize = at + usize(ctz(candidates));
        if (matches(needle, candidate, end))
          next = max(next, text + markLine(cells, hits, candidate - text));
      }
    }
    at = next;
  }
}

/** This must compute the same slot as gramSlot in gram-table.ts. */
function gramSlot(at: usize, gramMask: u32): usize {
  return ((load<u32>(at) & gramMask) * 0x9e3779b1) >> 17;
}

/**
 * Marks the lines that hold any of many needles, in one pass. Every `stride` bytes it looks up the
 * next few: `filter` has a byte for each slot, small enough for the first-level cache, and `heads`
 * has the slots' chains.
 */
export function markByGrams(
  filter: usize,
  heads: usize,
  gramMask: u32,
  stride: usize,
  text: usize,
  length: usize,
  cells: usize,
  hits: usize,
): void {
  const end: usize = text + length;
  for (let at: usize = text; at < end;) {
    const any: u32 =
      load<u8>(filter + gramSlot(at, gramMask)) |
      load<u8>(filter + gramSlot(at + stride, gramMask)) |
      load<u8>(filter + gramSlot(at + stride * 2, gramMask)) |
      load<u8>(filter + gramSlot(at + stride * 3, gramMask));
    const next: usize = at + stride * 4;
    while (any !== 0 && at < next) {
      let link: Link | null = load<Link | null>(heads + gramSlot(at, gramMask) * 4);
      while (link && (at - link.offset < text || !matches(link.needle, at - link.offset, end)))
        link = link.next;
      at = link ? text + markLine(cells, hits, at - text) : at + stride;
    }
    at = max(at, next);
  }
}

/** The address of the leftmost, then longest, match, or 0. `heads` has a chain for each first byte. */
export function findFirst(heads: usize, at: usize, end: usize): usize {
  for (; at < end; at++) {
    let longest: usize = 0;
    let link: Link | null = load<Link | null>(heads + usize(load<u8>(at)) * 4);
    while (link) {
      longest = max(longest, matchCharacters(link.needle, at, end));
      link = link.next;
    }
    if (longest !== 0) {
      matchEnd = longest;
      return at;
    }
  }
  return 0;
}
