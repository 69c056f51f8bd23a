// A set of strings in a fixed 256 KiB. A string that was added is always found. Another is wrongly found
// less than once in a billion times while the set holds 10,000 strings, and once in 10,000 at 100,000.
import type * as Crypto from 'node:crypto';
import { loadLate } from '../../../system/load-late';

const BITS = 2 ** 21;
const HASHES = 8;

function bitsOf(text: string): number[] {
  const digest = loadLate<typeof Crypto>('node:crypto').createHash('sha256').update(text).digest();
  return Array.from({ length: HASHES }, (_, at) => digest.readUInt32LE(4 * at) % BITS);
}

export class BloomFilter {
  private readonly bytes: Uint8Array = new Uint8Array(BITS / 8);

  add(text: string): void {
    for (const bit of bitsOf(text)) this.bytes[bit >> 3] |= 1 << (bit & 7);
  }

  has(text: string): boolean {
    return bitsOf(text).every((bit) => this.bytes[bit >> 3] & (1 << (bit & 7)));
  }
}
