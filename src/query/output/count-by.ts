// --count-by: counts entries by a field or by steps of time, and prints a row for each.
import { UserError } from '../../system/errors';
import { Signal } from '../../system/signal';
import { stepText } from '../count/clock';
import { COUNTS_PER_STEP } from '../count/histogram';
import { byFrequency } from '../count/ranking';
import { MOST_STEPS, TimeCensus, tooManySteps } from '../count/time-census';
import { ValueCensus } from '../count/value-census';
import { MOST_BYTES_OF_VALUES, MOST_VALUES } from '../count/value-tally';
import { missingFieldError } from '../filter/entry-sets';
import { Extract } from '../filter/extract';
import type { Filter } from '../filter/filter';
import type { Source } from '../../text/input/source';
import { escapeValue } from '../rows/columns';
import { logOf } from '../../log/log';
import { parseDuration } from '../../log/time/moment';

export interface CountByRequest {
  readonly filters: readonly Filter[];
  /** A field, or a step such as `5m`. */
  readonly key: string;
  write(text: string): void;
}

const CHARACTERS_PER_WRITE = 1 << 16;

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

function* rowsOfSteps({ histogram, clock, untimed }: TimeCensus): Generator<string> {
  const { step, starts, counts } = histogram.pack();
  const byStart = new Map(
    Array.from(starts, (start, index) => [start, counts[index * COUNTS_PER_STEP]]),
  );
  const first = starts.reduce((a, b) => Math.min(a, b), Infinity);
  const last = starts.reduce((a, b) => Math.max(a, b), -Infinity);
  if ((last - first) / step >= MOST_STEPS)
    throw tooManySteps(`, from ${stepText(clock, step, first)} to ${stepText(clock, step, last)}`);
  for (let time = first; time <= last; time += step)
    yield `${byStart.get(time) ?? 0}\t${stepText(clock, step, time)}\n`;
  if (untimed > 0) yield `${untimed}\t\n`;
}

function* rowsOfValues({ tallies: { taken } }: ValueCensus): Generator<string> {
  for (const index of byFrequency(taken))
    yield `${taken.counts[index]}\t${escapeValue(taken.table.text(index))}\n`;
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

async function runToEnd(source: Source, census: TimeCensus | ValueCensus): Promise<void> {
  const wake = new Signal();
  for (const { changed } of [source, census]) changed.listen(() => wake.emit());
  do {
    await wake.next();
    if (census.failure !== undefined) throw census.failure as Error;
    source.releaseBefore(census.doneLines, !census.isBusy);
  } while (census.isBusy || source.isReading || !source.document.isFinal);
}

/** Returns how many entries it counted. If some values had no room, it throws a UserError after printing. */
export async function countBy(
  source: Source,
  { filters, key, write }: CountByRequest,
): Promise<number> {
  const { document } = source;
  const step = stepOf(key);
  const field = step ? 'time' : key;
  // The census learns the patterns itself.
  const extract =
    filters.length > 0
      ? new Extract(document, filters, field === 'pattern' ? [] : [field])
      : undefined;
  const census = step
    ? new TimeCensus(document, extract, step)
    : new ValueCensus(document, extract, key, false);
  try {
    await runToEnd(source, census);
  } finally {
    census.stop();
    extract?.close();
  }
  const hasField = census instanceof TimeCensus ? census.histogram.size > 0 : census.hasKey;
  const log = logOf(document);
  if (!extract && !hasField && document.text.size > 0 && !log.hasField(field))
    throw missingFieldError(log, field);
  if (census instanceof TimeCensus) {
    writeRows(rowsOfSteps(census), write);
    return census.histogram.pack().counts.reduce((sum, count) => sum + count, census.untimed);
  }
  writeRows(rowsOfValues(census), write);
  const { table, unlisted, total } = census.tallies.taken;
  if (unlisted === 0) return total;
  const limit =
    table.size === MOST_VALUES ? 'a million values' : `${MOST_BYTES_OF_VALUES >> 20} MB of values`;
  throw new UserError(
    `"${key}" has more than ${limit}. The counts of the first ${table.size} are exact; ${unlisted} entries with other values are left out.`,
  );
}
