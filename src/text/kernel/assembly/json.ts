// Checks a line of JSON, and lists the members of its objects. An array is one value. field-list.ts
// reads the list: six words each, for the key's two ends, the value's two ends, the parent and the kind.
import { bits64 } from './lines';

const MEMBER: usize = 24;
const DEEPEST: u32 = 64;
/** These are the values of ValueKind in field-list.ts. */
const PLAIN: u32 = 0;
const ESCAPED: u32 = 1;
const OBJECT: u32 = 3;
const ARRAY: u32 = 4;
const QUOTE: u8 = 0x22;
const BACKSLASH: u8 = 0x5c;
/** Each function returns the address after what it read, or this. */
const FAILED: usize = 0;

const MARKS: usize = memory.data<u8>([QUOTE, BACKSLASH, 0x30, 10]);

let nextQuote: usize = 0;
let hasEscapes: bool = false;
let end: usize = 0;
let table: usize = 0;
let count: i32 = 0;

/** The readers need no bounds check, since `listJsonMembers` puts a NUL at the line's end. */
function skipBlanks(at: usize): usize {
  if (load<u8>(at) > 0x20) return at;
  while (load<u8>(at) === 0x20 || load<u8>(at) === 0x09) at++;
  return at;
}

/** Lists the quotes that open and close strings, so that a string is passed in one step. */
function listQuotes(at: usize, list: usize): void {
  const quote: v128 = v128.load8_splat(MARKS);
  const backslash: v128 = v128.load8_splat(MARKS, 1);
  hasEscapes = false;
  for (let isEscaped: bool = false; at < end; at += 64) {
    const a: v128 = v128.load(at);
    const b: v128 = v128.load(at, 16);
    const c: v128 = v128.load(at, 32);
    const d: v128 = v128.load(at, 48);
    const inLine: u64 = end - at >= 64 ? -1 : (u64(1) << u64(end - at)) - 1;
    let quotes: u64 =
      inLine &
      inline.always(
        bits64(i8x16.eq(a, quote), i8x16.eq(b, quote), i8x16.eq(c, quote), i8x16.eq(d, quote)),
      );
    const anyBackslash: v128 = v128.or(
      v128.or(i8x16.eq(a, backslash), i8x16.eq(b, backslash)),
      v128.or(i8x16.eq(c, backslash), i8x16.eq(d, backslash)),
    );
    if (isEscaped || v128.any_true(anyBackslash)) {
      hasEscapes = true;
      for (let offset: usize = 0; offset < 64; offset++) {
        if (isEscaped) quotes &= ~(u64(1) << u64(offset));
        isEscaped = !isEscaped && load<u8>(at + offset) === BACKSLASH;
      }
    }
    for (; quotes !== 0; quotes &= quotes - 1) {
      store<u32>(list, at + usize(ctz(quotes)));
      list += 4;
    }
  }
  store<u64>(list, 0);
}

function hasBackslash(at: usize, closing: usize): bool {
  while (at < closing && load<u8>(at) !== BACKSLASH) at++;
  return at < closing;
}

function skipDigits(at: usize): usize {
  for (let run: usize = 16; run === 16; at += run) {
    const values: v128 = i8x16.sub(v128.load(at), v128.load8_splat(MARKS, 2));
    run = ctz(~i8x16.bitmask(i8x16.lt_u(values, v128.load8_splat(MARKS, 3))));
  }
  return at;
}

function skipSign(at: usize): usize {
  return at + usize(load<u8>(at) === 0x2d || load<u8>(at) === 0x2b);
}

/** Accepts true, false and null, and also NaN, Inf and Infinity, which loggers write. Case is ignored. */
function readWord(at: usize): usize {
  const start: usize = at;
  let letters: u64 = 0;
  for (; u32(load<u8>(at) | 0x20) - 0x61 < 26; at++)
    letters = (letters << 8) | (load<u8>(at) | 0x20);
  const isKnown: bool =
    letters === 0x74727565 || // true
    letters === 0x66616c7365 || // false
    letters === 0x6e756c6c || // null
    letters === 0x6e616e || // nan
    letters === 0x696e66 || // inf
    (letters >> 32 === 0x696e6669 && u32(letters) === 0x6e697479); // infinity
  return isKnown && at - start <= 8 ? at : FAILED;
}

