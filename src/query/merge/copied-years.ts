// A stamp with no year gets one from its file's modification time, which copying a folder resets to today.
// Such a log would sort years after the dated logs beside it, so it is given their year.
import { lacksDate, lacksYear } from '../../log/format/calendar';
import type { LogFormat } from '../../log/record/format';
import { DAY, YEAR, yearOf } from '../../log/time/civil-time';
import { EARLIEST_PLAUSIBLE_TIME } from './copy-order';
import type { FileSeries, LogFile } from './log-file';
import { type StampSample, endOf } from './stamp-sample';

/** A log that starts this long after all the dated ones have ended is taken to be in the wrong year. */
const LONGEST_GAP = 0.75 * YEAR;
/** A compressed log may go on for this long after the stamps that were sampled. */
const UNSEEN_END = YEAR / 12;

export interface YearCorrection {
  readonly files: FileSeries;
  /** The time from which the files' years are to be worked back. */
  readonly datedBy: number;
  /** A whole sentence, which names the log. */
  readonly note: string;
}

/** The first and last times in the newest file of a log that has stamps. */
interface LogPeriod {
  readonly file: LogFile;
  readonly first: number;
  readonly last: number;
  readonly lacksYear?: boolean;
}

type Sampler = (file: LogFile) => Promise<StampSample>;

async function periodOf(files: FileSeries, sample: Sampler): Promise<LogPeriod | undefined> {
  // The newest file is empty just after a rotation.
  for (const file of files.slice(-2).reverse()) {
    const { first, last, lacksYear: isYearless } = await sample(file);
    const end = endOf([...first, ...last].filter((time) => time >= EARLIEST_PLAUSIBLE_TIME));
    if (end !== undefined)
      return { file, first: first[0] ?? end, last: end, lacksYear: isYearless };
  }
  return undefined;
}

/** Whether a file was last modified at most a day after its last stamp, as an original is and a copy is not. */
function hasOriginalTime({ file, last }: LogPeriod): boolean {
  return (file.modifiedAt ?? 0) - last < DAY;
}

function modifiedAt(files: FileSeries): number {
  return files[files.length - 1].modifiedAt ?? 0;
}

/** Finds the dated log that ends last. Returns nothing if one ends after `recent`, as no year is then wrong. */
async function lastDated(
  logs: readonly FileSeries[],
  recent: number,
  sample: Sampler,
): Promise<LogPeriod | undefined> {
  let latest: LogPeriod | undefined;
  for (const files of logs.toSorted((a, b) => modifiedAt(b) - modifiedAt(a))) {
    const period = await periodOf(files, sample);
    if (!period || period.lacksYear) continue;
    if (period.last > recent) return undefined;
    if (period.last > (latest?.last ?? -Infinity)) latest = period;
  }
  return latest;
}

/** Finds the logs with no year in their stamps that must take the year of the others. */
export async function yearCorrections(
  logs: readonly FileSeries[],
  formatOf: (file: LogFile) => LogFormat | undefined,
  sample: Sampler,
): Promise<YearCorrection[]> {
  const yearless: FileSeries[] = [];
  const others: FileSeries[] = [];
  for (const files of logs) {
    const format = files.map(formatOf).find(Boolean);
    if (format?.stamps.length && !lacksDate(format))
      (lacksYear(format) ? yearless : others).push(files);
  }
  if (yearless.length === 0) return [];
  const recent = Math.max(...yearless.map(modifiedAt)) - LONGEST_GAP;
  const dated = await lastDated(others, recent, sample);
  if (!dated) return [];
  const found: YearCorrection[] = [];
  for (const files of yearless) {
    const own = await periodOf(files, sample);
    if (!own?.lacksYear || own.first - dated.last < LONGEST_GAP) continue;
    if (hasOriginalTime(own) && hasOriginalTime(dated)) continue;
    const last = own.last - Math.round((own.last - dated.last) / YEAR) * YEAR;
    found.push({
      files,
      datedBy: last + UNSEEN_END,
      note: `${own.file.name} names no year, and its modification time would put it years after ${dated.file.name}. xpg assumes that it ends in ${yearOf(last)}.`,
    });
  }
  return found;
}
