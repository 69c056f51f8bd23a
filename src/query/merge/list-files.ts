// Turns the names that the user gave into series of text files, each with its name in the merge.
import { basename, dirname, join } from 'node:path';
import { linkTarget, realPath } from '../../system/file-names';
import type { FormatOverrides } from '../../text/core/origins';
import { statsOf } from '../../text/input/raw/file-input';
import { descriptorNamed } from '../../text/input/reading/open';
import { isLocal } from '../sources/address';
import { type FoundFile, type ListOptions, FileFinder } from './file-finder';
import { type NamedPath, type Names, namesOf } from './file-labels';
import type { FileSeries, LeftOut } from './log-file';
import { MOST_FILES_UNCHECKED, findNonLogs } from './only-logs';
import { type RotatedSetHost, logsSideBySide, rotatedSets } from './rotated-sets';
import { choicesFor } from './source-choices';
import { hasStamps, sampleStamps } from './stamp-sample';

export interface FileList {
  readonly series: readonly FileSeries[];
  readonly leftOut: readonly LeftOut[];
}

/**
 * Resolves the links in a file's folder, so that each folder has one path. An archive member's path is
 * unchanged.
 */
function inRealFolder(path: string): string {
  try {
    return join(realPath(dirname(path)), basename(path));
  } catch {
    return path;
  }
}

/** Leaves out the files that have no timestamps, unless the user named them. */
async function keepOnlyLogs(
  finder: FileFinder,
  operands: readonly NamedPath[],
  options: ListOptions,
  abort: AbortSignal,
): Promise<void> {
  const named = new Set([...operands.map(({ path }) => path), ...finder.namedOnHosts]);
  const nonLogs = await findNonLogs(finder.files, {
    pace: finder.pace,
    // A pipe can be read only once, and a text with a name of its own is a journal.
    isExempt: ({ path, name, modifiedAt }) =>
      named.has(path) || modifiedAt === undefined || name !== undefined,
    hasStamps: (file) => hasStamps(file, options, abort),
  });
  finder.remove(nonLogs);
}

/** Adds the rotated copies of the named files, and of the links that were found in folders. */
async function addRotatedCopies(finder: FileFinder, operands: readonly NamedPath[]): Promise<void> {
  const logs = operands
    .filter(isLocal)
    .filter(({ path }) => descriptorNamed(path) === undefined && !statsOf(path)?.isDirectory());
  const links = finder.files.filter(
    ({ path, identity }) => identity && linkTarget(path) !== undefined,
  );
  for (const log of [...logs, ...links]) await finder.addCopiesOf(log);
  for (const { path } of logs) {
    await finder.pace();
    finder.leaveOutLookAlikes(finder.targets.get(path) ?? path);
  }
}

/**
 * Series come in the order of the operands, and by name within a folder or an archive. Their names
 * differ from those of the `known` files.
 */
export async function listFiles(
  operands: readonly NamedPath[],
  options: ListOptions,
  abort: AbortSignal,
  known: readonly NamedPath[] = [],
): Promise<FileList> {
  const finder = new FileFinder(options, abort);
  for (const operand of operands) await finder.addOperand(operand);
  const isOneOfMany = finder.files.length > MOST_FILES_UNCHECKED;
  if (isOneOfMany) await keepOnlyLogs(finder, operands, options, abort);
  if (options.rotated) await addRotatedCopies(finder, operands);
  const { files, logPaths, addedCopies, targets, leftOut, pace } = finder;
  const listedAt = Date.now();
  const host: RotatedSetHost<FoundFile> = {
    pace,
    pathForCopies: (path) => inRealFolder(targets.get(path) ?? path),
    sampleStamps: (file, withEnd) =>
      sampleStamps(file, { ...options, withEnd, isOneOfMany }, abort),
    isWanted: ({ path }) => !addedCopies.has(path),
    leaveOut: ({ path }, reason) => leftOut.push({ path, reason, isNamed: false }),
  };
  const { sets, ownLogs } = options.rotated
    ? await rotatedSets(logPaths, files, host)
    : { sets: files.map((file) => [file]), ownLogs: await logsSideBySide(files, host) };
  // A file that takes the place of a known one takes its name too.
  const others = new Map(known.map((file) => [file.path, [file]]));
  for (const { path } of files) others.delete(path);
  const names = namesOf([...others.values(), ...sets], ownLogs);
  return {
    series: sets.map((set) => {
      const own = (file: FoundFile): FormatOverrides =>
        choicesFor(set[set.length - 1].path, file, options.sourceChoices);
      return set.map((file) => ({
        ...file,
        ...own(file),
        ...(names.get(file) as Names),
        listedAt,
      }));
    }),
    leftOut,
  };
}
