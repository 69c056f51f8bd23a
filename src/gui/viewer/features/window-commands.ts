// The commands that concern the window as a whole.
import { BREAK } from '../../../tk';
import type { Contribution, Host } from '../host';

export function windowCommands({ model, widgets, window, notices, opener }: Host): Contribution {
  const { optionsBar, searchBar, area } = widgets;

  /** Escape stops what the user waits for, or else the scan, or else leaves the entry. */
  function cancel(): void {
    const [job] = model.jobs.cancel();
    const { rows, source } = model.shown;
    if (job) notices.flash(`${job}: cancelled.`);
    else if (rows.isBusy && !source.isFollowing) rows.stop();
    else area.text.focus();
  }

  function popUpMenu(): typeof BREAK {
    optionsBar.popUpMenu(area.text);
    // Tk's own F10 would post the first menu that it finds, which is that of N.
    return BREAK;
  }

  return {
    commands: [
      {
        label: 'Help',
        menu: 'window',
        keys: ['F1'],
        button: 'buttHelp',
        run: () => opener.openHelp('shofil.hlp'),
      },
      { label: 'Stop long work', menu: 'window', keys: ['Escape'], run: cancel },
      {
        label: 'Close',
        menu: 'window',
        keys: ['Ctrl+W', 'q'],
        button: 'buttExit',
        run: () => window.requestClose(),
      },
      { keys: ['F10'], run: popUpMenu },
      { button: 'buttOpts', run: () => optionsBar.toggle(searchBar.frame) },
    ],
  };
}
