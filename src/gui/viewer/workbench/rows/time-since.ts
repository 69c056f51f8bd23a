// Shows each entry's time as its distance from a chosen entry.
import { logOf, startOfEntry } from '../../../../log';
import type { Contribution, FeatureHost } from '../../host';

export function timeSince({ model: { shown }, navigation, notices }: FeatureHost): Contribution {
  function currentTime(): number {
    const { rows } = shown;
    const key = navigation.currentRow;
    const start = key === undefined ? key : startOfEntry(rows.document, rows.row(key).offset);
    return start === undefined ? NaN : logOf(rows.document).readLine(start).record.time();
  }

  function toggle(): void {
    if (shown.since !== undefined) return shown.countFrom(undefined);
    const time = currentTime();
    if (Number.isNaN(time)) return notices.flash('This entry has no time to count from.');
    const names = shown.lastColumns;
    shown.countFrom(time, names.includes('time') ? names : ['time', ...names]);
  }

  return {
    commands: [
      {
        label: 'Time since this entry',
        labelNow: () => (shown.since === undefined ? 'Time since this entry' : 'Time of day'),
        menu: 'View/entries',
        keys: ['z'],
        run: toggle,
      },
    ],
  };
}
