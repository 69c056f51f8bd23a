// Shows the selection, and hands it to other programs.
import { ROW_START, rangeText } from '../../../query';
import { PrimarySelection, copyToClipboard } from '../../../tk';
import type { Contribution, FeatureHost } from '../host';

export function clipboard({ model, widgets: { area }, window }: FeatureHost): Contribution {
  const { shown, selection } = model;
  const selectedText = (): string =>
    selection.latest ? rangeText(shown.rows, selection.latest, 'shown') : '';

  function produce(): string {
    try {
      return selectedText();
    } catch (error) {
      queueMicrotask(() => window.report(error));
      return '';
    }
  }

  function copy(): void {
    if (selection.latest) copyToClipboard(area.text, selectedText());
  }

  function selectAll(): void {
    const first = shown.rows.first();
    if (first !== undefined)
      selection.select({ from: { row: first, at: ROW_START }, to: { row: Infinity, at: 0 } });
  }

  // When another program takes the X selection, the user's selection is cleared, but search hits stay.
  const primary = new PrimarySelection(
    area.text,
    produce,
    () => selection.isManual && selection.select(undefined),
  );
  selection.changed.listen(() => selection.latest && primary.claim());
  return {
    commands: [
      { label: 'Copy', menu: 'Edit/copy', keys: ['Ctrl+C'], run: copy },
      { label: 'Select all', menu: 'Edit/copy', keys: ['Ctrl+A'], run: selectAll },
    ],
    onSelection: [{ label: 'Copy', run: copy }],
    highlights: () => ({ selected: selection.ranges }),
  };
}
