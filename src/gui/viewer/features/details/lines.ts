// The lines that the details show for an entry, in each layout.
import { type DetailLine, detailsAt, fullDetailsAt } from '../../../../log';
import { patternsOf } from '../../../../query';
import type { Document } from '../../../../text';

/** In a log of several files, the place where the entry starts comes first. */
export function basicDetails(document: Document, start: number): DetailLine[] {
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

/** The entry's file and line come first. Its source and file come last, as fields to filter by. */
export function fullDetails(document: Document, start: number): DetailLine[] {
  const { index, origins } = document;
  const lines = fullDetailsAt(document, start, patternsOf(document).format);
  const first = index.lineAt(start);
  if (first === undefined) return lines;
  const place = { label: origins.hasLabels ? 'place: ' : 'line: ', text: origins.labelOf(first) };
  const { file, source } = origins.placeOf(first);
  const parts = Object.entries(origins.hasLabels ? { source, file } : {}).flatMap(([key, value]) =>
    value && !lines.some(({ field }) => field?.key === key)
      ? { label: `${key}: `, text: value, field: { key, value } }
      : [],
  );
  return [place, ...lines, ...parts];
}
