// Finds a listed file's text again. A rotation may have renamed, compressed or truncated the file.
import { dirname, join } from 'node:path';
import { UserError } from '../../system/errors';
import { linkTarget, namesIn } from '../../system/file-names';
import { headOf, storedHeadOf } from '../../text/input/follow/file-head';
import { livePath, plainName, rotatedCopies } from '../../text/input/follow/rotated-copies';
import { identityAt, identityOf, statsOf } from '../../text/input/raw/file-input';
import type { LogFile } from './log-file';

function startsWith(bytes: Buffer | undefined, head: Buffer): boolean {
  return !!bytes?.subarray(0, head.length).equals(head);
}

function isListedFile(path: string, { identity, size, head }: LogFile): boolean {
  const stats = statsOf(path);
  if (!stats || identityOf(stats) !== identity) return false;
  return !head || (stats.size >= size && startsWith(storedHeadOf(path), head));
}

/** The copies that hold the file's text. A copy from before the listing is skipped, as the merge may have it. */
function newCopiesOf({ path, size, head, listedAt = Infinity }: LogFile): string[] {
  if (!head?.length) return [];
  const copies = [...new Set([path, livePath(path)])].flatMap(rotatedCopies);
  const holding = copies.filter(
    ({ path: own, stats }) =>
      stats.birthtimeMs > listedAt &&
      (stats.size >= size || plainName(own) !== own) &&
      startsWith(headOf(own), head),
  );
  return [...new Set(holding.map((copy) => copy.path))];
}

/** The path that holds a file's text now. Throws a UserError if none does. */
export function currentPath(file: LogFile): string {
  const { path, identity, read } = file;
  if (read || identity === undefined || isListedFile(path, file)) return path;
  const renamed = [path, linkTarget(path) ?? []]
    .flat()
    .flatMap((each) => namesIn(dirname(each)).map((name) => join(dirname(each), name)))
    .find((each) => isListedFile(each, file));
  if (renamed !== undefined) return renamed;
  const copies = newCopiesOf(file);
  if (copies.length === 1) return copies[0];
  throw new UserError(
    identityAt(path) === identity
      ? 'The file was cut short or rewritten before all of it was read, and no rotated copy holds its text.'
      : 'The file was removed before it could be read.',
  );
}