function readScalar(at: usize): usize {
  const digits: usize = inline.always(skipSign(at));
  at = inline.always(skipDigits(digits));
  if (at === digits) return readWord(at);
  if (load<u8>(at) === 0x2e) at = skipDigits(at + 1);
  if ((load<u8>(at) | 0x20) !== 0x65) return at;
  const exponent: usize = skipSign(at + 1);
  at = skipDigits(exponent);
  return at === exponent ? FAILED : at;
}

/**
 * Reads an object or an array. With `lists`, an object's members are added to the list. V8 inlines no calls
 * in WebAssembly and keeps no globals in registers, so this loop does both by hand.
 */
function readGroup(at: usize, depth: u32, parent: i32, lists: bool): usize {
  if (depth > DEEPEST) return FAILED;
  const isObject: bool = load<u8>(at) === 0x7b;
  const closer: u8 = load<u8>(at) + 2;
  const list: usize = table;
  const mayEscape: bool = hasEscapes;
  let quote: usize = nextQuote;
  let index: i32 = count;
  lists = lists && isObject;
  at = inline.always(skipBlanks(at + 1));
  while (load<u8>(at) !== closer) {
    const member: usize = list + usize(index) * MEMBER;
    if (isObject) {
      const keyEnd: usize = load<u32>(quote, 4);
      if (load<u8>(at) !== QUOTE || keyEnd === 0) return FAILED;
      quote += 8;
      store<u32>(member, at + 1);
      store<u32>(member, keyEnd, 4);
      store<i32>(member, parent, 16);
      at = inline.always(skipBlanks(keyEnd + 1));
      if (load<u8>(at) !== 0x3a) return FAILED;
      at = inline.always(skipBlanks(at + 1));
    }
    const first: u8 = load<u8>(at);
    let start: usize = at;
    let valueEnd: usize;
    let kind: u32 = PLAIN;
    if (first === QUOTE) {
      valueEnd = load<u32>(quote, 4);
      if (valueEnd === 0) return FAILED;
      quote += 8;
      at = valueEnd + 1;
      start++;
      if (mayEscape && hasBackslash(start, valueEnd)) kind = ESCAPED;
      index += i32(lists);
    } else if ((first | 0x20) !== 0x7b) {
      valueEnd = at = inline.always(readScalar(at));
      if (at === FAILED) return FAILED;
      index += i32(lists);
    } else {
      kind = first === 0x7b ? OBJECT : ARRAY;
      // Should the group be cut short, its member is left with an empty value.
      store<u64>(member, 0, 8);
      store<u32>(member, kind, 20);
      nextQuote = quote;
      count = index + i32(lists);
      valueEnd = at = readGroup(at, depth + 1, index, lists);
      if (at === FAILED) return FAILED;
      quote = nextQuote;
      index = count;
    }
    store<u32>(member, start, 8);
    store<u32>(member, valueEnd, 12);
    store<u32>(member, kind, 20);
    count = index;
    at = inline.always(skipBlanks(at));
    if (load<u8>(at) === 0x2c) at = inline.always(skipBlanks(at + 1));
    else if (load<u8>(at) !== closer) return FAILED;
  }
  nextQuote = quote;
  return at + 1;
}

/**
 * Appends the members of the object at `at` to a list of `known` members, and returns the new count. If the
 * line is not one whole object, it returns `-1 - count`. `scratch` needs four bytes for each byte of the
 * line.
 */
export function listJsonMembers(
  at: usize,
  lineEnd: usize,
  list: usize,
  known: i32,
  scratch: usize,
): i32 {
  end = lineEnd;
  listQuotes(at, scratch);
  nextQuote = scratch;
  table = list;
  count = known;
  const after: u8 = load<u8>(end);
  store<u8>(end, 0);
  at = readGroup(at, 1, -1, true);
  const isWhole: bool = at !== FAILED && skipBlanks(at) === end;
  store<u8>(end, after);
  return isWhole ? count : -1 - count;
}
