// Finds the older copies of a log by their names, as logrotate and logging libraries make them.
import type { Stats } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { linkTarget, namesIn } from '../../../system/file-names';
import { identityOf, statsOf } from '../raw/file-input';

export interface RotatedCopy {
  readonly path: string;
  readonly stats: Stats;
  /** The path that the copy is named after. For a link, that may be its target. */
  readonly logPath: string;
}

/** What a copy's name adds to the log's. */
interface Suffix {
  readonly kind: 'numbered' | 'dated' | 'displaced' | 'current';
  readonly numbers: readonly number[];
}

interface SuffixRule {
  readonly kind: Suffix['kind'];
  readonly shape: RegExp;
  /** The rule applies only to compressed files. Otherwise `app-1.log` could as well be another live log. */
  readonly isCompressedOnly?: boolean;
}

const PACKED = /\.(gz|xz|bz2|zst|zip)$/;

/** A suffix comes after the log's name, or before its extension. */
const SUFFIXES: readonly SuffixRule[] = [
  // If the writer recreates the log before logrotate does, logrotate moves that file aside to such a name.
  { kind: 'displaced', shape: /^-\d{10}\.backup$/ },
  // The file being written in a ring, which is a fixed set of numbered files that are reused in turn.
  { kind: 'current', shape: /^\.\d{1,5}\.current$/ },
  { kind: 'dated', shape: /^[-._](\d{6,}|\d{4}[-._]\d\d|\d\d-\d\d-\d{4})([-._T:]\d+)*$/ },
  { kind: 'numbered', shape: /^\.\d{1,5}$/ },
  { kind: 'numbered', shape: /^[-_]\d{1,5}$/, isCompressedOnly: true },
];

/** Matches a suffix that a person might take for that of a rotated copy. */
const LIKE_A_SUFFIX = /^[-._](\d|old\b)/;
/**
 * Matches a name that ends inside a date or an IP address, where the next number is not a rotation number.
 */
const ENDS_IN_NUMBERS = /(^\d+|\d[-._]\d+)$/;

/** Larger than any number in a ring's file names. */
const RING_LAP = 100_000;

/** The kernel follows no more links than this in one path. */
const MOST_LINKS = 40;

/** The name that a file had before it was compressed. */
export function plainName(name: string): string {
  return name.replace(PACKED, '');
}

/**
 * Returns the numbers in a suffix. A date is split into its parts, year first, with or without separators.
 */
function numbersIn(added: string): number[] {
  const spaced = added
    .replace(/^.(\d\d-\d\d)-(\d{4})/, '-$2-$1')
    .replace(
      /^.(20\d\d)((?:\d\d)+)(?!\d)/,
      (_: string, year: string, rest: string) => year + rest.replace(/../g, '-$&'),
    );
  return (spaced.match(/\d+/g) ?? []).map(Number);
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
  for (const { kind, shape, isCompressedOnly } of SUFFIXES) {
    const added = additions.find((text) => shape.test(text));
    if (added === undefined || (isCompressedOnly && plain === name)) continue;
    // A higher number is an older copy, and a later date is a newer one.
    return { kind, numbers: numbersIn(added).map((each) => (kind === 'dated' ? each : -each)) };
  }
  return undefined;
}

export function kindOfCopy(logPath: string, path: string): Suffix['kind'] | undefined {
  return suffixOf(basename(logPath), basename(path))?.kind;
}

/** Strips the suffixes of rotation and compression from a name: `b.log.2.gz` gives `b.log`. */
export function liveName(name: string): string {
  const plain = plainName(name);
  const extension = /\.[a-z]\w*$/i.exec(plain)?.[0] ?? '';
  for (const { index } of plain.matchAll(/(?<=.)[-._]\d/g)) {
    const stem = plain.slice(0, index);
    if (ENDS_IN_NUMBERS.test(stem)) continue;
    const log = [stem, stem + extension].find((each) => suffixOf(each, name));
    if (log !== undefined) return log;
  }
  return plain;
}

export function livePath(path: string): string {
  return join(dirname(path), liveName(basename(path)));
}

/** A ring has no file under the log's own name, and its current file stands for it. */
function logNameOf(path: string): string {
  const name = basename(path);
  return kindOfCopy(liveName(name), name) === 'current' ? liveName(name) : name;
}

/** Whether `currentPath` names the current file of a ring, and `path` a file of that ring. */
export function isOfRing(currentPath: string, path: string): boolean {
  const log = logNameOf(currentPath);
  return log !== basename(currentPath) && isCopyOf(join(dirname(currentPath), log), path);
}

