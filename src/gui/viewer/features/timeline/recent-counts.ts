// Keeps the last few counts that were finished, so that switching a step back needs no new pass.
import type { Model } from '../../model/model';
import type { Counting } from './counting';

const MOST_KEPT = 6;

export class RecentCounts {
  private kept: Counting[] = [];

  /** It closes a count that is not worth keeping. One that follows a log would go on working. */
  put(counting: Counting): void {
    if (counting.count.isFilling || counting.count.isStopped || !counting.document.isFinal)
      return counting.close();
    this.kept.unshift(counting);
    for (const old of this.kept.splice(MOST_KEPT)) old.close();
  }

  /** Hands back the count of the rows that are shown now, if it has that. */
  take({ shown: { source, filters }, plotted }: Model): Counting | undefined {
    if (this.kept.some(({ document }) => document !== source.document || !document.isFinal))
      this.clear();
    const found = this.kept.find(
      (each) =>
        each.plotted === plotted.key &&
        each.filters.length === filters.length &&
        each.filters.every((filter, at) => filter === filters[at]),
    );
    this.kept = this.kept.filter((each) => each !== found);
    return found;
  }

  clear(): void {
    for (const counting of this.kept.splice(0)) counting.close();
  }
}
