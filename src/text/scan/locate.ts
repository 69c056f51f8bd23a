// Finds the exact place of a match in one line, of any length.
import type { TextBytes } from '../core/bytes';
import type { Budget } from '../match/budget';
import { matchesInLine } from '../match/line-search';
import type { Matcher, Span } from '../match/matcher';
import { matcherFor } from '../match/matchers';
import type { SearchTerm } from '../match/term';
import { taskKind } from './tasks';

/** Finds the first match that starts at or after `from`, or the last that starts before it. */
interface LocateInput {
  readonly text: TextBytes;
  readonly term: SearchTerm;
  readonly lineStart: number;
  readonly from: number;
  readonly backward: boolean;
  /** Skips an empty match exactly at `from`, which was the previous hit. */
  readonly skipEmpty: boolean;
}

const FIRST_LOOK_BACK = 16 * 1024;

function locateForward(task: LocateInput, matcher: Matcher, budget: Budget): Span | undefined {
  for (const span of matchesInLine(task.text, matcher, task, budget)) {
    if (!task.skipEmpty || span.end > task.from) return span;
  }
  return undefined;
}

/**
 * Searches ever larger ranges before `from`, so that a step back in a long line need not scan it from its
 * start.
 */
function locateBackward(task: LocateInput, matcher: Matcher, budget: Budget): Span | undefined {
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

export const locateTask = taskKind('locate', (task: LocateInput, budget) =>
  (task.backward ? locateBackward : locateForward)(task, matcherFor(task.term), budget),
);
