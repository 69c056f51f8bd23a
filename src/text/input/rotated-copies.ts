// Finds the older copies of a log by their names, as logrotate and logging libraries make them.
import type { Stats } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { namesIn } from '../../system/file-names';
import { statsOf } from './file-input';

export interface RotatedCopy {
  readonly path: string;
  readonly stats: Stats;
}

/** What a copy's name adds to the log's. */
interface Suffix {
  readonly kind: 'numbered' | 'dated';
  readonly numbers: readonly number[];
}

type Candidate = RotatedCopy & Suffix;

const PACKED = /\.(gz|xz|bz2|zst)$/;
const NUMBERED = /^\.\d{1,5}$/;
const DATED = /^[-._](\d{6,}|\d{4}[-._]\d\d)([-._T:]\d+)*$/;

function suffixOf(logName: string, name: string): Suffix | undefined {
  const plain = name.replace(PACKED, '');
  const extension = extname(logName);
  const stem = basename(logName, extension);
  const additions = [
    plain.startsWith(logName) ? plain.slice(logName.length) : '',
    plain.startsWith(stem) && plain.endsWith(extension)
      ? plain.slice(stem.length, plain.length - extension.length)
      : '',
  ];
  const added = additions.find((text) => NUMBERED.test(text) || DATED.test(text));
  if (added === undefined) return undefined;
  const numbers = (added.match(/\d+/g) ?? []).map(Number);
  // A higher number is an older copy, and a later date is a newer one.
  return NUMBERED.test(added)
    ? { kind: 'numbered', numbers: [-numbers[0]] }
    : { kind: 'dated', numbers };
}

export function isCopyOf(logPath: string, path: string): boolean {
  return dirname(logPath) === dirname(path) && !!suffixOf(basename(logPath), basename(path));
}

function compareNumbers(a: Suffix, b: Suffix): number {
  const differing = a.numbers.findIndex((number, index) => number !== b.numbers[index]);
  if (differing < 0) return a.numbers.length - b.numbers.length;
  return a.numbers[differing] - (b.numbers[differing] ?? -Infinity);
}

function namesBeside(path: string): string[] {
  try {
    return namesIn(dirname(path));
  } catch {
    // A folder that may not be listed shows no copies.
    return [];
  }
}

/** Oldest first. A copy that is being compressed counts once, under its plain name. */
export function rotatedCopies(logPath: string): RotatedCopy[] {
  const names = new Set(namesBeside(logPath));
  const candidates = [...names].flatMap((name): Candidate[] => {
    const suffix = suffixOf(basename(logPath), name);
    if (!suffix || (PACKED.test(name) && names.has(name.replace(PACKED, '')))) return [];
    const path = join(dirname(logPath), name);
    const stats = statsOf(path);
    return stats?.isFile() ? [{ path, stats, ...suffix }] : [];
  });
  const series = (['numbered', 'dated'] as const).map((kind) =>
    candidates.filter((candidate) => candidate.kind === kind).sort(compareNumbers),
  );
  // Where the naming was changed at some time, the series that ended first is the older.
  const endOf = (copies: Candidate[]): number => copies.at(-1)?.stats.mtimeMs ?? 0;
  return series.sort((a, b) => endOf(a) - endOf(b)).flat();
}
