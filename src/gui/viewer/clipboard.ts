// Hands the selection to other programs.
import { rangeText } from '../../text';
import { PrimarySelection, copyToClipboard } from '../../tk';
import type { Viewer } from './viewer';

export function offerSelection({ area, selection, content, window }: Viewer): void {
  const produce = (): string => {
    try {
      return selection.latest ? rangeText(content.rows, selection.latest, 'shown') : '';
    } catch (error) {
      queueMicrotask(() => window.report(error));
      return '';
    }
  };
  // Hits are not the user's selection, so they stay when another program takes it over.
  const primary = new PrimarySelection(
    area.text,
    produce,
    () => selection.isManual && selection.select(undefined),
  );
  selection.changed.listen(() => selection.latest && primary.claim());
}

export function copySelection({ area, selection, content }: Viewer): void {
  if (selection.latest)
    copyToClipboard(area.text, rangeText(content.rows, selection.latest, 'shown'));
}

export function selectAll({ selection, content }: Viewer): void {
  const first = content.rows.first();
  if (first !== undefined)
    selection.select({ from: { row: first, at: -Infinity }, to: { row: Infinity, at: 0 } });
}
