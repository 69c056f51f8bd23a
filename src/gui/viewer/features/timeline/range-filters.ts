// The filters that limit an extract to a range of the timeline's bars.
import { type Filter, type TimeRange, filterOf, timeText } from '../../../../query';
import { type Step, isPlainTime } from '../../model/chain';
import type { TimeCounter } from './time-counter';

/**
 * The steps to keep before a new range. A range inside the present one replaces the time steps at the chain's
 * end.
 */
export function stepsBefore(
  steps: readonly Step[],
  { count: { range } }: TimeCounter,
  { from, to }: TimeRange,
): readonly Step[] {
  if (from < range.from || to - 1 > range.to) return steps;
  const last = steps.findLastIndex(({ isOn, filters }) => isOn && !filters.every(isPlainTime));
  return steps.filter(({ isOn }, index) => index <= last || !isOn);
}

/** The range excludes `to`. */
export function rangeFilters(
  { barsClock: clock, count: { totals } }: TimeCounter,
  { from, to }: TimeRange,
): Filter[] {
  const lastMillisecond = timeText(clock, to - 1, true);
  const until = totals.hasFineTimes ? lastMillisecond.replace(/\.\d{3}/, '$&999') : lastMillisecond;
  return [
    filterOf({ kind: 'since', time: timeText(clock, from) }),
    filterOf({ kind: 'until', time: until }),
  ];
}
