// Goes through the lines of a block with a record.
import type { TextBlocks } from '../../text/scan/text-tasks';
import { firstWhere } from '../../text/core/bisect';
import type { PlainBlock } from '../../text/core/blocks';
import { endOfLine, lineEnds, loadBlock, startOfLine } from '../../text/core/blocks';
import type { TextBytes } from '../../text/core/bytes';
import { CR, LF, blockAt, readBytes } from '../../text/core/bytes';
import { Region, kernel } from '../../text/kernel/kernel';
import { readPiece } from '../../text/core/plain-text';
import { EntryRecord } from './record';
import type { LogFormat } from './format';
import { positionOf } from './format';
import { RunWord, WORDS_PER_RUN, fileOf, formatOf, runsOfBlock } from './mix';

/** `line` counts within the block. The record holds that line until `visit` returns. */
export type Visit = (record: EntryRecord, startsEntry: boolean, line: number) => void;

/** Some blocks of a log, as a task is given them. */
export interface EntryBlocks extends TextBlocks {
  readonly format: LogFormat;
}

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
function anchorAt({ anchors }: LogFormat, position: number): number {
  return Math.max(
    0,
    firstWhere(0, anchors.length, (index) => anchors[index].position > position) - 1,
  );
}

interface LoadedBlock extends PlainBlock {
  readonly block: number;
  /** The offsets of its line ends, from `address`. */
  readonly ends: Uint32Array;
}

export class BlockWalker {
  /** In a merged text, the index of the file that the line being visited is from. */
  file = 0;

  private readonly readers: EntryRecord[] = [];
  private loaded!: LoadedBlock;
  private line = 0;

  constructor(
    private text: TextBytes,
    readonly format: LogFormat,
  ) {}

  /** Visits the lines for which `wants` holds, or else all. It returns how many the block has. */
  walk(block: number, visit: Visit, wants?: (line: number) => boolean): number {
    const { ends, longLine } = this.load(block);
    const total = ends.length + Number(longLine !== undefined);
    this.visitLines(0, total, visit, wants);
    return total;
  }

  /** Visits the entries of a block that have stamps, as far as `wants` holds for their lines. */
  sample(
    block: number,
    visit: (record: EntryRecord, line: number) => void,
    wants?: (line: number) => boolean,
  ): void {
    this.walk(
      block,
      (record, startsEntry, line) =>
        startsEntry && !Number.isNaN(record.wall()) && visit(record, line),
      wants,
    );
  }

  /** `text` is the walker's own, which may have grown. One who takes the text itself wants no CRLF. */
  load(block: number, text: TextBytes = this.text, acceptsCrlf: boolean = true): LoadedBlock {
    const { address, length, lineCount, isAscii, keepsCr, longLine } = loadBlock(text, block, {
      acceptsCrlf,
    });
    const ends = lineCount > 0 ? lineEnds(lineCount) : new Uint32Array(0);
    this.text = text;
    return (this.loaded = { address, length, lineCount, isAscii, keepsCr, longLine, block, ends });
  }

  /** Reads one line of the block that was loaded last, and tells whether it starts an entry. */
  startsEntry(line: number): boolean {
    return this.read(this.readerOf(0), line);
  }

  /** Visits some lines of the block that was loaded last. */
  visitLines(from: number, to: number, visit: Visit, wants?: (line: number) => boolean): void {
    const { anchors, mix } = this.format;
    if (mix)
      return this.visitRuns(runsOfBlock(mix.table, this.loaded.block), from, to, visit, wants);
    const record = this.readerOf(0);
    const first = positionOf(this.loaded.block, 0);
    let anchor = anchorAt(this.format, first);
    record.reference = anchors[anchor]?.wall ?? 0;
    for (let line = from; line < to; line++) {
      if (wants && !wants(line)) continue;
      while (anchor + 1 < anchors.length && anchors[anchor + 1].position <= first + line)
        record.reference = anchors[++anchor].wall;
      visit(record, this.read(record, line), line);
    }
  }

  /** The record for the line that starts at an offset, with its reference set. */
  recordAt(offset: number, lineInBlock: () => number): EntryRecord {
    const { format } = this;
    const block = blockAt(this.text, offset);
    if (format.mix) {
      const runs = runsOfBlock(format.mix.table, block);
      const isAfter = (run: number): boolean => runs[run * WORDS_PER_RUN + RunWord.offset] > offset;
      return this.readerOfRun(
        runs,
        (firstWhere(1, runs.length / WORDS_PER_RUN, isAfter) - 1) * WORDS_PER_RUN,
      );
    }
    const record = this.readerOf(0);
    const anchor =
      format.anchors.length > 1 ? anchorAt(format, positionOf(block, lineInBlock())) : 0;
    record.reference = format.anchors[anchor]?.wall ?? 0;
    return record;
  }

  /** A merged text is plain already, so its lines lie in memory as they do in the text. */
  private visitRuns(
    runs: Float64Array,
    from: number,
    to: number,
    visit: Visit,
    wants?: (line: number) => boolean,
  ): void {
    const { block, address, ends } = this.loaded;
    const base = block * this.text.blockSize + address - Region.raw;
    let next = WORDS_PER_RUN;
    for (let line = from; line < to; line++) {
      if (wants && !wants(line)) continue;
      const offset = base + startOfLine(ends, line);
      while (next < runs.length && runs[next + RunWord.offset] <= offset) next += WORDS_PER_RUN;
      const record = this.readerOfRun(runs, next - WORDS_PER_RUN);
      visit(record, this.read(record, line), line);
    }
  }

  private readerOfRun(runs: Float64Array, at: number): EntryRecord {
    const record = this.readerOf(formatOf(runs[at + RunWord.source]));
    record.reference = runs[at + RunWord.reference];
    this.file = fileOf(runs[at + RunWord.source]);
    return record;
  }

  private readerOf(index: number): EntryRecord {
    return (this.readers[index] ??= this.newReader(index));
  }

  private newReader(index: number): EntryRecord {
    const { mix, patterns } = this.format;
    const record = new EntryRecord(mix ? { ...mix.formats[index], patterns } : this.format);
    record.peekNextLine = (): Uint8Array => this.peekNextLine();
    return record;
  }

  private read(record: EntryRecord, line: number): boolean {
    const { address, ends, longLine } = this.loaded;
    this.line = line;
    if (line < ends.length)
      return record.read(address + startOfLine(ends, line), endOfLine(this.loaded, ends, line));
    const { plain } = readPiece(this.text, longLine as number, this.text.size);
    return record.read(plain.byteOffset, plain.byteOffset + plain.length);
  }

  private peekNextLine(): Uint8Array {
    const { text, line } = this;
    const { block, address, ends, longLine } = this.loaded;
    if (line + 1 < ends.length)
      return kernel().bytes.subarray(
        address + ends[line] + 1,
        endOfLine(this.loaded, ends, line + 1),
      );
    const edge = Math.min(text.size, (block + 1) * text.blockSize);
    return peekLineAfter(text, (line < ends.length ? (longLine ?? edge) : edge) - 1);
  }
}
