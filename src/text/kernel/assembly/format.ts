// Writes an extract's rows as bytes. row-format.ts has the same format for single rows.
import { CR, LF } from './lines';

let nextLine: u32 = 0;

/** Returns the line at which the last `formatRows` stopped. */
export function formattedUpTo(): u32 {
  return nextLine;
}

function hasBit(bits: usize, index: u32): bool {
  return ((load<u32>(bits + (index >> 5) * 4) >> index) & 1) !== 0;
}

function writeNumber(out: usize, value: u64): usize {
  let digits: usize = 1;
  for (let power: u64 = 10; power <= value; power *= 10) digits++;
  for (let at: usize = out + digits; at > out; value /= 10) store<u8>(--at, 0x30 + u32(value % 10));
  return out + digits;
}

/**
 * Formats the selected lines from `line` to `lineCount`, until `outLimit` is passed, and returns
 * the end of the output. `ends` lists the offsets of the line ends; `firstNumber` is line 0's.
 */
export function formatRows(
  text: usize,
  ends: usize,
  line: u32,
  lineCount: u32,
  firstNumber: f64,
  selected: usize,
  matched: usize,
  gaps: usize,
  out: usize,
  outLimit: usize,
  isPlain: bool,
): usize {
  for (; line < lineCount && out < outLimit; line++) {
    if (!hasBit(selected, line)) continue;
    if (!isPlain) {
      store<u8>(out, hasBit(matched, line) ? 0x2a : 0x20);
      out = writeNumber(out + 1, u64(i64(firstNumber) + line));
      store<u32>(out, 0x203a20); // This is " : " in ASCII.
      out += 3;
    }
    const start: usize = line === 0 ? 0 : load<u32>(ends + (line - 1) * 4) + 1;
    let length: usize = usize(load<u32>(ends + line * 4)) - start;
    if (length > 0 && load<u8>(text + start + length - 1) === CR) length--;
    for (let offset: usize = 0; offset < length; offset += 32) {
      v128.store(out + offset, v128.load(text + start + offset));
      v128.store(out + offset, v128.load(text + start + offset, 16), 16);
    }
    out += length;
    if (!isPlain) store<u8>(out++, 0x20);
    store<u8>(out++, LF);
    if (!isPlain && hasBit(gaps, line)) store<u8>(out++, LF);
  }
  nextLine = line;
  return out;
}
