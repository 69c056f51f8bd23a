// Copying a folder gives its files today's time. A log whose stamps have no year would then land
// years after the dated logs beside it, so it takes their year.
import { DAY, YEAR, yearOf } from '../../log/time/civil-time';
import { EARLIEST_TRUE_TIME } from './copy-order';
import type { LogFile } from './gather';
import { type StampSample, endOf } from './stamp-sample';

/** A log that starts this long after all the dated ones have ended is taken to be in the wrong year. */
const LONGEST_GAP = 0.75 * YEAR;
/** A compressed log may go on for this long after the stamps that were sampled. */
const UNSEEN_END = YEAR / 12;

/** A log's older copies, and then the log. */
type Files = readonly LogFile[];

export interface Redating {
  readonly files: Files;
  /** The time from which the files' years are to be worked back. */
  readonly datedBy: number;
  /** A whole sentence, which names the log. */
  readonly note: string;
}

interface Ending {
  readonly file: LogFile;
  readonly first: number;
  readonly last: number;
  readonly lacksYear?: boolean;
}

type Sampler = (file: LogFile) => Promise<StampSample>;

async function endingOf(files: Files, sample: Sampler): Promise<Ending | undefined> {
  // The newest file is empty just after a rotation.
  for (const file of files.slice(-2).reverse()) {
    const { first, last, lacksYear } = await sample(file);
    const end = endOf([...first, ...last].filter((time) => time >= EARLIEST_TRUE_TIME));
    if (end !== undefined) return { file, first: first[0] ?? end, last: end, lacksYear };
  }
  return undefined;
}

/** Whether a file was last modified at most a day after its last stamp, as an original is and a copy is not. */
function keepsItsTime({ file, last }: Ending): boolean {
  return (file.modifiedAt ?? 0) - last < DAY;
}

function modifiedAt(files: Files): number {
  return files[files.length - 1].modifiedAt ?? 0;
}

/** Finds the dated log that ends last. Returns nothing if one ends after `recent`, as no year is then wrong. */
async function lastDated(
  logs: readonly Files[],
  recent: number,
  sample: Sampler,
): Promise<Ending | undefined> {
  let latest: Ending | undefined;
  for (const files of logs.toSorted((a, b) => modifiedAt(b) - modifiedAt(a))) {
    const ending = await endingOf(files, sample);
    if (!ending || ending.lacksYear) continue;
    if (ending.last > recent) return undefined;
    if (ending.last > (latest?.last ?? -Infinity)) latest = ending;
  }
  return latest;
}

/** Which of the `yearless` logs are to take the year of the `others`. */
export async function redatings(
  yearless: readonly Files[],
  others: readonly Files[],
  sample: Sampler,
): Promise<Redating[]> {
  const recent = Math.max(...yearless.map(modifiedAt)) - LONGEST_GAP;
  const dated = await lastDated(others, recent, sample);
  if (!dated) return [];
  const found: Redating[] = [];
  for (const files of yearless) {
    const own = await endingOf(files, sample);
    if (!own?.lacksYear || own.first - dated.last < LONGEST_GAP) continue;
    if (keepsItsTime(own) && keepsItsTime(dated)) continue;
    const last = own.last - Math.round((own.last - dated.last) / YEAR) * YEAR;
    found.push({
      files,
      datedBy: last + UNSEEN_END,
      note: `${own.file.name} names no year, and its modification time would put it years after ${dated.file.name}. It is taken to end in ${yearOf(last)}.`,
    });
  }
  return found;
}
