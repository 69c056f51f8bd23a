// Decides from a run's ending whether it failed, and where. Errors alone do not, since passing runs have many.
import { shapeOf } from './lines';
import type { StepLine } from './steps';
import type { Scope } from './verdicts';
import { isError } from './words';

export interface Outcome {
  readonly hasFailed: boolean;
  /** The index of the line that shows the outcome. A run that just stops, with no error, has none. */
  readonly outcomeAt?: number;
  /** No line gives a verdict, so the failure is inferred from an error. */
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
function lastUnrecoveredFailure(lines: readonly StepLine[]): number {
  const work = lines.slice(0, workLength(lines));
  const byTool = lastVerdict(work, ['tool', 'part'], true);
  const passed = lastVerdict(lines, ['tool'], false);
  const isUnrecovered = (at: number): boolean =>
    at > passed && work.length - at <= LINES_AFTER_VERDICT;
  if (isUnrecovered(byTool)) return byTool;
  // A script may expect a child to fail, so that counts only at the end or after an error.
  const byChild = lastVerdict(work, ['child'], true);
  const isConfirmed = work.length - byChild <= LAST_LINES || isError(work[byChild - 1]?.text ?? '');
  return isUnrecovered(byChild) && isConfirmed ? byChild : -1;
}

/**
 * The first line at which a failure could still have ended the run. A runner that reached its clean-up got
 * past every step but the last, and would have marked a failure in a step that it checks.
 */
function firstPossibleFailure(lines: readonly StepLine[], workEnd: number): number {
  if (workEnd === 0 || workEnd === lines.length) return 0;
  const { step, isCheckedByRunner } = lines[workEnd - 1];
  return isCheckedByRunner ? workEnd : step;
}

/**
 * The verdict with the widest scope decides. With none, an error does: one at the end, or one that the good
 * run lacks.
 */
export function outcomeOf(
  lines: readonly StepLine[],
  goodShapes?: ReadonlyMap<string, number>,
): Outcome {
  const byRunner = lastVerdict(lines, ['job']);
  if (byRunner >= 0)
    return { hasFailed: !!lines[byRunner].verdict?.hasFailed, outcomeAt: byRunner };
  const byStep = lastVerdict(lines, ['step'], true);
  if (byStep >= 0) return { hasFailed: true, outcomeAt: byStep };

  const end = workLength(lines);
  const start = firstPossibleFailure(lines, end);
  const byTool = lastUnrecoveredFailure(lines);
  if (byTool >= start) return { hasFailed: true, outcomeAt: byTool };

  const passed = lastVerdict(lines, ['step', 'tool', 'part'], false);
  const from = Math.max(start, passed + 1, goodShapes ? 0 : lines.length - LAST_LINES);
  for (let at = end - 1; at >= from; at--) {
    const { text } = lines[at];
    if (isError(text) && !goodShapes?.has(shapeOf(text)))
      return { hasFailed: true, outcomeAt: at, isGuess: true };
  }
  return {
    hasFailed: false,
    outcomeAt: passed >= Math.max(0, end - LAST_LINES) ? passed : undefined,
  };
}

/** The index of the line at which a failed run's work stopped: the end of the first step that failed. */
export function stopOf(lines: readonly StepLine[], outcomeAt: number): number {
  const isFailedStep = ({ verdict }: StepLine): boolean =>
    verdict?.scope === 'step' && verdict.hasFailed;
  const first = lines.find(isFailedStep);
  if (first) return lines.findLastIndex((each) => each.step === first.step && isFailedStep(each));
  const upToOutcome = lines.slice(0, outcomeAt + 1);
  const byTool = lastUnrecoveredFailure(upToOutcome);
  return byTool >= 0 ? byTool : Math.max(0, workLength(upToOutcome) - 1);
}
