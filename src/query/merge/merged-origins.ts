// Maps each line of a merged text to its file. A run is a stretch of consecutive lines from one file. The
// runs are too many to keep in memory, so they are read for one block at a time.
import { Cache } from '../../system/cache';
import { firstWhere } from '../../text/core/bisect';
import type { LineIndex } from '../../text/core/line-index';
import { type RunTable, RunWord, WORDS_PER_RUN, fileOf, runsOfBlock } from '../../log/record/mix';
import { type LinePlace, type OriginFile, type Run, Origins } from '../../text/core/origins';

/** A file's position in the merged text is recorded at most once in this many blocks. */
const BLOCKS_PER_CHECKPOINT = 16;
const WHOLE: Run = { file: { path: '' }, from: 0, to: Infinity, firstInFile: 0 };

interface Checkpoint {
  readonly lineInFile: number;
  readonly block: number;
}

export class MergedOrigins extends Origins {
  private readonly checkpoints: Checkpoint[][] = [];
  private readonly blocks = new Cache<string, Float64Array>(8);
  /** The runs that were looked at last, which serve for the lines from `from` to before `to`. */
  private recent: { words: Float64Array; from: number; to: number } = {
    words: new Float64Array(0),
    from: 0,
    to: 0,
  };

  constructor(
    index: LineIndex,
    private readonly table: RunTable,
  ) {
    super(index);
  }

  /** Records checkpoints for `lineOf`. Runs must be given in order. */
  noteRun(file: number, lineInFile: number, block: number): void {
    const checkpoints = (this.checkpoints[file] ??= []);
    if (
      checkpoints.length === 0 ||
      block >= checkpoints[checkpoints.length - 1].block + BLOCKS_PER_CHECKPOINT
    )
      checkpoints.push({ lineInFile, block });
  }

  override placeOf(line: number): LinePlace {
    return line < this.index.lineCount ? super.placeOf(line) : { file: '', line: line + 1 };
  }

  /** A run that goes on into the next block is cut off at the end of the line's block. */
  override runAt(line: number): Run {
    if (line < this.recent.from || line >= this.recent.to) this.lookAt(this.index.blockOf(line));
    const { words, to } = this.recent;
    const count = words.length / WORDS_PER_RUN;
    const next = firstWhere(1, count, (run) => words[run * WORDS_PER_RUN + RunWord.line] > line);
    const at = (next - 1) * WORDS_PER_RUN;
    return {
      file: this.files[fileOf(words[at + RunWord.source])],
      from: words[at + RunWord.line],
      to: next < count ? words[at + WORDS_PER_RUN + RunWord.line] : to,
      firstInFile: words[at + RunWord.lineInFile],
    };
  }

  override lineOf(file: OriginFile, lineInFile: number): number | undefined {
    const { index } = this;
    const checkpoint = this.checkpoints[this.files.indexOf(file)]?.findLast(
      (each) => each.lineInFile <= lineInFile,
    );
    if (!checkpoint) return undefined;
    const end = index.firstLineOf(checkpoint.block + BLOCKS_PER_CHECKPOINT + 2) ?? index.lineCount;
    for (let line = index.firstLineOf(checkpoint.block) ?? end; line < end;) {
      const run = this.runAt(line);
      const found = run.from + lineInFile - run.firstInFile;
      if (run.file === file && found >= run.from && found < run.to) return found;
      line = run.to;
    }
    return undefined;
  }

  /** The merged text is never replaced while it is printed, so to a printer it is one run. */
  override countedRuns(): readonly Run[] {
    return [WHOLE];
  }

  private lookAt(block: number): void {
    const { index, table } = this;
    const key = `${block} ${block + 1 < table.blockCount || table.runs.size}`;
    this.recent = {
      words: this.blocks.get(key, () => runsOfBlock(table, block)),
      from: index.firstLineOf(block),
      to: index.firstLineOf(block + 1),
    };
  }
}
