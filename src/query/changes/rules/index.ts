// The rules that tell trouble from the patterns of a log.
import { groupedBy } from '../census';
import { brokenPairs } from './broken-pair';
import type { Evidence, Rule, Sign } from './evidence';
import { newFailures } from './new-failure';
import { stopped } from './stopped';
import { storms } from './storm';

export const RULES: readonly Rule[] = [newFailures, storms, brokenPairs, stopped];

/** A series has one sign, that of the first rule that finds one. They are in order of time. */
export function signsIn(evidence: Evidence, rules: readonly Rule[] = RULES): Sign[] {
  const all = rules.flatMap((rule) => rule(evidence));
  const bySeries = groupedBy(
    all,
    ({ series }) => `${series.source}\n${series.level} ${series.pattern}`,
  );
  return [...bySeries.values()]
    .map(([sign]) => sign)
    .sort((a, b) => a.time - b.time || a.line - b.line);
}
