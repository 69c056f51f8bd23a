// Finds outliers: short runs of stamps that are far from the stamps on both sides.
import { HOUR } from './civil-time';

/** The longest run of stamps that can be outliers. A longer run is a real jump in time. */
const FEW = 8;
export const OUTLIER_DISTANCE: number = HOUR;
/** How many stamps are needed to judge an outlier, including the one in question. */
export const STAMPS_TO_JUDGE: number = 2 * FEW + 1;

/**
 * Whether the first of `times` is an outlier: it is far from `previous`, and within a few stamps the log
 * returns to where it was. If `previous` is NaN, only a stamp later than `writtenAt` can be an outlier.
 */
export function isOutlier(times: readonly number[], previous: number, writtenAt: number): boolean {
  const isFirst = Number.isNaN(previous);
  const jump = isFirst ? Math.max(0, times[0] - writtenAt) : times[0] - previous;
  if (Math.abs(jump) <= OUTLIER_DISTANCE) return false;
  const side = Math.sign(jump);
  const areBack = times.map(
    (time) =>
      side * (times[0] - time) > OUTLIER_DISTANCE &&
      (isFirst || side * (previous - time) <= OUTLIER_DISTANCE),
  );
  const first = areBack.indexOf(true);
  return first > 0 && first <= FEW && 2 * areBack.filter(Boolean).length >= times.length - first;
}

/** Drops the outliers from stamps that are in the order of their log. */
export function withoutOutliers(times: readonly number[], writtenAt: number): number[] {
  let previous = NaN;
  return times.filter((time, index) => {
    const isNear = Math.abs(time - previous) <= OUTLIER_DISTANCE;
    if (!isNear && isOutlier(times.slice(index, index + STAMPS_TO_JUDGE), previous, writtenAt))
      return false;
    previous = time;
    return true;
  });
}
