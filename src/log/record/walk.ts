// Reads each line of a block into an EntryRecord.
import type { TextBlocks } from '../../text/scan/text-tasks';
import { Cache } from '../../system/cache';
import { firstWhere } from '../../text/core/bisect';
import { endOfLine, lineEnds, loadBlock, startOfLine } from '../../text/core/blocks';
import { type TextBytes, LF, blockAt } from '../../text/core/bytes';
import { readPiece } from '../../text/core/plain-text';
import { EntryRecord } from './record';
import type { Layout } from '../syntax/syntax';
import { type DateAnchor, type LogFormat, positionOf } from './format';
import {
  RunWord,
  WORDS_PER_RUN,
  fileOf,
  formatIndexOf,
  runAfterLog,
  runAtOffset,
  runsOfBlock,
} from './mix';
import { type LoadedLines, LoadedNeighbours } from './neighbours';

/** `line` counts within the block. The record holds that line until `visit` returns. */
export type Visit = (record: EntryRecord, startsEntry: boolean, line: number) => void;

/** Some blocks of a log, as a task is given them. */
export interface EntryBlocks extends TextBlocks {
  readonly format: LogFormat;
}

/** The index of the anchor that holds at a position. */
function anchorAt({ anchors }: LogFormat, position: number): number {
  return Math.max(
    0,
    firstWhere(0, anchors.length, (index) => anchors[index].position > position) - 1,
  );
}

export class BlockWalker {
  /** In a merged text, the line that was read last is from the file with this index. */
  fileIndex = 0;

  private readonly records = new Map<Layout | undefined, EntryRecord>();
  private readonly recordsOfRuns: EntryRecord[] = [];
  private readonly neighbours = new LoadedNeighbours();
  private readonly runsNearby = new Cache<string, Float64Array>(4);
  private loaded!: LoadedLines;
  private block = 0;

  constructor(
    private text: TextBytes,
    readonly format: LogFormat,
  ) {}

  /** Whether reading the last record needed lines that have not been written yet. */
  get reachedEnd(): boolean {
    return this.neighbours.reachedEnd;
  }

  /** Visits a block's lines, or only those that `wants` accepts. Returns the block's number of lines. */
  walk(block: number, visit: Visit, wants?: (line: number) => boolean): number {
    const { ends, longLine } = this.load(block);
    const total = ends.length + Number(longLine !== undefined);
    this.visitLines(0, total, visit, wants);
    return total;
  }

  /** Like `walk`, but visits only the first lines of entries that have a stamp. */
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

  /**
   * Loads a block. Pass `text` if it has grown since the walker was made. With `acceptsCrlf`, lines may keep
   * a CR.
   */
  load(block: number, text: TextBytes = this.text, acceptsCrlf: boolean = true): LoadedLines {
    const { address, length, lineCount, isAscii, keepsCr, longLine, from, to } = loadBlock(
      text,
      block,
      { acceptsCrlf },
    );
    const ends = lineCount > 0 ? lineEnds(lineCount) : new Uint32Array(0);
    this.text = text;
    this.block = block;
    this.loaded = { address, length, lineCount, isAscii, keepsCr, longLine, from, to, text, ends };
    this.neighbours.load(this.loaded);
    return this.loaded;
  }

  /**
   * Reads one line of the loaded block. Returns 0 if it starts an entry, or else the record's `linesBack`.
   */
  linesBack(line: number): number {
    const record = this.recordOf(this.anchorOf(line));
    return this.read(record, line) ? 0 : record.linesBack;
  }

  /** Visits some lines of the block that was loaded last. */
  visitLines(from: number, to: number, visit: Visit, wants?: (line: number) => boolean): void {
    const { anchors, mix } = this.format;
    if (mix) return this.visitRuns(runsOfBlock(mix.table, this.block, 1), from, to, visit, wants);
    const first = positionOf(this.block, 0);
    for (let line = from; line < to;) {
      const anchor = anchorAt(this.format, first + line);
      const record = this.recordOf(anchors[anchor]);
      const end = Math.min(to, (anchors[anchor + 1]?.position ?? Infinity) - first);
      for (; line < end; line++)
        if (!wants || wants(line)) visit(record, this.read(record, line), line);
    }
  }

