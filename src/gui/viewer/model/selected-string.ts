import { UserError } from '../../../system/errors';
import { rangeText } from '../../../query';
import { checkTerm } from '../../../text';
import type { Model } from './model';

/**
 * The selected text as a search string, without an extract's line number. Throws a UserError if it is unusable.
 */
export function selectedString({ shown: { rows }, selection: { latest } }: Model): string {
  if (!latest) throw new UserError('Nothing is selected.');
  const { from, to } = latest;
  if (from.row !== to.row) throw new UserError('Select text within one line for this.');
  const { length } = rows.row(from.row);
  const within = (at: number): typeof from => ({
    row: from.row,
    at: Math.max(0, Math.min(length, at)),
  });
  const text = rangeText(rows, { from: within(from.at), to: within(to.at) });
  checkTerm({ text, syntax: 'literal', caseSensitive: false });
  return text;
}
