// The units of work. Each is plain data in and plain data out, and runs on any thread.
import { bitArray, copyBits, setBit } from '../bits';
import { countLines, loadBlock } from '../blocks';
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

/** Counts the lines of some blocks and, given a pattern, marks those that match. */
export interface ScanTask {
  readonly kind: 'scan';
  readonly text: TextBytes;
  readonly pattern?: Pattern;
  readonly firstBlock: number;
  readonly blockCount: number;
}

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

export type MarkingTask = ScanTask | TestTask | ColumnScanTask;
export type Task =
  MarkingTask | LocateTask | SeekTask | TimeCountTask | ValueCountTask | LearnTask | NameTask;
export type ResultOf<T extends Task> = ReturnType<(typeof RUNNERS)[T['kind']]>;

const FIRST_LOOK_BACK = 16 * 1024;

function scan({ text, pattern, firstBlock, blockCount }: ScanTask, budget: Budget): ScanResult {
  const matcher = pattern && matcherFor(pattern);
  const lineCounts: number[] = [];
  let hits = bitArray(0);
  let total = 0;
  for (let number = firstBlock; number < firstBlock + blockCount; number++) {
    if (!matcher) {
      lineCounts.push(countLines(text, number));
      continue;
    }
    budget.begin();
    const block = loadBlock(text, number, matcher.onlyAsciiMatters);
    const lineCount = block.lineCount + Number(block.longLine !== undefined);
    if (total + lineCount > hits.length * 32) {
      const larger = bitArray(total + 1.25 * lineCount * (firstBlock + blockCount - number));
      larger.set(hits);
      hits = larger;
    }
    if (block.lineCount > 0) {
      copyBits(matcher.markLines(block, budget), 0, hits, total, block.lineCount);
    }
    if (block.longLine !== undefined) {
      const range = { lineStart: block.longLine, from: block.longLine };
      const [first] = matchesInLine(text, matcher, range, budget);
      if (first) setBit(hits, total + block.lineCount);
    }
    lineCounts.push(lineCount);
    total += lineCount;
  }
  return { firstBlock, lineCounts, hits };
}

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
  const { hits } = scan(
    { kind: 'scan', text, pattern: task.pattern, firstBlock: 0, blockCount: blocksIn(text) },
    budget,
  );
  return { firstBlock: task.firstBlock, lineCounts, hits };
}

const RUNNERS = {
  scan,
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
