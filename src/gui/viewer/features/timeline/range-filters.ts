// The filters that keep an extract to a run of the timeline's bars.
import type { Filter, TimeRange } from '../../../../query';
import { filterOf, timeText } from '../../../../query';
import type { Counting } from './counting';

function isPlainTime({ test, not, context }: Filter): boolean {
  return (test.kind === 'since' || test.kind === 'until') && !not && context === 0;
}

/** The time at `to` is left out. A range that lies within the chain's last one takes its place. */
export function withRange(
  filters: readonly Filter[],
  { barsClock: clock, totals, range }: Counting,
  { from, to }: TimeRange,
): Filter[] {
  const lastMillisecond = timeText(clock, to - 1, true);
  const until = totals.hasFineTimes ? lastMillisecond.replace(/\.\d{3}/, '$&999') : lastMillisecond;
  const isWithin = from >= range.from && to - 1 <= range.to;
  const kept = isWithin ? filters.findLastIndex((each) => !isPlainTime(each)) + 1 : filters.length;
  return [
    ...filters.slice(0, kept),
    filterOf({ kind: 'since', time: timeText(clock, from) }),
    filterOf({ kind: 'until', time: until }),
  ];
}
