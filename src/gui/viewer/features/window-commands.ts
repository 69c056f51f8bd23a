// The commands that concern the window as a whole.
import type { Command, Contribution, FeatureHost } from '../host';

export function windowCommands({
  model,
  widgets,
  window,
  notices,
  opener,
  layout,
}: FeatureHost): Contribution {
  /** Escape cancels the jobs, or else stops the merge or the scan, or else returns the focus to the text. */
  function cancel(): void {
    const [job] = model.jobs.cancel();
    const { rows, source } = model.shown;
    if (job) notices.flash(`${job}: cancelled.`);
    else if (source.stop && source.isLoading) source.stop();
    else if (rows.isBusy && !source.isFollowing) rows.stop();
    else widgets.area.text.focus();
  }

  const helps = Object.entries(layout.wording.helps).map(([label, name], index): Command => ({
    label,
    menu: 'Help/help',
    run: () => opener.openHelp(name),
    ...(index === 0 && { keys: ['F1'], button: 'buttHelp' }),
  }));
  return {
    commands: [
      ...helps,
      { label: 'Stop long work', menu: 'Search/stop', keys: ['Escape'], run: cancel },
      {
        label: 'Close',
        menu: 'File/close',
        keys: ['Ctrl+W', 'q'],
        button: 'buttExit',
        run: () => window.requestClose(),
      },
    ],
  };
}
