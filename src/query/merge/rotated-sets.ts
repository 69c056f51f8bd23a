// Sorts files into sets, each a log after its older copies.
import { Tally } from '../../log/line/tally';
import { basename, normalize } from 'node:path';
import {
  copiesAmong,
  isCopyOf,
  kindOfCopy,
  livePath,
  plainName,
  stemOf,
} from '../../text/input/follow/rotated-copies';
import { type FileTimes, EARLIEST_PLAUSIBLE_TIME, inTimeOrder } from './copy-order';
import { SiblingFiles } from './sibling-files';
import { type StampSample, endOf } from './stamp-sample';

interface ListedFile {
  readonly path: string;
  readonly modifiedAt?: number;
}

export interface RotatedSetHost<File> {
  pace(): Promise<void>;
  /** The path that a file's copies are named after, which for a link may be its target. */
  pathForCopies(path: string): string;
  sampleStamps(file: File, withEnd: boolean): Promise<StampSample>;
  /** Whether the file is to be read even if it turns out not to be a copy. */
  isWanted(file: File): boolean;
  leaveOut(file: File, reason: string): void;
}

export interface Sets<File> {
  /** Each set is a log's older copies and then the log. */
  readonly sets: File[][];
  /** The files that are named like copies, but are logs of their own. */
  readonly ownLogs: File[];
}

interface NamedFile<File> {
  readonly file: File;
  /** The file's path for matching names of copies. For the only member of a zip, that is the zip's path. */
  readonly path: string;
}

/** A log, and the files whose names mark them as its rotated copies. */
interface CopyGroup<File> {
  /** The log's path, at which there may be no file. */
  readonly path: string;
  log?: NamedFile<File>;
  copies: NamedFile<File>[];
}

/** The file was being written from `since` to `until`, at least. */
interface Sampled<File> extends NamedFile<File>, FileTimes {
  readonly since?: number;
  readonly until?: number;
}

export function compressedCopyReason(plainPath: string): string {
  return `assumed to be ${basename(plainPath)}, compressed`;
}

/**
 * Whether a name has its number before the extension, as `node.2.log` has. That may number a node, not a
 * copy.
 */
function isNumberedInside(path: string): boolean {
  const log = livePath(path);
  return kindOfCopy(log, path) === 'numbered' && !basename(path).startsWith(basename(log));
}

/** Returns a function from a file's path to its `NamedFile.path`. */
function pathMapper<File extends ListedFile>(
  files: readonly File[],
  host: RotatedSetHost<File>,
): (path: string) => string {
  const zipOf = (path: string): string => /^.*\.zip(?=\/)/.exec(path)?.[0] ?? path;
  const counts = new Tally(files.map(({ path }) => zipOf(path)));
  return (path) => {
    const zip = zipOf(path);
    return normalize(
      host.pathForCopies(counts.of(zip) === 1 && isCopyOf(livePath(zip), zip) ? zip : path),
    );
  };
}

async function groupsOf<File extends ListedFile>(
  logPaths: readonly string[],
  files: readonly File[],
  host: RotatedSetHost<File>,
): Promise<CopyGroup<File>[]> {
  const pathOf = pathMapper(files, host);
  const named = files.map((file): NamedFile<File> => ({ file, path: pathOf(file.path) }));
  const siblings = new SiblingFiles(named);
  const free = new Set(named);
  const groups = logPaths.map((path): CopyGroup<File> => ({ path: pathOf(path), copies: [] }));
  const lengthOf = ({ path }: ListedFile): number => plainName(basename(path)).length;
  const copied = new Set<string>();
  // A log's name is shorter than those of its copies, so it takes them before they can take any.
  for (const group of groups.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    await host.pace();
    if (copied.has(group.path)) continue;
    const near = siblings.beside(group.path, stemOf(group.path)).filter((each) => free.has(each));
    const copies = near.filter(({ path }) => isCopyOf(group.path, path));
    const log = near.filter(({ path }) => path === group.path).slice(0, 1);
    group.copies = copies;
    group.log = log.at(0);
    for (const taken of [...copies, ...log]) free.delete(taken);
    for (const { path } of copies) copied.add(path);
  }
  return groups;
}

/** Joins the copies of a log that no longer exists into one group. */
function withOrphansJoined<File>(groups: readonly CopyGroup<File>[]): CopyGroup<File>[] {
  const gone = new Map<string, CopyGroup<File>>();
  return groups.flatMap((group) => {
    const path = livePath(group.path);
    if (!group.log || group.copies.length > 0 || !isCopyOf(path, group.path)) return [group];
    const joined = gone.get(path) ?? { path, copies: [] };
    gone.set(path, joined);
    return joined.copies.push(group.log) === 1 ? [joined] : [];
  });
}

