import type { Document } from '../../text/document';
import { Extract } from '../filter/extract';
import type { Filter } from '../filter/filter';
import { bare } from './bare-rows';
import { type Readable, inColumns } from './column-rows';
import { ExtractRows } from './extract-rows';
import { FileRows } from './file-rows';
import { type FoldState, folded } from './folded-rows';
import type { Rows } from './rows';

export interface RowOptions {
  headingOf?(extract: Extract): readonly string[];
  /** Each entry is shown as these fields. */
  readonly columns?: readonly string[];
  /** Asks for the workbench's rows: no line numbers, columns with headings, and folds. */
  readonly readable?: Readable & { readonly folds: FoldState };
  /** The caller takes whole entries, and needs these fields of them. */
  readonly entryFields?: readonly string[];
}

/** The rows that a chain of filters leaves. With no filter they are the document's own lines. */
export function openRows(
  document: Document,
  filters: readonly Filter[],
  options: RowOptions = {},
): Rows {
  const { headingOf, columns, entryFields, readable } = options;
  const extract =
    filters.length > 0 || entryFields ? new Extract(document, filters, entryFields) : undefined;
  const rows = extract
    ? new ExtractRows(extract, () => headingOf?.(extract) ?? [])
    : new FileRows(document);
  if (!readable) return columns ? inColumns(rows, columns) : rows;
  const { folds } = readable;
  const lines = extract ? bare(rows) : rows;
  return folded(columns ? inColumns(lines, columns, readable) : lines, folds);
}
