// Goes through the lines of a block with an EntryReader.
import { firstWhere } from '../bisect';
import { lineEnds, loadBlock } from '../blocks';
import type { TextBytes } from '../bytes';
import { CR, LF, readBytes } from '../bytes';
import { kernel } from '../kernel/kernel';
import { readPiece } from '../plain-text';
import { EntryReader } from './entry-reader';
import type { LogFormat } from './format';
import { positionOf } from './format';

/** `line` counts within the block. The reader holds that line until `visit` returns. */
export type Visit = (reader: EntryReader, startsEntry: boolean, line: number) => void;

const PEEKED_BYTES = 64;

/** The first bytes of the line that starts after a byte. */
export function peekLineAfter(text: TextBytes, offset: number): Buffer {
  const bytes = readBytes(
    text,
    offset,
    Math.min(text.size, offset + text.blockSize + PEEKED_BYTES),
  );
  let end = bytes.findIndex((byte) => byte === LF || byte === CR);
  if (bytes[end] === CR && bytes[end + 1] === LF) end++;
  const next = end < 0 ? Buffer.alloc(0) : bytes.subarray(end + 1, end + 1 + PEEKED_BYTES);
  return Buffer.from(next.toString('latin1').split(/[\r\n]/)[0], 'latin1');
}

/** The index of the anchor that holds at a position. */
export function anchorAt({ anchors }: LogFormat, position: number): number {
  return Math.max(
    0,
    firstWhere(0, anchors.length, (index) => anchors[index].position > position) - 1,
  );
}

export class BlockWalker {
  private readonly reader: EntryReader;
  private loaded!: { block: number; address: number; ends: Uint32Array; longLine?: number };
  private line = 0;

  constructor(
    private readonly text: TextBytes,
    private readonly format: LogFormat,
  ) {
    this.reader = new EntryReader(format);
    this.reader.peekNextLine = (): Uint8Array => this.peekNextLine();
  }

  /** Visits the lines for which `wants` holds, or else all. It returns how many the block has. */
  walk(block: number, visit: Visit, wants?: (line: number) => boolean): number {
    const { text, reader } = this;
    const { anchors } = this.format;
    const { address, lineCount, longLine } = loadBlock(text, block);
    const ends = lineCount > 0 ? lineEnds(lineCount) : new Uint32Array(0);
    const first = positionOf(block, 0);
    let anchor = anchorAt(this.format, first);
    const total = lineCount + Number(longLine !== undefined);
    this.loaded = { block, address, ends, longLine };
    reader.reference = anchors[anchor]?.wall ?? 0;
    for (let line = 0; line < total; line++) {
      if (wants && !wants(line)) continue;
      while (anchor + 1 < anchors.length && anchors[anchor + 1].position <= first + line)
        reader.reference = anchors[++anchor].wall;
      this.line = line;
      const startsEntry =
        line < lineCount
          ? reader.read(line === 0 ? address : address + ends[line - 1] + 1, address + ends[line])
          : this.readLongLine(longLine as number);
      visit(reader, startsEntry, line);
    }
    return total;
  }

  private readLongLine(offset: number): boolean {
    const { plain } = readPiece(this.text, offset, this.text.size);
    return this.reader.read(plain.byteOffset, plain.byteOffset + plain.length);
  }

  private peekNextLine(): Uint8Array {
    const { text, line } = this;
    const { block, address, ends, longLine } = this.loaded;
    if (line + 1 < ends.length)
      return kernel().bytes.subarray(address + ends[line] + 1, address + ends[line + 1]);
    const edge = Math.min(text.size, (block + 1) * text.blockSize);
    return peekLineAfter(text, (line < ends.length ? (longLine ?? edge) : edge) - 1);
  }
}
