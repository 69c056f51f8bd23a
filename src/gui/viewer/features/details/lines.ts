// The lines that the details show for an entry.
import { type DetailLine, detailsAt, fullDetailsAt } from '../../../../log';
import { patternsOf } from '../../../../query';
import type { Document } from '../../../../text';

function fieldLine(key: string, value: string): DetailLine {
  return { label: `${key}: `, text: value, field: { key, value } };
}

/**
 * The entry's place comes first, and then its fields. `isFull` adds the header's fields, the pattern and the
 * source, and gives the place on one line.
 */
export function detailLines(document: Document, start: number, isFull: boolean): DetailLine[] {
  const { index, origins } = document;
  const lines = isFull
    ? fullDetailsAt(document, start, patternsOf(document).format)
    : detailsAt(document, start);
  const first = isFull || origins.hasLabels ? index.lineAt(start) : undefined;
  if (first === undefined) return lines;
  if (!origins.hasLabels) return [{ label: 'line: ', text: origins.labelOf(first) }, ...lines];
  const { file, line, source } = origins.placeOf(first);
  if (!isFull) return [fieldLine('file', file), { label: 'line: ', text: String(line) }, ...lines];
  const originFields = Object.entries({ source, file }).flatMap(([key, value]) =>
    value && !lines.some(({ field }) => field?.key === key) ? fieldLine(key, value) : [],
  );
  return [{ label: 'place: ', text: origins.labelOf(first) }, ...lines, ...originFields];
}
