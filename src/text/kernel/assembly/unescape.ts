// Undoes the escapes of a string of JSON.
import { writeCharacter } from './normalize';

const QUOTE: u8 = 0x22;
const BACKSLASH: u8 = 0x5c;

let closing: usize = 0;
let hadCodes: bool = false;

/** Returns where the last string had its closing quote, or else its limit. */
export function unescapedUpTo(): usize {
  return closing;
}

/** Returns whether the last string had a `\u` escape, which may stand for a control character. */
export function unescapedCodes(): bool {
  return hadCodes;
}

function codeAt(at: usize): u32 {
  let code: u32 = 0;
  for (let index: usize = 0; index < 4; index++) {
    const digit: u32 = load<u8>(at + index);
    code = (code << 4) | ((digit + (digit > 0x39 ? 9 : 0)) & 0x0f);
  }
  return code;
}

/** Writes the string whose first character is at `at`, and returns where the output ends. */
export function unescapeJson(at: usize, end: usize, out: usize): usize {
  const quotes: v128 = i8x16.splat(QUOTE);
  const backslashes: v128 = i8x16.splat(BACKSLASH);
  hadCodes = false;
  while (at < end) {
    const bytes: v128 = v128.load(at);
    v128.store(out, bytes);
    const marks: i32 = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, backslashes)),
    );
    const plain: usize = min<usize>(usize(ctz(marks | 0x10000)), end - at);
    at += plain;
    out += plain;
    if (marks === 0 || at === end) continue;
    if (load<u8>(at) === QUOTE) break;
    const letter: u8 = load<u8>(at + 1);
    at += 2;
    if (letter < 0x61) store<u8>(out++, letter);
    else if (letter !== 0x75)
      store<u8>(out++, letter === 0x6e ? 10 : letter === 0x74 ? 9 : letter === 0x72 ? 13 : 0x20);
    else {
      let point: u32 = codeAt(at);
      at += 4;
      hadCodes = true;
      if (point >> 10 === 0x36 && load<u16>(at) === 0x755c && codeAt(at + 2) >> 10 === 0x37) {
        point = 0x10000 + ((point & 0x3ff) << 10) + (codeAt(at + 2) & 0x3ff);
        at += 6;
      }
      out += writeCharacter(point >> 11 === 0x1b ? 0xfffd : point, out);
    }
  }
  closing = min<usize>(at, end);
  return out;
}
