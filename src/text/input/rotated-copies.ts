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
  readonly kind: 'numbered' | 'dated' | 'displaced';
  readonly numbers: readonly number[];
}

const PACKED = /\.(gz|xz|bz2|zst)$/;
const NUMBERED = /^\.\d{1,5}$/;
const DATED = /^[-._](\d{6,}|\d{4}[-._]\d\d)([-._T:]\d+)*$/;

/** If a writer makes the log anew before logrotate can, logrotate moves that file to such a name. */
const DISPLACED = /^-\d{10}\.backup$/;

export function isDisplaced(logPath: string, path: string): boolean {
  return suffixOf(basename(logPath), basename(path))?.kind === 'displaced';
}

/** The name that a file had before it was compressed. */
export function plainName(name: string): string {
  return name.replace(PACKED, '');
}

function suffixOf(log: string, name: string): Suffix | undefined {
  const logName = plainName(log);
  const plain = plainName(name);
  const extension = extname(logName);
  const stem = basename(logName, extension);
  const additions = [
    plain.startsWith(logName) ? plain.slice(logName.length) : '',
    plain.startsWith(stem) && plain.endsWith(extension)
      ? plain.slice(stem.length, plain.length - extension.length)
      : '',
  ];
  if (DISPLACED.test(additions[0])) return { kind: 'displaced', numbers: [] };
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

/**
 * The log's copies among the files of its folder, oldest first. A copy that is being compressed
 * counts once, under its plain name.
 */
export function copiesAmong<File extends { readonly path: string }>(
  logPath: string,
  files: readonly File[],
  modifiedAt: (file: File) => number,
): File[] {
  const names = new Set(files.map(({ path }) => basename(path)));
  const candidates = files.flatMap((file) => {
    const name = basename(file.path);
    const suffix = suffixOf(basename(logPath), name);
    return !suffix || (PACKED.test(name) && names.has(plainName(name)))
      ? []
      : [{ file, ...suffix }];
  });
  const series = (['numbered', 'dated'] as const).map((kind) =>
    candidates
      .filter((candidate) => candidate.kind === kind)
      .sort(compareNumbers)
      .map(({ file }) => file),
  );
  // Where the naming was changed at some time, the series that ended first is the older.
  const endOf = (copies: File[]): number => copies.slice(-1).map(modifiedAt).at(0) ?? 0;
  const copies = series.sort((a, b) => endOf(a) - endOf(b)).flat();
  for (const { file } of candidates.filter(({ kind }) => kind === 'displaced'))
    copies.splice(
      copies.findLastIndex((copy) => modifiedAt(copy) <= modifiedAt(file)) + 1,
      0,
      file,
    );
  return copies;
}

/** What the name of each of a log's copies starts with. */
export function stemOf(logPath: string): string {
  const name = plainName(basename(logPath));
  return basename(name, extname(name));
}

/** Oldest first. */
export function rotatedCopies(logPath: string): RotatedCopy[] {
  const files = namesBeside(logPath).flatMap((name): RotatedCopy[] => {
    if (!suffixOf(basename(logPath), name)) return [];
    const path = join(dirname(logPath), name);
    const stats = statsOf(path);
    return stats?.isFile() ? [{ path, stats }] : [];
  });
  return copiesAmong(logPath, files, ({ stats }) => stats.mtimeMs);
}
