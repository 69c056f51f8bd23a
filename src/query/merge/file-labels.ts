import { Tally } from '../../log/line/tally';
import { fullPath, readableName } from '../../system/file-names';
import { livePath, plainName } from '../../text/input/follow/rotated-copies';
import { STANDARD_INPUT } from '../../text/input/reading/open';

/** For each path, its shortest end in whole components that no other path has. */
export function shortestNames(paths: readonly string[]): string[] {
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
export function sourceNames(paths: readonly string[], ownLogs: readonly string[] = []): string[] {
  const live = paths.map((path) =>
    ownLogs.includes(path) ? plainName(fullPath(path)) : logPathOf(path),
  );
  const logs = [...new Set(live)];
  const names = shortestNames(logs);
  return live.map((path) => names[logs.indexOf(path)]);
}
