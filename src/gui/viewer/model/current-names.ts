// Finds the current name of the file that a line came from. A rotation may have renamed or compressed it
// since it was read.
import { basename, dirname, join } from 'node:path';
import { type LogFile, isLocal, isPipe, currentPath } from '../../../query';
import { UserError } from '../../../system/errors';
import { fullPath } from '../../../system/file-names';
import { FileChangedError, type OriginFile, type Source, nameOf, readBytes } from '../../../text';

/** A compressed copy of a file is recognised by this many of its first bytes. */
const HEAD_BYTES = 256;

function attempt(find: () => string): string | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof UserError || error instanceof FileChangedError) return undefined;
    throw error;
  }
}

/** The result is undefined if no file holds the text any more. */
function pathHolding(source: Source, file: OriginFile & Partial<LogFile>): string | undefined {
  if (!source.hasParts && source.isRewritten) return undefined;
  const listed = { size: 0, ...file, name: nameOf(file) };
  const found = attempt(() => currentPath(listed));
  if (found !== undefined || source.hasParts) return found;
  // Only a merge keeps the first bytes of its files, but a lone file's are in the document.
  const { text, index, origins } = source.document;
  const from = index.offsetOf(origins.lineOf(file, 0) ?? 0) ?? 0;
  return attempt(() => {
    const head = Buffer.from(readBytes(text, from, Math.min(text.size, from + HEAD_BYTES)));
    return currentPath({ ...listed, head, listedAt: -Infinity });
  });
}

export interface FileLocation {
  /** The full path of a local file, or the name of any other source. */
  readonly path: string;
  /** The text is no longer at `path`, and was not found elsewhere. */
  readonly isGone: boolean;
}

export function currentLocationOf(source: Source, file: OriginFile): FileLocation {
  if (isPipe(file.path)) return { path: file.name ?? 'standard input', isGone: false };
  if (!isLocal(file)) return { path: nameOf(file), isGone: false };
  const path = pathHolding(source, file);
  return { path: fullPath(path ?? file.path), isGone: path === undefined };
}

/** The new short name of the file that holds `line`, or undefined if no rotation has renamed that file. */
export function newNameOf(source: Source, line: number): string | undefined {
  const { file } = source.document.origins.runAt(line);
  if (isPipe(file.path) || !isLocal(file)) return undefined;
  const name = basename(currentLocationOf(source, file).path);
  const known = source.hasParts ? file.path : source.paths[0];
  return name === basename(known) ? undefined : join(dirname(nameOf(file)), name);
}
