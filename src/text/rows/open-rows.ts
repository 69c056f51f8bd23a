import type { Document } from '../document';
import { Extract } from '../extract/extract';
import type { Filter } from '../extract/filter';
import { ExtractRows } from './extract-rows';
import { FileRows } from './file-rows';
import type { Rows } from './rows';

/** The rows that a chain of filters leaves. With no filter they are the document's own lines. */
export function openRows(
  document: Document,
  filters: readonly Filter[],
  headingOf: (extract: Extract) => readonly string[] = () => [],
): Rows {
  if (filters.length === 0) return new FileRows(document);
  const extract = new Extract(document, filters);
  return new ExtractRows(extract, () => headingOf(extract));
}
