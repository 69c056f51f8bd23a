// Tcl's strings are almost UTF-8: NUL is C0 80, and a character beyond the BMP is either four
// bytes or a pair of three-byte surrogates (CESU-8).
import { tkVersion } from './library';

const NUL_OR_SURROGATE = /[\0\ud800-\udfff]/;

/**
 * Encodes text for Tcl. For Tcl 8.6, each surrogate is encoded separately, so that its indices match
 * JavaScript's.
 */
export function toTclBytes(text: string): Buffer {
  if (!NUL_OR_SURROGATE.test(text)) return Buffer.from(text);
  const { countsCodePoints } = tkVersion();
  const bytes = Buffer.allocUnsafe(text.length * 3);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = countsCodePoints ? (text.codePointAt(index) ?? 0) : text.charCodeAt(index);
    if (unit > 0 && unit < 0x80) {
      bytes[length++] = unit;
      continue;
    }
    if (unit < 0x800) {
      bytes[length++] = 0xc0 | (unit >> 6);
    } else if (unit < 0x10000) {
      bytes[length++] = 0xe0 | (unit >> 12);
      bytes[length++] = 0x80 | ((unit >> 6) & 0x3f);
    } else {
      bytes[length++] = 0xf0 | (unit >> 18);
      bytes[length++] = 0x80 | ((unit >> 12) & 0x3f);
      bytes[length++] = 0x80 | ((unit >> 6) & 0x3f);
      index++;
    }
    bytes[length++] = 0x80 | (unit & 0x3f);
  }
  return bytes.subarray(0, length);
}

/** Returns the surrogate that starts at an offset, or 0 if none does. */
function surrogateAt(bytes: Buffer, at: number): number {
  if (at + 2 >= bytes.length || bytes[at] !== 0xed || bytes[at + 1] < 0xa0) return 0;
  return 0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
}

/** Decodes Tcl's bytes by way of one UTF-8 buffer, for speed: a selection may hold millions of emoji. */
export function fromTclBytes(bytes: Buffer): string {
  if (!bytes.includes(0xc0) && !bytes.includes(0xed)) return bytes.toString();
  const utf8 = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const first = surrogateAt(bytes, at);
    if (first === 0) {
      const isNul = bytes[at] === 0xc0 && bytes[at + 1] === 0x80;
      utf8[length++] = isNul ? 0 : bytes[at];
      at += isNul ? 2 : 1;
      continue;
    }
    const second = surrogateAt(bytes, at + 3);
    if (first < 0xdc00 && second >= 0xdc00) {
      const point = 0x10000 + ((first & 0x3ff) << 10) + (second & 0x3ff);
      utf8[length++] = 0xf0 | (point >> 18);
      for (let shift = 12; shift >= 0; shift -= 6)
        utf8[length++] = 0x80 | ((point >> shift) & 0x3f);
      at += 6;
    } else {
      // UTF-8 has no form for half of a surrogate pair.
      text += utf8.toString('utf8', 0, length) + String.fromCharCode(first);
      length = 0;
      at += 3;
    }
  }
  return text + utf8.toString('utf8', 0, length);
}
