// Keeps the entry that is being read in view as the rows change, and shows it among its neighbours.
import type { Contribution, FeatureHost } from '../host';
import type { Step } from '../model/chain';
import { Tag } from '../pane/page';
import { openingPlace } from './opening-place';
import { keepSize } from './size-keeping';

export function readingPosition(host: FeatureHost): Contribution {
  const { model, view, navigation, window, layout, notices } = host;
  const { shown, cursor, chain } = model;
  /** The line of the last click or jump. The line is remembered while a filter hides it, until the user moves. */
  let readLine: number | undefined;
  let isReturning = false;
  let unfiltered: readonly Step[] | undefined;

  function noteLine(): void {
    if (isReturning) return;
    const key = cursor.position?.row;
    const isInView = view.visibleRows.some((row) => row.key === key);
    readLine = key !== undefined && isInView ? shown.rows.lineOf(key) : undefined;
  }

  function returnToLine(line: number): void {
    isReturning = true;
    const { rows } = shown;
    navigation
      .goToLine(line, 'centre')
      .catch((error: unknown) => window.report(error))
      .finally(() => (isReturning &&= rows !== shown.rows));
  }

  function toggleNeighbours(): void {
    if (chain.steps === unfiltered) return chain.undo();
    if (chain.filters.length === 0)
      return notices.flash('No filter is on, so this entry is already among its neighbours.');
    readLine = navigation.currentLine;
    view.unpin();
    layout.showWholeLog();
    unfiltered = chain.steps;
    notices.flash('The filters are off. The key u brings them back.');
  }

  view.drawn.listen(noteLine);
  shown.replaced.listen((replacement) => {
    if (replacement === 'same-text' && readLine !== undefined && !view.isPinnedToEnd)
      returnToLine(readLine);
  });
  // A workbench may open in the middle of the log, so a search wraps around to find hits above.
  model.search.wrapsAround = true;
  keepSize(host);
  return {
    ...openingPlace(host),
    highlights: () => ({
      rowTag: (key) => (key === cursor.position?.row ? Tag.target : undefined),
    }),
    commands: [
      {
        label: 'Show this entry among its neighbours, or go back',
        menu: 'Go/jump',
        keys: ['u'],
        tool: 'Context',
        run: toggleNeighbours,
      },
    ],
  };
}
