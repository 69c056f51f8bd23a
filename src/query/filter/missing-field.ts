// The error for a field that a log lacks, which lists the fields that it has.
import type { Log } from '../../log/log';
import { hasMatched, namesOf, unmatchedError } from '../../log/templates/template';
import { UserError } from '../../system/errors';
import { printable } from '../../system/file-names';

const MOST_FIELDS_NAMED = 40;

export function missingFieldError(log: Log, key: string): UserError {
  const unfitted = log.templates.find((each) => !hasMatched(each) && namesOf(each).includes(key));
  if (unfitted) return unmatchedError(unfitted);
  const names = log.fieldNames.map(printable);
  const more = names.length > MOST_FIELDS_NAMED ? ' and more' : '';
  const what =
    key === 'time' ? 'timestamps' : key === 'level' ? 'levels' : `field "${printable(key)}"`;
  return new UserError(
    `This log has no ${what}. Its fields are ${names.slice(0, MOST_FIELDS_NAMED).join(', ')}${more}.`,
  );
}