  /** Reads the line that lies between two offsets by itself. `line` counts within its block. */
  readAt(
    text: TextBytes,
    from: number,
    to: number,
    line: number,
  ): { record: EntryRecord; startsEntry: boolean } {
    const { anchors, mix } = this.format;
    const block = blockAt(text, from);
    const runs = mix && this.runsAround(mix.table, block);
    const record = runs
      ? this.recordOfRun(runs, runAtOffset(runs, from))
      : this.recordOf(anchors[anchorAt(this.format, positionOf(block, line))]);
    this.text = text;
    return { record, startsEntry: this.readAlone(record, text, from, to) };
  }

  /** A merged text is plain already, so its lines lie in memory as they do in the text. */
  private visitRuns(
    runs: Float64Array,
    from: number,
    to: number,
    visit: Visit,
    wants?: (line: number) => boolean,
  ): void {
    const { from: base, ends } = this.loaded;
    let next = WORDS_PER_RUN;
    for (let line = from; line < to; line++) {
      if (wants && !wants(line)) continue;
      const offset = base + startOfLine(ends, line);
      while (next < runs.length && runs[next + RunWord.offset] <= offset) next += WORDS_PER_RUN;
      const record = this.recordOfRun(runs, next - WORDS_PER_RUN);
      visit(record, this.read(record, line), line);
    }
  }

  private readonly isOfSameFile = (offset: number): boolean => {
    const { table } = this.format.mix as NonNullable<LogFormat['mix']>;
    const block = Math.min(blockAt(this.text, offset), table.blockCount - 1);
    const runs = this.runsAround(table, block);
    return fileOf(runs[runAtOffset(runs, offset) + RunWord.source]) === this.fileIndex;
  };

  /** The cache key includes the table's size, since the last block may gain runs. */
  private runsAround(table: NonNullable<LogFormat['mix']>['table'], block: number): Float64Array {
    return this.runsNearby.get(`${block} ${table.runs.size}`, () => runsOfBlock(table, block, 1));
  }

  private recordOfRun(runs: Float64Array, at: number): EntryRecord {
    const { neighbours, format } = this;
    const index = formatIndexOf(runs[at + RunWord.source]);
    const record = (this.recordsOfRuns[index] ??= new EntryRecord(
      { ...format, ...format.mix?.formats[index], mix: undefined },
      neighbours,
    ));
    this.fileIndex = fileOf(runs[at + RunWord.source]);
    record.reference = runs[at + RunWord.reference];
    neighbours.isOfSameFile = record.format.layouts[0].reach ? this.isOfSameFile : undefined;
    const logStart = (neighbours.lowest = runs[at + RunWord.logStart]);
    let next = at + WORDS_PER_RUN;
    if (next < runs.length && runs[next + RunWord.logStart] === logStart)
      next = runAfterLog(runs, logStart);
    neighbours.highest = next < runs.length ? runs[next + RunWord.offset] : Infinity;
    return record;
  }

  private anchorOf(line: number): DateAnchor | undefined {
    const { anchors } = this.format;
    return anchors[anchors.length > 1 ? anchorAt(this.format, positionOf(this.block, line)) : 0];
  }

  private recordOf(anchor: DateAnchor | undefined): EntryRecord {
    const { format, records } = this;
    const layout = anchor?.layout;
    let record = records.get(layout);
    if (!record) {
      const revised = layout ? { ...format, layouts: format.layouts.with(0, layout) } : format;
      records.set(layout, (record = new EntryRecord(revised, this.neighbours)));
    }
    record.reference = anchor?.wall ?? 0;
    return record;
  }

  private read(record: EntryRecord, line: number): boolean {
    const { loaded, neighbours, text } = this;
    const { address, ends, longLine } = loaded;
    if (line >= ends.length) return this.readAlone(record, text, longLine as number, text.size);
    neighbours.line = line;
    neighbours.reachedEnd = false;
    return record.read(address + startOfLine(ends, line), endOfLine(loaded, ends, line));
  }

  /** Reads one line outside its block, and overwrites the block that was loaded. */
  private readAlone(record: EntryRecord, text: TextBytes, from: number, to: number): boolean {
    const { byteOffset: address, length } = readPiece(text, from, to).plain;
    record.bytes[address + length] = LF;
    this.neighbours.load({
      text,
      address,
      length,
      lineCount: 1,
      isAscii: false,
      from,
      to,
      ends: Uint32Array.of(length),
    });
    this.neighbours.line = 0;
    this.neighbours.reachedEnd = false;
    return record.read(address, address + length);
  }
}
