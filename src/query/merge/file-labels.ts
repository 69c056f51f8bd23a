// Names the files and the sources of a merge.
import { Tally } from '../../log/line/tally';
import { fullPath, readableName, splitHost } from '../../system/file-names';
import { livePath, plainName } from '../../text/input/follow/rotated-copies';
import { STANDARD_INPUT } from '../../text/input/reading/open';
import { type Operand, isPipe } from '../sources/address';

/** An operand, or a file that was found through one. */
export interface NamedPath extends Operand {
  /** The host, or the folder's label, that is put before the file's name and its source's name. */
  readonly prefix?: string;
  /** The name of a text that is not a file, such as a journal. */
  readonly name?: string;
}

export interface Names {
  readonly name: string;
  readonly source: string;
}

/** Makes the label of a folder or an archive the prefix of its sources' names. */
export function asFolder({ label, ...folder }: NamedPath): NamedPath {
  return { ...folder, prefix: label ?? folder.prefix };
}

/** For each path, the fewest trailing components that tell it from the others. */
function shortestNames(paths: readonly string[]): string[] {
  const parts = paths.map((path) =>
    path === STANDARD_INPUT ? ['stdin'] : readableName(fullPath(path)).split('/'),
  );
  const names = new Map<number, string>();
  for (let length = 1; names.size < paths.length; length++) {
    const ends = parts.map((components) => components.slice(-length).join('/'));
    const counts = new Tally(ends);
    ends.forEach((end, index) => {
      if (!names.has(index) && (counts.of(end) === 1 || length >= parts[index].length))
        names.set(index, end);
    });
  }
  return paths.map((path, index) => names.get(index) ?? path);
}

/** The full path that a file shares with its rotated copies. */
export function logPathOf(path: string): string {
  return path === STANDARD_INPUT ? path : livePath(fullPath(path));
}

/**
 * For each path, a name that it shares with its rotated copies, and with no other file. The paths in
 * `ownLogs` only look like those of copies.
 */
function sourceNames(paths: readonly string[], ownLogs: readonly string[]): string[] {
  const own = new Set(ownLogs);
  const live = paths.map((path) => (own.has(path) ? plainName(fullPath(path)) : logPathOf(path)));
  const logs = [...new Set(live)];
  const names = shortestNames(logs);
  const nameOf = new Map(logs.map((path, index) => [path, names[index]]));
  return live.map((path) => nameOf.get(path) as string);
}

/** Each set is a log after its older copies. Only the paths under one prefix need to be told apart. */
export function namesOf<File extends NamedPath>(
  sets: readonly (readonly File[])[],
  ownLogs: readonly File[] = [],
): Map<File, Names> {
  const all = new Map<File, Names>();
  for (const prefix of new Set(sets.map(([file]) => file.prefix))) {
    const group = sets.filter(([file]) => file.prefix === prefix);
    const named = group.flat().filter(({ name }) => name !== undefined);
    // Journals of several folders have one name, so their paths tell them apart.
    const nameOf = ({ name, path }: File): string | undefined =>
      named.some((other) => other.name === name && other.path !== path) ? undefined : name;
    const pathsOf = (files: readonly File[]): string[] =>
      files.map((file) => (nameOf(file) ? '' : prefix ? splitHost(file.path).path : file.path));
    const names = shortestNames(pathsOf(group.flat()));
    const sources = sourceNames(pathsOf(group.map((set) => set[set.length - 1])), pathsOf(ownLogs));
    const start = prefix === undefined ? '' : `${prefix}:`;
    let next = 0;
    group.forEach((set, index) => {
      for (const file of set) {
        const { label, path } = file;
        const name = nameOf(file);
        const own = start + (name ?? names[next]);
        const isUnnamed = label !== undefined && (name !== undefined || isPipe(path));
        all.set(file, {
          name: isUnnamed ? label : own,
          source: label ?? start + (name ?? sources[index]),
        });
        next++;
      }
    });
  }
  return all;
}