export function isCopyOf(logPath: string, path: string): boolean {
  return dirname(logPath) === dirname(path) && !!kindOfCopy(logPath, path);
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
 * Picks the log's copies from the files of its folder, oldest first by name. A copy that is being compressed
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
  const ofKind = (kind: Suffix['kind']): typeof candidates =>
    candidates.filter((candidate) => candidate.kind === kind).sort(compareNumbers);
  const current = ofKind('current');
  let numbered = ofKind('numbered');
  if (current.length > 0) {
    // A ring counts upwards, and its oldest file is the one after the current one.
    const isBehind = (copy: Suffix): number => Number(compareNumbers(copy, current[0]) > 0);
    numbered = numbered.reverse().sort((a, b) => isBehind(a) - isBehind(b));
  }
  const series = [numbered, ofKind('dated')].map((each) => each.map(({ file }) => file));
  // Where the naming was changed at some time, the series that ended first is the older.
  const endOf = (copies: File[]): number => copies.slice(-1).map(modifiedAt).at(0) ?? 0;
  const copies = series.sort((a, b) => endOf(a) - endOf(b)).flat();
  for (const { file } of ofKind('displaced'))
    copies.splice(
      copies.findLastIndex((copy) => modifiedAt(copy) <= modifiedAt(file)) + 1,
      0,
      file,
    );
  return [...copies, ...current.map(({ file }) => file)];
}

/** Returns the prefix that the names of all of a log's copies share. */
export function stemOf(logPath: string): string {
  const name = plainName(basename(logPath));
  return basename(name, extname(name));
}

function copiesBeside(logPath: string): RotatedCopy[] {
  const log = logNameOf(logPath);
  const names = namesBeside(logPath).filter((name) => name !== basename(logPath));
  const present = new Set(names);
  const files = names.flatMap((name): RotatedCopy[] => {
    if (!suffixOf(log, name) || (PACKED.test(name) && present.has(plainName(name)))) return [];
    const path = join(dirname(logPath), name);
    const stats = statsOf(path);
    return stats?.isFile() ? [{ path, stats, logPath }] : [];
  });
  return copiesAmong(log, files, ({ stats }) => stats.mtimeMs);
}

/**
 * Returns a log's rotated copies, oldest first by name. A symlink with no copies beside it gets its
 * target's.
 */
export function rotatedCopies(logPath: string): RotatedCopy[] {
  let path: string | undefined = logPath;
  for (let links = 0; path !== undefined && links < MOST_LINKS; links++) {
    const copies = copiesBeside(path);
    if (copies.length > 0) return copies;
    path = linkTarget(path);
  }
  return [];
}

/**
 * Returns the files of a ring that were written after the one at `path`, oldest first. The list is empty
 * until another file has become the current one. File numbers break ties in time.
 */
export function laterInRing(path: string, own: Stats): string[] {
  const log = logNameOf(path);
  if (log === basename(path)) return [];
  const files = rotatedCopies(path).filter(
    ({ stats }) => stats.mtimeMs >= own.mtimeMs && identityOf(stats) !== identityOf(own),
  );
  const ofKind = (kind: Suffix['kind']): RotatedCopy[] =>
    files.filter((file) => kindOfCopy(log, file.path) === kind);
  // A writer that was stopped leaves its current file behind.
  const [current] = ofKind('current').sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  if (!current) return [];
  const numberOf = (each: string): number => -(suffixOf(log, basename(each))?.numbers[0] ?? 0);
  const turnOf = (each: string): number =>
    numberOf(each) + (numberOf(each) < numberOf(current.path) ? RING_LAP : 0);
  const isLater = (file: RotatedCopy): boolean =>
    file.stats.mtimeMs > own.mtimeMs || turnOf(file.path) > turnOf(path);
  return [
    ...ofKind('numbered')
      .filter(isLater)
      .map((file) => file.path)
      .sort((a, b) => turnOf(a) - turnOf(b)),
    current.path,
  ];
}

/** Returns the paths beside a log that look like its rotated copies, including those that really are. */
export function lookAlikes(logPath: string): string[] {
  const log = plainName(logNameOf(logPath));
  const stem = stemOf(log);
  const looksAlike = (name: string): boolean =>
    plainName(name) === log ||
    (name.startsWith(log) && LIKE_A_SUFFIX.test(name.slice(log.length))) ||
    (name.startsWith(stem) &&
      LIKE_A_SUFFIX.test(name.slice(stem.length)) &&
      [name, name.replace(/\.[a-z]\w*$/i, '')].some((each) => each.endsWith(extname(log))));
  return namesBeside(logPath)
    .filter((name) => name !== basename(logPath) && name !== log && looksAlike(name))
    .sort()
    .map((name) => join(dirname(logPath), name));
}
