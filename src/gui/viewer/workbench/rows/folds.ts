// Folds and unfolds stack traces, and runs of entries with one pattern.
import { type Fold, ROW_START } from '../../../../query';
import type { Contribution, FeatureHost } from '../../host';

export function folds({
  model,
  view,
  navigation,
  window,
  widgets,
  notices,
}: FeatureHost): Contribution {
  const { shown, cursor } = model;
  const state = shown.folds;
  const foldsRepeats = window.app.variable(state.foldsRepeats);
  const foldsOver = (key: number | undefined): Fold[] =>
    key === undefined ? [] : (shown.rows.folding?.foldsOver(key) ?? []);

  /** The cursor never stays on a row that has been folded away. */
  function refold(): void {
    const key = cursor.position?.row;
    const row = key === undefined ? key : shown.rows.folding?.shownKey(key);
    if (row !== undefined && row !== key) cursor.clickAt({ row, at: ROW_START });
    view.redraw();
  }

  function toggle({ kind, id }: Fold): void {
    state.toggle(kind, id);
    refold();
  }

  function toggleCurrent(): void {
    const fold = foldsOver(navigation.currentRow).at(-1);
    if (fold) toggle(fold);
    else notices.flash('This entry has nothing to fold. Click a row that has a ▸ first.');
  }

  function toggleAll(): void {
    const isOpen = !state.areAllOpen;
    state.setAll('trace', isOpen);
    state.setAll('run', isOpen);
    refold();
  }

  // A hit or a jump opens whatever hides its row.
  cursor.changed.listen(() => {
    const key = cursor.position?.row;
    if (!cursor.hit && cursor.target !== key) return;
    for (const fold of foldsOver(key))
      if (!fold.isOpen && fold.key !== key) state.toggle(fold.kind, fold.id);
  });
  foldsRepeats.onChange(() => {
    state.foldsRepeats = foldsRepeats.get();
    state.setAll('run', false);
    refold();
  });
  // A drag that ends on a fold's mark has selected text, and does not toggle the fold.
  widgets.area.text.bind('<ButtonRelease-1>', ({ x, y }) => {
    const fold = model.selection.isManual ? undefined : view.foldMarkAt(x, y);
    if (fold) toggle(fold);
  });
  const menu = 'View/entries';
  return {
    commands: [
      { label: 'Open or close this fold', menu, keys: ['o'], run: toggleCurrent },
      { label: 'Open or close all folds', menu, keys: ['O'], run: toggleAll },
      {
        label: 'Fold runs of one pattern',
        menu,
        keys: ['r'],
        tool: 'Fold repeats',
        toggles: foldsRepeats,
      },
    ],
    saved: () => ({ foldRepeats: foldsRepeats.get() }),
  };
}
