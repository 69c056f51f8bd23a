// Picks the logs out of thousands of files, such as a support bundle, which is mostly settings and
// listings.
import { UserError } from '../../system/errors';
import { grouped } from '../../system/numbers';
import { livePath } from '../../text/input/follow/rotated-copies';

/** Up to this many files, those with no timestamps are merged too. */
export const MOST_FILES_UNCHECKED = 2000;
const MOST_LOG_FILES = 20_000;

export const EMPTY = 'empty';
const UNSTAMPED = 'no timestamps';

interface Candidate {
  readonly path: string;
  readonly size: number;
}

interface LogChecks<File> {
  pace(): Promise<void>;
  /** Whether the file is read whatever it holds, as one that the user named is. */
  isExempt(file: File): boolean;
  hasStamps(file: File): Promise<boolean>;
}

/**
 * Returns the files that are not logs, each with the reason. A log and its rotated copies stay or go together,
 * since a log that was just rotated is empty. Throws a UserError if no files would stay, or too many.
 */
export async function findNonLogs<File extends Candidate>(
  files: readonly File[],
  checks: LogChecks<File>,
): Promise<Map<File, string>> {
  const stamped = new Set<string>();
  const logPaths = new Map<File, string>();
  for (const file of files) {
    await checks.pace();
    const logPath = livePath(file.path);
    logPaths.set(file, logPath);
    if (stamped.has(logPath)) continue;
    if (checks.isExempt(file) || (file.size > 0 && (await checks.hasStamps(file))))
      stamped.add(logPath);
  }
  const others = files.filter((file) => !stamped.has(logPaths.get(file) as string));
  if (others.length === files.length)
    throw new UserError(
      `None of these ${grouped(files.length)} files has timestamps, and at most ${grouped(MOST_FILES_UNCHECKED)} such files are merged.`,
    );
  if (files.length - others.length > MOST_LOG_FILES)
    throw new UserError(
      `There are more than ${grouped(MOST_LOG_FILES)} files with timestamps, the most that one log can hold.`,
    );
  return new Map(others.map((file) => [file, file.size === 0 ? EMPTY : UNSTAMPED]));
}
