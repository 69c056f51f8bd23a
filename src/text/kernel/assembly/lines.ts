// Finds line ends. A survey leaves a cell for every 64 bytes: a bit for each line end among them,
// and the number of line ends before them. Line numbers and line ends then cost a few instructions.

export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;
export const BACKSPACE: u8 = 0x08;
export const ESCAPE: u8 = 0x1b;
const CELL: usize = 16;
/**
 * A long line is skipped this many cells at a time. The same number of sentinel cells follow the text's own.
 */
const LEAP: usize = 8;

/** Exclusive-or with this puts tab, LF and vertical tab above the other control bytes. */
const CONTROL_ORDER: u8 = 0x14;
const LOWEST_HARMLESS: u8 = 0x09 ^ CONTROL_ORDER;
/** V8 builds a constant vector anew at each turn of a loop, but keeps a loaded one in a register. */
const SURVEY_BYTES: usize = memory.data<u8>([LF, CONTROL_ORDER]);

let flags: i32 = 0;

export function bits64(a: v128, b: v128, c: v128, d: v128): u64 {
  const low: u32 = i8x16.bitmask(a) | (i8x16.bitmask(b) << 16);
  const high: u32 = i8x16.bitmask(c) | (i8x16.bitmask(d) << 16);
  return u64(low) | (u64(high) << 32);
}

export function endsAt(cells: usize, offset: usize): u64 {
  return load<u64>(cells + (offset >> 6) * CELL);
}

/** Returns the number of the line that holds the byte at `offset`. */
export function lineAt(cells: usize, offset: usize): u32 {
  const before: u64 = endsAt(cells, offset) & ((u64(1) << u64(offset & 63)) - 1);
  return load<u32>(cells + (offset >> 6) * CELL, 8) + u32(popcnt(before));
}

/** Returns the offset at which a line ends, given that of one of its bytes. It must have an end. */
export function lineEndFrom(cells: usize, offset: usize, line: u32): usize {
  while (load<u32>(cells + ((offset >> 6) + LEAP) * CELL, 8) === line)
    offset = (offset & ~63) + LEAP * 64;
  let ends: u64 = endsAt(cells, offset) >> u64(offset & 63);
  while (ends === 0) {
    offset = (offset | 63) + 1;
    ends = endsAt(cells, offset);
  }
  return offset + usize(ctz(ends));
}

export function least(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.min_u(i8x16.min_u(a, b), i8x16.min_u(c, d));
}

/** Surveys LF line ends and returns their number. It overwrites 64 bytes after the text. */
export function survey(text: usize, length: usize, cells: usize): u32 {
  memory.fill(text + length, 0x20, 64);
  const newline: v128 = v128.load8_splat(SURVEY_BYTES);
  const order: v128 = v128.load8_splat(SURVEY_BYTES, 1);
  let lowest: v128 = i8x16.splat(0x20);
  let union: v128 = i8x16.splat(0);
  let count: u32 = 0;
  for (const end: usize = text + length; text < end; text += 64) {
    const a: v128 = v128.load(text);
    const b: v128 = v128.load(text, 16);
    const c: v128 = v128.load(text, 32);
    const d: v128 = v128.load(text, 48);
    lowest = i8x16.min_u(
      lowest,
      least(v128.xor(a, order), v128.xor(b, order), v128.xor(c, order), v128.xor(d, order)),
    );
    union = v128.or(union, v128.or(v128.or(a, b), v128.or(c, d)));
    const ends: u64 = bits64(
      i8x16.eq(a, newline),
      i8x16.eq(b, newline),
      i8x16.eq(c, newline),
      i8x16.eq(d, newline),
    );
    store<u64>(cells, ends);
    store<u32>(cells, count, 8);
    count += u32(popcnt(ends));
    cells += CELL;
  }
  finishSurvey(cells, lowest, union);
  return count;
}

/**
 * Like `survey`, but ignores a control byte just before an LF, so that CRLF text needs no second pass. It
 * reads one byte before the text.
 */
