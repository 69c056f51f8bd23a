// Finds the next entry for which a comparison such as `status=404` holds. Columns show a field's value
// apart from its name, so no text in the row could be searched for.
import { isOriginField } from '../../log/fields';
import { logOf } from '../../log/log';
import type { SearchTerm } from '../../text/match/term';
import { entryProbe } from '../filter/entry-probe';
import { parseFieldTest, setTest } from '../filter/entry-tests';
import type { Range, Rows } from './rows';
import { type SearchRequest, findNext, lineRowAt, markedRows } from './search';

const COMPARISON = /^([^\s=!<>~]+)(?:!?=|[<>]=?)[^\s=]\S*$/;
/**
 * A plain field test cannot compare these: a time needs parsing, and a source may come from the entry's
 * file.
 */
const OTHER_FIELDS: readonly string[] = ['time', 'source'];

function comparedKey(
  { document, headings }: Rows,
  { text, syntax }: SearchTerm,
): string | undefined {
  const key = headings && syntax !== 'regexp' ? COMPARISON.exec(text)?.[1] : undefined;
  if (key === undefined || isOriginField(key) || OTHER_FIELDS.includes(key)) return undefined;
  if (key === 'level' && /[<>]/.test(text)) return undefined;
  return logOf(document).hasField(key) ? key : undefined;
}

/**
 * As `findNext`, but in headed columns a comparison finds an entry. The hit is then the field's cell
 * or, if the field has no column, the start of the row.
 */
export async function findTextOrField(
  rows: Rows,
  request: SearchRequest,
): Promise<Range | undefined> {
  const { term, from } = request;
  const field = comparedKey(rows, term);
  if (field === undefined) return findNext(rows, request);
  const values = term.text.startsWith(`${field}=`)
    ? term.text.slice(field.length + 1).split('|')
    : [];
  const test =
    values.length > 1 ? setTest(field, values) : parseFieldTest(term.text, term.caseSensitive);
  const probe = entryProbe(logOf(rows.document), [test]);
  for await (const row of markedRows(rows, probe, lineRowAt(rows, from?.row), request)) {
    const [start, end] = rows.row(row).cells?.get(field) ?? [0, 0];
    return { from: { row, at: start }, to: { row, at: end } };
  }
  return undefined;
}
