// A grave event or a crash is trouble though it comes once, unless the good run has it too.
import { HOUR } from '../../../log/time/civil-time';
import { type Bucket, runsOf } from '../cells';
import { type Anomaly, type Evidence, Gravity } from '../evidence';
import { occurrence } from './occurrence';

/** An event that recurs is cut into no more episodes than this. */
const MOST_RUNS = 10;

export function occasionsOf(cells: readonly Bucket[]): Bucket[][] {
  let runs = runsOf(cells, HOUR / 4);
  for (let gap = HOUR; runs.length > MOST_RUNS; gap *= 4) runs = runsOf(cells, gap);
  return runs;
}

export function graveEvents(evidence: Evidence): Anomaly[] {
  return evidence.failures
    .filter(({ meaning }) => meaning === 'grave' || meaning === 'crash')
    .filter((series) => evidence.goodTwinsOf(series).length === 0)
    .flatMap((series) => {
      // A program that is being stopped often ends badly, and no work is lost by that.
      const isExcused = (cell: Bucket): boolean =>
        series.meaning === 'crash' &&
        (evidence.isInUpheaval(cell.first) || evidence.isStopping(series.service, cell));
      return occasionsOf(series.cells)
        .filter((cells) => !cells.every(isExcused))
        .map((cells) => occurrence(evidence, series, cells, Gravity.down));
    });
}
