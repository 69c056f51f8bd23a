// Turns a file's bytes into plain text: valid UTF-8 with LF line ends, no escape sequences and no
// overstrikes. Showing, searching and printing all go through here, so they cannot disagree.
// Nothing that is dropped spans a line end, so line numbers hold.
import { BACKSPACE, CR, ESCAPE, LF, specials } from './lines';

/** Keep equal to LONGEST_TOKEN in plain-text.ts. */
const LONGEST_ESCAPE: usize = 4096;
const BELL: u8 = 0x07;

/** Windows-1252 for 0x80 to 0x9f; the rest of it is Latin-1. */
const WINDOWS_1252: usize = memory.data<u16>([
  0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160, 0x2039,
  0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
  0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
]);

let consumed: usize = 0;

/** Returns where in its input the last `normalize` stopped. */
export function normalizedUpTo(): usize {
  return consumed;
}

function isContinuation(at: usize): bool {
  return (load<u8>(at) & 0xc0) === 0x80;
}

/** The length of the UTF-8 character at an address, or 0 if the bytes are not one. */
function characterLength(at: usize, end: usize): usize {
  const lead: u32 = load<u8>(at);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length: usize = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + length > end) return 0;
  for (let index: usize = 1; index < length; index++) if (!isContinuation(at + index)) return 0;
  const second: u32 = load<u8>(at, 1);
  if ((lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f)) return 0;
  if ((lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f)) return 0;
  return length;
}

function skipRange(at: usize, end: usize, low: u8, high: u8): usize {
  while (at < end && load<u8>(at) >= low && load<u8>(at) <= high) at++;
  return at;
}

/** The length of the ECMA-48 sequence at an escape byte, or 0 if it is not a whole one. */
function escapeLength(start: usize, end: usize): usize {
  end = min(end, start + LONGEST_ESCAPE);
  if (start + 1 >= end) return 0;
  const kind: u8 = load<u8>(start, 1);
  if (kind === 0x5d || kind === 0x50 || kind === 0x58 || kind === 0x5e || kind === 0x5f) {
    // A control string, such as a title or a link, runs to BEL or to ESC \.
    for (let at: usize = start + 2; at < end; at++) {
      const byte: u8 = load<u8>(at);
      if (byte === BELL) return at + 1 - start;
      if (byte === ESCAPE && at + 1 < end && load<u8>(at, 1) === 0x5c) return at + 2 - start;
      if (byte < 0x20) return 0;
    }
    return 0;
  }
  const isCsi: bool = kind === 0x5b;
  const last: usize = skipRange(start + (isCsi ? 2 : 1), end, 0x20, isCsi ? 0x3f : 0x2f);
  return last < end && load<u8>(last) >= 0x30 && load<u8>(last) <= 0x7e ? last + 1 - start : 0;
}

function storeWindows1252(byte: u32, out: usize): usize {
  const point: u32 = byte < 0xa0 ? u32(load<u16>(WINDOWS_1252 + (byte - 0x80) * 2)) : byte;
  return writeCharacter(point, out);
}

/** Writes a character as UTF-8, and returns its length. */
export function writeCharacter(point: u32, out: usize): usize {
  const length: usize = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  for (let index: usize = length - 1; index > 0; index--) {
    store<u8>(out + index, 0x80 | (point & 0x3f));
    point >>= 6;
  }
  store<u8>(out, length === 1 ? point : (0xf00 >> u32(length)) | point);
  return length;
}

/**
 * Converts whatever starts before `limit`, looking no further than `end`, and returns the length
 * written. With a `map`, it also writes each output byte's offset in the input. `isUtf8` promises
 * valid input, which lets non-ASCII text take the fast path.
 */
export function normalize(
  input: usize,
  limit: usize,
  end: usize,
  output: usize,
  map: usize,
  isUtf8: bool,
): usize {
  let at: usize = input;
  let out: usize = output;
  const highBitsMatter: v128 = i8x16.splat(isUtf8 ? 0 : -128);
  while (at < limit) {
    if (map === 0 && at + 32 <= limit) {
      const bytes: v128 = v128.load(at);
      // The character before a backspace may be struck over, so look ahead by its longest length.
      const struck: v128 = i8x16.eq(v128.load(at, 16), i8x16.splat(BACKSPACE));
      const stops: i32 = i8x16.bitmask(v128.or(specials(bytes), v128.and(bytes, highBitsMatter)));
      v128.store(out, bytes);
      if (stops === 0 && !v128.any_true(struck)) {
        at += 16;
        out += 16;
        while (isUtf8 && isContinuation(at)) {
          at--;
          out--;
        }
        continue;
      }
      if (stops !== 0 && load<u8>(at + ctz(stops)) !== BACKSPACE) {
        at += ctz(stops);
        out += ctz(stops);
      }
    }

    const byte: u8 = load<u8>(at);
    const hidden: usize = byte === ESCAPE ? escapeLength(at, end) : 0;
    if (hidden !== 0) {
      at += hidden;
      continue;
    }
    const length: usize = characterLength(at, end);
    let next: usize = at + max<usize>(length, 1);
    if (
      byte >= 0x20 &&
      next + 1 < end &&
      load<u8>(next) === BACKSPACE &&
      load<u8>(next, 1) >= 0x20
    ) {
      at = next + 1;
      continue;
    }
    let written: usize = length;
    if (byte === CR) {
      store<u8>(out, LF);
      if (next < end && load<u8>(next) === LF) next++;
    } else if (length === 0) {
      written = storeWindows1252(byte, out);
    } else {
      store<u32>(out, load<u32>(at));
    }
    for (let index: usize = 0; map !== 0 && index < written; index++) {
      store<u32>(map + (out - output + index) * 4, u32(at - input));
    }
    out += written;
    at = next;
  }
  consumed = at - input;
  return out - output;
}
