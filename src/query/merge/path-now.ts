import { dirname, join } from 'node:path';
import { UserError } from '../../system/errors';
import { namesIn } from '../../system/file-names';
import { identityAt } from '../../text/input/raw/file-input';
import type { LogFile } from './gather';

/** A rotation may have renamed a file since it was listed. It throws a UserError if it has gone. */
export function pathNow({ path, identity, read }: LogFile): string {
  const isFile = (candidate: string): boolean => identityAt(candidate) === identity;
  if (read || identity === undefined || isFile(path)) return path;
  const folder = dirname(path);
  const found = namesIn(folder)
    .map((name) => join(folder, name))
    .find(isFile);
  if (found === undefined) throw new UserError('It was removed before its turn came.');
  return found;
}
