// Picks the logs out of thousands of files, such as a support bundle, which is mostly settings and
// listings.
import { livePath } from '../../text/input/follow/rotated-copies';

/** Up to this many files, those with no timestamps are merged too. */
export const MOST_FILES_UNSIFTED = 2000;
export const EMPTY = 'empty';
export const UNSTAMPED = 'no timestamps';

interface Candidate {
  readonly path: string;
  readonly size: number;
}

export interface SiftingHost<File> {
  pace(): Promise<void>;
  /** Whether the file is read whatever it holds, as one that the user named is. */
  isExempt(file: File): boolean;
  hasStamps(file: File): Promise<boolean>;
  leave(file: File, reason: string): void;
}

/** A log and its rotated copies stay or go together, since a log that was just rotated is empty. */
export async function onlyLogs<File extends Candidate>(
  files: readonly File[],
  host: SiftingHost<File>,
): Promise<File[]> {
  const stamped = new Set<string>();
  const logPaths = new Map<File, string>();
  for (const file of files) {
    await host.pace();
    const logPath = livePath(file.path);
    logPaths.set(file, logPath);
    if (stamped.has(logPath)) continue;
    if (host.isExempt(file) || (file.size > 0 && (await host.hasStamps(file))))
      stamped.add(logPath);
  }
  return files.filter((file) => {
    const isLog = stamped.has(logPaths.get(file) as string);
    if (!isLog) host.leave(file, file.size === 0 ? EMPTY : UNSTAMPED);
    return isLog;
  });
}
