// Sorts files into sets, each a log after its older copies.
import { Tally } from '../../log/line/tally';
import { basename, dirname, normalize } from 'node:path';
import {
  copiesAmong,
  isCopyOf,
  kindOfCopy,
  livePath,
  plainName,
  stemOf,
} from '../../text/input/follow/rotated-copies';
import { type Timed, EARLIEST_TRUE_TIME, inTimeOrder } from './copy-order';

interface Dated {
  readonly path: string;
  readonly modifiedAt?: number;
}

export interface SetHost<File> {
  pace(): Promise<void>;
  /** The times of the file's first entries. */
  firstTimes(file: File): Promise<number[]>;
  /** Whether the file is to be read even if it is no copy. */
  isWanted(file: File): boolean;
  leave(file: File, reason: string): void;
}

interface Named<File> {
  readonly file: File;
  /** The path that rotation gave it. For the only member of a zip, that is the zip's. */
  readonly path: string;
}

interface Claim<File> {
  /** The log's path, at which there may be no file. */
  readonly path: string;
  log?: Named<File>;
  copies: Named<File>[];
}

/** The file was being written from `since` to `stampedAt`, at least. */
interface Sampled<File> extends Named<File>, Timed {
  readonly since?: number;
}

export function twinReason(plainPath: string): string {
  return `taken for ${basename(plainPath)}, compressed`;
}

/** Gives the path that rotation gave to each of these files. */
function namer(files: readonly Dated[]): (path: string) => string {
  const zipOf = (path: string): string => /^.*\.zip(?=\/)/.exec(path)?.[0] ?? path;
  const counts = new Tally(files.map(({ path }) => zipOf(path)));
  return (path) => {
    const zip = zipOf(path);
    return normalize(counts.of(zip) === 1 && isCopyOf(livePath(zip), zip) ? zip : path);
  };
}

async function claimsOf<File extends Dated>(
  logPaths: readonly string[],
  files: readonly File[],
  host: SetHost<File>,
): Promise<Claim<File>[]> {
  const pathOf = namer(files);
  const free = new Set(
    files.map((file) => ({ file, path: pathOf(file.path), name: basename(pathOf(file.path)) })),
  );
  const claims = logPaths.map((path): Claim<File> => ({ path: pathOf(path), copies: [] }));
  const lengthOf = ({ path }: Dated): number => plainName(basename(path)).length;
  const copied = new Set<string>();
  // A log's name is shorter than those of its copies, so it claims them before they claim any.
  for (const claim of claims.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    await host.pace();
    if (copied.has(claim.path)) continue;
    const stem = stemOf(claim.path);
    const folder = dirname(claim.path);
    const near = [...free].filter(
      ({ name, path }) => name.startsWith(stem) && dirname(path) === folder,
    );
    const copies = near.filter(({ path }) => isCopyOf(claim.path, path));
    const log = near.filter(({ path }) => path === claim.path).slice(0, 1);
    claim.copies = copies;
    claim.log = log.at(0);
    for (const taken of [...copies, ...log]) free.delete(taken);
    for (const { path } of copies) copied.add(path);
  }
  return claims;
}

/** Copies whose log is gone belong together all the same. */
function withOrphansJoined<File>(claims: readonly Claim<File>[]): Claim<File>[] {
  const gone = new Map<string, Claim<File>>();
  return claims.flatMap((claim) => {
    const path = livePath(claim.path);
    if (!claim.log || claim.copies.length > 0 || !isCopyOf(path, claim.path)) return [claim];
    const joined = gone.get(path) ?? { path, copies: [] };
    gone.set(path, joined);
    return joined.copies.push(claim.log) === 1 ? [joined] : [];
  });
}

/** Neither the lines of a boot nor one odd stamp decides a file's times. */
async function sampled<File extends Dated>(
  named: Named<File>,
  host: SetHost<File>,
): Promise<Sampled<File>> {
  await host.pace();
  const times = (await host.firstTimes(named.file)).filter((time) => time >= EARLIEST_TRUE_TIME);
  const last = times.slice(-3).sort((a, b) => a - b);
  const stampedAt = last.at(last.length >> 1);
  const run = times.slice(times.length >> 2).filter((time) => time <= (stampedAt ?? 0));
  return { ...named, modifiedAt: named.file.modifiedAt, stampedAt, since: run.at(0) };
}

function overlap<File>(a: Sampled<File>, b: Sampled<File>): boolean {
  const startsInTime = (one: Sampled<File>, other: Sampled<File>): boolean =>
    (one.since ?? Infinity) < (other.stampedAt ?? -Infinity);
  return a !== b && startsInTime(a, b) && startsInTime(b, a);
}

/** The claim's set, and then alone each file that turns out to be another log. */
async function setsOf<File extends Dated>(
  claim: Claim<File>,
  host: SetHost<File>,
): Promise<File[][]> {
  const named = copiesAmong(claim.path, claim.copies, ({ file }) => file.modifiedAt ?? 0);
  for (const twin of claim.copies)
    if (!named.includes(twin)) host.leave(twin.file, twinReason(plainName(twin.path)));
  const kindOf = ({ path }: Named<File>): string | undefined => kindOfCopy(claim.path, path);
  const isRing = named.slice(-1).some((copy) => kindOf(copy) === 'current');
  const live = claim.log ?? (isRing ? named.pop() : undefined);
  // Logs that run side by side are named like copies too, as `worker-1.log.gz` and `node.2.log` are.
  const isDoubtful = ({ path }: Named<File>): boolean =>
    !basename(path).startsWith(basename(claim.path)) &&
    (!live || !isCopyOf(claim.path, plainName(path)));
  if (named.length < 2 && !(live && named.some(isDoubtful)))
    return [[...named, ...(live ? [live] : [])].map(({ file }) => file)];
  const all: Sampled<File>[] = [];
  for (const each of [...named, ...(live ? [live] : [])]) all.push(await sampled(each, host));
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
    else host.leave(file, 'its stamps overlap those of the set, so it is taken for another log');
  return sets;
}

/**
 * Puts each log after its older copies, in the order of `logPaths`. These are the paths of all the
 * files, and of any logs that cannot be read, whose copies still belong together.
 */
export async function rotatedSets<File extends Dated>(
  logPaths: readonly string[],
  files: readonly File[],
  host: SetHost<File>,
): Promise<File[][]> {
  const sets: File[][] = [];
  for (const claim of withOrphansJoined(await claimsOf(logPaths, files, host)))
    sets.push(...(await setsOf(claim, host)));
  return sets.filter((set) => set.length > 0);
}
