// Tcl's strings are almost UTF-8: NUL is C0 80, and a character beyond the BMP is either four
// bytes or a pair of three-byte surrogates (CESU-8).

const NEEDS_CARE = /[\0\ud800-\udfff]/;

/** Surrogates go in one by one, so that Tk counts positions exactly as JavaScript does. */
export function toTclBytes(text: string): Buffer {
  if (!NEEDS_CARE.test(text)) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(text.length * 3);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0 && unit < 0x80) {
      bytes[length++] = unit;
      continue;
    }
    if (unit < 0x800) {
      bytes[length++] = 0xc0 | (unit >> 6);
    } else {
      bytes[length++] = 0xe0 | (unit >> 12);
      bytes[length++] = 0x80 | ((unit >> 6) & 0x3f);
    }
    bytes[length++] = 0x80 | (unit & 0x3f);
  }
  return bytes.subarray(0, length);
}

export function fromTclBytes(bytes: Buffer): string {
  if (!bytes.includes(0xc0) && !bytes.includes(0xed)) return bytes.toString();
  let text = '';
  let plainFrom = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === 0xc0 && bytes[at + 1] === 0x80) {
      text += bytes.toString('utf8', plainFrom, at) + '\0';
      plainFrom = at + 2;
    } else if (bytes[at] === 0xed && at + 2 < bytes.length) {
      const unit = 0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
      text += bytes.toString('utf8', plainFrom, at) + String.fromCharCode(unit);
      plainFrom = at + 3;
    }
  }
  return text + bytes.toString('utf8', plainFrom);
}
