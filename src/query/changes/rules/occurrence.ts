// Makes an anomaly of entries whose mere occurrence is the finding.
import { grouped } from '../../../system/numbers';
import { type Bucket, activeSecondsOf } from '../buckets';
import { type Anomaly, type Evidence, rangeOf } from '../evidence';
import type { Series } from '../series';
import { spanText } from '../time-text';

export function timesText(count: number, length: number): string {
  if (count === 1) return 'Once';
  return `${grouped(count)} times${length >= 2000 ? ` in ${spanText(length)}` : ''}`;
}

/** `remark` ends the sentence that says how often they came. */
export function occurrence(
  evidence: Evidence,
  series: Series,
  buckets: readonly Bucket[],
  severity: number,
  remark: string = '',
): Anomaly {
  const { from, to } = rangeOf(buckets);
  const activeSeconds = activeSecondsOf(buckets);
  return {
    kind: 'new',
    series,
    from,
    to,
    line: buckets[0].firstLine,
    severity,
    goesOn: evidence.goesOn(to, activeSeconds > 2 ? (to - from) / (activeSeconds - 1) : 0),
    expected: 0,
    why: (count) => `${timesText(count, to - from)}${remark}.`,
  };
}
