// The rules that detect trouble. Each has a sentence in docs/reference/changes.md.
import { type Anomaly, type Evidence, type Rule, Severity, isRequest } from '../evidence';
import { groupedBy } from '../grouping';
import { brokenPairs } from './broken-pair';
import { servicesThatCannotRun } from './cannot-run';
import { mostlyFailing, risingFailures } from './failing';
import { firstErrors } from './first-error';
import { graveEvents } from './grave';
import { newErrors } from './new-error';
import { silentSources, stoppedMessages } from './silence';
import { undatedFailures } from './undated';

const RULES: readonly Rule[] = [
  graveEvents,
  servicesThatCannotRun,
  risingFailures,
  mostlyFailing,
  newErrors,
  firstErrors,
  brokenPairs,
  stoppedMessages,
  silentSources,
  undatedFailures,
];

/** Runs every rule. Of overlapping anomalies in one series, a harmful one wins, and then the earlier rule's. */
export function anomaliesIn(evidence: Evidence): Anomaly[] {
  const isHarm = ({ severity }: Anomaly): number => Number(severity > Severity.harmless);
  const all = RULES.flatMap((rule) => rule(evidence)).sort((a, b) => isHarm(b) - isHarm(a));
  const keyOf = ({ series }: Anomaly): unknown =>
    isRequest(series) && series.meaning === 'effect' ? series.source : series;
  return [...groupedBy(all, keyOf).values()].flatMap((same) =>
    same.filter(
      (each, at) => !same.slice(0, at).some(({ from, to }) => each.from <= to && each.to >= from),
    ),
  );
}
