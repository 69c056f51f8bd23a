import type Iconv from 'iconv-lite';
import { UserError } from '../../../system/errors';
import { loadLate } from '../../../system/load-late';

/** UTF-8 is read in place. Invalid bytes are taken as Windows-1252, so that encoding needs no copy either. */
export const UTF_8 = 'utf-8';

/** The encodings that the menu offers. Any other name that iconv-lite knows is accepted too. */
export const COMMON_ENCODINGS: readonly string[] = [
  UTF_8,
  ...'utf-16le utf-16be utf-32le utf-32be windows-1252 iso-8859-15 windows-1250 iso-8859-2'.split(
    ' ',
  ),
  ...'windows-1254 iso-8859-9 windows-1257 iso-8859-13 iso-8859-4'.split(' '),
  ...'windows-1251 koi8-r koi8-u cp866 iso-8859-5'.split(' '),
  ...'windows-1253 iso-8859-7 windows-1255 windows-1256'.split(' '),
  ...'shift_jis euc-jp gb18030 big5 euc-kr cp437 macintosh'.split(' '),
];

/** Loaded on demand: its tables take longer to load than most files do to open. */
export function iconv(): typeof Iconv {
  return loadLate<typeof Iconv>('iconv-lite');
}

export function canonicalEncoding(name: string): string {
  const lower = name.toLowerCase();
  if (/^utf[-_]?8(-sig|-?bom)?$/.test(lower)) return UTF_8;
  // iconv-lite also knows these, which are not character encodings.
  if (!/^(hex|base64|binary)$/.test(lower) && iconv().encodingExists(name)) return lower;
  throw new UserError(
    `Unknown encoding "${name}". Try utf-8, utf-16le, windows-1252, windows-1251, shift_jis or gbk.`,
  );
}

/** Where the last whole character ends, for bytes that start with one. */
function wholeGb18030Length(bytes: Buffer): number {
  // No byte below the digits is part of a longer character.
  let at = bytes.findLastIndex((byte: number) => byte < 0x30) + 1;
  for (;;) {
    const length = bytes[at] <= 0x80 ? 1 : bytes[at + 1] <= 0x39 ? 4 : 2;
    if (at + length > bytes.length) return at;
    at += length;
  }
}

type Decoder = ReturnType<typeof Iconv.getDecoder>;

/** iconv-lite loses text when a four-byte character of GB 18030 is split between writes. */
function byWholeCharacters(decoder: Decoder): Decoder {
  let waiting = Buffer.alloc(0);
  return {
    write(chunk: Buffer): string {
      const bytes = Buffer.concat([waiting, chunk]);
      const ready = wholeGb18030Length(bytes);
      waiting = bytes.subarray(ready);
      return decoder.write(bytes.subarray(0, ready));
    },
    end(): string {
      const rest = decoder.write(waiting);
      waiting = Buffer.alloc(0);
      return rest + (decoder.end() ?? '');
    },
  };
}

/** Turns chunks into UTF-8. Call it with no chunk at the end. */
export function createDecoder(encoding: string): (chunk?: Buffer) => Buffer {
  const plain = iconv().getDecoder(encoding);
  const decoder = /^gb\W?18030$/.test(encoding) ? byWholeCharacters(plain) : plain;
  let held = '';
  return (chunk?: Buffer): Buffer => {
    const text = held + (chunk ? decoder.write(chunk) : (decoder.end() ?? ''));
    // A chunk may end between the halves of a surrogate pair.
    held = chunk && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return Buffer.from(text.slice(0, text.length - held.length));
  };
}
