// Shows the current entry whole, and offers what can be done with one of its values.
import { throttled } from '../../../../system/pacing';
import { startOfEntry } from '../../../../log';
import { patternsOf } from '../../../../query';
import { type Document, FileChangedError } from '../../../../text';
import type { Frame, Widget } from '../../../../tk';
import type { Contribution, FeatureHost } from '../../host';
import { valueActions } from './actions';
import { DetailsPane } from './details-pane';
import { detailLines } from './lines';

const UPDATE_INTERVAL_MS = 60;

export function details(host: FeatureHost): Contribution {
  const { model, navigation, view, window, widgets, notices, initial, closed } = host;
  const { shown } = model;
  const { showsEntries = false, hasPanelControls } = host.layout;
  const isOn = window.app.variable(initial.details ?? false);
  const noEntry = showsEntries ? [{ label: 'No entry is in view.', text: '' }] : [];
  let pane: DetailsPane | undefined;
  let shownLines = '';
  let learning: { readonly document: Document; readonly ending: AbortController } | undefined;

  /** The patterns are learnt only while the pane is shown. */
  function learnPatterns(document: Document): void {
    if (learning?.document === document) return;
    stopLearning();
    learning = { document, ending: new AbortController() };
    patternsOf(document).changed.listenUntil(learning.ending.signal, update);
    patternsOf(document).learn(learning.ending.signal);
  }

  function stopLearning(): void {
    learning?.ending.abort();
    learning = undefined;
  }

  const update: () => void = throttled(UPDATE_INTERVAL_MS, () => {
    if (!pane || !window.isOpen || !isOn.get()) return;
    const key = navigation.currentRow;
    try {
      const { document } = shown.rows;
      const start = key === undefined ? key : startOfEntry(document, shown.rows.row(key).offset);
      // The search for the start of a very long entry was cut short, and resumes in the next update.
      if (key !== undefined && start === undefined) update();
      if (showsEntries) learnPatterns(document);
      const lines = start === undefined ? noEntry : detailLines(document, start, showsEntries);
      if (JSON.stringify(lines) !== shownLines) pane.show(lines);
      shownLines = JSON.stringify(lines);
    } catch (error) {
      // The viewer's status already reports a changed file.
      if (!(error instanceof FileChangedError)) window.report(error);
    }
  });

  function build(parent: Frame): Widget {
    pane = new DetailsPane(window, parent, {
      actions: valueActions(host),
      hasControls: hasPanelControls,
      turnOff: () => isOn.set(false),
      say: (message) => notices.flash(message),
    });
    update();
    return pane.frame;
  }

  function enter(): void {
    if (!isOn.get()) isOn.set(true);
    pane?.focus();
  }

  if (showsEntries)
    widgets.area.text.bind('<Double-Button-1>', () => {
      if (!isOn.get() && navigation.currentRow !== undefined) isOn.set(true);
    });
  closed.addEventListener('abort', stopLearning);
  isOn.onChange(() => (isOn.get() ? pane && update() : stopLearning()));
  view.drawn.listen(() => pane && update());
  return {
    panels: [{ id: 'details', title: 'The entry', side: 'beside', isOn, build }],
    commands: [
      {
        label: 'The entry in full',
        menu: 'View/entries',
        keys: ['i'],
        tool: 'Details',
        toggles: isOn,
      },
      { label: 'Choose a field of the entry', menu: 'View/entries', keys: ['I'], run: enter },
    ],
    saved: () => ({ details: isOn.get() }),
  };
}
