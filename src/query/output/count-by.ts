// --count-by: counts entries by fields and steps of time, and prints a row for each combination.
import { isLocal } from '../sources/address';
import { UserError } from '../../system/errors';
import { printable } from '../../system/file-names';
import { nextOf } from '../../system/signal';
import { type Clock, clockOf } from '../count/clock';
import { MOST_BINS } from '../count/histograms';
import { MOST_BYTES_OF_VALUES, MOST_VALUES, Table } from '../count/table';
import { Totals } from '../count/totals';
import { missingFieldError } from '../filter/missing-field';
import { SourceCount } from '../filter/source-count';
import type { Filter } from '../filter/filter';
import { countFiles } from '../merge/count-files';
import type { LogFile } from '../merge/log-file';
import { MergedSource } from '../merge/merged-source';
import { zoneHints } from '../merge/zone-hints';
import type { Source } from '../../text/input/source';
import { FileChangedError } from '../../text/core/bytes';
import type { OutputFormat } from '../rows/cells';
import { dimensionOf, fieldOf, keysIn } from './count-keys';
import { MOST_STEPS, linesOf, tooManySteps } from './count-rows';
import type { TerminalLook } from './paint';
import { ownKeyOf } from '../../log/fields';
import { logOf } from '../../log/log';

export interface CountByRequest {
  readonly filters: readonly Filter[];
  /** Fields and at most one step such as `5m`, with commas between them. */
  readonly key: string;
  /** The field whose minimum, percentiles, maximum and sum each row also gives. */
  readonly stats?: string;
  readonly format?: OutputFormat;
  readonly look?: TerminalLook;
  write(text: string): void;
}

interface Counts {
  readonly totals: Totals<Table[]>;
  readonly clock: Clock;
}

const CHARACTERS_PER_WRITE = 1 << 16;

function writeRows(rows: Iterable<string>, write: CountByRequest['write']): void {
  let text = '';
  for (const row of rows) {
    if ((text += row).length < CHARACTERS_PER_WRITE) continue;
    write(text);
    text = '';
  }
  write(text);
}

/**
 * Makes a table for each reading of the key list, then one for each typed key's values that are not
 * strings.
 */
function totalsBy(
  readings: readonly string[][],
  typedKeys: readonly string[],
  measures?: string,
): Counts['totals'] {
  return new Totals(() => [
    ...readings.map((keys) => new Table({ by: keys.map(dimensionOf), measures })),
    ...typedKeys.map((key) => new Table({ by: [{ kind: 'field', key, onlyLiterals: true }] })),
  ]);
}

function checkSteps({ sums: [{ grouping, values }] }: Counts['totals']): void {
  // One value may be for the entries with no time.
  if (grouping.by.some(({ kind }, at) => kind === 'step' && values[at].size > MOST_STEPS + 1))
    throw tooManySteps();
}

/**
 * The possible meanings of a key list. If the start of the log lacks one of the keys, the whole list may be one field's
 * name.
 */
async function readingsOf(source: Source, list: string): Promise<string[][]> {
  if (!list.includes(',')) return [[list]];
  const log = logOf(source.document);
  while (!log.isReady) await nextOf([log.changed, source.changed]);
  const keys = keysIn(list, (name) => log.hasField(name));
  return keys.every((key) => log.hasField(fieldOf(key))) ? [keys] : [keys, [list]];
}

async function countText(
  source: Source,
  filters: readonly Filter[],
  totals: Counts['totals'],
  fields: readonly string[],
): Promise<Counts> {
  // The count learns the patterns itself.
  const count = new SourceCount(
    source,
    filters,
    totals,
    fields.filter((field) => field !== 'pattern'),
  );
  await count.readToEnd(source, () => checkSteps(totals)).finally(() => count.close());
  return count;
}

/**
 * Counts the files of a long merge one by one, which is faster than merging them. The merge has by then
 * named the files, made its notes and set the clock. Returns undefined if the merged text must be counted
 * instead: when a limit is reached, since order then decides what is kept, or when the merge would add a
 * note at a file's end.
 */
async function countUnmerged(
  source: Source,
  totals: Counts['totals'],
): Promise<Counts | undefined> {
  if (!(source instanceof MergedSource) || source.request.rotated || !source.canReopen)
    return undefined;
  if (!source.request.operands.every(isLocal)) return undefined;
  const { document, chosenEncoding: encoding, splitsEntries } = source;
  const { templates } = source.request;
  while (source.isReading && document.text.size < document.text.blockSize)
    await source.changed.next();
  const files = source.files as readonly LogFile[];
  if (!source.isReading || files.some(({ modifiedAt }) => modifiedAt === undefined))
    return undefined;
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
  await totals.settle(new AbortController().signal);
  return { totals, clock };
}

function checkLimits({ unlisted, size, figures }: Table, key: string): void {
  if (unlisted > 0) {
    const limit =
      size === MOST_VALUES ? 'a million values' : `${MOST_BYTES_OF_VALUES >> 20} MB of values`;
    throw new UserError(
      `"${key}" has more than ${limit}. The counts of the first ${size} are exact; ${unlisted} entries with other values are left out.`,
    );
  }
  if (figures.precision === 'lost')
    throw new UserError(
      `The rows hold more than ${MOST_BINS / 1e6} million different numbers, so p50 and p99 are left out. Give fewer keys, or a longer step.`,
    );
}

/**
 * Prints the counts, and returns how many entries were counted. Throws a UserError after printing if a
 * limit left values out.
 */
export async function countBy(
  source: Source,
  { filters, key, stats, format, look, write }: CountByRequest,
): Promise<number> {
  if (stats === '' || stats === 'line' || stats === 'pattern')
    throw new UserError('--stats needs a field of the log that holds a number, such as ms.');
  const { document } = source;
  const readings = await readingsOf(source, key);
  const fieldsOf = (keys: readonly string[]): string[] => keys.map(fieldOf).concat(stats ?? []);
  // The filters check that these fields exist, since they also see the entries that they reject.
  const sought = filters.length > 0 && readings.length === 1 ? fieldsOf(readings[0]) : [];
  const typedKeys =
    format === 'json' ? readings.flat().filter((each) => ownKeyOf(fieldOf(each))) : [];
  const newTotals = (): Counts['totals'] => totalsBy(readings, typedKeys, stats);
  const { totals, clock } =
    (filters.length === 0 && (await countUnmerged(source, newTotals()))) ||
    (await countText(source, filters, newTotals(), sought));
  const reading = totals.found.has(key) ? readings.length - 1 : 0;
  const keys = readings[reading];
  const table = totals.sums[reading];
  const log = logOf(document);
  const missing = fieldsOf(keys).find(
    (field) => !sought.includes(field) && !totals.found.has(field) && !log.hasField(field),
  );
  if (missing !== undefined && document.text.size > 0) throw missingFieldError(log, missing);
  if (
    stats !== undefined &&
    totals.found.has(stats) &&
    table.figures.total === 0 &&
    table.total > 0
  )
    throw new UserError(
      `--stats needs a number, and "${printable(stats)}" is not one in any entry that was counted.`,
    );
  // A clock with a suffix writes its offset, by which the times of several logs can be compared.
  const hasOffset = source instanceof MergedSource && (format === 'json' || format === 'csv');
  const shown = hasOffset ? { ...clock, suffix: clock.suffix || 'Z' } : clock;
  const literals = new Map(
    typedKeys.map((each, at) => [each, totals.sums[readings.length + at].values[0]]),
  );
  writeRows(linesOf({ table, keys, clock: shown, literals }, format, look), write);
  checkLimits(table, key);
  return table.total;
}
