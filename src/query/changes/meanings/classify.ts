// Says what an entry means: by the user's table, then by xpg's, then by its level and its words.
import { Level } from '../../../log/levels/levels';
import {
  type Meaning,
  type MeaningRule,
  FAILURE_ROWS,
  FAILURE_WORDS,
  ROUTINE_ROWS,
  ROWS,
} from './table';
import { type UserRow, fits } from './user-table';

export interface Statement {
  readonly pattern: string;
  readonly level: number;
  /** The first line of the message. */
  readonly message: string;
  /** The line of its trace that names the root cause. */
  readonly exceptionLine?: string;
}

export interface Classification {
  readonly meaning: Meaning;
  /** What the line is about, if it names that. */
  readonly service?: string;
  readonly row?: MeaningRule;
}

const FAILURES: ReadonlySet<Meaning> = new Set([
  'grave',
  'crash',
  'cannot-run',
  'slow',
  'failure',
  'effect',
] as const);
/** Phrases are looked for in this many characters of a message. */
const LONGEST_TEXT = 600;
const REQUEST = /^(?:[A-Z]+|-) \S+ (\d{3})$/;
/** The kernel's own stamp, and the wrapping of a message that syslog counted. */
const PREFIX = /^(\[ *\d+\.\d+\] )?(message repeated \d+ times: \[ )?/;

export function isFailure(meaning: Meaning): boolean {
  return FAILURES.has(meaning);
}

/** The HTTP status in a request's pattern. It is undefined for any other pattern. */
export function statusOf(pattern: string): number | undefined {
  const status = REQUEST.exec(pattern)?.[1];
  return status === undefined ? undefined : Number(status);
}

function firstFitting(
  rows: readonly MeaningRule[],
  texts: readonly string[],
): Classification | undefined {
  for (const row of rows)
    for (const text of texts) {
      const match = row[1].exec(text);
      if (!match) continue;
      const service = match.groups?.service ?? match.groups?.description;
      return { meaning: row[0], service: service?.replace(/@.*/, ''), row };
    }
  return undefined;
}

export function classify(statement: Statement, userRows: readonly UserRow[] = []): Classification {
  const { pattern, level, message, exceptionLine } = statement;
  const texts = [message.replace(PREFIX, ''), ...(exceptionLine ? [exceptionLine] : [])].map(
    (text) => text.slice(0, LONGEST_TEXT),
  );
  const own = userRows.findLast((row) => fits(row, pattern, texts));
  if (own) return { meaning: own.meaning };
  const status = statusOf(pattern);
  if (status !== undefined)
    return { meaning: status >= 500 ? 'effect' : status >= 400 ? 'normal' : 'routine' };
  if (level === Level.debug || level === Level.trace) return { meaning: 'routine' };
  // An exception's own text takes priority over the message that it was logged with.
  const known = firstFitting(ROWS, texts.slice(1)) ?? firstFitting(ROWS, texts.slice(0, 1));
  if (known) return known;
  const hasFailed =
    level >= Level.error ||
    (level !== Level.info && texts.some((text) => FAILURE_WORDS.test(text)));
  if (hasFailed) return firstFitting(FAILURE_ROWS, texts) ?? { meaning: 'failure' };
  return firstFitting(ROUTINE_ROWS, texts) ?? { meaning: 'routine' };
}
