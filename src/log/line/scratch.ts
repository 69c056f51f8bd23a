// Room in the kernel's memory for text that a parser puts together. It is cleared for each entry.
import { BLOCK_SIZE, kernel } from '../../text/kernel/kernel';

/** Room for three copies of a first line: one for each of two envelopes, and one for their payload. */
export const SCRATCH_BYTES: number = (7 * BLOCK_SIZE) >> 1;
const SPARE_BYTES = 128;

export class Scratch {
  /** Where the next text goes. */
  top: number;

  private readonly bytes: Buffer = kernel().bytes;

  constructor(private readonly address: number) {
    this.top = address;
  }

  /** How many more bytes fit. */
  get room(): number {
    return this.address + SCRATCH_BYTES - SPARE_BYTES - this.top;
  }

  clear(): void {
    this.top = this.address;
  }

  /** Adds as much as fits. */
  add(start: number, end: number): void {
    const length = Math.min(end - start, this.room);
    this.bytes.copyWithin(this.top, start, start + length);
    this.top += length;
  }

  addByte(byte: number): void {
    if (this.room > 0) this.bytes[this.top++] = byte;
  }

  addText(text: string): void {
    this.top += this.bytes.write(text, this.top, Math.max(0, this.room));
  }

  /** Ends a text with a line end, as parsers expect, and returns where that is. */
  close(): number {
    this.bytes[this.top] = 0x0a;
    return this.room > 0 ? this.top++ : this.top;
  }
}
