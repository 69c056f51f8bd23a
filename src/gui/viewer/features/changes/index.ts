// "What changed": a panel with the verdict on the log, and findings that lead to their entries.
import { type Example, type Finding, loadChangesText } from '../../../../query';
import { throttled } from '../../../../system/pacing';
import { type Frame, type Widget, copyToClipboard } from '../../../../tk';
import type { Contribution, Host } from '../../host';
import { stepsOf } from '../../model/chain';
import { createChanges } from '../../model/changes';
import { raiseAlarms } from './alarm';
import { judgeOf } from './judging';
import { ChangesPanel } from './panel';

const SHOW_INTERVAL_MS = 100;
const TITLE = 'What changed';
const TAB_TITLE = 'Changes';
const BEING_READ = 'The log is being read again, so its findings have no places yet.';
const ORIGIN = 'finding';

function placeOf({ file, line }: Example): string {
  return `${file}:${line}`;
}

/** Returns whether the window has a row for the example. */
async function goToExample(
  { model: { shown }, navigation }: Host,
  { offset }: Example,
): Promise<boolean> {
  const { rows } = shown;
  const line = offset === undefined ? undefined : rows.document.index.lineAt(offset);
  const key = line === undefined ? undefined : rows.keyFromLine(line);
  if (line === undefined || key === undefined || rows.lineOf(key) !== line) return false;
  return navigation.goToLine(line, 'centre');
}

/** A finding's step follows the filters that were judged, whatever has been added since. */
async function showEntries(host: Host, { example, filters, scope = [] }: Finding): Promise<void> {
  const { layout, notices } = host;
  if (filters.length > 0) layout.addStep(filters, { after: stepsOf(scope) });
  else if (!(await goToExample(host, example)))
    notices.flash(`The filters here leave out ${placeOf(example)}.`);
}

/** The finding's step takes the place of the last finding's, and the user's own steps stay. */
async function showInPlace(host: Host, { example, filters }: Finding): Promise<void> {
  const { model, layout, navigation, notices } = host;
  const { chain, shown } = model;
  const line = shown.rows.document.index.lineAt(example.offset ?? 0) ?? 0;
  const after = chain.steps.filter(({ origin }) => origin !== ORIGIN);
  if (filters.length > 0) layout.addStep(filters, { after, origin: ORIGIN });
  await navigation.goToLine(line, 'centre');
  if (chain.filters.length === filters.length || (await goToExample(host, example))) return;
  if (filters.length > 0) return notices.flash(`The other filters leave out ${placeOf(example)}.`);
  layout.showWholeLog();
  notices.flash(
    `The filters left out ${placeOf(example)}, so they are off. Ctrl+Z brings them back.`,
  );
  await navigation.goToLine(line, 'centre');
}

export function changes(host: Host): Contribution {
  const { window, file, initial, notices, closed } = host;
  const shared = file.shared(createChanges);
  const { workbench, baselines } = initial;
  const scope = (shared.scope ??= {
    filters: workbench && !initial.judgesFilters ? [] : initial.filters,
    baselines,
  });
  const isOn = window.app.variable(initial.changes ?? false);
  let panel: ChangesPanel | undefined;

  const judge = judgeOf(file.source, scope);
  // A workbench marks the onset on its timeline, whichever tab is shown.
  const isWanted = (): boolean => !closed.aborted && (!!workbench || isOn.get());
  const updateAlarm = raiseAlarms(host, shared, isWanted);
  const show = throttled(SHOW_INTERVAL_MS, () => window.isOpen && panel?.show(shared));

  function sayIfWanted(): void {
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

  function open(finding: Finding): unknown {
    if (!shared.hasPlaces) return notices.flash(BEING_READ);
    if (finding.example.offset === undefined)
      return notices.flash(`This is in the baseline only, at ${placeOf(finding.example)}.`);
    return workbench ? showInPlace(host, finding) : showEntries(host, finding);
  }

  function build(parent: Frame): Widget {
    panel = new ChangesPanel(window, parent, {
      preview: ({ example }) => shared.hasPlaces && goToExample(host, example),
      open,
      runOrStop: () => (shared.isRunning ? shared.stop() : shared.startOver()),
      copy,
      markNormal,
      turnOff: () => isOn.set(false),
    });
    panel.show(shared);
    return panel.frame;
  }

  function enter(): void {
    if (!isOn.get()) isOn.set(true);
    panel?.focus();
  }

  isOn.onChange(sayIfWanted);
  closed.addEventListener('abort', sayIfWanted);
  window.app.root.onceMapped(sayIfWanted);
  // It is no job of the window's, since those end with each change of the filters.
  window.app.root.bind('<Key-Escape>', ({ widget }) => {
    const leavesField = workbench && widget === host.widgets.entry.path;
    // Escape ends a wait. A watch that has a report is none, so only its button stops it.
    if (isOn.get() && !leavesField && shared.state.kind === 'working') shared.stop();
  });
  shared.changed.listenUntil(closed, () => panel && show());
  return {
    panels: [
      { id: 'changes', title: workbench ? TAB_TITLE : TITLE, side: 'tab', order: -1, isOn, build },
    ],
    commands: [
      { label: TITLE, menu: 'View/entries', keys: ['d'], toggles: isOn },
      { label: 'Choose a finding', menu: 'View/entries', keys: ['D'], run: enter },
    ],
    // A workbench saves its tab instead, since --changes would bring in a file's rotated copies.
    saved: () => ({ changes: !workbench && isOn.get(), baselines: scope.baselines }),
  };
}
