// Uses the workers to read the stamps of the blocks that a merge will soon reach. The merge never waits for
// them: if their answer is not there, it reads the block itself, which balances the load.
import type { LogFormat } from '../../log/record/format';
import type { EntryRecord } from '../../log/record/record';
import { type EntryBlocks, BlockWalker } from '../../log/record/walk';
import { type TextBytes, blockCount } from '../../text/core/bytes';
import { pool } from '../../text/scan/pool';
import { taskKind } from '../../text/scan/tasks';
import { WITH_PREVIOUS } from './batch';

export interface LineTimes {
  /** What `timeOfLine` gives for each line of a block. */
  readonly times: Float64Array;
  readonly reference: number;
}

/** The range that the workers read, counted in tasks beyond the block that is being merged. */
const TASKS_AHEAD = { nearest: 4, furthest: 8 } as const;
const NEVER_CANCELLED = new Int32Array(1);

/** An entry's time. Returns NaN for a line that starts no entry, and WITH_PREVIOUS for an entry with no time. */
export function timeOfLine(record: EntryRecord, startsEntry: boolean): number {
  if (!startsEntry) return NaN;
  const time = record.time();
  return Number.isNaN(time) ? WITH_PREVIOUS : time;
}

/** Gives undefined for a block within which the format or the reference time changes. */
function readTimes({
  text,
  format,
  firstBlock,
  blockCount,
}: EntryBlocks): (LineTimes | undefined)[] {
  const walker = new BlockWalker(text, format);
  let times: Float64Array;
  let reference: number;
  let isUniform: boolean;
  const visit = (record: EntryRecord, startsEntry: boolean, line: number): void => {
    if (line === 0) reference = record.reference;
    if (record.reference !== reference || record.format !== format) isUniform = false;
    times[line] = timeOfLine(record, startsEntry);
  };
  return Array.from({ length: blockCount }, (_, at) => {
    times = new Float64Array(walker.load(firstBlock + at, text, false).ends.length);
    isUniform = true;
    walker.visitLines(0, times.length, visit);
    return isUniform ? { times, reference } : undefined;
  });
}

const timesTask = taskKind('times', readTimes);

export class TimePrefetcher {
  private readonly blocks = new Map<number, LineTimes>();
  private current = 0;
  private nextAsked = 0;

  /** The text must be final. */
  constructor(
    private readonly text: TextBytes,
    readonly format: LogFormat,
    private readonly blocksPerTask: number,
  ) {}

  /** Gives a block's times if they have come, and asks for later ones. Blocks must be taken in order. */
  of(block: number): LineTimes | undefined {
    while (this.current < block) this.blocks.delete(this.current++);
    const { blocksPerTask: count } = this;
    const end = Math.min(blockCount(this.text), block + TASKS_AHEAD.furthest * count);
    this.nextAsked = Math.max(this.nextAsked, block + TASKS_AHEAD.nearest * count);
    for (; this.nextAsked + count <= end && pool.hasRoom; this.nextAsked += count)
      void this.ask(this.nextAsked, count);
    return this.blocks.get(block);
  }

  private async ask(firstBlock: number, blockCount: number): Promise<void> {
    const { text, format } = this;
    const task = timesTask({ text, format, firstBlock, blockCount });
    // An error is ignored here. The merge meets it again when it reads the block, and reports it.
    const answers = await pool.run(task, NEVER_CANCELLED).catch(() => []);
    answers.forEach((times, at) => {
      if (times && firstBlock + at >= this.current) this.blocks.set(firstBlock + at, times);
    });
  }
}
