// Makes an anomaly of entries whose mere occurrence is the finding.
import { grouped } from '../../../system/numbers';
import { type Bucket, momentsOf } from '../cells';
import { type Anomaly, type Evidence, rangeOf } from '../evidence';
import type { Series } from '../series';
import { spanText } from '../sparkline';

export function timesText(count: number, length: number): string {
  if (count === 1) return 'Once';
  return `${grouped(count)} times${length >= 2000 ? ` in ${spanText(length)}` : ''}`;
}

/** `remark` ends the sentence that says how often they came. */
export function occurrence(
  evidence: Evidence,
  series: Series,
  cells: readonly Bucket[],
  gravity: number,
  remark: string = '',
): Anomaly {
  const { from, to } = rangeOf(cells);
  const moments = momentsOf(cells);
  return {
    kind: 'new',
    series,
    from,
    to,
    line: cells[0].firstLine,
    gravity,
    goesOn: evidence.goesOn(to, moments > 2 ? (to - from) / (moments - 1) : 0),
    expected: 0,
    why: (count) => `${timesText(count, to - from)}${remark}.`,
  };
}
