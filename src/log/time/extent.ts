// The stretch of time that a log covers, leaving out a few outliers at each end.
import { type TimeRange, DAY } from './civil-time';

/** An entry is an outlier if its gap from the others is more than this multiple of their extent. */
const GAP_OVER_EXTENT = 20;
const SHORTEST_GAP = 2 * DAY;
const LARGEST_SHARE_LEFT_OFF = 0.02;
/** In a short log, this many entries may be left off each end, up to a quarter of the log. */
const FEW = 4;

/**
 * `times` must be sorted, and each stands for `weightOf` entries. If there are no times, both ends are NaN.
 */
export function usualExtent(
  times: Float64Array,
  weightOf: (index: number) => number,
  shortestGap: number = SHORTEST_GAP,
): TimeRange {
  if (times.length === 0) return { from: NaN, to: NaN };
  const total = times.reduce((sum, _, index) => sum + weightOf(index), 0);
  const spare = Math.max(Math.min(FEW, total / 4), total * LARGEST_SHARE_LEFT_OFF);
  let low = 0;
  let high = times.length - 1;
  for (let left = spare - weightOf(low); left >= 0; left -= weightOf(low)) low++;
  for (let left = spare - weightOf(high); left >= 0; left -= weightOf(high)) high--;
  const isNear = (gap: number): boolean =>
    gap <= Math.max(shortestGap, GAP_OVER_EXTENT * (times[high] - times[low]));
  for (;;) {
    if (low > 0 && isNear(times[low] - times[low - 1])) low--;
    else if (high + 1 < times.length && isNear(times[high + 1] - times[high])) high++;
    else return { from: times[low], to: times[high] };
  }
}
