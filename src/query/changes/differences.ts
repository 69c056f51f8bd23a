// Lists the messages that only the judged log has, or only the good period. Neither is trouble by itself.
import { countOf, lastOf } from './buckets';
import { type Anomaly, type Evidence, Severity, isRequest } from './evidence';
import { isFailure } from './meanings/classify';
import type { Series } from './series';
import { occurrence } from './rules/occurrence';
import { FEWEST_OCCURRENCES, missedText } from './rules/silence';

const MOST_OF_EACH = 3;

function commonest(series: readonly Series[]): Series[] {
  return series
    .filter((each) => each.meaning !== 'normal' && !isRequest(each))
    .sort((a, b) => countOf(b.buckets) - countOf(a.buckets))
    .slice(0, MOST_OF_EACH);
}

function remarkOn({ meaning }: Series): string {
  const caveat = isFailure(meaning) ? ', but too seldom or too mild to show harm' : '';
  return `, and never in the good stretch${caveat}`;
}

export function differencesIn(evidence: Evidence): Anomaly[] {
  const { judged } = evidence;
  const good = evidence.good.at(0);
  if (!good) return [];
  const fresh = judged.series.filter((each) => evidence.goodCounterpartsOf(each).length === 0);
  const expectedOf = ({ buckets }: Series): number =>
    (countOf(buckets) * judged.work.total) / good.work.total;
  const lost = good.series.filter(
    (each) =>
      each.meaning === 'routine' &&
      expectedOf(each) >= FEWEST_OCCURRENCES &&
      judged.counterpartsOf(each).length === 0,
  );
  const { from, to } = judged;
  return [
    ...commonest(fresh).map((series) =>
      occurrence(evidence, series, series.buckets, Severity.harmless, remarkOn(series)),
    ),
    ...commonest(lost).map((series): Anomaly => ({
      kind: 'gone',
      series,
      from,
      to,
      line: lastOf(series.buckets).lastLine,
      severity: Severity.harmless,
      goesOn: true,
      expected: expectedOf(series),
      why: () => missedText(0, expectedOf(series), to - from),
    })),
  ];
}
