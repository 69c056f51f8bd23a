// "What changed": a panel with the verdict on the log, and findings that lead to their entries.
import { type Advice, type Finding, loadChangesText } from '../../../../query';
import { throttled } from '../../../../system/pacing';
import { type Frame, type Widget, copyToClipboard } from '../../../../tk';
import type { Contribution, FeatureHost } from '../../host';
import { createChanges } from '../../model/changes';
import { raiseAlarms } from './alarm';
import { BaselineChooser } from './baseline-chooser';
import { judgeOf } from './judging';
import { ChangesPanel } from './panel';
import { FindingNavigator, placeOf } from './finding-navigator';

const SHOW_INTERVAL_MS = 100;
const TITLE = 'What changed';
const TAB_TITLE = 'Changes';
const BEING_READ = 'The log is being read again, so the lines of its findings are not known yet.';
const TAB_ADVICE: Advice = {
  baseline: 'The buttons above choose a good run to compare with.',
  fullList: 'the write-up',
};

export function changes(host: FeatureHost): Contribution {
  const { window, file, initial, notices, closed, model } = host;
  const { holdsTabs, editsFilters } = host.layout;
  const shared = file.shared(createChanges);
  shared.offerScope({
    filters: editsFilters && !initial.judgesFilters ? [] : initial.filters,
    baselines: initial.baselines,
  });
  const isOn = window.app.variable(initial.changes ?? false);
  let panel: ChangesPanel | undefined;

  const judge = judgeOf(file.source, holdsTabs ? TAB_ADVICE : undefined);
  const baseline = holdsTabs ? new BaselineChooser(host, shared, () => isOn.set(true)) : undefined;
  // With tabs, the log is judged whichever tab is shown, so that the timeline can mark the onset.
  const isWanted = (): boolean => !closed.aborted && (!!holdsTabs || isOn.get());
  const updateAlarm = raiseAlarms(host, shared, isWanted);
  const show = throttled(SHOW_INTERVAL_MS, () => window.isOpen && panel?.show(shared));

  function updateWanted(): void {
    shared.setWanted(judge, isWanted());
    updateAlarm();
  }

  function copy(): void {
    if (shared.state.kind !== 'done') return;
    copyToClipboard(window.app.root, shared.state.text);
    notices.flash('The report has been copied.');
  }

  async function markNormal({ silencing = [] }: Finding): Promise<void> {
    const { addToUserTable, userTablePath } = await loadChangesText();
    addToUserTable(silencing);
    notices.flash(`Such entries are now normal. To undo that, edit ${userTablePath()}.`);
    shared.refresh();
  }

  /** Calls `act` if the finding's line is known and is in this log. */
  function ifLocated(finding: Finding, act: () => unknown): unknown {
    if (!shared.offsetsAreValid) return notices.flash(BEING_READ);
    if (finding.example.offset === undefined)
      return notices.flash(`This is in the baseline only, at ${placeOf(finding.example)}.`);
    return act();
  }

  function build(parent: Frame): Widget {
    const navigator = new FindingNavigator(host, (notice) => panel?.showHidden(notice));
    model.chain.changed.listenUntil(closed, () => panel?.showHidden(undefined));
    panel = new ChangesPanel(window, parent, {
      preview: (finding) => shared.offsetsAreValid && navigator.preview(finding),
      open: (finding) => ifLocated(finding, () => navigator.open(finding)),
      reveal: (finding) => ifLocated(finding, () => navigator.reveal(finding)),
      runOrStop: () => (shared.isRunning ? shared.stop() : shared.startOver()),
      copy,
      markNormal,
      turnOff: () => isOn.set(false),
    });
    if (baseline) panel.addRow(baseline.buildRow(panel.frame));
    panel.show(shared);
    return panel.frame;
  }

  function enter(): void {
    if (!isOn.get()) isOn.set(true);
    panel?.focus();
  }

  isOn.onChange(updateWanted);
  closed.addEventListener('abort', updateWanted);
  window.app.root.onceMapped(updateWanted);
  // The run is not one of `model.jobs`, since those are cancelled whenever the filters change.
  window.app.root.bind('<Key-Escape>', () => {
    // Escape cancels only the wait for a first report. After that, only the button stops a watch.
    if (isOn.get() && shared.state.kind === 'working') shared.stop();
  });
  shared.changed.listenUntil(closed, () => panel && show());
  return {
    panels: [
      { id: 'changes', title: holdsTabs ? TAB_TITLE : TITLE, side: 'tab', order: -1, isOn, build },
    ],
    commands: [
      { label: TITLE, menu: 'View/entries', keys: ['d'], toggles: isOn },
      { label: 'Choose a finding', menu: 'View/entries', keys: ['D'], run: enter },
      ...(baseline?.commands ?? []),
    ],
    // A layout with tabs saves the open tab instead, since --changes would bring in a file's rotated copies.
    saved: () => ({ changes: !holdsTabs && isOn.get(), baselines: shared.scope.baselines }),
  };
}
