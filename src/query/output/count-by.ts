// --count-by: counts entries by a field or by steps of time, and prints a row for each.
import { UserError } from '../../system/errors';
import { type Clock, clockOf, stepText } from '../count/clock';
import { byFrequency } from '../count/ranking';
import { MOST_BYTES_OF_VALUES, MOST_VALUES, NO_TIME, Table, allRows } from '../count/table';
import { Totals } from '../count/totals';
import { missingFieldError } from '../filter/entry-sets';
import { SourceCount } from '../filter/source-count';
import type { Filter } from '../filter/filter';
import { countFiles } from '../merge/count-files';
import type { LogFile } from '../merge/gather';
import { MergedSource } from '../merge/merged-source';
import { zoneHints } from '../merge/zone-hints';
import type { Source } from '../../text/input/source';
import { FileChangedError } from '../../text/core/bytes';
import { type OutputFormat, escapeValue } from '../rows/cells';
import type { TerminalLook } from './paint';
import { logOf } from '../../log/log';
import { parseDuration } from '../../log/time/moment';

export interface CountByRequest {
  readonly filters: readonly Filter[];
  /** A field, or a step such as `5m`. */
  readonly key: string;
  /** The field whose figures each row also gives. */
  readonly stats?: string;
  readonly format?: OutputFormat;
  readonly look?: TerminalLook;
  write(text: string): void;
}

interface Counts {
  readonly totals: Totals<[Table]>;
  readonly clock: Clock;
}

const CHARACTERS_PER_WRITE = 1 << 16;
const MOST_STEPS = 1_000_000;

function tooManySteps(detail: string = ''): UserError {
  return new UserError(
    `That makes more than a million steps${detail}. Give a longer step, or --since and --until.`,
  );
}

/** The length of a step in milliseconds, or undefined for a field. It throws a UserError for a bad step. */
export function stepOf(key: string): number | undefined {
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

function* rowsOfSteps(table: Table, clock: Clock, step: number): Generator<string> {
  const byStart = new Map(
    Array.from(allRows(table.size), (row) => [table.number(row), table.counts[row]]),
  );
  const untimed = byStart.get(NO_TIME) ?? 0;
  const starts = [...byStart.keys()].filter((start) => start !== NO_TIME);
  const first = starts.reduce((a, b) => Math.min(a, b), Infinity);
  const last = starts.reduce((a, b) => Math.max(a, b), -Infinity);
  if ((last - first) / step >= MOST_STEPS)
    throw tooManySteps(`, from ${stepText(clock, step, first)} to ${stepText(clock, step, last)}`);
  for (let time = first; time <= last; time += step)
    yield `${byStart.get(time) ?? 0}\t${stepText(clock, step, time)}\n`;
  if (untimed > 0) yield `${untimed}\t\n`;
}

function* rowsOfValues(table: Table): Generator<string> {
  for (const row of byFrequency(table))
    yield `${table.counts[row]}\t${escapeValue(table.text(row))}\n`;
}

function writeRows(rows: Iterable<string>, write: CountByRequest['write']): void {
  let text = '';
  for (const row of rows) {
    if ((text += row).length < CHARACTERS_PER_WRITE) continue;
    write(text);
    text = '';
  }
  write(text);
}

function totalsBy(key: string): Totals<[Table]> {
  const step = stepOf(key);
  return new Totals((): [Table] => [
    new Table({ by: [step ? { kind: 'step', step } : { kind: 'field', key }] }),
  ]);
}

function checkSteps({ sums: [table] }: Counts['totals']): void {
  // One row may be for the entries with no time.
  if (table.size > MOST_STEPS + 1) throw tooManySteps();
}

async function countText(
  source: Source,
  filters: readonly Filter[],
  key: string,
  field: string,
): Promise<Counts> {
  // The count learns the patterns itself.
  const count = new SourceCount(source, filters, totalsBy(key), field === 'pattern' ? [] : [field]);
  await count.readToEnd(source, () => checkSteps(count.totals)).finally(() => count.close());
  return count;
}

/**
 * Counts the files of a long merge one by one. The merge has by then named them, made its notes and
 * set the clock, and waits for a reader. It gives undefined wherever only the merge has the answer:
 * at a limit, where the order decides what is kept, and where it would make a note at a file's end.
 */
async function countUnmerged(source: Source, key: string): Promise<Counts | undefined> {
  if (!(source instanceof MergedSource) || source.request.rotated || !source.canReopen)
    return undefined;
  const { document, chosenEncoding: encoding, splitsEntries } = source;
  const { templates } = source.request;
  while (source.isReading && document.text.size < document.text.blockSize)
    await source.changed.next();
  const files = source.files as readonly LogFile[];
  if (!source.isReading || files.some(({ modifiedAt }) => modifiedAt === undefined))
    return undefined;
  const totals = totalsBy(key);
  const clock = clockOf(document);
  const giveUp = (): never => {
    throw new UserError('A limit was reached.');
  };
  totals.onTooManySkeletons = giveUp;
  function check(): void {
    checkSteps(totals);
    if (totals.sums[0].isFull) giveUp();
  }
  try {
    const coverages = await countFiles(files, totals, {
      clock,
      encoding,
      templates,
      splitsEntries,
      check,
    });
    const isUnsure = coverages.some(({ first, last }) => Number.isNaN(first + last));
    if (isUnsure || zoneHints(coverages).length > 0) return undefined;
  } catch (error) {
    if (error instanceof UserError || error instanceof FileChangedError) return undefined;
    throw error;
  }
  await totals.settle(false, false, new AbortController().signal);
  return { totals, clock };
}

/** Returns how many entries it counted. If some values had no room, it throws a UserError after printing. */
export async function countBy(
  source: Source,
  { filters, key, write }: CountByRequest,
): Promise<number> {
  const { document } = source;
  const step = stepOf(key);
  const field = step ? 'time' : key;
  const { totals, clock } =
    (filters.length === 0 && (await countUnmerged(source, key))) ||
    (await countText(source, filters, key, field));
  const log = logOf(document);
  if (
    filters.length === 0 &&
    !totals.found.has(field) &&
    document.text.size > 0 &&
    !log.hasField(field)
  )
    throw missingFieldError(log, field);
  const [table] = totals.sums;
  const { unlisted, total } = table;
  writeRows(step ? rowsOfSteps(table, clock, step) : rowsOfValues(table), write);
  if (unlisted === 0) return total;
  const limit =
    table.size === MOST_VALUES ? 'a million values' : `${MOST_BYTES_OF_VALUES >> 20} MB of values`;
  throw new UserError(
    `"${key}" has more than ${limit}. The counts of the first ${table.size} are exact; ${unlisted} entries with other values are left out.`,
  );
}
