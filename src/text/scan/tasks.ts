// The units of work. Each is plain data in and plain data out, and runs on any thread.
import type { TextBytes } from '../bytes';
import { blockCount as blocksIn } from '../bytes';
import type { LearnTask, NameTask, TimeCountTask, ValueCountTask } from '../census/count-tasks';
import { countTimes, countValues, learn, name } from '../census/count-tasks';
import type { ColumnScanTask } from '../log/column-task';
import { textInColumns } from '../log/column-task';
import type { SeekTask, TestTask } from '../log/entry-tasks';
import { seekEntry, testEntries } from '../log/entry-tasks';
import type { Budget } from '../match/budget';
import { matchesInLine } from '../match/line-search';
import type { Matcher, Span } from '../match/matcher';
import { matcherFor } from '../match/matchers';
import type { Pattern } from '../match/pattern';
import type { ScanResult } from './scan-result';
import type { CountTask, RecordTask, ScanTask } from './text-tasks';
import { countMatches, markMatches, markRecords } from './text-tasks';

/** Finds the first match that starts at or after `from`, or the last that starts before it. */
export interface LocateTask {
  readonly kind: 'locate';
  readonly text: TextBytes;
  readonly pattern: Pattern;
  readonly lineStart: number;
  readonly from: number;
  readonly backward: boolean;
  /** Pass over an empty match right at `from`: it was the last hit. */
  readonly skipEmpty: boolean;
}

export type MarkingTask = ScanTask | RecordTask | TestTask | ColumnScanTask;
export type Task =
  | MarkingTask
  | CountTask
  | LocateTask
  | SeekTask
  | TimeCountTask
  | ValueCountTask
  | LearnTask
  | NameTask;
export type ResultOf<T extends Task> = ReturnType<(typeof RUNNERS)[T['kind']]>;

const FIRST_LOOK_BACK = 16 * 1024;

function locateForward(task: LocateTask, matcher: Matcher, budget: Budget): Span | undefined {
  for (const span of matchesInLine(task.text, matcher, task, budget)) {
    if (!task.skipEmpty || span.end > task.from) return span;
  }
  return undefined;
}

/** Looks back further and further, so that a step in a long line does not start from its head. */
function locateBackward(task: LocateTask, matcher: Matcher, budget: Budget): Span | undefined {
  const { text, lineStart } = task;
  for (let distance = FIRST_LOOK_BACK; ; distance *= 4) {
    const from = Math.max(lineStart, task.from - distance);
    let last: Span | undefined;
    for (const span of matchesInLine(text, matcher, { lineStart, from }, budget)) {
      if (span.start >= task.from) break;
      last = span;
    }
    if (last || from === lineStart) return last;
  }
}

function locate(task: LocateTask, budget: Budget): Span | undefined {
  return (task.backward ? locateBackward : locateForward)(task, matcherFor(task.pattern), budget);
}

function scanColumns(task: ColumnScanTask, budget: Budget): ScanResult {
  const { shown: text, lineCounts } = textInColumns(task);
  const { hits } = markMatches(
    { kind: 'scan', text, pattern: task.pattern, firstBlock: 0, blockCount: blocksIn(text) },
    budget,
  );
  return { firstBlock: task.firstBlock, lineCounts, hits };
}

const RUNNERS = {
  scan: markMatches,
  count: countMatches,
  records: markRecords,
  locate,
  columns: scanColumns,
  test: testEntries,
  seek: seekEntry,
  times: countTimes,
  values: countValues,
  learn,
  name,
};

export function runTask<T extends Task>(task: T, budget: Budget): ResultOf<T> {
  return (RUNNERS[task.kind] as (task: Task, budget: Budget) => unknown)(
    task,
    budget,
  ) as ResultOf<T>;
}
