import { basename, dirname, normalize } from 'node:path';
import { copiesAmong, isCopyOf, plainName, stemOf } from '../input/rotated-copies';

interface Dated {
  readonly path: string;
  readonly modifiedAt?: number;
}

/**
 * Puts each log after its older copies, in the order of `logPaths`. These are the paths of all the
 * files, and of any logs that cannot be read, whose copies still belong together.
 */
export async function rotatedSets<File extends Dated>(
  logPaths: readonly string[],
  files: readonly File[],
  pace: () => Promise<void>,
): Promise<File[][]> {
  const free = new Set(
    files.map((file) => ({ file, path: normalize(file.path), name: basename(file.path) })),
  );
  const sets = logPaths.map((path) => ({ path: normalize(path), files: [] as File[] }));
  const lengthOf = ({ path }: Dated): number => plainName(basename(path)).length;
  const copied = new Set<string>();
  // A log's name is shorter than those of its copies, so it claims them before they claim any.
  for (const set of sets.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    await pace();
    if (copied.has(set.path)) continue;
    const stem = stemOf(set.path);
    const folder = dirname(set.path);
    const near = [...free].filter(
      ({ name, path }) => name.startsWith(stem) && dirname(path) === folder,
    );
    const copies = near.filter(({ path }) => isCopyOf(set.path, path));
    const log = near.filter(({ path }) => path === set.path).slice(0, 1);
    const older = copiesAmong(set.path, copies, ({ file }) => file.modifiedAt ?? 0);
    set.files = [...older, ...log].map(({ file }) => file);
    for (const taken of [...copies, ...log]) free.delete(taken);
    for (const { path } of copies) copied.add(path);
  }
  return sets.map((set) => set.files).filter((set) => set.length > 0);
}
