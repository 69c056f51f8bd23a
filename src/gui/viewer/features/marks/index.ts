// Marked lines, which all the windows on a file share.
import { prompt } from '../../../../kit';
import { UserError, reasonOf } from '../../../../system/errors';
import { throttled } from '../../../../system/pacing';
import { type Frame, type Widget, copyToClipboard } from '../../../../tk';
import type { Contribution, FeatureHost } from '../../host';
import { Tag } from '../../pane/page';
import { createMarks } from './marks';
import { MarksPanel } from './panel';
import { type MarkedEntry, asMarkdown, markedEntries } from './marked-entries';

const LIST_INTERVAL_MS = 60;

export function marks(host: FeatureHost): Contribution {
  const { model, navigation, view, notices, file, closed, window, layout } = host;
  const { shown } = model;
  const marked = file.shared(createMarks);
  const isListed = window.app.variable(false);
  let panel: MarksPanel | undefined;

  function entries(): MarkedEntry[] {
    return markedEntries(marked, shown.source, file.names.short);
  }

  function notify(message: string | undefined): void {
    if (message && window.isOpen) notices.flash(message);
  }

  function withCurrentLine(act: (line: number) => unknown): unknown {
    const key = navigation.currentRow;
    if (key === undefined) return undefined;
    const line = shown.rows.lineOf(key);
    return line === undefined ? notify('The lines have not been counted this far yet.') : act(line);
  }

  async function toggle(line: number): Promise<void> {
    notify(await marked.toggle(line));
  }

  async function editNote(line: number): Promise<void> {
    const { document } = shown.source;
    const message = `A note on line ${document.origins.labelOf(line)}:`;
    const note = await prompt(
      window,
      { name: 'topnote', title: 'Note', message },
      marked.noteAt(line),
    );
    if (note === undefined) return;
    if (shown.source.document !== document)
      throw new UserError(`The log was read again meanwhile, so this note has no line:\n${note}`);
    notify(await marked.setNote(line, note));
  }

  async function copy(): Promise<void> {
    await marked.placed;
    const all = entries();
    if (all.length === 0) return notify('There are no marks to copy. The key m sets one.');
    copyToClipboard(window.app.root, asMarkdown(all));
    notify('The marks are on the clipboard, as Markdown.');
  }

  function go(line: number): Promise<boolean> {
    if (shown.filters.length > 0 && !shown.rows.showsLine(line)) {
      layout.showWholeLog();
      notify('The filters are off, to show this mark. Ctrl+Z brings them back.');
    }
    return navigation.goToLine(line, 'centre');
  }

  const updateList = throttled(LIST_INTERVAL_MS, () => {
    if (!window.isOpen || !isListed.get()) return;
    try {
      panel?.show(entries());
    } catch (error) {
      panel?.show([], `The marked lines cannot be read: ${reasonOf(error)}`);
    }
  });

  function build(parent: Frame): Widget {
    panel = new MarksPanel(window, parent, {
      go,
      editNote,
      copy,
      markRow: () => withCurrentLine((line) => marked.has(line) || toggle(line)),
      remove: (line) => marked.has(line) && toggle(line),
    });
    updateList();
    return panel.frame;
  }

  /** Wraps around at either end. In an extract, only the marks on its own rows count. */
  async function goToMark(direction: 1 | -1): Promise<void> {
    await marked.placed;
    const lines = marked.lines.filter((line) => shown.rows.showsLine(line));
    if (lines.length === 0) return notices.flash('There are no marks here. The key m sets one.');
    const key = navigation.currentRow;
    const here = key === undefined ? 0 : (shown.rows.lineOf(key) ?? Infinity);
    const ordered = direction === 1 ? lines : lines.toReversed();
    await navigation.goToLine(
      ordered.find((line) => (line - here) * direction > 0) ?? ordered[0],
      'centre',
    );
  }

  marked.changed.listenUntil(closed, () => {
    view.redraw();
    if (panel) updateList();
  });
  isListed.onChange(() => {
    updateList();
    // Deferred, because the tab that is being hidden first returns the focus to the text.
    setImmediate(() => window.isOpen && isListed.get() && panel?.focus());
  });
  return {
    panels: layout.holdsTabs
      ? [{ id: 'marks', title: 'Marks', side: 'tab', order: 3, isOn: isListed, build }]
      : [],
    commands: [
      {
        label: 'Mark or unmark the line',
        menu: 'Go/marks',
        keys: ['Ctrl+M', 'm'],
        run: () => withCurrentLine(toggle),
      },
      {
        label: 'Note on the line...',
        menu: 'Go/marks',
        keys: ['M'],
        run: () => withCurrentLine(editNote),
      },
      { label: 'Next mark', menu: 'Go/marks', keys: ['F2', ']'], run: () => goToMark(1) },
      {
        label: 'Previous mark',
        menu: 'Go/marks',
        keys: ['Shift+F2', '['],
        run: () => goToMark(-1),
      },
      { label: 'Copy the marks as Markdown', menu: 'Go/marks', run: copy },
    ],
    highlights: () => ({
      rowTag: (key) => (marked.has(shown.rows.lineOf(key) ?? -1) ? Tag.marked : undefined),
    }),
  };
}
