// Lists the cells of a row of CSV, in the form that json.ts gives the members of an object.

const FIELD: usize = 24;
const QUOTE: u8 = 0x22;
const SPACE: u8 = 0x20;
const APOSTROPHE: u8 = 0x27;
const BACKSLASH: u8 = 0x5c;
/** These are values of ValueKind, CellFlag and CellOption in field-list.ts. */
const DOUBLED: u32 = 2;
const UNCLOSED: u32 = 1;
const MISQUOTED: u32 = 2;
const TOO_MANY: u32 = 4;
/** A cell starts with an apostrophe, or the row has a backslash that was looked for. */
const CODED: u32 = 8;
const IGNORES_QUOTES: u32 = 1;
const KEEPS_BLANKS: u32 = 2;
const FINDS_BACKSLASHES: u32 = 4;

/** The first place of a byte, or `end`. */
function find(byte: v128, at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const found: i32 = i8x16.bitmask(i8x16.eq(v128.load(at), byte));
    if (found !== 0) return min<usize>(end, at + usize(ctz(found)));
  }
  return end;
}

function storeCell(field: usize, start: usize, end: usize, kind: u32): void {
  store<u64>(field, 0);
  store<u32>(field, start, 8);
  store<u32>(field, end, 12);
  store<i32>(field, -1, 16);
  store<u32>(field, kind, 20);
}

/** Returns the number of cells times 16, plus the flags. Cell number `most` takes the rest of the row. */
export function listCells(
  at: usize,
  end: usize,
  separator: u8,
  list: usize,
  most: u32,
  options: u32,
): u32 {
  const separators: v128 = i8x16.splat(separator);
  const quotes: v128 = i8x16.splat(QUOTE);
  let flags: u32 = 0;
  let count: u32 = 0;
  const hasQuoting: bool = (options & IGNORES_QUOTES) === 0;
  if (options & FINDS_BACKSLASHES && find(i8x16.splat(BACKSLASH), at, end) < end) flags = CODED;
  for (; at <= end && count < most; count++) {
    const first: usize = at;
    const field: usize = list + usize(count) * FIELD;
    // Most cells have no blank, quote or apostrophe at either end. All three are at most APOSTROPHE.
    if (load<u8>(at) > APOSTROPHE) {
      const next: usize = inline.always(find(separators, at, end));
      if (load<u8>(next - 1) > APOSTROPHE && (next === end || count + 1 < most)) {
        inline.always(storeCell(field, first, next, 0));
        at = next + 1;
        continue;
      }
    }
    while (at < end && load<u8>(at) === SPACE) at++;
    let start: usize = at;
    let closing: usize = 0;
    let kind: u32 = 0;
    if (hasQuoting && at < end && load<u8>(at) === QUOTE) {
      closing = inline.always(find(quotes, at + 1, end));
      while (closing + 1 < end && load<u8>(closing + 1) === QUOTE) {
        kind = DOUBLED;
        closing = find(quotes, closing + 2, end);
      }
      if (closing === end) flags |= UNCLOSED;
      at = closing;
    }
    at = inline.always(find(separators, at, end));
    if (count + 1 === most && at < end) {
      flags |= TOO_MANY;
      at = end;
      while (at > start && load<u8>(at - 1) === separator) at--;
    }
    let valueEnd: usize = at;
    while (valueEnd > start && load<u8>(valueEnd - 1) === SPACE) valueEnd--;
    if (closing !== 0 && closing + 1 === valueEnd) {
      start++;
      valueEnd--;
    } else if (
      closing !== 0 ||
      (hasQuoting && valueEnd > start && load<u8>(valueEnd - 1) === QUOTE)
    ) {
      flags |= MISQUOTED;
      kind = 0;
    } else if (options & KEEPS_BLANKS) {
      start = first;
      valueEnd = at;
    }
    if (load<u8>(start) === APOSTROPHE) flags |= CODED;
    inline.always(storeCell(field, start, valueEnd, kind));
    at++;
  }
  return (count << 4) | flags;
}
