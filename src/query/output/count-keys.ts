// Reads the keys of --count-by.
import { UserError } from '../../system/errors';
import { printable } from '../../system/file-names';
import { parseDuration } from '../../log/time/user-time';
import type { Dimension } from '../count/table';

/** The length of a step in milliseconds, or undefined for a field. Throws a UserError for a bad step. */
export function intervalOf(key: string): number | undefined {
  const step = /^(\d+(\.\d+)? ?[a-zM]+ ?)+$/.test(key) ? parseDuration(key) : NaN;
  if (key === '')
    throw new UserError(
      '--count-by needs a field, such as level or pattern, or a step, such as 5m.',
    );
  if (Number.isNaN(step)) return undefined;
  if (/M|month|y(?<!day)/.test(key))
    throw new UserError('Months and years differ in length. Give the step in days, such as 30d.');
  if (step < 1 || !Number.isInteger(step))
    throw new UserError(`The step "${key}" is not a whole number of milliseconds above 0.`);
  return step;
}

export function dimensionOf(key: string): Dimension {
  const step = intervalOf(key);
  return step ? { kind: 'step', step } : { kind: 'field', key };
}

/** The field that a key needs the log to have. */
export function fieldOf(key: string): string {
  return intervalOf(key) ? 'time' : key;
}

/**
 * Splits a list at its commas, except those in the name of one of the log's fields. Throws a UserError if
 * it is invalid.
 */
export function keysIn(list: string, hasField: (name: string) => boolean): string[] {
  const parts = list.split(',');
  const keys: string[] = [];
  while (parts.length > 0) {
    const last = parts.findLastIndex((_, at) => hasField(parts.slice(0, at + 1).join(',')));
    keys.push(last < 0 ? parts.splice(0, 1)[0].trim() : parts.splice(0, last + 1).join(','));
  }
  if (keys.filter(intervalOf).length > 1) throw new UserError('--count-by takes at most one step.');
  const repeated = keys.find((key, at) => keys.indexOf(key) < at);
  if (repeated !== undefined)
    throw new UserError(`--count-by names "${printable(repeated)}" twice.`);
  return keys;
}
