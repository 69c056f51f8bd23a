// Removes the copies of a message that was written to several files, such as syslog, kern.log and the journal.
import { SECOND } from '../../log/time/civil-time';
import { bucketsBetween, countOf, lastOf } from './buckets';
import { groupedBy } from './grouping';
import type { Series } from './series';

/** The buckets of `copy` that `original` does not hold too. */
function bucketsNotIn(copy: Series, original: Series): Series['buckets'] {
  // The kernel's buffer has no dates, so a file that has them is preferred.
  if (copy.isSinceBoot && !original.isSinceBoot) return [];
  if (!copy.program || copy.program !== original.program) return copy.buckets;
  const from = Math.max(copy.buckets[0].first, original.buckets[0].first) - SECOND;
  const to = Math.min(lastOf(copy.buckets).last, lastOf(original.buckets).last) + SECOND;
  const [own, other] = [copy, original].map(({ buckets }) => bucketsBetween(buckets, from, to));
  const isSame =
    own.length > 0 &&
    countOf(own) === countOf(other) &&
    Math.abs(own[0].first - other[0].first) <= SECOND;
  return isSame ? copy.buckets.filter(({ first }) => first < from || first > to) : copy.buckets;
}

/** Keeps each message only in the source that has it most often. Every series must have buckets. */
export function withoutDuplicates(dated: readonly Series[]): Series[] {
  const rankOf = (series: Series): number => (series.isSinceBoot ? 0 : countOf(series.buckets));
  return [...groupedBy(dated, ({ pattern }) => pattern).values()].flatMap((counterparts) => {
    const kept: Series[] = [];
    for (const counterpart of counterparts.toSorted((a, b) => rankOf(b) - rankOf(a))) {
      let series = counterpart;
      for (const original of counterpart.program || counterpart.isSinceBoot ? kept : []) {
        if (original.source === series.source || series.buckets.length === 0) continue;
        const buckets = bucketsNotIn(series, original);
        if (buckets !== series.buckets) series = { ...series, buckets };
      }
      if (series.buckets.length > 0) kept.push(series);
    }
    return kept;
  });
}
