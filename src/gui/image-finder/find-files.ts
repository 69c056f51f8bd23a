// Finds what the original's `find` command finds. Paths are bytes, as names need not be UTF-8.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, type Dirent, type Stats } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { UserError, reasonOf } from '../../system/errors';
import { startProgram } from '../../system/programs';
import { maskMatcher } from './mask';

export interface Criteria {
  /** A folder's path, followed by a mask for the names of files. */
  readonly mask: string;
  readonly allLevels: boolean;
  readonly caseSensitive: boolean;
  /** The limit is in kilobytes of 1000 bytes. */
  readonly size?: { readonly limit: number; readonly isBigger: boolean };
  /** The limit is in days. */
  readonly age?: { readonly limit: number; readonly isOlder: boolean };
  /** Text that the output of `file` must contain. Empty matches any file. */
  readonly type: string;
}

export interface FoundFiles {
  readonly paths: Buffer[];
  folders: number;
  unreadableFolders: number;
}

const DAY_MS = 86_400_000;
const FILES_PER_RUN = 100;

/** "Bigger" includes the limit itself. Ages round as -mtime does: "older than 1" is 2 full days. */
function fits({ size, age }: Criteria, stats: Stats, now: number): boolean {
  if (size && stats.size >= size.limit * 1000 !== size.isBigger) return false;
  const elapsed = now - stats.mtimeMs;
  return (
    !age || (age.isOlder ? elapsed > (age.limit + 1) * DAY_MS : elapsed < age.limit * DAY_MS + 1000)
  );
}

/**
 * Calls `use` with a command-line argument for each path. Arguments are strings, so a file whose name is not
 * UTF-8 is opened and passed as /proc/PID/fd/N.
 */
export async function withArguments<Result>(
  paths: readonly Buffer[],
  use: (names: string[]) => Promise<Result>,
): Promise<Result> {
  const opened: number[] = [];
  const nameOf = (path: Buffer): string => {
    if (isUtf8(path)) return path.toString();
    try {
      opened.push(openSync(path, 'r'));
      return `/proc/${process.pid}/fd/${opened.at(-1)}`;
    } catch {
      return path.toString();
    }
  };
  return use(paths.map(nameOf)).finally(() => opened.forEach((fd: number) => closeSync(fd)));
}

async function ofType(
  paths: readonly Buffer[],
  type: string,
  abort: AbortSignal,
): Promise<Buffer[]> {
  let output = '';
  await withArguments(paths, (names: string[]) => {
    const { child, outcome } = startProgram(
      ['file', '-b', '-L', '--', ...names],
      { stdio: ['ignore', 'pipe', 'pipe'] },
      abort,
    );
    child.stdout?.setEncoding('utf8').on('data', (text: string) => (output += text));
    return outcome;
  });
  abort.throwIfAborted();
  const descriptions = output.split('\n').slice(0, -1);
  if (descriptions.length !== paths.length)
    throw new UserError('The program "file" did not describe every file.');
  const wanted = type.split(/\\?\|/).filter(Boolean);
  return paths.filter((_path: Buffer, index: number) =>
    wanted.some((word: string) => descriptions[index].includes(word)),
  );
}

/** Orders paths as `sort` does: by bytes in the C locale, and otherwise by the user's language. */
function pathOrder(): (a: Buffer, b: Buffer) => number {
  const { LC_ALL, LC_COLLATE, LANG } = process.env;
  const language = /^[a-z]{2,3}(?=[_.@]|$)/.exec(LC_ALL || LC_COLLATE || LANG || '')?.[0];
  const collator = language ? new Intl.Collator(language) : undefined;
  return (a: Buffer, b: Buffer): number =>
    collator?.compare(a.toString(), b.toString()) || a.compare(b);
}

/** Links inside the folder are never followed, so a loop of links cannot hang the search. */
export async function findFiles(
  criteria: Criteria,
  abort: AbortSignal,
  onProgress: (found: FoundFiles) => void,
): Promise<FoundFiles> {
  const matches = maskMatcher(basename(criteria.mask), criteria.caseSensitive);
  const found: FoundFiles = { paths: [], folders: 0, unreadableFolders: 0 };
  const top = dirname(criteria.mask);
  const waiting = [Buffer.from(top === '/' ? top : `${top}/`)];
  const untyped: Buffer[] = [];
  const now = Date.now();
  for (let folder = waiting.pop(); folder; folder = waiting.pop()) {
    const entries = await readdir(folder, { withFileTypes: true, encoding: 'buffer' }).catch(
      (error: unknown): Dirent<Buffer>[] => {
        if (found.folders === 0) throw new UserError(`Cannot search ${top}: ${reasonOf(error)}.`);
        found.unreadableFolders++;
        return [];
      },
    );
    found.folders++;
    for (const entry of entries) {
      abort.throwIfAborted();
      const path = Buffer.concat([folder, entry.name]);
      if (entry.isDirectory() && criteria.allLevels)
        waiting.push(Buffer.concat([path, Buffer.from('/')]));
      if (!entry.isFile() || !matches(entry.name.toString())) continue;
      const isWanted =
        !(criteria.size || criteria.age) ||
        (await lstat(path).then(
          (stats: Stats) => fits(criteria, stats, now),
          () => false,
        ));
      if (isWanted) (criteria.type === '' ? found.paths : untyped).push(path);
    }
    onProgress(found);
    while (untyped.length >= (waiting.length > 0 ? FILES_PER_RUN : 1)) {
      found.paths.push(...(await ofType(untyped.splice(0, FILES_PER_RUN), criteria.type, abort)));
      onProgress(found);
    }
  }
  abort.throwIfAborted();
  found.paths.sort(pathOrder());
  return found;
}