export function surveyCrlf(text: usize, length: usize, cells: usize): u32 {
  memory.fill(text + length, 0x20, 64);
  const newline: v128 = v128.load8_splat(SURVEY_BYTES);
  const order: v128 = v128.load8_splat(SURVEY_BYTES, 1);
  let lowest: v128 = i8x16.splat(load<u8>(text + length - 1) ^ CONTROL_ORDER);
  let union: v128 = i8x16.splat(0);
  let count: u32 = 0;
  for (const end: usize = text + length; text < end; text += 64) {
    const a: v128 = i8x16.eq(v128.load(text), newline);
    const b: v128 = i8x16.eq(v128.load(text, 16), newline);
    const c: v128 = i8x16.eq(v128.load(text, 32), newline);
    const d: v128 = i8x16.eq(v128.load(text, 48), newline);
    const beforeA: v128 = v128.xor(v128.load(text - 1), order);
    const beforeB: v128 = v128.xor(v128.load(text, 15), order);
    const beforeC: v128 = v128.xor(v128.load(text, 31), order);
    const beforeD: v128 = v128.xor(v128.load(text, 47), order);
    lowest = i8x16.min_u(
      lowest,
      least(v128.or(beforeA, a), v128.or(beforeB, b), v128.or(beforeC, c), v128.or(beforeD, d)),
    );
    union = v128.or(union, v128.or(v128.or(beforeA, beforeB), v128.or(beforeC, beforeD)));
    const ends: u64 = bits64(a, b, c, d);
    store<u64>(cells, ends);
    store<u32>(cells, count, 8);
    count += u32(popcnt(ends));
    cells += CELL;
  }
  finishSurvey(cells, lowest, union);
  return count;
}

function finishSurvey(cellsEnd: usize, lowest: v128, union: v128): void {
  memory.fill(cellsEnd, 0xff, LEAP * CELL);
  const controls: v128 = i8x16.lt_u(lowest, i8x16.splat(LOWEST_HARMLESS));
  flags = i32(v128.any_true(controls)) | (i32(i8x16.bitmask(union) !== 0) << 1);
}

/** Bit 0 is set if the last survey met controls other than tab and LF, bit 1 if non-ASCII. */
export function surveyFlags(): i32 {
  return flags;
}

/** Surveys LF, CRLF and CR line ends, each at its last byte. It reads one byte after the text. */
export function surveyRaw(text: usize, length: usize, cells: usize): u32 {
  let count: u32 = 0;
  for (let offset: usize = 0; offset < length; offset += 64) {
    const at: usize = text + offset;
    let ends: u64 = bits64(rawEnds(at), rawEnds(at + 16), rawEnds(at + 32), rawEnds(at + 48));
    if (length - offset < 64) ends &= (u64(1) << u64(length - offset)) - 1;
    store<u64>(cells, ends);
    count += u32(popcnt(ends));
    cells += CELL;
  }
  return count;
}

function rawEnds(at: usize): v128 {
  const bytes: v128 = v128.load(at);
  const beforeLf: v128 = i8x16.eq(v128.load(at, 1), i8x16.splat(LF));
  const loneCr: v128 = v128.andnot(i8x16.eq(bytes, i8x16.splat(CR)), beforeLf);
  return v128.or(i8x16.eq(bytes, i8x16.splat(LF)), loneCr);
}

/** Writes the offsets of the first `count` line ends of the last survey, and up to 64 words more. */
export function listLineEnds(cells: usize, count: u32, list: usize): void {
  const listEnd: usize = list + count * 4;
  for (let offset: u32 = 0; list < listEnd; offset += 64) {
    let ends: u64 = load<u64>(cells);
    const next: usize = list + usize(popcnt(ends)) * 4;
    // Two are written even if there are none, since a branch would often be mispredicted.
    do {
      store<u32>(list, offset + u32(ctz(ends)));
      ends &= ends - 1;
      store<u32>(list, offset + u32(ctz(ends)), 4);
      ends &= ends - 1;
      list += 8;
    } while (ends !== 0);
    list = next;
    cells += CELL;
  }
}

/** Returns the address of the first CR or LF, or `end` if there is none. */
export function findLineEnd(at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const bytes: v128 = v128.load(at);
    const found: i32 = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, i8x16.splat(LF)), i8x16.eq(bytes, i8x16.splat(CR))),
    );
    if (found !== 0) return min(at + ctz(found), end);
  }
  return end;
}

/** Marks the bytes that plain text never holds: CR, backspace and escape. */
export function specials(bytes: v128): v128 {
  const isCr: v128 = i8x16.eq(bytes, i8x16.splat(CR));
  const isEscape: v128 = i8x16.eq(bytes, i8x16.splat(ESCAPE));
  return v128.or(v128.or(isCr, isEscape), i8x16.eq(bytes, i8x16.splat(BACKSPACE)));
}

/** The text must have just been surveyed, since this relies on the survey's padding. */
export function hasSpecials(at: usize, length: usize): bool {
  for (const end: usize = at + length; at < end; at += 32) {
    if (v128.any_true(v128.or(specials(v128.load(at)), specials(v128.load(at, 16))))) return true;
  }
  return false;
}
