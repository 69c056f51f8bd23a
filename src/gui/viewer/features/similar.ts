// Shows or hides the entries whose message has the same pattern as the current row's.
import { UserError } from '../../../system/errors';
import { findStartOfEntry, logOf } from '../../../log';
import { filterOfValues, patternAt } from '../../../query';
import type { Contribution, FeatureHost } from '../host';
import { percentDone } from '../model/jobs';

const JOB = 'Learning the patterns';

export function similar({ model, navigation, layout }: FeatureHost): Contribution {
  const { shown, jobs, selection } = model;

  async function filterLike(key: number | undefined, hide: boolean): Promise<void> {
    const { document } = shown.rows;
    const row = key === undefined ? undefined : shown.rows.row(key);
    if (row?.kind !== 'line') throw new UserError('Click a row of an entry first.');
    jobs.cancel(JOB);
    const pattern = await jobs.run(JOB, async (abort, report) => {
      const start = await findStartOfEntry(document, row.offset, abort);
      abort.throwIfAborted();
      if (!logOf(document).readLine(start).startsEntry)
        throw new UserError('Click a row of an entry first.');
      return patternAt(document, start, abort, (fraction) => report(percentDone(fraction)));
    });
    layout.addStep([filterOfValues({ key: 'pattern', values: [pattern], hide })]);
  }

  const selectedRow = (): number | undefined =>
    selection.ranges.at(0)?.from.row ?? navigation.currentRow;
  const actions = [
    { label: 'Show entries like this one', key: 'p', hide: false },
    { label: 'Hide entries like this one', key: 'P', hide: true },
  ];
  return {
    commands: actions.map(({ label, key, hide }) => ({
      label,
      menu: 'Filter/entries',
      keys: [key],
      run: () => filterLike(navigation.currentRow, hide),
    })),
    onSelection: actions.map(({ label, hide }) => ({
      label,
      run: () => filterLike(selectedRow(), hide),
    })),
  };
}
