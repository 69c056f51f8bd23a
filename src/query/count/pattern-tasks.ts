// Learning patterns from skeletons, and naming skeletons by them, on any thread.
import { type Joins, learnJoins, patternOfSkeleton } from '../../log/patterns/joins';
import { type PackedValues, textsOf } from '../../text/core/value-table';
import type { Budget } from '../../text/match/budget';
import { taskKind } from '../../text/scan/tasks';

function learn(skeletons: PackedValues, budget: Budget): Joins {
  return learnJoins(textsOf(skeletons), budget);
}

/** Gives the pattern of each skeleton. */
function name(
  { skeletons, joins }: { skeletons: PackedValues; joins: Joins },
  budget: Budget,
): string[] {
  return textsOf(skeletons).map((skeleton) => {
    budget.check();
    return patternOfSkeleton(skeleton, joins);
  });
}

export const learnTask = taskKind('learn', learn);
export const nameTask = taskKind('name', name);
