// One input of a merge: a file, or a log's older copies and then the log. Its files are joined, not sorted.
import { UserError } from '../../system/errors';
import { WITH_PREVIOUS, Batch } from './batch';
import type { Descriptors } from './descriptors';
import type { FileCursor, ReadStatus } from './file-cursor';
import { RotationBoundary } from './rotation-boundary';

export interface SeriesHost {
  readonly descriptors: Descriptors;
  readonly abort: AbortSignal;
  /** Called once a file's format is known. */
  noteFormat(cursor: FileCursor): void;
  /** Called when a file has been read as far as it can be. `problem` says why some of it is missing. */
  noteEnd(cursor: FileCursor, problem: string | undefined): void;
  /** Called before the series waits for input. */
  beforeWaiting(): Promise<void>;
}

export class SeriesCursor {
  readonly batch: Batch = new Batch();
  /** The time of the batch's next line. */
  time = 0;
  /** False while a followed file is known to have nothing new. */
  mayHaveLines = true;
  /** The last line of the merged text that came from this series. */
  lastLine?: number;

  /** Set if the series may have more than one file. */
  private readonly boundary?: RotationBoundary;
  private index = 0;
  private isNoted = false;

  /** `order` breaks ties. */
  constructor(
    readonly cursors: readonly FileCursor[],
    readonly order: number,
    private readonly host: SeriesHost,
  ) {
    if (cursors.length > 1 || cursors[0].options.follow) this.boundary = new RotationBoundary();
    for (const cursor of cursors) cursor.changed.listen(() => (this.mayHaveLines = true));
  }

  /** Waits until the format of the first file is known, unless that is a pipe that is followed. */
  async prepare(): Promise<void> {
    await this.attempt((cursor) => {
      const { document } = cursor.open();
      if (cursor.log.isReady) return 'filled';
      if (cursor.options.follow && document.arrival === 'piped') return 'idle';
      cursor.source?.releaseBytesBefore(0, true);
      return 'starved';
    });
  }

  /** Prepares the series anew, after a change to its files and before any of it is read. */
  async prepareAgain(): Promise<void> {
    for (const cursor of this.cursors.slice(this.index)) cursor.reset();
    this.isNoted = false;
    await this.prepare();
  }

  async fill(): Promise<Exclude<ReadStatus, 'starved'>> {
    const outcome = await this.attempt((cursor) => cursor.fill(this.batch));
    const { batch } = this;
    if (outcome === 'filled') this.boundary?.pass(batch);
    // An entry that a rotation cut in two is finished first, whatever the new file's first stamp.
    const goesOn = batch.firstStart > 0 && !batch.hasBanner && this.lastLine !== undefined;
    this.time = goesOn ? WITH_PREVIOUS : batch.times[0];
    return outcome;
  }

  private async attempt(
    step: (cursor: FileCursor) => ReadStatus,
  ): Promise<Exclude<ReadStatus, 'starved'>> {
    const { host } = this;
    while (this.index < this.cursors.length) {
      host.abort.throwIfAborted();
      const cursor = this.cursors[this.index];
      this.mayHaveLines = false;
      const outcome = this.run(step, cursor);
      if (outcome === 'filled' || outcome === 'idle') return outcome;
      if (outcome === 'ended') {
        host.descriptors.close(cursor);
        this.index++;
        this.isNoted = false;
        continue;
      }
      await host.beforeWaiting();
      if (!this.mayHaveLines) await cursor.changed.next(host.abort);
    }
    return 'ended';
  }

  private run(step: (cursor: FileCursor) => ReadStatus, cursor: FileCursor): ReadStatus {
    const { host } = this;
    try {
      host.descriptors.makeRoomFor(cursor);
      if (!this.isNoted && cursor.log.isReady && cursor.open().document.text.size > 0) {
        this.isNoted = true;
        host.noteFormat(cursor);
      }
      const outcome = step(cursor);
      if (outcome === 'ended') host.noteEnd(cursor, cursor.source?.problem);
      return outcome;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      host.noteEnd(cursor, error.message);
      return 'ended';
    }
  }
}
