// Finds the messages that several files hold, as syslog, kern.log and the journal do.
import { SECOND } from '../../log/time/civil-time';
import { cellsBetween, countOf, lastOf } from './cells';
import { groupedBy } from './grouping';
import type { Series } from './series';

/** The cells of `copy` that `original` does not hold too. */
function beyond(copy: Series, original: Series): Series['cells'] {
  // The kernel's buffer has no dates, so a file that has them is preferred.
  if (copy.isSinceBoot && !original.isSinceBoot) return [];
  if (!copy.program || copy.program !== original.program) return copy.cells;
  const from = Math.max(copy.cells[0].first, original.cells[0].first) - SECOND;
  const to = Math.min(lastOf(copy.cells).last, lastOf(original.cells).last) + SECOND;
  const [own, other] = [copy, original].map(({ cells }) => cellsBetween(cells, from, to));
  const isSame =
    own.length > 0 &&
    countOf(own) === countOf(other) &&
    Math.abs(own[0].first - other[0].first) <= SECOND;
  return isSame ? copy.cells.filter(({ first }) => first < from || first > to) : copy.cells;
}

/** Each message stays in the source that has the most of them. */
export function withoutMirrors(all: readonly Series[]): Series[] {
  const rankOf = (series: Series): number => (series.isSinceBoot ? 0 : countOf(series.cells));
  const dated = all.filter(({ cells }) => cells.length > 0);
  return [...groupedBy(dated, ({ pattern }) => pattern).values()].flatMap((twins) => {
    const kept: Series[] = [];
    for (const twin of twins.toSorted((a, b) => rankOf(b) - rankOf(a))) {
      let series = twin;
      for (const original of twin.program || twin.isSinceBoot ? kept : []) {
        if (original.source === series.source || series.cells.length === 0) continue;
        const cells = beyond(series, original);
        if (cells !== series.cells) series = { ...series, cells };
      }
      if (series.cells.length > 0) kept.push(series);
    }
    return kept;
  });
}
