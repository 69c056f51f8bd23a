// Keeps the entry that is being read in view as the rows change, and shows it among its neighbours.
import type { Contribution, Host } from '../host';
import type { Step } from '../model/chain';

export function place({ model, view, navigation, window, layout, notices }: Host): Contribution {
  const { shown, cursor, chain } = model;
  /** The line of the last click or jump. It outlives a filter that hides it, until the user moves on. */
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
      return notices.flash('No filter is on, so these are its neighbours.');
    readLine = navigation.currentLine;
    layout.showWholeLog();
    unfiltered = chain.steps;
    notices.flash('The filters are off. The key u brings them back.');
  }

  view.drawn.listen(noteLine);
  shown.replaced.listen((replacement) => {
    if (replacement === 'same-text' && readLine !== undefined && !view.isPinnedToEnd)
      returnToLine(readLine);
  });
  return {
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