/** Samples when a file was written, ignoring outliers and lines from before the clock was set at boot. */
async function sampled<File extends ListedFile>(
  named: NamedFile<File>,
  host: RotatedSetHost<File>,
  withEnd: boolean,
): Promise<Sampled<File>> {
  await host.pace();
  const { first, last } = await host.sampleStamps(named.file, withEnd);
  const times = first.filter((time) => time >= EARLIEST_PLAUSIBLE_TIME);
  const stampedAt = endOf(times);
  const run = times.slice(times.length >> 2).filter((time) => time <= (stampedAt ?? 0));
  const until = endOf(last) ?? stampedAt;
  return { ...named, modifiedAt: named.file.modifiedAt, stampedAt, since: run.at(0), until };
}

function overlap<File>(a: Sampled<File>, b: Sampled<File>): boolean {
  const startsInTime = (one: Sampled<File>, other: Sampled<File>): boolean =>
    (one.since ?? Infinity) < (other.until ?? -Infinity);
  return a !== b && startsInTime(a, b) && startsInTime(b, a);
}

/** The group's set, followed by a set of one for each file that turns out to be another log. */
async function setsOf<File extends ListedFile>(
  group: CopyGroup<File>,
  host: RotatedSetHost<File>,
): Promise<Sets<File>> {
  const named = copiesAmong(group.path, group.copies, ({ file }) => file.modifiedAt ?? 0);
  for (const duplicate of group.copies)
    if (!named.includes(duplicate))
      host.leaveOut(duplicate.file, compressedCopyReason(plainName(duplicate.path)));
  const kindOf = ({ path }: NamedFile<File>): string | undefined => kindOfCopy(group.path, path);
  const isRing = named.slice(-1).some((copy) => kindOf(copy) === 'current');
  const live = group.log ?? (isRing ? named.pop() : undefined);
  // Logs that run side by side are named like copies too, as `worker-1.log.gz` and `node.2.log` are.
  const isDoubtful = ({ path }: NamedFile<File>): boolean =>
    !basename(path).startsWith(basename(group.path)) &&
    (!live || !isCopyOf(group.path, plainName(path)));
  if (named.length < 2 && !(live && named.some(isDoubtful))) {
    const set = [...named, ...(live ? [live] : [])].map(({ file }) => file);
    return { sets: [set], ownLogs: [] };
  }
  const all: Sampled<File>[] = [];
  for (const each of [...named, ...(live ? [live] : [])])
    all.push(await sampled(each, host, isDoubtful(each)));
  const log = live && all[named.length];
  const others = all.filter(
    (each) => each !== log && isDoubtful(each) && all.some((other) => overlap(each, other)),
  );
  const copies = all.filter((each) => each !== log && !others.includes(each));
  const areNumbered = copies.every((copy) => kindOf(copy) === 'numbered');
  const set = [...inTimeOrder(copies, log, areNumbered), ...(log ? [log] : [])];
  const sets = [set.map(({ file }) => file)];
  for (const { file } of others.sort((a, b) => (a.path < b.path ? -1 : 1)))
    if (host.isWanted(file)) sets.push([file]);
    else
      host.leaveOut(
        file,
        'its stamps overlap those of the set, so it is assumed to be another log',
      );
  return { sets, ownLogs: others.map(({ file }) => file) };
}

/**
 * For a merge without rotated sets: finds the numbered files that overlap in time, and so are separate
 * logs.
 */
export async function logsSideBySide<File extends ListedFile>(
  files: readonly File[],
  host: RotatedSetHost<File>,
): Promise<File[]> {
  const numbered = files.filter(({ path }) => isNumberedInside(path));
  const paths = numbered.map(({ path }) => path);
  const quiet = { ...host, leaveOut: (): void => undefined };
  return (await rotatedSets(paths, numbered, quiet)).ownLogs;
}

/**
 * Puts each log after its older copies, in the order of `logPaths`. These are the paths of all the
 * files, and of any logs that cannot be read, whose copies still belong together.
 */
export async function rotatedSets<File extends ListedFile>(
  logPaths: readonly string[],
  files: readonly File[],
  host: RotatedSetHost<File>,
): Promise<Sets<File>> {
  const sets: File[][] = [];
  const ownLogs: File[] = [];
  for (const group of withOrphansJoined(await groupsOf(logPaths, files, host))) {
    const found = await setsOf(group, host);
    sets.push(...found.sets);
    ownLogs.push(...found.ownLogs);
    // A numbered file that has copies of its own is a log, as `node.1.log` is beside `node.1.log.1`.
    if (group.log && group.copies.length > 0 && isNumberedInside(group.path))
      ownLogs.push(group.log.file);
  }
  return { sets: sets.filter((set) => set.length > 0), ownLogs };
}
