// Whether a run failed, and where, by how it ended. Passing runs are full of errors that were expected.
import { shapeOf } from './lines';
import type { StepLine } from './steps';
import type { Scope } from './verdicts';
import { isError } from './words';

export interface Ending {
  readonly hasFailed: boolean;
  /** The index of the line that shows the outcome. A run that just stops, with no error, has none. */
  readonly toldAt?: number;
  /** No line gives a verdict, so an error was taken for one. */
  readonly isGuess?: boolean;
}

/** A run that goes on for more lines than this after a tool's failure has recovered from it. */
const LINES_AFTER_VERDICT = 200;
/** An error, or a tool's pass, decides a run's outcome only if it is among this many last lines. */
const LAST_LINES = 30;

function lastVerdict(lines: readonly StepLine[], scopes: Scope[], hasFailed?: boolean): number {
  return lines.findLastIndex(
    ({ verdict }) =>
      verdict &&
      scopes.includes(verdict.scope) &&
      (hasFailed ?? verdict.hasFailed) === verdict.hasFailed,
  );
}

/** The number of lines before the clean-up. */
function workLength(lines: readonly StepLine[]): number {
  return lines.findLastIndex(({ isCleanUp }) => !isCleanUp) + 1;
}

/** The last failure of the work that no tool's pass has followed, or -1. */
function standingFailure(lines: readonly StepLine[]): number {
  const work = lines.slice(0, workLength(lines));
  const byTool = lastVerdict(work, ['tool', 'part'], true);
  const passed = lastVerdict(lines, ['tool'], false);
  const stands = (at: number): boolean => at > passed && work.length - at <= LINES_AFTER_VERDICT;
  if (stands(byTool)) return byTool;
  // A script may expect a child to fail, so that counts only at the end or after an error.
  const byChild = lastVerdict(work, ['child'], true);
  const isBorneOut = work.length - byChild <= LAST_LINES || isError(work[byChild - 1]?.text ?? '');
  return stands(byChild) && isBorneOut ? byChild : -1;
}

/**
 * The first line at which a failure could still have ended the run. A runner that reached its clean-up got
 * past every step but the last, and would have marked a failure in a watched one.
 */
function firstDoubtful(lines: readonly StepLine[], workEnd: number): number {
  if (workEnd === 0 || workEnd === lines.length) return 0;
  const { step, isWatched } = lines[workEnd - 1];
  return isWatched ? workEnd : step;
}

/**
 * The verdict with the widest scope decides. With none, an error does: one at the end, or one that the good
 * run lacks.
 */
export function endingOf(
  lines: readonly StepLine[],
  goodShapes?: ReadonlyMap<string, number>,
): Ending {
  const byRunner = lastVerdict(lines, ['job']);
  if (byRunner >= 0) return { hasFailed: !!lines[byRunner].verdict?.hasFailed, toldAt: byRunner };
  const byStep = lastVerdict(lines, ['step'], true);
  if (byStep >= 0) return { hasFailed: true, toldAt: byStep };

  const end = workLength(lines);
  const start = firstDoubtful(lines, end);
  const byTool = standingFailure(lines);
  if (byTool >= start) return { hasFailed: true, toldAt: byTool };

  const passed = lastVerdict(lines, ['step', 'tool', 'part'], false);
  const from = Math.max(start, passed + 1, goodShapes ? 0 : lines.length - LAST_LINES);
  for (let at = end - 1; at >= from; at--) {
    const { text } = lines[at];
    if (isError(text) && !goodShapes?.has(shapeOf(text)))
      return { hasFailed: true, toldAt: at, isGuess: true };
  }
  return { hasFailed: false, toldAt: passed >= Math.max(0, end - LAST_LINES) ? passed : undefined };
}

/** The index of the line at which a failed run's work stopped: the end of the first step that failed. */
export function stopOf(lines: readonly StepLine[], toldAt: number): number {
  const isFailedStep = ({ verdict }: StepLine): boolean =>
    verdict?.scope === 'step' && verdict.hasFailed;
  const first = lines.find(isFailedStep);
  if (first) return lines.findLastIndex((each) => each.step === first.step && isFailedStep(each));
  const told = lines.slice(0, toldAt + 1);
  const byTool = standingFailure(told);
  return byTool >= 0 ? byTool : Math.max(0, workLength(told) - 1);
}
