// Worker tasks that learn pattern rules from skeletons, and find each skeleton's pattern by those rules.
import {
  type VariableFamilies,
  learnVariableFamilies,
  patternOfSkeleton,
} from '../../log/patterns/families';
import type { PatternRules } from '../../log/record/format';
import { type PackedValues, textsOf } from '../../text/core/value-table';
import type { Budget } from '../../text/match/budget';
import { performLong } from '../../text/scan/scanner';
import { taskKind } from '../../text/scan/tasks';

/** A text that starts with this is a pattern already. No skeleton holds the character. */
export const IS_PATTERN = '\n';

let lastRulesId = 0;

function learn(skeletons: PackedValues, budget: Budget): VariableFamilies {
  return learnVariableFamilies(textsOf(skeletons), budget);
}

/** Gives the pattern of each skeleton. */
function name(
  { skeletons, rules }: { skeletons: PackedValues; rules: PatternRules },
  budget: Budget,
): string[] {
  return textsOf(skeletons).map((text) => {
    budget.check();
    return text.startsWith(IS_PATTERN)
      ? text.slice(1)
      : patternOfSkeleton(text, rules.variableFamilies);
  });
}

const learnTask = taskKind('learn', learn);
export const nameTask = taskKind('name', name);

export async function learnRules(
  skeletons: PackedValues,
  abort: AbortSignal,
): Promise<PatternRules> {
  return { variableFamilies: await performLong(learnTask(skeletons), abort), id: ++lastRulesId };
}
