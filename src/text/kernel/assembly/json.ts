// Checks a line of JSON, and lists the members of its objects. An array is one value. members.ts
// reads the list: six words each, for the key's two ends, the value's two ends, the parent and the kind.

const MEMBER: usize = 24;
const DEEPEST: u32 = 64;
/** These are the values of ValueKind in members.ts. */
const PLAIN: u32 = 0;
const ESCAPED: u32 = 1;
const OBJECT: u32 = 2;
const ARRAY: u32 = 3;
const QUOTE: u8 = 0x22;
const BACKSLASH: u8 = 0x5c;
/** Each function returns the address after what it read, or this. */
const FAILED: usize = 0;

let end: usize = 0;
let table: usize = 0;
let count: i32 = 0;
let kind: u32 = PLAIN;

function skipBlanks(at: usize): usize {
  while (at < end && (load<u8>(at) === 0x20 || load<u8>(at) === 0x09)) at++;
  return at;
}

function byteAt(at: usize): u8 {
  return at < end ? load<u8>(at) : 0;
}

function readString(at: usize): usize {
  kind = PLAIN;
  for (at++; at < end;) {
    const bytes: v128 = v128.load(at);
    const found: i32 = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH))),
    );
    if (found === 0) {
      at += 16;
      continue;
    }
    at += ctz(found);
    if (load<u8>(at) === QUOTE) return at < end ? at + 1 : FAILED;
    kind = ESCAPED;
    at += 2;
  }
  return FAILED;
}

/** Numbers and words are taken loosely, since loggers write NaN and Infinity. */
function readScalar(at: usize): usize {
  const start: usize = at;
  for (; at < end; at++) {
    const byte: u32 = load<u8>(at);
    if (
      byte - 0x30 >= 10 &&
      (byte | 0x20) - 0x61 >= 26 &&
      byte !== 0x2e &&
      byte !== 0x2d &&
      byte !== 0x2b
    )
      break;
  }
  kind = PLAIN;
  return at === start ? FAILED : at;
}

function readArray(at: usize, depth: u32): usize {
  at = skipBlanks(at + 1);
  while (byteAt(at) !== 0x5d) {
    at = readValue(at, depth, -1, false);
    if (at === FAILED) return FAILED;
    at = skipBlanks(at);
    if (byteAt(at) === 0x2c) at = skipBlanks(at + 1);
    else if (byteAt(at) !== 0x5d) return FAILED;
  }
  kind = ARRAY;
  return at + 1;
}

function readObject(at: usize, depth: u32, parent: i32, lists: bool): usize {
  at = skipBlanks(at + 1);
  while (byteAt(at) !== 0x7d) {
    const key: usize = at;
    at = byteAt(at) === QUOTE ? readString(at) : FAILED;
    if (at === FAILED) return FAILED;
    const keyEnd: usize = at - 1;
    at = skipBlanks(at);
    if (byteAt(at) !== 0x3a) return FAILED;
    const value: usize = skipBlanks(at + 1);
    const index: i32 = lists ? count++ : count;
    const member: usize = table + usize(index) * MEMBER;
    at = readValue(value, depth, index, lists);
    if (lists) {
      const quote: usize = usize(at !== FAILED && load<u8>(value) === QUOTE);
      store<u32>(member, key + 1);
      store<u32>(member, keyEnd, 4);
      store<u32>(member, value + quote, 8);
      store<u32>(member, at === FAILED ? value : at - quote, 12);
      store<i32>(member, parent, 16);
      store<u32>(member, kind, 20);
    }
    if (at === FAILED) return FAILED;
    at = skipBlanks(at);
    if (byteAt(at) === 0x2c) at = skipBlanks(at + 1);
    else if (byteAt(at) !== 0x7d) return FAILED;
  }
  kind = OBJECT;
  return at + 1;
}

function readValue(at: usize, depth: u32, index: i32, lists: bool): usize {
  const first: u8 = byteAt(at);
  if (first === QUOTE) return readString(at);
  if (first !== 0x7b && first !== 0x5b) return readScalar(at);
  if (depth >= DEEPEST) return FAILED;
  return first === 0x7b ? readObject(at, depth + 1, index, lists) : readArray(at, depth + 1);
}

/**
 * Adds the members of the object at `at` to a list that has `known` already, and returns how many it
 * then has. If the line is not one whole object, it returns minus one minus that number.
 */
export function listJsonMembers(at: usize, lineEnd: usize, list: usize, known: i32): i32 {
  end = lineEnd;
  table = list;
  count = known;
  at = readObject(at, 1, -1, true);
  return at !== FAILED && skipBlanks(at) === end ? count : -1 - count;
}
