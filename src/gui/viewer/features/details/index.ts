// Shows the current entry whole, and extracts or hides the entries that share one of its values.
import { UserError } from '../../../../system/errors';
import { throttled } from '../../../../system/pacing';
import { type DetailLine, detailsAt, startOfEntry } from '../../../../log';
import { filterOf } from '../../../../query';
import { type Document, FileChangedError } from '../../../../text';
import type { Frame, Widget } from '../../../../tk';
import type { Contribution, Host } from '../../host';
import { type Field, DetailsPane } from './details-pane';

const UPDATE_INTERVAL_MS = 60;

/** In a log of several files, the place where the entry starts comes first. */
function detailsOfEntry(document: Document, start: number): DetailLine[] {
  const lines = detailsAt(document, start);
  if (!document.origins.hasLabels) return lines;
  const first = document.index.lineAt(start);
  if (first === undefined) return lines;
  const { file, line } = document.origins.placeOf(first);
  return [
    { label: 'file: ', text: file, field: { key: 'file', value: file } },
    { label: 'line: ', text: String(line) },
    ...lines,
  ];
}

export function details(host: Host): Contribution {
  const { model, navigation, view, window, layout, initial } = host;
  const { shown } = model;
  const isOn = window.app.variable(initial.details ?? false);
  let pane: DetailsPane | undefined;
  let shownLines = '';

  function filterBy(field: Field | undefined, hide: boolean): void {
    if (!field) throw new UserError('Choose a line that holds a field first.');
    const filter = filterOf({ kind: 'field', ...field, operator: '=', caseSensitive: false }, hide);
    layout.addStep([filter]);
  }

  const update: () => void = throttled(UPDATE_INTERVAL_MS, () => {
    if (!pane || !window.isOpen || !isOn.get()) return;
    const key = navigation.currentRow;
    try {
      const { document } = shown.rows;
      const start = key === undefined ? key : startOfEntry(document, shown.rows.row(key).offset);
      // The search for a distant start goes on from where it stopped.
      if (key !== undefined && start === undefined) update();
      const lines = start === undefined ? [] : detailsOfEntry(document, start);
      if (JSON.stringify(lines) !== shownLines) pane.show(lines);
      shownLines = JSON.stringify(lines);
    } catch (error) {
      // The text above says that the file has changed.
      if (!(error instanceof FileChangedError)) window.report(error);
    }
  });

  function build(parent: Frame): Widget {
    pane = new DetailsPane(window, parent, filterBy);
    update();
    return pane.frame;
  }

  function enter(): void {
    if (!isOn.get()) isOn.set(true);
    pane?.focus();
  }

  isOn.onChange(() => pane && update());
  view.drawn.listen(() => pane && update());
  return {
    panels: [{ id: 'details', title: 'The entry', side: 'beside', isOn, build }],
    commands: [
      { label: 'The entry in full', menu: 'View/entries', keys: ['i'], toggles: isOn },
      { label: 'Choose a field of the entry', menu: 'View/entries', keys: ['I'], run: enter },
    ],
    saved: () => ({ details: isOn.get() }),
  };
}
