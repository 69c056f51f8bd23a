// Stores a merge's output as a growing Document: its text in one spool, and its runs in another.
import { LF, NO_BYTES, blockAt } from '../../text/core/bytes';
import { type Arrival, Document } from '../../text/document';
import { CopyLimit, Spool } from '../../text/input/raw/spool';
import { type RunTable, BYTES_PER_RUN, RunWord, WORDS_PER_RUN, fileOf } from '../../log/record/mix';
import { MergedOrigins } from './merged-origins';

function sharedNumbers(count: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * count));
}

export class MergedText {
  readonly table: RunTable = { runs: NO_BYTES, firstRuns: sharedNumbers(1024), blockCount: 0 };
  readonly document: Document = new Document(
    undefined,
    (index) => new MergedOrigins(index, this.table),
  );
  readonly origins: MergedOrigins = this.document.origins as MergedOrigins;

  private readonly textSpool: Spool;
  private readonly runSpool: Spool;
  private size = 0;

  constructor(limit: CopyLimit) {
    this.textSpool = new Spool(limit);
    this.runSpool = new Spool(new CopyLimit(Infinity, limit.ringBytes));
  }

  /** Throws a UserError when the disk is full. The whole lines that were written stay. */
  async append(text: Uint8Array, runs: Float64Array, onWritten: () => void): Promise<void> {
    const { textSpool, runSpool } = this;
    await runSpool.append(new Uint8Array(runs.buffer, 0, runs.byteLength), onWritten);
    this.indexRuns(runs, this.size + text.length);
    try {
      await textSpool.append(text, onWritten);
      this.size = textSpool.size;
    } catch (error) {
      this.size += text.subarray(0, textSpool.size - this.size).lastIndexOf(LF) + 1;
      throw error;
    }
  }

  publish(isFinal: boolean, arrival: Arrival): void {
    this.document.update({ ...this.textSpool.bytes, size: this.size }, isFinal, arrival);
  }

  releaseBefore(offset: number, isStarved: boolean): void {
    const run = this.table.firstRuns[blockAt(this.document.text, Math.max(0, offset))];
    this.textSpool.releaseBefore(offset, isStarved);
    this.runSpool.releaseBefore(run * BYTES_PER_RUN, isStarved);
  }

  close(): void {
    this.textSpool.close();
    this.runSpool.close();
  }

  private indexRuns(runs: Float64Array, textSize: number): void {
    const { blockSize } = this.document.text;
    let index = this.table.runs.size / BYTES_PER_RUN;
    for (let at = 0; at < runs.length; at += WORDS_PER_RUN) {
      const offset = runs[at + RunWord.offset];
      this.fillBlocks(offset, index++ - 1);
      this.origins.noteRun(
        fileOf(runs[at + RunWord.source]),
        runs[at + RunWord.lineInFile],
        Math.floor(offset / blockSize),
      );
    }
    this.fillBlocks(textSize, index - 1);
    this.table.runs = this.runSpool.bytes;
  }

  /** Makes `run` the first run of each block that starts before `offset` and has none yet. */
  private fillBlocks(offset: number, run: number): void {
    const { table } = this;
    while (table.blockCount * this.document.text.blockSize < offset) {
      if (table.blockCount === table.firstRuns.length) {
        const larger = sharedNumbers(2 * table.blockCount);
        larger.set(table.firstRuns);
        table.firstRuns = larger;
      }
      table.firstRuns[table.blockCount++] = run;
    }
  }
}
